"""What each candidate at a choice would lead to, and where each branch ends."""

from dataclasses import dataclass

from pocdcl.debugger.moment.choice import options
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job, status
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.structures.progress import Counters
from pocdcl.errors import PocdclError


@dataclass(frozen=True)
class Outcome:
    """The totals of a whole run. UNKNOWN means that the budget ran out first."""

    result: Result
    totals: Counters


def play_out(engine: Engine, until: Until, pacer: Pacer, label: str) -> Job[Outcome]:
    while not (pacer.run(engine, until) or engine.finished):
        yield f"{label}: {status(engine)}"
    return Outcome(engine.result, engine.state.counters)


def try_candidates(run: Run, budget: int) -> Job[dict[int, Outcome]]:
    """Run each listed candidate for up to `budget` more conflicts, under the run's heuristic."""
    now, pacer = run.snapshot, Pacer()
    if len(now.candidates) < 2:
        raise PocdclError("There is no choice here. Press Next choice first.")
    outcomes = {}
    for option in options(now):
        level, engine = option.candidate.level, now.engine.copy()
        engine.set_heuristic(run.heuristic)
        engine.set_choice(level)
        until = Until(conflicts=now.counters.conflicts + budget)
        outcomes[level] = yield from play_out(engine, until, pacer, f"L{level}")
        yield f"L{level}: done"
    return outcomes


def finish_branches(run: Run, budget: int) -> Job[None]:
    """Compute each branch for up to `budget` conflicts past what is known of it."""
    for branch in run.branches:
        engine = run.timeline.engine_before(branch, branch.horizon.ticks)
        until = Until(conflicts=branch.totals.conflicts + budget)
        for line in run.timeline.run(branch, engine, until):
            yield f"branch {branch.name}: {line}"
