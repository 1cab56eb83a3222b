"""The heuristics that choose the assertion level among the candidates."""

from pocdcl.engine.algorithm.candidates import count_new_dependencies, measure_candidates
from pocdcl.engine.algorithm.draws import draw
from pocdcl.engine.algorithm.state import NO_LEVEL, Candidates, State
from pocdcl.engine.kernel import kernel

MOST_RECENT, LEAST_UNDOS, MOST_UNDOS, LEAST_DEPS, MOST_DEPS, BALANCED, RANDOM, OWN = range(8)


@kernel
def awaits_own_heuristic(candidates: Candidates) -> bool:
    """Whether Python must make the choice that is due."""
    return candidates.heuristic == OWN and candidates.count > 1 and candidates.forced == NO_LEVEL


@kernel
def pick(state: State, heuristic: int) -> int:
    """The candidate with the best score; among equals, the most recently created."""
    candidates, ids = state.candidates, state.levels.id
    if candidates.count == 1:
        return candidates.level[0]
    if heuristic == RANDOM:
        return candidates.level[draw(candidates.seed, state.counters.conflicts) % candidates.count]
    if heuristic == BALANCED:
        # Keep as much as possible, then tie levels together, in turns. See docs/performance.md.
        heuristic = MOST_DEPS if state.counters.restarts % 2 == 1 else LEAST_UNDOS
    best, best_score = candidates.level[0], score(state, heuristic, 0)
    for index in range(1, candidates.count):
        level, its_score = candidates.level[index], score(state, heuristic, index)
        if its_score > best_score or (its_score == best_score and ids[level] > ids[best]):
            best, best_score = level, its_score
    return best


@kernel
def score(state: State, heuristic: int, index: int) -> int:
    """Of the candidate at this index. See structures/levels.py for what its level holds."""
    level = state.candidates.level[index]
    if heuristic in (LEAST_UNDOS, MOST_UNDOS):
        measure_candidates(state)
        undos = state.candidates.undos[index]
        return undos if heuristic == MOST_UNDOS else -undos
    if heuristic in (LEAST_DEPS, MOST_DEPS):
        edges = count_new_dependencies(state, level)
        return edges if heuristic == MOST_DEPS else -edges
    return 0  # MOST_RECENT: all tie, and a tie goes to the newest.
