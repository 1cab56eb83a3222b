"""The interpreted and the compiled search are one, however a run is cut into pieces."""

import os
import random
import subprocess
import sys

import dratify
import numpy as np
import pytest

from pocdcl import PRESETS, STRATEGIES, Formula, Solver
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.driving import records
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import DETAIL, PROOF, TRACE
from pocdcl.engine.settings import LEARNING_STRATEGIES, Settings
from pocdcl.formula.writer import to_dimacs
from tests.formulas import by_pysat, pigeonhole, random_3sat, varied
from tests.referee import Referee


def events_of(engine, record=TRACE):
    events = []
    engine.run(Until(), record, events.append)
    return events


def forgetful(formula, settings, backend):
    """An engine that forgets long before it normally would."""
    engine = Engine(formula, settings, backend)
    if settings.parameters.forgetting:
        engine.state.forgetting.due_at = 60
    return engine


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.slow(but=["to-glucose", "po-textbook", "po-most-deps-glucose", "po-lean-glucose"])
def test_both_give_the_same_events(strategy, preset, compiled):
    settings = Settings(strategy, preset, seed=5)
    for formula in [*map(varied, range(12)), pigeonhole(5), random_3sat(1, 45)]:
        slow, fast = forgetful(formula, settings, search), forgetful(formula, settings, compiled)
        assert events_of(slow) == events_of(fast)
        assert slow.state.counters == fast.state.counters


@pytest.mark.parametrize("preset", PRESETS)
def test_pauses_copies_and_changes_of_backend_change_nothing(preset, compiled):
    formula, settings, rng = pigeonhole(5), Settings("po-most-undos", preset), random.Random(0)
    whole = forgetful(formula, settings, compiled)
    expected = events_of(whole)
    engine, events = forgetful(formula, settings, None), []
    while not engine.finished:
        engine = engine.copy()
        engine.backend = rng.choice((search, compiled))
        until = Until(ticks=engine.tick + rng.randint(1, 30))
        engine.run(until, rng.choice((TRACE, DETAIL)), events.append)
    assert [e for e in events if e["event"] not in ("check", "resolve", "minimize")] == expected
    assert (engine.state.counters, engine.progress) == (whole.state.counters, whole.progress)


def test_a_clause_check_is_one_visit_of_a_watch(compiled):
    engine = Engine(pigeonhole(3), Settings(), compiled)
    checks = [event for event in events_of(engine, DETAIL) if event["event"] == "check"]
    assert len(checks) == engine.state.counters.clause_checks > 0


@pytest.mark.parametrize("strategy", ["to-phase", "po", "po-least-deps"])
def test_restarts_and_forgetting_keep_the_rules(strategy, compiled):
    formula = pigeonhole(6)
    engine = forgetful(formula, Settings(strategy, "glucose"), compiled)
    referee = Referee(formula, strategy, "glucose")
    for event in events_of(engine):
        referee.see(event)
    assert engine.result == "UNSAT"
    assert engine.state.counters.restarts > 0 and engine.state.counters.forgotten > 0


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_proofs_pass_an_independent_checker(strategy, preset, compiled):
    formulas = [pigeonhole(5), random_3sat(3, 50, 5), Formula([[1], [-1]]), Formula([[1, 2], []])]
    for formula in formulas + [f for f in map(varied, range(20)) if by_pysat(f) == "UNSAT"]:
        engine = forgetful(formula, Settings(strategy, preset), compiled)
        proof = "".join(map(records.proof_line, events_of(engine, PROOF)))
        verdict = dratify.check_proof(dratify.parse_dimacs(to_dimacs(formula)), proof)
        assert verdict.ok and verdict.reached_empty


