"""The heuristics that choose the assertion level among the candidates.

Nearly every heuristic is a score: a row of weights on a candidate's measures, as score.py
describes. An entry in HEURISTICS gives one a name, and the pages, the commands, the questions and
the experiments all read that table.
"""

from typing import NamedTuple

from pocdcl.engine.algorithm.candidates import count_new_dependencies, measure_candidates
from pocdcl.engine.algorithm.draws import draw
from pocdcl.engine.algorithm.state import (
    NO_LEVEL,
    OWN,
    RANDOM,
    SCORED,
    TAKING_TURNS,
    Candidates,
    Chooser,
    State,
    Weights,
)
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.kernel import kernel
from pocdcl.engine.score import Score, measure_of, read_score
from pocdcl.engine.structures.levels import size_of

LEVEL, UNDOS, NEW_EDGES = "level", "undos", "new_dependencies"  # The paper's measures.


class Heuristic(NamedTuple):
    """A built-in heuristic, and the words in which the pages speak of it."""

    label: str  # Its title is "PO-CDCL, " and this.
    # It goes by one score, or by two that take turns at each restart. With none, it draws lots.
    scores: tuple[Score, ...]
    wants: str = ""  # Its pick in words, if a student can work that out.
    in_paper: bool = False
    lean: bool = False  # Whether a run that starts with it makes the lean backtrack.

    @property
    def goes_by(self) -> str | None:
        """The heuristic's measure, if it has just one."""
        measures = [measure for score in self.scores for measure in score.measures]
        return measures[0] if len(measures) == 1 else None

    @property
    def takes_most(self) -> bool:
        """Whether the heuristic wants the most of its measure. Requires `goes_by`."""
        return self.scores[0].takes_most

    def measure(self, candidate: Candidate) -> int:
        """Return the value of the heuristic's measure for this candidate. Requires `goes_by`."""
        return measure_of(candidate, self.scores[0].measures[0])

    def is_tied(self, picked: Candidate, candidates: list[Candidate]) -> bool:
        """Tell whether the heuristic picked this candidate over another only as the newer."""
        if self.goes_by is None:
            return False
        return sum(self.measure(other) == self.measure(picked) for other in candidates) > 1


def _by(*scores: str) -> tuple[Score, ...]:
    return tuple(map(read_score, scores))


HEURISTICS = {
    "po": Heuristic("newest", _by("max(level)"), "the newest candidate", in_paper=True),
    "po-least-undos": Heuristic(
        "fewest undone",
        _by("min(undos)"),
        "the candidate that undoes the fewest literals",
        in_paper=True,
    ),
    "po-most-undos": Heuristic(
        "most undone",
        _by("max(undos)"),
        "the candidate that undoes the most literals",
        in_paper=True,
    ),
    "po-least-deps": Heuristic(
        "fewest new edges",
        _by("min(new_dependencies)"),
        "the candidate that adds the fewest edges",
        in_paper=True,
    ),
    "po-most-deps": Heuristic(
        "most new edges",
        _by("max(new_dependencies)"),
        "the candidate that adds the most edges",
        in_paper=True,
    ),
    # It keeps as much as possible, then ties levels together. See docs/results.md.
    "po-balanced": Heuristic("balanced", _by("min(undos)", "max(new_dependencies)")),
    "po-random": Heuristic("random", ()),
    "po-lean": Heuristic(
        "lean", _by("max(new_dependencies)"), "the candidate that adds the most edges", lean=True
    ),
}
# The heuristics that questions and exercises can ask about.
PREDICTABLE = tuple(name for name, heuristic in HEURISTICS.items() if heuristic.wants)


def picking_under(lean: bool) -> dict[str, Heuristic]:
    """Return the heuristics that can pick under this backtrack.

    A lean one is more than its pick.
    """
    return {name: one for name, one in HEURISTICS.items() if lean or not one.lean}


def chooser_of(name: str) -> Chooser:
    """Return a built-in heuristic or a score, in the form that the kernels read."""
    scores = HEURISTICS[name].scores if name in HEURISTICS else _by(name)
    kind = (RANDOM, SCORED, TAKING_TURNS)[len(scores)]
    return Chooser(kind, *(Weights(**score.weights) for score in scores))


@kernel
def awaits_own_heuristic(candidates: Candidates) -> bool:
    """Tell whether a user's Python function must make the choice that is due."""
    return candidates.chooser.kind == OWN and candidates.count > 1 and candidates.forced == NO_LEVEL


@kernel
def pick(state: State, chooser: Chooser) -> int:
    """Return the candidate that this chooser takes. It must not be a user's Python function."""
    candidates = state.candidates
    if candidates.count == 1:
        return candidates.level[0]
    if chooser.kind == RANDOM:
        return candidates.level[draw(candidates.seed, state.counters.conflicts) % candidates.count]
    if chooser.kind == TAKING_TURNS and state.counters.restarts % 2 == 1:
        return highest_scoring(state, chooser.second_weights)
    return highest_scoring(state, chooser.weights)


@kernel
def highest_scoring(state: State, weights: Weights) -> int:
    """Return the candidate with the highest score; among equals, the most recently created."""
    candidates, ids = state.candidates, state.levels.id
    best, best_score = NO_LEVEL, 0
    for index in range(candidates.count):
        level, score = candidates.level[index], score_of(state, weights, index)
        if index == 0 or score > best_score or (score == best_score and ids[level] > ids[best]):
            best, best_score = level, score
    return best


@kernel
def score_of(state: State, weights: Weights, index: int) -> int:
    """Return the weighted sum of the measures of the candidate at this index.

    The measures that need a walk along edges are worked out only if they have a weight.
    """
    levels, level = state.levels, state.candidates.level[index]
    score = (
        weights.level * levels.id[level]
        + weights.position * level
        + weights.size * size_of(levels, level)
        + weights.parents * (levels.edge_start[level + 1] - levels.edge_start[level])
    )
    if weights.undos != 0 or weights.saved != 0:
        measure_candidates(state)
        undos = state.candidates.undos[index]
        saved = state.trail.size - levels.trail_start[level + 1] - undos
        score += weights.undos * undos + weights.saved * saved
    if weights.new_dependencies != 0:
        score += weights.new_dependencies * count_new_dependencies(state, level)
    return score
