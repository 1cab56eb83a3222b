"""A question whose every option knows why it is right or wrong."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from pocdcl.debugger.moment.notation import Text

MAX_OPTIONS = 16


class Option(NamedTuple):
    label: str
    correct: bool
    # About the moment of the question. That of a wrong option does not name the right one.
    reason: Text


@dataclass(frozen=True)
class Question:
    prompt: Text
    options: list[Option]
    several: bool = False  # Whether any number of options may be right, none included.

    @property
    def solution(self) -> list[str]:
        return [option.label for option in self.options if option.correct]

    @property
    def distinct_answers(self) -> list[list[str]]:
        """The right answer, and then a wrong one for each first mistake that there can be."""
        right = self.solution
        too_few = [right[:count] for count in range(len(right))] if self.several else []
        return [right, *([o.label] for o in self.options if not o.correct), *too_few]

    def first_mistake(self, ticked: Collection[str]) -> Option | None:
        """Return the first option that is ticked wrongly, or else the first that is missed."""
        wrong = [option for option in self.options if option.correct != (option.label in ticked)]
        return min(wrong, key=lambda option: option.correct, default=None)
