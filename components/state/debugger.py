"""The state of the debugger: a run, with how the visitor is looking at it."""

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from components.state.compare import CompareState
from components.state.page import PageState, Preferences
from pocdcl.debugger.exploring.choice_list import ChoiceList
from pocdcl.debugger.exploring.choice_tree import Tree
from pocdcl.debugger.exploring.refutation import Refutation, refutation_of
from pocdcl.debugger.exploring.tried_choices import TriedChoices
from pocdcl.debugger.files import examples
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.notation import Key, Text
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.breakpoints import Breakpoint
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.levels import placement_at
from pocdcl.diagrams.placement import Placement
from pocdcl.formula.cnf import flat
from pocdcl.jobs import finish

REFUTED_AT_ONCE = 2000  # Ticks. A longer run is replayed for its refutation only on request.


@dataclass
class ClauseFilter:
    state: str = ""
    origin: str = ""
    variable: int = 0
    page: int = 0


@dataclass
class Why:
    """The state of Why, which shows two candidates side by side in place of the debugger."""

    sides: CompareState
    levels: tuple[int, int]
    verdict: str  # What if's, on these two levels.
    reason: Text
    parting: Hashable  # The place that `reason` speaks of.


@dataclass
class Moment:
    """The part of the debugger's state that holds only until the cursor moves."""

    snapshot: Snapshot
    resolutions: int = 0
    why: Why | None = None
    opened_group: int = 0  # A level whose group the level graph shows unfolded.
    silent_breakpoints: str = ""  # What to say of those that the run has just gone past unfired.


class DebuggerState(PageState):
    def __init__(self, run: Run, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.run = run
        self.placement = Placement()
        self.playing, self.played_from = False, 0
        self.in_lesson = False
        self.is_exported = False  # Whether this state only draws the frames of an exported page.
        self.locked = False  # While a lesson waits for a prediction.
        self.clauses = ClauseFilter()
        self.tried = TriedChoices()
        self.tree: Tree | None = None
        self.choice_list: ChoiceList | None = None
        self.listing = ""  # The order in which History lists all choices, if it does.
        self.refutations: dict[Hashable, Refutation] = {}  # By place.
        self.fired: set[Breakpoint] = set()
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
        digest.update(repr(dict(formula.labels)).encode() if formula.labels else b"")
        for array in flat(formula):
            digest.update(array.tobytes())
        return digest.hexdigest()

    @property
    def moment(self) -> Moment:
        if self._moment.snapshot is not self.now:
            self._moment = Moment(self.now)
        return self._moment

    @property
    def place(self) -> Hashable:
        return self.run.place

    @property
    def spoilers(self) -> bool:
        return not self.locked

    @property
    def features_implications(self) -> bool:
        """Whether the implication graph has the large panel, as when the levels form a chain.

        A trace keeps the level graph, whose previews show why a backtrack was wrong.
        """
        return not (self.now.settings.partial or self.in_lesson or self.now.recording)

    @property
    def is_resolving(self) -> bool:
        """Whether Analysis is open and short of γ, which the page must then not give away."""
        now = self.now
        if self.in_lesson or now.recording or not now.candidates:
            return False
        if self.preferences.tab != "analysis" or self.selection("e"):
            return False
        return self.moment.resolutions < resolution.learnt_after(now)

    @property
    def refutation(self) -> Refutation | None:
        """What UNSAT rests on, if that is the answer here and it is known or quickly found."""
        if self.now.result != "UNSAT" or self.now.recording:
            return None
        if self.place not in self.refutations and self.now.tick <= REFUTED_AT_ONCE:
            self.refutations[self.place] = finish(refutation_of(self.run))
        return self.refutations.get(self.place)

    def keep_placement(self) -> None:
        self.placement = placement_at(
            self.now,
            self.placement,
            whole=self.preferences.whole_graph,
            also=levels_to_show(self.now, self.selected),
            spoilers=self.spoilers,
        )

    def selection(self, kind: str) -> int:
        """Return the number of the selected variable (v), clause (c) or level (L); else 0."""
        return Key.parse(self.selected_of(kind)).number(kind)
