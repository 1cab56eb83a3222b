"""Kernels cannot allocate, so the search pauses before an array runs out, and Python grows it."""

from pocdcl.engine.clauses import LEARNT_HEADER
from pocdcl.engine.kernel import grown, kernel
from pocdcl.engine.state import State


@kernel
def edges_needed(state: State) -> int:
    # λ can gain an edge from every level, and a backtrack parks one level's edges at the end.
    levels = state.levels
    return levels.edges.size + 2 * levels.current + 2 if levels.partial else 0


@kernel
def arena_needed(state: State) -> int:
    return state.clauses.size + LEARNT_HEADER + 1 + state.analysis.size


@kernel
def lacks_room(state: State) -> bool:
    return (
        edges_needed(state) > len(state.levels.edges.parent)
        or arena_needed(state) > len(state.clauses.arena)
        or state.clauses.learnt_count == len(state.clauses.learnt)
    )


def grow(state: State) -> None:
    edges, clauses, watches = state.levels.edges, state.clauses, state.watches
    needed = edges_needed(state)
    edges.parent = grown(edges.parent, needed)
    edges.cause = grown(edges.cause, needed)
    edges.clause = grown(edges.clause, needed)
    edges.literal = grown(edges.literal, needed)
    children = state.candidates.children
    children.next_edge = grown(children.next_edge, needed)
    children.child = grown(children.child, needed)
    clauses.arena = grown(clauses.arena, arena_needed(state))
    clauses.learnt = grown(clauses.learnt, clauses.learnt_count + 1)
    watches.pool = grown(watches.pool, watches.wanted)
    # Clauses and watch lists are addressed by 32-bit numbers.
    if max(len(clauses.arena), len(watches.pool)) >= 2**31:
        raise MemoryError("the clauses outgrew the engine's limit of 8 GB")
