"""Where whole runs end, and which of them is best."""

from collections.abc import Sequence
from dataclasses import dataclass

from pocdcl.debugger.exploring import better
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario, advance
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.structures.progress import Counters
from pocdcl.jobs import Job, labelled


@dataclass(frozen=True)
class Outcome:
    """The totals of a whole run. UNKNOWN means that the budget ran out first."""

    result: Result
    totals: Counters

    @property
    def cost(self) -> better.Cost:
        return better.Cost(self.totals.conflicts, is_final=self.result != "UNKNOWN")


def best(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """Return the outcomes that beat all others; none if all tie, or it is too soon to say."""
    return [outcomes[index] for index in better.best([outcome.cost for outcome in outcomes])]


def outcome_of(scenario: Scenario, budget: int) -> Job[Outcome]:
    """Run the scenario from the start, for up to `budget` conflicts."""
    engine = Engine(scenario.formula, scenario.settings)
    yield from advance(engine, Until(conflicts=budget), scenario.script)
    return Outcome(engine.result, engine.state.counters)


def finish_branches(run: Run, budget: int) -> Job[None]:
    """Compute each branch for up to `budget` conflicts past what is known of it.

    That point then counts as reached, so a saved run replays to it and keeps its totals.
    """
    for branch in run.branches:
        engine = run.timeline.engine_before(branch, branch.horizon.ticks)
        until = Until(conflicts=branch.totals.conflicts + budget)
        yield from labelled(f"branch {branch.name}", run.timeline.run(branch, engine, until))
        if engine.tick > branch.reached:
            branch.reached, branch.digest = engine.tick, Snapshot(engine, ()).digest
