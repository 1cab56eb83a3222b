"""The API's Solver and the app's Run make the same run of the same moves."""

import json
import random

import pytest

from pocdcl import PRESETS, STRATEGIES, Formula, IllegalMoveError, Solver
from pocdcl.cli.main import main
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import before
from pocdcl.engine.driving import readout
from pocdcl.engine.settings import Settings
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from tests.formulas import pigeonhole, random_3sat, varied


def assert_alike(solver, run):
    now = run.snapshot
    assert Snapshot(solver._engine, ()).digest == now.digest
    assert (solver.levels, solver.trail) == (
        list(now.levels.values()),
        readout.trail(now.engine.state),
    )
    assert tuple(solver._script) == run.branch.script
    assert tuple(solver._agreed) == before(run.branch.agreed, now.tick)


def make_random_move(rng, solver, run):
    """The same one in both. Returns its kind."""
    free = [v for v in range(1, run.formula.variables + 1) if not run.snapshot.value(v)]
    literal = rng.choice(free or [1]) * rng.choice((1, -1))
    if solver.candidates:
        solver.choose(level := rng.choice(solver.candidates).level)
        run.choose(level)
        return "choose"
    if solver.units and rng.random() < 0.7:
        solver.imply(clause := rng.choice(solver.units))
        finish(run.propagate(clause))
        return "propagate"
    if not run.upcoming_decision:
        with pytest.raises(IllegalMoveError):
            solver.decide(literal)
    elif rng.random() < 0.7:
        solver.decide(literal)
        finish(run.decide(literal))
        return "decide"
    solver.step()
    finish(run.step())
    return "step"


@pytest.mark.parametrize("strategy", [*STRATEGIES, "min(size)"])
@pytest.mark.slow(but=["po"])
def test_random_moves_give_the_same_run_and_the_same_script(strategy):
    made = set()
    for seed in range(4):
        rng, preset = random.Random(f"{strategy} {seed}"), PRESETS[seed % len(PRESETS)]
        formula = varied(rng.randrange(100)) if seed else random_3sat(1, 12, 5)
        solver = Solver(formula, strategy=strategy, preset=preset)
        run = Run(formula, Settings(strategy, preset))
        while solver.result == "UNKNOWN" and run.snapshot.step < 40:
            made.add(make_random_move(rng, solver, run))
            assert_alike(solver, run)
    assert made >= {"step", "decide", "propagate"}


def test_a_pick_comes_before_the_true_watch_edge_that_was_next():
    formula = Formula([[-3, 1, -2], [2, 1, -3], [-3, -2, -4]])
    solver, run = Solver(formula), Run(formula, Settings())
    for _ in range(3):
        solver.step()
    finish(run.jump(3))
    solver.imply(3)
    finish(run.propagate(3))
    assert list(solver.dependencies.edges) == [(2, 3)]
    assert_alike(solver, run)


def test_the_solvers_own_clause_replaces_a_later_pick_among_its_checks():
    run = Run(Formula([[-1, 4, 5], [-1, 2], [-1, 3]]), Settings())
    finish(run.step())
    finish(run.step("ticks"))
    finish(run.propagate(3))
    finish(run.jump(1))
    finish(run.propagate(2))
    assert (run.snapshot.event("imply")["reason"], run.branch.script) == (2, ())
    assert len(run.branches) == 2


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("first_value", [None, True, False])
def test_the_command_decides_as_the_api_does(preset, first_value, tmp_path, capsys):
    formula, path, trace = pigeonhole(4), tmp_path / "f.cnf", tmp_path / "trace"
    path.write_text(to_dimacs(formula))
    solver, events = Solver(formula, preset=preset, first_value=first_value), []
    for literal in (1, 6, 11):  # They lead to a conflict before the solver has decided anything.
        events += solver.advance() + solver.decide(literal)
    events += [event for step in iter(solver.step, []) for event in step]
    flags = [] if first_value is None else [f"--first-value={str(first_value).lower()}"]
    main(["solve", str(path), f"--preset={preset}", "--decide=1,6,11", f"--trace={trace}", *flags])
    assert [json.loads(line) for line in trace.read_text().splitlines()[1:]] == events


@pytest.mark.parametrize(
    ("preset", "first_value", "sign"),
    [("textbook", None, 1), ("textbook", False, -1), ("glucose", None, -1), ("glucose", True, 1)],
)
def test_decisions_try_the_first_value(preset, first_value, sign):
    solver = Solver(Formula([], variables=3), preset=preset, first_value=first_value)
    solver.solve()
    assert solver.model == [sign, 2 * sign, 3 * sign]
