"""Marks: the moments of a run that a user has kept, in the order in which to present them."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from pocdcl.debugger.time_travel.script import Script, before
from pocdcl.errors import PocdclError

MAX_MARKS = 50
MAX_CAPTION = 200  # Characters.
MAX_UNDOS = 100

Place = tuple[Script, int]  # As `Run.place` gives it.


class Mark(NamedTuple):
    """One moment of a run, with the view that was open there and a caption.

    A mark holds the moves that lead to it, so it outlives the branch on which it was made.
    """

    script: Script
    tick: int
    step: int
    digest: str  # Of the state there. Opening a saved run checks it.
    branch: str  # Where several branches pass through the mark, the one with this name is taken.
    view: str
    caption: str = ""

    @property
    def place(self) -> Place:
        return self.script, self.tick

    def is_on(self, script: Script) -> bool:
        """Tell whether a branch with this script passes through the mark."""
        return before(script, self.tick) == self.script


class _Change(NamedTuple):
    """A change holds what Undo needs: its name, and the marks as they were before it."""

    name: str
    marks: tuple[Mark, ...]
    visited: int


class Marks:
    """A run's list of marks, which remembers its changes so that they can be undone."""

    def __init__(self, marks: tuple[Mark, ...] = (), visited: int = 0) -> None:
        self._marks = marks
        # The index of the mark last made or gone to. It tells apart marks of the same moment.
        self.visited = visited
        self._changes: list[_Change] = []

    def __len__(self) -> int:
        return len(self._marks)

    def __iter__(self) -> Iterator[Mark]:
        return iter(self._marks)

    def __getitem__(self, index: int) -> Mark:
        if not 0 <= index < len(self):
            raise PocdclError(f"There is no mark {index + 1}.")
        return self._marks[index]

    # Finding the way

    def index_at(self, place: Place) -> int | None:
        """Return the index of the mark that stands at this place, if one does."""
        here = [index for index, mark in enumerate(self) if mark.place == place]
        return self.visited if self.visited in here else next(iter(here), None)

    def around(self, place: Place) -> tuple[int | None, int | None]:
        """Return the indices of the previous and the next mark, with None past an end.

        Between marks, the previous one is the last that the search passed on its way to `place`,
        and the next one follows that in the list.
        """
        if (here := self.index_at(place)) is not None:
            previous, following = here - 1, here + 1
        else:
            script, tick = place
            passed = [i for i, mark in enumerate(self) if mark.tick < tick and mark.is_on(script)]
            previous = max(passed, key=lambda i: (self[i].tick, i == self.visited, i), default=-1)
            following = previous + 1
        return previous if previous >= 0 else None, following if following < len(self) else None

    # Changing the list

    def add(self, mark: Mark) -> None:
        if len(self) == MAX_MARKS:
            raise PocdclError(f"The limit is {MAX_MARKS} marks. Delete one first.")
        self._change(f"adding mark {len(self) + 1}", [*self, mark], visited=len(self))

    def rename(self, index: int, caption: str) -> None:
        marks = list(self)
        marks[index] = self[index]._replace(caption=checked_caption(caption))
        self._change(f"renaming mark {index + 1}", marks, self.visited)

    def move(self, index: int, to: int) -> None:
        """Exchange two marks' places in the list."""
        marks = list(self)
        marks[index], marks[to] = self[to], self[index]
        visited = {index: to, to: index}.get(self.visited, self.visited)
        self._change(f"moving mark {index + 1}", marks, visited)

    def delete(self, index: int) -> None:
        marks = [mark for other, mark in enumerate(self) if other != index]
        visited = max(0, self.visited - 1) if index <= self.visited else self.visited
        self._change(f"deleting mark {index + 1}", marks, visited)

    @property
    def last_change(self) -> str:
        """What `undo` would take back, such as "deleting mark 3"; empty if there is nothing."""
        return self._changes[-1].name if self._changes else ""

    def undo(self) -> None:
        if self._changes:
            _, self._marks, self.visited = self._changes.pop()

    def _change(self, name: str, marks: list[Mark], visited: int) -> None:
        if tuple(marks) != self._marks:
            self._changes = [*self._changes, _Change(name, self._marks, self.visited)][-MAX_UNDOS:]
            self._marks, self.visited = tuple(marks), visited


def checked_caption(typed: str) -> str:
    """Return a caption as one line, without the characters that no XML or UTF-8 file can hold."""
    unwritable = ("Cc", "Cs")  # Control characters, and halves of surrogate pairs.
    letters = (
        " " if unicodedata.category(letter) in unwritable or letter in "\ufffe\uffff" else letter
        for letter in typed
    )
    caption = " ".join("".join(letters).split())
    if len(caption) > MAX_CAPTION:
        raise PocdclError(f"The limit for a caption is {MAX_CAPTION} characters.")
    return caption
