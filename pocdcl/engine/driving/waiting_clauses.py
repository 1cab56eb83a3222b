"""The clauses that the user may let come next. See algorithm/hand_propagation.py."""

from numbers import Integral
from typing import NamedTuple

from pocdcl.engine.algorithm.state import State
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.driving.readout import place_among
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures.clauses import end_of, first_literal, number_of
from pocdcl.engine.structures.literals import negated
from pocdcl.engine.structures.progress import PROPAGATING
from pocdcl.engine.structures.trail import FALSE, UNASSIGNED
from pocdcl.engine.structures.watches import ENTRY
from pocdcl.errors import IllegalMoveError
from pocdcl.wording import first_few


class Waiting(NamedTuple):
    """A clause that is unit or false, and that propagation has not come to yet."""

    place: int
    is_unit: bool


def waiting_clauses(state: State) -> dict[int, Waiting]:
    """Return the clauses that are unit or false, by their numbers, ascending.

    Each has a false watch that is still to be checked, or is too short to watch.
    """
    if state.progress.stage != PROPAGATING:
        return {}
    store, trail, watches = state.clauses, state.trail, state.watches
    places: list[int] = unwrap(store.short)[store.short_loaded :].tolist()
    for index in range(trail.propagated, trail.size):
        falsified = negated(trail.literals[index])
        entries = unwrap(watches.pool)[watches.start[falsified] : watches.end[falsified] : ENTRY]
        places += map(abs, entries.tolist())
    found = (_waiting_at(state, place) for place in sorted(set(places)))
    return {number_of(store, clause.place): clause for clause in found if clause}


def _waiting_at(state: State, place: int) -> Waiting | None:
    """Return the clause at this place of the arena, if it is unit or false."""
    arena, value = state.clauses.arena, state.trail.value
    literals = unwrap(arena)[first_literal(place) : end_of(arena, place)].tolist()
    left = [value[literal] for literal in literals if value[literal] != FALSE]
    return Waiting(place, is_unit=bool(left)) if left in ([], [UNASSIGNED]) else None


def _waiting_numbered(engine: Engine, number: int) -> Waiting | None:
    """Return one of `waiting_clauses` without looking at the others, so that a replay is linear."""
    state, store = engine.state, engine.state.clauses
    if state.progress.stage != PROPAGATING:
        return None
    learnt = unwrap(store.learnt)[: store.learnt_count]
    places = engine.input_places if number <= len(engine.formula) else learnt
    place = place_among(state, places, number)
    return None if place is None else _waiting_at(state, place)


def unit_clauses(state: State) -> list[int]:
    return [number for number, clause in waiting_clauses(state).items() if clause.is_unit]


def require_unit(engine: Engine, number: int) -> None:
    """Raise IllegalMoveError unless `number` is one of `unit_clauses`."""
    is_number = isinstance(number, Integral) and not isinstance(number, bool)
    if is_number and (clause := _waiting_numbered(engine, number)) and clause.is_unit:
        return
    units = unit_clauses(engine.state)
    cause = f"the unit clauses are {first_few(units)}" if units else "no implication can be next"
    raise IllegalMoveError(f"cannot imply by clause {number!r}: {cause}")


def require_waiting(engine: Engine, number: int) -> Waiting:
    """Return the clause with this number, which must be unit or false."""
    clause = _waiting_numbered(engine, number)
    if clause is None:
        raise IllegalMoveError(f"clause {number} cannot come next: it is neither unit nor false")
    return clause


def set_next_clause(engine: Engine, number: int) -> None:
    """Let the next tick use this clause, which must be unit or false."""
    engine.state.watches.next_clause = require_waiting(engine, number).place
