"""The Compare page: the debugger's run beside another strategy, or any two on its formula."""

import copy
import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from components.state.compare import VIEWS, CompareState
from components.state.debugger import DebuggerState
from components.state.page import Preferences
from components.state.recent import RecentRun
from components.state.stored import StorageState, restore_fields
from pocdcl.debugger.exploring.outcomes import Outcome
from pocdcl.debugger.time_travel import hand_decisions, script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.debugger.traces.traced_run import require_our_solver
from pocdcl.engine.settings import strategy_names
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.teaching.comparing import story
from pocdcl.teaching.comparing.bookmark import bookmark_of, open_bookmark
from pocdcl.teaching.comparing.comparison import Comparison

YOURS = "yours"  # In place of a strategy: the debugger's run.
Picks = tuple[str, str]


def usual_picks(run: Run) -> Picks:
    """Pair the run with the algorithm to measure it against, with the simpler one first."""
    if run.settings.partial:
        return "to", YOURS
    return YOURS, "po" if run.settings.learns else "to"


class RunComparison(CompareState):
    """The comparison of the Compare page, which is made from the debugger's run.

    A choice on that run's side is made in the debugger too. A side with another strategy is listed
    under Recent once the user has made a choice on it.
    """

    def __init__(
        self, comparison: Comparison, debugger: DebuggerState, storage: StorageState
    ) -> None:
        super().__init__(comparison, debugger.preferences)
        self.run, self._storage = debugger.run, storage
        self.origin = self.run.scenario  # What the sides were made from.
        self.starts: dict[str, Scenario] = {}  # How each strategy follows that.
        self.outcomes: dict[Scenario, Outcome] = {}
        self.recent_ids = [secrets.token_hex(8), secrets.token_hex(8)]

    @staticmethod
    def of(
        debugger: DebuggerState, picks: Picks, storage: StorageState, last: "RunComparison | None"
    ) -> Job["RunComparison"]:
        """Compare these picks. A side that the `last` comparison has too keeps its choices."""
        run = debugger.run
        require_our_solver(run)
        starts, warning = yield from _following(run, picks, debugger.preferences)
        sides = [_side(pick, picks, run.scenario, starts) for pick in picks]
        kept = {}
        if last:
            for side in last.sides_with_choices():
                chosen = last.comparison.runs[side].scenario
                if picks[side] != YOURS and _goes_on_from(chosen, sides[side]):
                    sides[side], kept[side] = chosen, last.recent_ids[side]
        own = picks.index(YOURS) if YOURS in picks else None
        state = RunComparison((yield from Comparison.of(sides, own)), debugger, storage)
        state.starts, state.warning = starts, warning
        if last and last.run.formula is run.formula:
            state.view, state.outcomes = last.view, last.outcomes
        state.recent_ids = [kept.get(side, id) for side, id in enumerate(state.recent_ids)]
        return state

    @property
    def picks(self) -> Picks:
        left, right = self.comparison.strategies
        own = self.comparison.own_side
        return YOURS if own == 0 else left, YOURS if own == 1 else right

    @property
    def own_decisions(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        by_hand = () if self.warning else self.origin.acts("decide")
        return self.origin.settings.decisions, tuple(int(act.value) for act in by_hand)

    def is_of(self, run: Run) -> bool:
        return self.run is run and self.origin == run.scenario

    def sides_with_choices(self) -> list[int]:
        """Return the sides on which the user has made a choice, other than the debugger's own."""
        both = self.comparison
        return [i for i in (0, 1) if both.runs[i].scenario.acts("choose") and i != both.own_side]

    def intervene(self, change: Callable[[Comparison], Job[None]]) -> Job[None]:
        both = copy.copy(self.comparison)  # So that a stop leaves the two pages in agreement.
        yield from change(both)
        if both.own_side is not None and (own := both.runs[both.own_side]).scenario != self.origin:
            starts, _ = yield from _following(own, self.picks, self.preferences)
            other = both.runs[1 - both.own_side].scenario
            start = _side(other.settings.strategy, self.picks, own.scenario, starts)
            if not _goes_on_from(other, start):  # The choice has dropped later moves.
                yield from both.restart_side(1 - both.own_side, start)
            yield from self.run.open_script(own.branch.script, own.snapshot.tick)
            self.origin, self.starts = self.run.scenario, starts
        for side in self.sides_with_choices():
            if not both.runs[side].scenario.acts("choose"):  # Recent keeps them as they were.
                self.recent_ids[side] = secrets.token_hex(8)
        self.dropped = self._dropped_by(both)
        self.comparison, self.opened_groups = both, [0, 0]
        self.list_as_recent(self.sides_with_choices())

    def _dropped_by(self, new: Comparison) -> str:
        """Say which of the user's moves, other than choices, their side has lost in `new`."""
        if (side := new.own_side) is None:
            return ""
        old, kept = self.comparison.runs[side].branch.script, set(new.runs[side].branch.script)
        if not (lost := [act for act in old if act.kind != "choose" and act not in kept]):
            return ""
        return (
            "What you did after that choice is dropped with it: "
            f"{story.moves_in_words(new.formula, lost)}. The debugger keeps it under Branches."
        )

    def take_choices(self, side: int, scenario: Scenario) -> Job[None]:
        """Put `scenario` on a side that is not the debugger's. Only its choices may be new."""
        yield from self.intervene(lambda both: both.restart_side(side, scenario))

    def list_as_recent(self, sides: list[int]) -> None:
        for side in sides:
            run, id = self.comparison.runs[side], self.recent_ids[side]
            run.title, run.source = self.run.title, self.run.source
            entry = RecentRun(DebuggerState(run, self.preferences), id).entry(None)
            waiting = [other for other in self._storage.replaced if other["id"] != id]
            self._storage.replaced = [*waiting, entry]

    def open(self, bookmark: Any) -> Job[None]:
        followed = self.starts[self.run.settings.strategy]
        self.comparison = yield from open_bookmark(bookmark, self.run.scenario, followed)
        if not self.starts.keys() >= set(self.comparison.strategies):  # A side has a new score.
            self.starts, _ = yield from _following(self.run, self.picks, self.preferences)

    def record(self) -> dict[str, Any]:
        bookmark = bookmark_of(self.comparison)
        return {"bookmark": bookmark, "view": self.view, "recent_ids": self.recent_ids}

    def restore(self, kept: dict[str, Any], by_link: bool) -> Job[None]:
        restore_fields(self, {"view": kept.get("view")}, view=VIEWS)
        left, right = kept.get("recent_ids", self.recent_ids)
        self.recent_ids = [str(left), str(right)]
        if "bookmark" in kept:
            yield from self.open(kept["bookmark"])
        else:  # All that the first release kept.
            yield from self.comparison.go_to(int(kept["conflict"]))


def _following(
    run: Run, picks: Picks, preferences: Preferences
) -> Job[tuple[dict[str, Scenario], str]]:
    """Return each strategy's start, and a warning if it cannot follow the moves by hand."""
    names = strategy_names([*preferences.scores_for(run), *picks])
    starts = {name: run.scenario.with_strategy(name) for name in names}
    try:
        settings = yield from hand_decisions.settings_with_hand_decisions(run)
        for name in starts:
            start = Scenario(run.formula, replace(settings, strategy=name))
            starts[name] = yield from hand_decisions.with_hand_propagations(run.scenario, start)
    except PocdclError as error:
        return starts, str(error)
    return starts, ""


def _side(pick: str, picks: Picks, own: Scenario, starts: dict[str, Scenario]) -> Scenario:
    """Return the scenario of one of the `picks`.

    Beside a run that it would only repeat, a strategy takes its own unit clauses, not the user's.
    """
    if pick == YOURS:
        return own
    is_repeat = pick == own.settings.strategy and not (own.acts("choose") or own.acts("heuristic"))
    return replace(starts[pick], script=()) if YOURS in picks and is_repeat else starts[pick]


def _goes_on_from(side: Scenario, start: Scenario) -> bool:
    """Tell whether `side` and `start` are the same up to the user's first choice on `side`."""
    if choices := side.acts("choose"):
        side, start = (
            replace(each, script=script.before(each.script, choices[0].tick))
            for each in (side, start)
        )
    return side == start
