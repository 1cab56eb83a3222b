"""A run, with how the visitor is looking at it."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property

from components.state.page import PageState, Preferences
from components.state.quiz import Quiz
from pocdcl.debugger.exploring.choice_tree import Tree
from pocdcl.debugger.exploring.what_if import Outcome
from pocdcl.debugger.files import examples
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.grid import Grid
from pocdcl.formula.cnf import flat
from pocdcl.teaching.questions import choice_questions


@dataclass
class ClauseFilter:
    state: str = ""
    origin: str = ""
    variable: int = 0
    page: int = 0


@dataclass
class Moment:
    """What holds only until the cursor moves."""

    snapshot: Snapshot
    resolutions: int = 0
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    link: str = ""
    quiz: Quiz | None = None


class DebuggerState(PageState):
    def __init__(self, run: Run, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.run = run
        self.grid = Grid()
        self.playing = False
        self.in_lesson = False
        self.locked = False  # While a lesson waits for a prediction.
        self.clauses = ClauseFilter()
        self.tree: Tree | None = None
        self._moment = Moment(run.snapshot)

    @property
    def now(self) -> Snapshot:
        return self.run.snapshot

    @cached_property
    def example(self) -> examples.Example | None:
        found = examples.catalog().get(self.run.title)
        return found if found and found.formula == self.run.formula else None

    @cached_property
    def formula_id(self) -> str:
        formula = self.run.formula
        digest = hashlib.sha256(repr((formula.variables, dict(formula.names))).encode())
        for array in flat(formula):
            digest.update(array.tobytes())
        return digest.hexdigest()

    @property
    def moment(self) -> Moment:
        if self._moment.snapshot is not self.now:
            self._moment = Moment(self.now)
        return self._moment

    @property
    def quiz(self) -> Quiz | None:
        """The questions that are still to be asked here, if the visitor wants them."""
        if not (self.preferences.ask_first and self.now.candidates):
            return None
        if self.moment.quiz is None:
            target = self.run.planned_choice or 0
            self.moment.quiz = Quiz(
                choice_questions.at_conflict(self.now, self.run.heuristic, target)
            )
        return self.moment.quiz if self.moment.quiz.questions else None

    @property
    def spoilers(self) -> bool:
        return not self.locked and self.quiz is None

    def selection(self, kind: str) -> int:
        """The number of the selected variable (v), clause (c) or level (L); else 0."""
        return int(self.selected[1:]) if self.selected.startswith(kind) else 0
