"""The watch list that propagation is visiting, and what became of each clause in it."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import DETAIL, Event
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures.clauses import NUMBER
from pocdcl.engine.structures.literals import from_dimacs
from pocdcl.engine.structures.progress import PROPAGATING
from pocdcl.engine.structures.watches import ENTRY
from pocdcl.jobs import finish

MAX_CHECKED = 30
# After one of these, the checks before it belong to another round of propagation.
_NEW_ROUND = ("decide", "pure", "backtrack", "learn", "restart", "forget")


class Check(NamedTuple):
    clause: int
    outcome: str  # One of events.OUTCOMES.
    literal: int  # The new watch, or else the other one.
    edges: tuple[tuple[int, int], ...] = ()  # Those that it added to Δ.


@dataclass(frozen=True)
class WatchList:
    watch: int  # The false literal whose list it is.
    checked: list[Check]  # The latest last.
    has_earlier: bool  # Whether there may be checks before those.
    waiting: list[int]  # The clauses that are still to be checked.
    queue: list[int]  # The false literals whose lists come next.


def visited_list(run: Run) -> WatchList | None:
    """Return the list of the latest check, or else the one that is up next.

    None if there is neither.
    """
    now = run.snapshot
    state = now.engine.state
    queue = [-literal for literal in readout.trail_literals(state)[state.trail.propagated :]]
    watch, checked = _latest_checks(run)
    if not checked:
        if not queue or now.progress.stage != PROPAGATING:
            return None
        watch = queue[0]
    clauses, waiting = watchers(now, watch), list[int]()
    if checked and checked[-1].outcome == "false":
        waiting = clauses[clauses.index(checked[-1].clause) + 1 :]
    elif queue[:1] == [watch]:
        waiting = clauses[state.watches.checked // ENTRY :]
    later = [literal for literal in queue if literal != watch]
    has_earlier = len(checked) > MAX_CHECKED
    return WatchList(watch, checked[-MAX_CHECKED:], has_earlier, waiting, later)


def watchers(now: Snapshot, literal: int) -> list[int]:
    """Return the clauses that watch `literal`, in the order of its list."""
    state, index = now.engine.state, from_dimacs(literal)
    watches = state.watches
    places = abs(unwrap(watches.pool)[watches.start[index] : watches.end[index] : ENTRY])
    numbers: list[int] = unwrap(state.clauses.arena)[places + NUMBER].tolist()
    return numbers


def _latest_checks(run: Run) -> tuple[int, list[Check]]:
    """Return the watch whose list is being visited, and the checks made in it so far.

    A snapshot has only the events of its last tick, so the ticks before it are replayed.
    """
    tick, acts = run.snapshot.tick, run.branch.script
    # A conflict, its analysis and the end of a run are ticks that may follow the last check.
    first = max(tick - MAX_CHECKED - 4, 0)
    engine = run.timeline.engine_before(run.branch, first)
    finish(script.advance(engine, Until(ticks=first), acts))
    events: list[Event] = []
    finish(script.advance(engine, Until(ticks=tick), acts, DETAIL, events.append))

    watch, checks = 0, list[Check]()
    for before, event in pairwise([{}, *events]):
        # A clause that the user let come next has no check, and is no part of the visited list.
        is_by_hand = event["event"] in ("imply", "conflict") and before.get("event") != "check"
        if event["event"] in _NEW_ROUND or is_by_hand:
            checks = []
        elif event["event"] == "check":
            if event["watch"] != watch:
                watch, checks = event["watch"], []
            checks.append(Check(event["clause"], event["outcome"], event["literal"]))
        elif event["event"] == "depend" and checks:
            edges = (*checks[-1].edges, (event["lower"], event["upper"]))
            checks[-1] = checks[-1]._replace(edges=edges)
    return watch, checks
