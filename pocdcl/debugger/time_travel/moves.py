"""The moves that a user can make in the solver's place, and what each adds to a script.

The API's `Solver` and the app's `Run` both make their moves with these functions, so the same
moves give the same run and the same script. Each function checks that its move is legal, and
leaves the engine as it is. A move that the solver would have made anyway adds nothing to a script.
"""

from typing import NamedTuple

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.script import Intervention, Kind, Script, advance
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import TRACE, Event
from pocdcl.engine.driving.waiting_clauses import require_waiting
from pocdcl.engine.structures.progress import DECIDING, NEVER, PROPAGATING, SETTLED
from pocdcl.jobs import Job


class Move(NamedTuple):
    """A move is one step of the user's.

    It is the tick that leaves `tick`, after any clause checks.
    """

    tick: int
    acts: Script  # What it adds to the script: one intervention, or none.
    agreed: Script = ()  # In place of that, if the user picked what the solver would have.


def at_next_decision(engine: Engine, max_ticks: int = NEVER) -> Job[Engine]:
    """Return the state in which a decision is due, if that is the next step; else `engine`.

    Only the clause checks that are left can tell. They are made on a copy, up to `max_ticks`.
    """
    if engine.progress.stage != PROPAGATING:
        return engine
    ahead, _ = yield from _next_step(engine, max_ticks)
    return ahead if ahead.progress.stage == DECIDING else engine


def decision(due: Engine, literal: int) -> Move:
    """Return the move that decides `literal`, in a state that `at_next_decision` gave."""
    due.require_decision(literal)
    return _move(due, "decide", literal, is_own=literal == Snapshot(due, ()).next_decision)


def propagation(engine: Engine, clause: int) -> Job[Move]:
    """Return the move that lets a unit clause imply its literal next, or a false one conflict.

    The clause is the solver's own only if its very next step uses it. If that step adds a
    true-watch edge, the clause comes out of turn, even if it would have been the one after.
    """
    require_waiting(engine, clause)
    ahead, events = yield from _next_step(engine)
    used = [event["reason"] for event in events if event["event"] == "imply"]
    used += [event["clause"] for event in events if event["event"] == "conflict"]
    if clause in used:
        return Move(ahead.tick - 1, (), (Intervention(ahead.tick - 1, "propagate", int(clause)),))
    return _move(engine, "propagate", clause, is_own=False)


def pure_literal(engine: Engine, literal: int) -> Move:
    """Return the move that assigns a pure literal, which the solver never does by itself."""
    engine.require_pure_literal(literal)
    return _move(engine, "pure", literal, is_own=False)


def choice(now: Snapshot, level: int, heuristic: str) -> Move:
    """Return the move that backtracks to `level`, where `heuristic` would have made the choice."""
    now.engine.require_choice(level)
    if len(now.candidates) == 1:
        return Move(now.tick, ())
    return _move(now.engine, "choose", level, is_own=level == own_choice(now, heuristic))


def own_choice(now: Snapshot, heuristic: str) -> int | None:
    """Return the level that `heuristic` takes.

    None if a user's own fails; stepping then says how.
    """
    return now.picks.get(heuristic) if now.settings.partial else now.candidates[0].level


def _move(engine: Engine, kind: Kind, value: int, is_own: bool) -> Move:
    acts = (Intervention(engine.tick, kind, int(value)),)
    return Move(engine.tick, (), acts) if is_own else Move(engine.tick, acts)


def _next_step(engine: Engine, max_ticks: int = NEVER) -> Job[tuple[Engine, list[Event]]]:
    """Make the solver's next step on a copy, unless it is a decision.

    Return the copy and events.
    """
    ahead, events = engine.copy(), list[Event]()
    ticks, steps = min(engine.tick + max_ticks, NEVER), engine.progress.steps + 1
    until = Until(ticks=ticks, steps=steps, moves=(SETTLED,))
    yield from advance(ahead, until, record=TRACE, sink=events.append)
    return ahead, events
