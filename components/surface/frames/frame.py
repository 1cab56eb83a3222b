"""A frame is a page of the app at one moment. This is what it takes to make one."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from pocdcl.jobs import Job

Call = tuple[str | int | bool, ...]  # A command's name, then its arguments.


class Frame(NamedTuple):
    html: str
    lit: tuple[str, ...]  # The keys to highlight.


class FrameMaker(Protocol):
    """A page of the app: it draws a state, and makes calls on it."""

    @property
    def subjects(self) -> Callable[[Any], Sequence[object]]:
        """A function that gives the parts of a state which this page shows."""

    def draw(self, state: Any, /) -> Frame: ...

    def tick(self, state: Any, /) -> int:
        """Return how far the run on the page has got; 0 unless the page shows just one run."""

    def before_command(self, state: Any, /) -> list[object]:
        """Note where the boxes are, so that they stay put. Return what a command can act on."""

    def after(self, state: Any, call: Call, /, is_prepared: bool = False) -> Job[Any | None]:
        """Make the call on a copy of the state, and return the copy.

        Return None if the call fails, or does more than a frame shows. `is_prepared` says that
        `before_command` has been called on this state already.
        """

    def apply(self, state: Any, call: Call, /) -> Job[None]:
        """Make the call on the state itself, which must be prepared."""


class OpenRoute(NamedTuple):
    """The subject of a command that needs to know which page is open, as an export does."""

    route: FrameMaker
    state: Any
