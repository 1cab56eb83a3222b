import pytest

from pocdcl import Solver
from pocdcl.engine.settings import PAPER_STRATEGIES
from tests.formulas import example


def at_first_conflict(name, strategy="po"):
    solver, events = Solver(example(name), strategy=strategy), []
    while not solver.candidates:
        events += solver.step()
    return solver, events


@pytest.mark.parametrize(
    ("name", "edges", "learnt", "candidates"),
    [
        (
            "three-candidates",
            {(1, 2), (2, 3), (4, 5), (6, 7), (1, 8), (3, 8)},
            [-8, -1, -3, -4, -6],
            [(3, 2, 3), (4, 5, 3), (6, 4, 3)],
        ),
        ("new-dependencies", {(1, 2), (3, 5)}, [-5, -1, -2, -3], [(2, 2, 1), (3, 2, 2)]),
        ("unit-learnt", set(), [-3], [(0, 4, 0)]),
    ],
)
def test_the_first_conflict(name, edges, learnt, candidates):
    solver, events = at_first_conflict(name)
    assert set(solver.dependencies.edges) == edges
    assert events[-1] == {"event": "analyze", "literals": learnt}
    assert [(c.level, c.undos, c.new_dependencies) for c in solver.candidates] == candidates


CHOICES = {
    "three-candidates": dict.fromkeys(PAPER_STRATEGIES, (6, [7, 8]))
    | {"po-least-undos": (3, [8]), "po-most-undos": (4, [5, 8])},
    "new-dependencies": dict.fromkeys(PAPER_STRATEGIES, (3, [5]))
    | {"po-least-deps": (2, [5]), "to": (3, [4, 5]), "to-phase": (3, [4, 5])},
    "unit-learnt": dict.fromkeys(PAPER_STRATEGIES, (0, [1, 2, 3])),
}


@pytest.mark.parametrize("strategy", PAPER_STRATEGIES)
@pytest.mark.parametrize("name", CHOICES)
def test_what_each_strategy_chooses_and_deletes(name, strategy):
    backtrack = at_first_conflict(name, strategy)[0].step()[-1]
    assert (backtrack["level"], backtrack["deleted"]) == CHOICES[name][strategy]


def test_a_level_that_does_not_depend_on_the_target_is_saved():
    solver, _ = at_first_conflict("new-dependencies")
    solver.step()
    assert [level.id for level in solver.levels] == [0, 1, 2, 4, 3]
    assert (solver.statistics.saved, solver.statistics.undone) == (1, 2)


def test_a_true_watch_makes_an_edge_with_no_propagation():
    solver = Solver(example("true-watch"))
    assert solver.solve() == "SAT"
    assert list(solver.dependencies.edges(data=True)) == [
        (1, 2, {"cause": "true-watch", "clause": 1})
    ]
    assert [assignment.reason for assignment in solver.trail] == [None, None]


@pytest.mark.parametrize(("strategy", "second_time"), [("to", 2), ("to-phase", -2)])
def test_only_phase_saving_repeats_an_undone_polarity(strategy, second_time):
    solver = Solver([[-1, -3, 4], [-1, -3, -4], [-5, 2]], strategy=strategy)
    for literal in (1, -2, 3):
        solver.advance()
        solver.decide(literal)
    solver.advance()
    assert solver.step()[-1]["literal"] == second_time
