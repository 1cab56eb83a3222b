"""Heuristics that weigh what a `Candidate` tells: as users write them, and compiled.

Asking Python at each choice makes a run about ten times slower. So the search for a heuristic runs
on a twin of the engine whose `pick` knows these rules, and `check` shows that the two agree.
"""

import functools
import math
from dataclasses import dataclass
from unittest import mock

from numba.extending import register_jitable

from benchmarks.research.ledger import Method
from pocdcl import Candidate, Formula, Solver
from pocdcl.engine.algorithm import search
from pocdcl.engine.algorithm.candidates import count_new_dependencies, measure_candidates
from pocdcl.engine.algorithm.state import State
from pocdcl.engine.compiling import lowering
from pocdcl.engine.compiling.compiler import Search
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.levels import size_of
from pocdcl.engine.structures.literals import variable_of

MEASURES = ("size", "parents", "learnt", "activity", "undos", "new edges", "age", "distance")
SIZE, PARENTS, LEARNT, ACTIVITY, UNDOS, NEW_EDGES, AGE, DISTANCE = range(len(MEASURES))
HEAVIEST = 3
# The engine holds a heuristic as one number, so a rule's weights travel as its digits.
BASE = 2 * HEAVIEST + 1
FIRST_CODE = 100


@dataclass(frozen=True)
class Rule:
    """Takes the candidate with the greatest weighted sum of the logarithms of its measures."""

    weights: tuple[int, ...]  # By measure, from -HEAVIEST to HEAVIEST.
    phase_saving: bool

    @property
    def name(self) -> str:
        terms = [f"{w:+} {name}" for w, name in zip(self.weights, MEASURES, strict=True) if w]
        return ", ".join([*terms, "phase saving"] if self.phase_saving else terms)

    def __call__(self, candidates: list[Candidate]) -> int:
        newest = max(candidate.level for candidate in candidates)
        last = max(candidate.position for candidate in candidates)

        def score(candidate: Candidate) -> float:
            measures = (
                1 + candidate.size,
                1 + len(candidate.parents),
                1 + len(candidate.learnt_literals),
                max(candidate.activities),
                1 + candidate.undos,
                1 + candidate.new_dependencies,
                1 + newest - candidate.level,
                1 + last - candidate.position,
            )
            total = 0.0
            for weight, measure in zip(self.weights, measures, strict=True):
                total += weight * math.log(measure)
            return total

        return max(candidates, key=lambda candidate: (score(candidate), candidate.level)).level

    @property
    def method(self) -> Method:
        def start(formula: Formula, seed: int) -> Engine:
            settings = Settings("po", "glucose", seed, self.phase_saving)
            engine = Engine(formula, settings, _search_with_rules())
            digits = (weight + HEAVIEST for weight in self.weights)
            code = sum(digit * BASE**place for place, digit in enumerate(digits))
            engine.state.candidates.heuristic = FIRST_CODE + code
            return engine

        _search_with_rules()  # Now, so that no run is charged for the compiling.
        return Method(self.name, start)

    def check(self, formula: Formula) -> None:
        """Raise unless the compiled rule makes the very run that this function makes."""
        solver = Solver(formula, strategy=self, preset="glucose", phase_saving=self.phase_saving)
        solver.solve()
        engine = self.method.start(formula, 0)
        engine.run(Until())
        if engine.state.counters.clause_checks != solver.statistics.clause_checks:
            raise RuntimeError(f"compiled, the rule {self.name} makes another run")


@functools.cache
def _search_with_rules() -> Search:
    for function in (_pick, _measure):
        register_jitable(function)
    # Numba's cache could not tell this twin from the engine.
    with (
        mock.patch.object(search, "pick", _pick),
        mock.patch.object(lowering, "can_cache", return_value=False),
    ):
        return lowering.compile_search()


def _pick(state: State, heuristic: int) -> int:
    candidates, ids = state.candidates, state.levels.id
    best, best_score = candidates.level[0], -math.inf
    if candidates.count == 1:
        return best
    for index in range(candidates.count):
        level, code, score = candidates.level[index], heuristic - FIRST_CODE, 0.0
        for measure in range(len(MEASURES)):
            weight, code = code % BASE - HEAVIEST, code // BASE
            if weight:
                score += weight * math.log(_measure(state, index, measure))
        if score > best_score or (score == best_score and ids[level] > ids[best]):
            best, best_score = level, score
    return best


def _measure(state: State, index: int, measure: int) -> float:
    candidates, levels = state.candidates, state.levels
    level = candidates.level[index]
    if measure == SIZE:
        return 1.0 + size_of(levels, level)
    if measure == PARENTS:
        return 1.0 + levels.edge_start[level + 1] - levels.edge_start[level]
    if measure == UNDOS:
        measure_candidates(state)
        return 1.0 + candidates.undos[index]
    if measure == NEW_EDGES:
        return 1.0 + count_new_dependencies(state, level)
    if measure == DISTANCE:
        return 1.0 + candidates.level[0] - level
    if measure == AGE:
        newest = 0
        for other in range(candidates.count):
            newest = max(newest, levels.id[candidates.level[other]])
        return 1.0 + newest - levels.id[level]
    count, activity = 0, 0.0
    for place in range(state.analysis.size):
        variable = variable_of(state.analysis.learnt[place])
        if state.trail.level[variable] == level:
            count += 1
            activity = max(activity, state.decisions.activity[variable])
    return 1.0 + count if measure == LEARNT else activity / state.decisions.increment
