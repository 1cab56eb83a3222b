"""Lets the frames of one moment share the parts that they have in common.

Most frames of an exported page show a moment again with another *look*: another view is open, or
something is selected. Most of such a frame is as it was. So a view that is called through `reused`
is drawn again only if a *setting* that it read has another value now. The settings are the
selection and the preferences, which are all that a look changes. Each reports when it is read, so
no view has to list what it depends on.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar, TypeVarTuple


class Page(Protocol):
    """The state that a view shows."""

    id: str  # The same in all copies of the state.

    def setting(self, name: str) -> object:
        """Return the present value of a setting that was reported under this name."""


Arguments = TypeVarTuple("Arguments")
S = TypeVar("S", bound=Page)
T = TypeVar("T")


@dataclass
class SharedParts:
    """The parts of the page that have been drawn of one moment, for its other frames to reuse."""

    # By view and arguments: each result, with the values of the settings that it was drawn from.
    drawn: dict[Hashable, list[tuple[dict[str, object], Any]]] = field(default_factory=dict)
    reads: list[str] = field(default_factory=list)  # The settings read so far for this frame.


_IN_USE: ContextVar[SharedParts | None] = ContextVar("shared parts", default=None)


@contextmanager
def sharing(parts: SharedParts) -> Iterator[None]:
    """Draw a frame with these parts. It may differ from their frames only in its settings."""
    token = _IN_USE.set(parts)
    try:
        yield
    finally:
        _IN_USE.reset(token)
        parts.reads.clear()


def note_read(setting: str) -> None:
    """Report that the view that is being drawn depends on this setting."""
    if parts := _IN_USE.get():
        parts.reads.append(setting)


def reused(view: Callable[[S, *Arguments], T], page: S, *arguments: *Arguments) -> T:
    """Return `view(page, *arguments)`, which an export takes from an earlier frame if it can.

    The arguments must be hashable. The result must be finished, such as Markup and not a generator,
    and no caller may change it.
    """
    parts = _IN_USE.get()
    if parts is None:
        return view(page, *arguments)
    results: list[tuple[dict[str, object], T]]
    results = parts.drawn.setdefault((view, page.id, arguments), [])
    start = len(parts.reads)
    for settings, result in results:
        # This reads the settings, so a view around this one comes to depend on them too.
        if all(page.setting(name) == value for name, value in settings.items()):
            return result
        del parts.reads[start:]
    result = view(page, *arguments)
    results.append(({name: page.setting(name) for name in set(parts.reads[start:])}, result))
    return result
