"""The pure-literal rule, which only a user applies. None of it is compiled into the search.

A free literal is pure if some clause that is not true yet has it, and none has its negation.
Making it true can then only help. Learnt clauses count, and a tautology is always true.

A pure literal joins the current level, with no reason. Each clause that has its negation is true
by an earlier literal of the trail, and under a total order no backtrack keeps a literal while it
unassigns an earlier one. So no such clause is a reason or a conflict while the pure literal is
assigned. Analysis never meets it, DPLL need not flip it, and no proof rests on it. A partial order
would need an edge for each of those clauses, so there the rule is not offered.
"""

import numpy as np
from numpy.typing import NDArray

from pocdcl.engine.algorithm.reporting import tick
from pocdcl.engine.algorithm.state import State
from pocdcl.engine.driving.readout import dimacs
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures import log
from pocdcl.engine.structures.clauses import NO_CLAUSE
from pocdcl.engine.structures.literals import from_dimacs
from pocdcl.engine.structures.progress import DECIDING, PROPAGATING, PURE
from pocdcl.engine.structures.trail import TRUE, UNASSIGNED, assign


def pure_literals(state: State, input_places: NDArray[np.int64]) -> list[int]:
    """Return the literals that may be assigned as pure now, by variable.

    There is none under a partial order, during a conflict, or while a clause is false.
    """
    if state.levels.partial or state.progress.stage not in (PROPAGATING, DECIDING):
        return []
    store = state.clauses
    arena, value = unwrap(store.arena), unwrap(state.trail.value)
    places = np.append(input_places, unwrap(store.learnt)[: store.learnt_count])
    sizes = arena[places]
    # The literals of all clauses in one array, and for each the index of its clause.
    clause = np.repeat(np.arange(len(places)), sizes)
    offset = np.arange(len(clause)) - (np.cumsum(sizes) - sizes)[clause]
    literals = arena[places[clause] + 1 + offset]

    is_true = np.bincount(clause[value[literals] == TRUE], minlength=len(places)) > 0
    is_left = (value[literals] == UNASSIGNED) & ~is_true[clause]
    has_free = np.bincount(clause[is_left], minlength=len(places)) > 0
    if not (is_true | has_free).all():
        return []
    occurs = np.bincount(literals[is_left], minlength=len(value)) > 0
    occurring = np.flatnonzero(occurs).astype(np.int32)
    return dimacs(occurring[~occurs[occurring ^ 1]])


def assign_pure(state: State, literal: int) -> None:
    """Make the tick that assigns one of `pure_literals`. Propagation goes on after it."""
    levels, own = state.levels, from_dimacs(literal)
    assign(state.trail, own, levels.current, NO_CLAUSE)
    state.watches.next_clause = NO_CLAUSE  # A clause picked for the same tick may be true now.
    if log.begin(state.log, log.PURE):
        log.put_literal(state.log, own)
        log.put(state.log, levels.id[levels.current])
    tick(state, PURE, PROPAGATING, own)
