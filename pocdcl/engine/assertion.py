"""The candidate assertion levels of a learnt clause, and the heuristics that choose one."""

from pocdcl.engine.analysis import has_level
from pocdcl.engine.kernel import kernel
from pocdcl.engine.levels import ROOT, mark_dependants, seal
from pocdcl.engine.state import NO_LEVEL, Candidates, State

MOST_RECENT, LEAST_UNDOS, MOST_UNDOS, LEAST_DEPS, MOST_DEPS, BALANCED, RANDOM, OWN = range(8)


@kernel
def find_candidates(state: State) -> None:
    """List the maximal levels of γ other than λ. Requires γ's levels stamped by `analyze`.

    Parents lie earlier on the trail, so one backward scan carries "below a level of γ" along
    every path, also through levels that are not in γ.
    """
    candidates, levels, analysis = state.candidates, state.levels, state.analysis
    covered, now, parent = candidates.covered, state.counters.conflicts, levels.edges.parent
    seal(levels, state.trail.size)
    candidates.count = 0
    candidates.measured = False
    if analysis.size == 1:
        add_candidate(candidates, ROOT)
    undecided = analysis.lbd - 1  # Levels of γ that are neither listed nor covered yet.
    level = levels.current
    while undecided > 0:
        level -= 1
        if covered[level] != now:
            if not has_level(analysis, level):
                continue
            add_candidate(candidates, level)
            undecided -= 1
            if not levels.partial:
                return
        for edge in range(levels.edge_start[level], levels.edge_start[level + 1]):
            lower = parent[edge]
            undecided -= (covered[lower] != now) & has_level(analysis, lower)
            covered[lower] = now


@kernel
def add_candidate(candidates: Candidates, level: int) -> None:
    candidates.level[candidates.count] = level
    candidates.count += 1


@kernel
def measure_candidates(state: State) -> None:
    """Work out for each candidate how many literals it undoes and how many edges it adds."""
    candidates = state.candidates
    if not candidates.measured:
        for index in range(candidates.count):
            level = candidates.level[index]
            candidates.undos[index] = mark_dependants(state.levels, level)
            candidates.new_dependencies[index] = count_new_dependencies(state, level)
        candidates.measured = True


@kernel
def count_new_dependencies(state: State, target: int) -> int:
    """The levels of γ, other than λ and `target`, with no direct edge to `target` yet."""
    levels = state.levels
    if target == ROOT or not levels.partial:
        return 0
    count = state.analysis.lbd - 2
    for edge in range(levels.edge_start[target], levels.edge_start[target + 1]):
        count -= has_level(state.analysis, levels.edges.parent[edge])
    return count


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
        # A hash, not a stream: asking what it would pick changes no later pick.
        draw = scramble(scramble(candidates.seed) + state.counters.conflicts)
        return candidates.level[draw % candidates.count]
    if heuristic == BALANCED:
        heuristic = MOST_DEPS if state.counters.restarts % 2 else LEAST_DEPS
    best, best_score = candidates.level[0], score(state, heuristic, 0)
    for index in range(1, candidates.count):
        level, its_score = candidates.level[index], score(state, heuristic, index)
        if its_score > best_score or (its_score == best_score and ids[level] > ids[best]):
            best, best_score = level, its_score
    return best


@kernel
def score(state: State, heuristic: int, index: int) -> int:
    if heuristic == MOST_RECENT:
        return 0
    if heuristic in (LEAST_UNDOS, MOST_UNDOS):
        measure_candidates(state)
        undos = state.candidates.undos[index]
        return undos if heuristic == MOST_UNDOS else -undos
    edges = count_new_dependencies(state, state.candidates.level[index])
    return edges if heuristic == MOST_DEPS else -edges


@kernel
def scramble(number: int) -> int:
    """A 32-bit hash. No product passes 63 bits, so compiled and interpreted agree."""
    for _ in range(3):
        number &= 0xFFFFFFFF
        number = (number ^ (number >> 16)) * 0x45D9F3B
    return (number >> 16) & 0xFFFFFFFF
