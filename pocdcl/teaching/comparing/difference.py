"""The first tick at which two runs of one formula part ways.

Until one of them decides, backtracks or is propagated by hand otherwise than the other, they check
the same clauses and imply and learn the same, tick for tick. Only the edges that a partial order
records are extra.
"""

from collections.abc import Sequence
from typing import NamedTuple

from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import Event
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.structures import log
from pocdcl.engine.structures.progress import BACKTRACKED, DECIDED, NEVER
from pocdcl.jobs import Job

TELLING_EVENTS = 1 << log.DECIDE | 1 << log.BACKTRACK


class Agreement(NamedTuple):
    """An agreement says how far two runs are known to be the same."""

    ticks: int = 0
    is_over: bool = False  # Whether they differ in the very next tick.
    conflicts: int = 0  # How many each has met by that next tick, once it is over.


def extended(known: Agreement, runs: Sequence[Run], limit: int) -> Job[Agreement]:
    """Compare the runs on from what is known, up to the tick `limit` or their end."""
    if known.is_over or known.ticks >= limit:
        return known
    engines = [run.timeline.engine_before(run.branch, known.ticks) for run in runs]
    for run, engine in zip(runs, engines, strict=True):
        yield from run.timeline.run(run.branch, engine, Until(ticks=known.ticks))

    left, right = (set(run.scenario.picks) for run in runs)
    lone_pick = min((act.tick for act in left ^ right), default=NEVER)
    is_past_pick, limit = lone_pick < limit, min(limit, lone_pick)
    pacer, until = Pacer(), Until(ticks=limit)
    while engines[0].tick < limit and not engines[0].finished:
        before = engines if until.moves else [engine.copy() for engine in engines]
        if not _agree_for_a_slice(runs, engines, until, pacer):
            if until.moves:
                return Agreement(engines[0].tick - 1, True, engines[0].state.counters.conflicts)
            # Somewhere in this slice: go through it again, a move at a time.
            engines, until = before, Until(ticks=limit, moves=(DECIDED, BACKTRACKED))
        yield f"no difference up to conflict {engines[0].state.counters.conflicts:,}"
    if is_past_pick:
        return Agreement(lone_pick, True, engines[0].state.counters.conflicts)
    return Agreement(engines[0].tick)


def _agree_for_a_slice(
    runs: Sequence[Run], engines: Sequence[Engine], until: Until, pacer: Pacer
) -> bool:
    """Run one engine for a slice and the other to the same tick; tell whether they agree."""
    (left, right), (leader, follower) = runs, engines
    first: list[Event] = []
    second: list[Event] = []
    script.follow(leader, left.branch.script, until, pacer, TELLING_EVENTS, first.append)
    caught_up = Until(ticks=leader.tick)
    while follower.tick < leader.tick and not follower.finished:
        script.follow(
            follower, right.branch.script, caught_up, pacer, TELLING_EVENTS, second.append
        )
    # DPLL may go back just as far as CDCL, but it has learnt nothing.
    has_backtracked = any(event["event"] == "backtrack" for event in first)
    if has_backtracked and left.settings.learns != right.settings.learns:
        return False
    return first == second