@pytest.mark.parametrize("learning", ["last-uip", "decisions"])
@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("strategy", ["to", "po", "po-lean"])
def test_other_learning_schemes_keep_the_rules_and_prove(strategy, preset, learning, compiled):
    settings = Settings(strategy, preset, learning=learning)
    for formula in (pigeonhole(5), random_3sat(3, 30, 6)):
        events = events_of(forgetful(formula, settings, compiled))
        referee = Referee(formula, strategy, preset, learning)
        for event in events:
            referee.see(event)
        proof = "".join(map(records.proof_line, events))
        verdict = dratify.check_proof(dratify.parse_dimacs(to_dimacs(formula)), proof)
        assert verdict.ok and verdict.reached_empty


def test_the_checker_refuses_a_proof_with_its_lemmas_left_out():
    assert not dratify.check_proof(dratify.parse_dimacs(to_dimacs(pigeonhole(3))), "0\n").ok


@pytest.mark.parametrize("strategy", LEARNING_STRATEGIES)
@pytest.mark.slow(but=["po"])
def test_larger_formulas_agree_with_pysat(strategy, compiled):
    for seed in range(6):
        formula = random_3sat(seed, 160)
        solver = Solver(formula, strategy=strategy, preset="glucose", seed=seed)
        assert solver.solve() == by_pysat(formula)


BOUNDS_CHECKED = """
import numba, pytest
from pocdcl import PRESETS, STRATEGIES, Solver
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import ANTECEDENTS
from pocdcl.engine.kernel import zeros
from tests.formulas import pigeonhole, varied

COMPILER.wait()
assert numba.config.BOUNDSCHECK and COMPILER.search
for formula in [pigeonhole(7), *map(varied, range(40))]:
    for strategy in STRATEGIES:
        for preset in PRESETS:
            Solver(formula, strategy=strategy, preset=preset).solve()
            Solver(formula, strategy=strategy, preset=preset).advance()
    for learning in ("last-uip", "decisions"):
        solver = Solver(formula, preset="glucose", learning=learning)
        solver._engine.run(Until(), ANTECEDENTS)
solver = Solver(pigeonhole(3))
solver._engine.state.trail.literals = zeros(1)
with pytest.raises(IndexError):
    solver.solve()
"""


@pytest.mark.slow
def test_compiled_code_stays_inside_its_arrays():
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    subprocess.run([sys.executable, "-c", BOUNDS_CHECKED], env=environment, check=True)


def test_repacking_the_watch_lists_saves_memory_and_changes_no_search(compiled, monkeypatch):
    engines = []
    for sparse in (2, 10**6):
        monkeypatch.setattr("pocdcl.engine.algorithm.memory.SPARSE", sparse)
        engines.append(Engine(pigeonhole(8), Settings("po", "glucose"), compiled))
        engines[-1].run(Until(conflicts=8000))
    repacked, grown = (engine.state for engine in engines)
    assert repacked.counters == grown.counters
    assert len(repacked.watches.pool) < len(grown.watches.pool)


def test_loading_needs_no_64_bit_indices(monkeypatch):
    """On a 32-bit machine NumPy's own integer is that narrow, and it refuses wider counts."""
    formula = Formula([[1, 2, 2], [3, -3], *pigeonhole(3).clauses, [4]])
    expected = events_of(Engine(formula, Settings("po", "glucose"), search))

    class Narrow:
        intp = np.int32

        def __getattr__(self, name):
            return getattr(np, name)

        def arange(self, *bounds, dtype=np.int32):
            return np.arange(*bounds, dtype=dtype)

        def bincount(self, values, minlength):
            narrow = values.astype(np.int32, casting="safe")
            return np.bincount(narrow, minlength=minlength).astype(np.int32)

        def repeat(self, values, counts):
            assert isinstance(counts, int) or np.can_cast(counts.dtype, np.int32)
            return np.repeat(values, counts)

    monkeypatch.setattr("pocdcl.engine.driving.loading.np", Narrow())
    monkeypatch.setattr("pocdcl.engine.algorithm.memory.np", Narrow())
    assert events_of(Engine(formula, Settings("po", "glucose"), search)) == expected
