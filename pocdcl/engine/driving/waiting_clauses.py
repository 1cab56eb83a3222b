"""The clauses that the user may let come next. See algorithm/hand_propagation.py."""

from numbers import Integral
from typing import NamedTuple

from pocdcl.engine.algorithm.state import State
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
    found = {}
    for place in sorted(set(places)):
        literals = unwrap(store.arena)[first_literal(place) : end_of(store.arena, place)].tolist()
        left = [trail.value[literal] for literal in literals if trail.value[literal] != FALSE]
        if left in ([], [UNASSIGNED]):
            found[number_of(store, place)] = Waiting(place, is_unit=bool(left))
    return found


def unit_clauses(state: State) -> list[int]:
    return [number for number, clause in waiting_clauses(state).items() if clause.is_unit]


def require_unit(state: State, number: int) -> None:
    units = unit_clauses(state)
    if isinstance(number, bool) or not isinstance(number, Integral) or number not in units:
        cause = (
            f"the unit clauses are {first_few(units)}" if units else "no implication can be next"
        )
        raise IllegalMoveError(f"cannot imply by clause {number!r}: {cause}")


def require_waiting(state: State, number: int) -> Waiting:
    """Return the clause with this number, which must be unit or false."""
    clause = waiting_clauses(state).get(number)
    if clause is None:
        raise IllegalMoveError(f"clause {number} cannot come next: it is neither unit nor false")
    return clause


def set_next_clause(state: State, number: int) -> None:
    """Let the next tick use this clause, which must be unit or false."""
    state.watches.next_clause = require_waiting(state, number).place
