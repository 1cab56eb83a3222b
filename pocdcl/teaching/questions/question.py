"""A question whose every option knows why it is right or wrong."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from pocdcl.debugger.moment.notation import Text

MOST_OPTIONS = 12


class Option(NamedTuple):
    label: str
    correct: bool
    reason: Text


@dataclass(frozen=True)
class Question:
    kind: str
    prompt: Text
    options: list[Option]
    several: bool = False  # Whether any number of options may be right, none included.

    @property
    def solution(self) -> list[str]:
        return [option.label for option in self.options if option.correct]

    def mistakes(self, ticked: Collection[str]) -> list[Option]:
        """The options that were ticked wrongly, then those that were missed."""
        wrong = [option for option in self.options if option.correct != (option.label in ticked)]
        return sorted(wrong, key=lambda option: option.correct)
