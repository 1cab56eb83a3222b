"""A frame is a page of the app at one moment. This is what it takes to make one."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from pocdcl.jobs import Job

Call = tuple[str | int | bool, ...]  # A command's name, then its arguments.


class Frame(NamedTuple):
    html: str
    lit: tuple[str, ...]  # The keys to highlight.


class FrameMaker(Protocol):
    @property
    def subjects(self) -> Callable[[Any], Sequence[object]]:
        """Gives the parts of the state that this page shows."""

    def draw(self, state: Any, /) -> Frame: ...

    def after(self, state: Any, call: Call, /) -> Job[Any | None]:
        """A copy of the state after the call; None if it fails, or does more than a frame shows."""

    def apply(self, state: Any, call: Call, /) -> None:
        """Make a quick call on the state itself, without noting where its boxes are."""


class OpenRoute(NamedTuple):
    """The subject of a command that needs to know which page is open, as an export does."""

    route: FrameMaker
    state: Any
