import random
from dataclasses import replace
from itertools import accumulate

import networkx as nx
import pytest
from pysat.solvers import Glucose3

from pocdcl import STRATEGIES, Formula, Solver
from pocdcl.experiments.running import density as sampling
from pocdcl.experiments.running.grid import Grid
from pocdcl.experiments.running.inputs import from_memory
from pocdcl.experiments.running.measuring import measure
from tests.experiments.helpers import pigeons

pytestmark = pytest.mark.usefixtures("compiled")


def task_for(formula, strategy="po", timeout=60):
    grid = Grid(from_memory([("f", "a", formula)]), [strategy], 2, timeout)
    return grid.task(grid.runs()[1])


def random_formula(seed, variables=45):
    rng = random.Random(seed)
    picks = (rng.sample(range(1, variables + 1), 3) for _ in range(int(4.3 * variables)))
    return Formula([[rng.choice((v, -v)) for v in pick] for pick in picks])


def closure_share(graph):
    count = len(graph)
    return nx.transitive_closure_dag(graph).number_of_edges() / (count * (count - 1) / 2)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_sampling_leaves_the_search_as_solve_makes_it(strategy):
    formula = random_formula(len(strategy), 120)
    row = measure(task_for(formula, strategy), bool)
    solver = Solver(formula, strategy=strategy, preset="glucose", seed=1)
    solver.solve()
    with Glucose3(formula.clauses) as oracle:
        assert row.result == ("SAT" if oracle.solve() else "UNSAT")
    for name in ("conflicts", "decisions", "propagations", "clause_checks", "undone", "saved"):
        assert getattr(row, name) == getattr(solver.statistics, name)
    assert (row.density == 1) == (not strategy.startswith("po"))


@pytest.mark.parametrize("seed", range(6))
def test_candidates_and_density_are_those_seen_by_stepping(seed):
    formula = random_formula(seed)
    solver = Solver(formula, strategy="po", preset="glucose", seed=1)
    sizes, samples = [], []
    while solver.result == "UNKNOWN":
        if solver.candidates:
            sizes.append(len(solver.candidates))
            graph = solver.dependencies
            graph.remove_node(0)
            if len(sizes).bit_count() == 1 and len(graph) > 1:
                samples.append((max(1, len(sizes) // 2), closure_share(graph)))
        solver.step()
    row = measure(task_for(formula), bool)
    several = [size for size in sizes if size > 1]
    assert (row.multi_candidate_conflicts, row.multi_candidates) == (len(several), sum(several))
    expected = sum(w * share for w, share in samples) / sum(w for w, _ in samples)
    assert row.density == pytest.approx(expected, abs=1e-6)


def test_density_of_many_levels_is_estimated_closely(monkeypatch):
    rng = random.Random(0)
    parents = [[p for p in range(1, level) if rng.random() < 0.02] for level in range(1, 301)]
    graph = nx.DiGraph((p, level) for level, its in enumerate(parents, 1) for p in its)
    graph.add_nodes_from(range(1, 301))
    flat = [0, *accumulate(map(len, parents))], [p for its in parents for p in its]
    exact = closure_share(graph)
    assert sampling.density(*flat) == pytest.approx(exact)
    monkeypatch.setattr(sampling, "MAX_LOWER_LEVELS", 100)
    assert sampling.density(*flat) == pytest.approx(exact, rel=0.15)


def test_a_time_out_keeps_its_counters_and_counts_as_the_limit():
    row = measure(task_for(pigeons(13, 12), timeout=0.05), bool)
    assert (row.result, row.cpu_seconds) == ("UNKNOWN", 0.05)
    assert row.clause_checks > row.conflicts > 0


@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1]], [[1, 2]]])
def test_a_run_with_nothing_to_analyse_has_no_candidates_or_density(clauses):
    row = measure(task_for(Formula(clauses)), bool)
    assert row.result == ("SAT" if clauses in ([], [[1, 2]]) else "UNSAT")
    assert (row.multi_candidates, row.density) == (0, None)


def test_a_worker_with_another_engine_makes_no_run():
    task = task_for(pigeons(3, 3))
    row = measure(replace(task, row=replace(task.row, engine_hash="other")), bool)
    assert row.result == "ERROR" and "another version" in row.message
