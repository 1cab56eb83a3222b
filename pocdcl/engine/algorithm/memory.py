"""Kernels cannot allocate, so the search pauses before an array runs out, and Python grows it."""

import numpy as np
from numpy.typing import NDArray

from pocdcl.engine.algorithm.state import State
from pocdcl.engine.kernel import grown, kernel, unwrap, wrap
from pocdcl.engine.structures.clauses import LEARNT_HEADER
from pocdcl.engine.structures.watches import ENTRY, Watches

SPARE = 256
SPARSE = 4  # A full watch pool this many times its contents is repacked, not grown.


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
    if watches.wanted > len(watches.pool):
        _make_room_in_pool(watches)
    # Clauses and watch lists are addressed by 32-bit numbers.
    if max(len(clauses.arena), len(watches.pool)) >= 2**31:
        raise MemoryError("the clauses outgrew the engine's limit of 8 GB")


def _make_room_in_pool(watches: Watches) -> None:
    """Lists that moved leave holes, and lists that shrank keep their room. Reclaim both."""
    start = unwrap(watches.start)
    lengths = unwrap(watches.end) - start
    if SPARSE * (int(lengths.sum()) + len(lengths)) > len(watches.pool):
        watches.pool = grown(watches.pool, watches.wanted)
    else:
        contents = unwrap(watches.pool)[_spans(start, lengths)]
        fill_watches(watches, lengths, contents, len(watches.pool))


def fill_watches(
    watches: Watches, lengths: NDArray[np.integer], contents: NDArray[np.integer], capacity: int = 0
) -> None:
    """Lay out lists of these lengths, given in a row, each with half as much room again."""
    room = lengths + lengths // (2 * ENTRY) * ENTRY
    limit = np.cumsum(room, dtype=np.int32)
    start = (limit - room).astype(np.int32)
    watches.size, watches.wanted = int(limit[-1]), 0
    pool = np.zeros(max(capacity, watches.size + SPARE), np.int32)
    pool[_spans(start, lengths)] = contents
    watches.pool, watches.start, watches.limit = wrap(pool), wrap(start), wrap(limit)
    watches.end = wrap((start + lengths).astype(np.int32))


def _spans(starts: NDArray[np.integer], lengths: NDArray[np.integer]) -> NDArray[np.int32]:
    """The indices start, start + 1 ... of every span, in a row."""
    indices = np.arange(lengths.sum(), dtype=np.int32)
    indices += np.repeat((starts - np.cumsum(lengths) + lengths).astype(np.int32), lengths)
    return indices
