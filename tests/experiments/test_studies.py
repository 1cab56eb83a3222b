"""The parts of benchmarks/research on which the figures in docs/results.md rest."""

import math
import random
import statistics
from types import SimpleNamespace

from benchmarks.research import puzzle
from benchmarks.research.intervals import estimate
from benchmarks.research.lean import rivals
from benchmarks.research.ledger import Ledger, Method, built_in, generated
from pocdcl import Solver


def test_a_ledger_keeps_the_run_that_a_solver_makes(tmp_path):
    problem, method = generated("pigeonhole"), built_in("po-most-deps", "glucose1")
    outcome = Ledger(tmp_path / "runs").run(problem, method, 3)
    solver = Solver(problem.formula(), strategy="po-most-deps", preset="glucose1", seed=3)
    assert outcome.result == solver.solve() == "UNSAT"
    assert outcome.statistics["clause_checks"] == solver.statistics.clause_checks
    assert Ledger(tmp_path / "runs").run(problem, Method(method.name, None), 3) == outcome


def test_an_interval_holds_the_true_ratio_about_19_times_in_20():
    rng = random.Random(0)
    ledger = SimpleNamespace(run=lambda size, factor, _: size * factor * rng.lognormvariate(0, 1))
    held = 0
    for _ in range(300):
        slow, quick = (estimate(ledger, (1, 50, 900), f, range(10), float) for f in (3, 1))
        ratio = slow / quick
        held += abs(ratio.logarithm - math.log(3)) < 2 * math.sqrt(ratio.variance)
    assert 0.91 < held / 300 < 0.99


def test_the_three_parts_of_a_sample_add_up_to_what_is_undone(monkeypatch):
    monkeypatch.setattr(puzzle, "SAMPLE_EVERY", 2)  # The second of each pair: 3, 5, 7 and so on.
    formula = generated("random", variables=70).formula()
    means = puzzle.sampled(formula, "max(size)", 1)
    solver, undone = Solver(formula, strategy="max(size)", preset="glucose", seed=1), []
    while solver.result == "UNKNOWN":
        before = solver.statistics.undone
        if any(event["event"] == "backtrack" for event in solver.step()):
            undone.append(solver.statistics.undone - before)
    parts = [means[part] for part in ("Old literals", "New literals", "Other levels")]
    assert min(parts) > 0 and math.isclose(sum(parts), statistics.fmean(undone[2::2]))


def test_lean_and_each_rival_save_phases_alike():
    formula = generated("pigeonhole").formula()
    for rival, pair in rivals("glucose1").items():
        lean, other = (method.start(formula, 1).settings for method in pair)
        assert (lean.strategy, other.strategy) == ("po-lean", rival)
        assert (lean.saves_phases, lean.preset) == (other.saves_phases, other.preset)
    # A ledger goes by a method's name.
    assert len({method.name for pair in rivals("glucose1").values() for method in pair}) == 5
