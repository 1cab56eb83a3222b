"""A student's ticks, marks, practice score and loaded lessons, which all their tabs share.

Each fact is an entry of its own, with a revision that every change raises. Tabs exchange single
entries through the browser (frontend/src/storage/gradebook.js), and the higher revision stays. So
a tab that knows less cannot erase what another has earned. What is removed keeps an entry of None.
"""

import secrets
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, get_args

from components.state.stored import LargeText

# Right at the first try, right at a later one, or tried and not yet right.
Mark = Literal["first", "later", "wrong"]


class Score(NamedTuple):
    asked: int = 0
    right: int = 0  # At the first try.


class Entry(NamedTuple):
    revision: int = 0
    value: Any = None


class Gradebook:
    """Its keys are tick:LESSON, mark:LESSON:PAGE, score:VISIT and lesson:LESSON."""

    def __init__(self) -> None:
        self._entries: dict[str, Entry] = {}
        self._changed: set[str] = set()  # In this tab.
        # Each visit counts under its own key, so two that count at once both add to the sum.
        self._score_key = f"score:{secrets.token_hex(4)}"

    @property
    def ticks(self) -> set[str]:
        return set(self._under("tick:"))

    def tick(self, lesson: str) -> None:
        self._set(f"tick:{lesson}", True)

    def marks(self, lesson: str) -> dict[int, Mark]:
        """Return the marks of a lesson's questions, by page."""
        return {int(page): mark for page, mark in self._under(f"mark:{lesson}:").items()}

    def mark(self, lesson: str, page: int, mark: Mark) -> None:
        self._set(f"mark:{lesson}:{page}", mark)

    def clear_marks(self, lesson: str) -> None:
        self._remove(f"mark:{lesson}:")

    @property
    def score(self) -> Score:
        return Score(*map(sum, zip(*self._under("score:").values(), strict=True)))

    def count_answer(self, is_right: bool) -> None:
        asked, right = self._entries.get(self._score_key, Entry()).value or Score()
        self._set(self._score_key, Score(asked + 1, right + is_right))

    def clear_results(self) -> None:
        """Clear the ticks, marks and scores. The loaded lessons stay."""
        for prefix in ("tick:", "mark:", "score:"):
            self._remove(prefix)

    @property
    def lessons(self) -> dict[str, LargeText]:
        return self._under("lesson:")

    def keep_lesson(self, name: str, source: str) -> None:
        self._set(f"lesson:{name}", LargeText.of(source))

    def remove_lesson(self, name: str) -> None:
        self._set(f"lesson:{name}", None)
        self._set(f"tick:{name}", None)
        self.clear_marks(name)

    # The browser's copy

    def record(self) -> dict[str, Entry]:
        """Return only what this tab has changed, since it goes along with every step."""
        return {key: self._entries[key] for key in sorted(self._changed)}

    def merge(self, entries: Mapping[str, Any], is_own: bool = False) -> None:
        """Take in stored entries, passing over damaged ones.

        A tie goes to the one that the browser has stored.

        `is_own` says that they come from this tab's record, and so may be new to other tabs.
        """
        for key, entry in entries.items():
            if not _is_whole(key, entry):
                continue
            (revision, value), known = entry, self._entries.get(key, Entry()).revision
            if revision > known or (revision == known and not is_own):
                is_text = key.startswith("lesson:") and value is not None
                self._entries[key] = Entry(revision, LargeText.of(value) if is_text else value)
                if is_own:
                    self._changed.add(key)

    def _under(self, prefix: str) -> dict[str, Any]:
        return {
            key.removeprefix(prefix): value
            for key, (_, value) in self._entries.items()
            if key.startswith(prefix) and value is not None
        }

    def _set(self, key: str, value: object) -> None:
        old = self._entries.get(key, Entry())
        if old.value != value:
            self._entries[key] = Entry(old.revision + 1, value)
            self._changed.add(key)

    def _remove(self, prefix: str) -> None:
        for rest in self._under(prefix):
            self._set(prefix + rest, None)


def _is_whole(key: str, entry: object) -> bool:
    match key.split(":"), entry:
        case _, [int(), None]:
            return True
        case (["tick", _], [int(), True]) | (["lesson", _], [int(), str()]):
            return True
        case ["mark", _, page], [int(), str(mark)]:
            return page.isdecimal() and len(page) < 9 and mark in get_args(Mark)
        case ["score", _], [int(), [int(asked), int(right)]]:
            return 0 <= right <= asked
    return False
