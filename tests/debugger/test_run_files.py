"""`Solver.save` and `Solver.load` share the app's saved run, and `pocdcl app` opens one."""

import json
import random
import sys
from pathlib import Path

import pytest

from components.pages import startup
from pocdcl import PRESETS, STRATEGIES, Formula, PocdclError, Solver
from pocdcl.cli.main import main
from pocdcl.debugger.files import run_files, saved_run
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.memory_budget import BUDGET
from tests.debugger.test_moves import assert_alike, make_random_move
from tests.formulas import AWKWARD_NAMES, example, random_3sat, varied

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.json"


def in_app(path):
    return finish(saved_run.from_json(path.read_bytes()))


def lecture():
    """It has two branches and a mark on each, and stands at the choice where they part."""
    run = Run(example("three-candidates"), Settings(), "Lecture", Source(decisions="1"))
    finish(run.run_to("choice"))
    step = run.snapshot.step
    for level in (6, 4):
        run.choose(level)
        finish(run.step())
        run.mark("clauses")
        finish(run.jump(step))
    run.toggle_breakpoint("literal", 3)
    return run


@pytest.mark.parametrize("strategy", [*STRATEGIES, "min(size)"])
@pytest.mark.slow(but=["po"])
def test_a_moment_goes_both_ways(strategy, path):
    rng = random.Random(strategy)
    formula, preset = varied(4 * rng.randrange(20) + 2), rng.choice(PRESETS)
    given = {"strategy": strategy, "preset": preset, "seed": 3, "first_value": True}
    solver, run = Solver(formula, **given), Run(formula, Settings(**given))
    for turn in range(30):
        make_random_move(rng, solver, run)
        if turn % 10 == 4:
            solver.save(path)
            assert_alike(solver, opened := in_app(path))
            assert len(opened.branches) == 1
        elif turn % 10 == 9:
            path.write_text(saved_run.to_json(run))
            solver = Solver.load(str(path))
            assert_alike(solver, run)


@pytest.mark.parametrize("clauses", [[], [[]], [[1, 1, -1], [2]], [[1, 2], [-2]]])
def test_an_odd_formula_comes_back_as_it_was(clauses, path):
    names = dict(enumerate(AWKWARD_NAMES, start=1))
    solver = Solver(Formula(clauses, variables=len(names), names=names), phase_saving=1)
    solver.solve()
    solver.save(path)
    assert repr(Solver.load(path)) == repr(solver)
    assert (in_app(path).formula.clauses, in_app(path).formula.names) == (clauses, names)


def test_a_python_function_is_saved_with_its_choices_and_not_asked_again(path):
    rng = random.Random(1)
    solver = Solver(random_3sat(2, 40), strategy=lambda options: rng.choice(options).level)
    solver.solve(max_conflicts=8)
    while len(solver.candidates) < 2:
        solver.step()
    solver.what_if(budget=2)  # Neither its runs nor a snapshot's are this solver's.
    solver.snapshot().solve(max_conflicts=12)
    solver.choose(solver.candidates[-1].level)
    solver.solve(max_conflicts=20)
    state = rng.getstate()
    solver.save(path)
    assert rng.getstate() == state
    assert_alike(solver, run := in_app(path))
    assert run.settings.strategy == "po" and run.branch.script and run.branch.agreed
    assert len(run.branch.moves) == solver.statistics.multi_candidate_conflicts


def test_a_round_trip_changes_nothing(path):
    path.write_text(text := saved_run.to_json(lecture()))
    Solver.load(path).save(path)
    assert path.read_text() == text


@pytest.mark.parametrize(("level", "branch", "count"), [(6, "1", 2), (4, "2", 2), (3, "3", 3)])
def test_a_loaded_solver_goes_on_along_a_branch_or_begins_one(level, branch, count, path):
    path.write_text(saved_run.to_json(before := lecture()))
    solver = Solver.load(path)
    untouched = solver.snapshot()
    solver.choose(level)
    solver.solve()
    solver.save(path)
    assert_alike(solver, run := in_app(path))
    assert (run.branch.name, len(run.branches)) == (branch, count)
    assert list(run.marks) == list(before.marks) and run.breakpoints == before.breakpoints
    assert (run.title, run.source) == (before.title, before.source)
    untouched.save(path)
    assert path.read_text() == saved_run.to_json(before)


def test_a_loaded_solver_keeps_the_listed_decisions_and_the_chooser(path):
    run = Run(
        random_3sat(2, 30), Settings(preset="glucose", decisions=(-1, 2, 2, -3, *range(4, 30)))
    )
    finish(run.step())
    run.hand_over("po-most-undos")
    path.write_text(saved_run.to_json(run))
    solver = Solver.load(path)
    solver.solve()
    finish(run.run_to("end"))
    assert_alike(solver, run)
    assert solver.statistics.multi_candidate_conflicts


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("run-v?.json")), ids=lambda x: x.stem)
def test_a_run_of_any_version_loads(fixture):
    assert Solver.load(fixture).levels == list(in_app(fixture).snapshot.levels.values())


def test_an_error_names_the_file_and_a_refusal_leaves_it(path, monkeypatch):
    with pytest.raises(PocdclError, match=r"run\.json: No such file"):
        Solver.load(path)
    path.write_text("p cnf 1 1\n1 0\n")
    with pytest.raises(PocdclError, match=r"run\.json: This is not a saved pocdcl run"):
        Solver.load(path)
    solver = Solver([[1, 2]])
    solver.decide(-1)
    monkeypatch.setattr(run_files, "MAX_INTERVENTIONS", 0)
    with pytest.raises(PocdclError, match="a saved run holds up to 0"):
        solver.save(path)
    assert path.read_text().startswith("p cnf")


def test_the_app_opens_a_saved_run_for_each_visitor(path, monkeypatch):
    path.write_text(text := saved_run.to_json(lecture()))
    monkeypatch.setattr(sys, "argv", ["app.py", str(path)])
    monkeypatch.setattr(BUDGET, "set", lambda *_: None)
    first_run = startup._start_up.__wrapped__()
    finish(first_run().step())
    assert saved_run.to_json(first_run()) == text


@pytest.mark.parametrize("text", ['{"clauses": [[1, 2], [-1]]}', '{"a", "b"}, {"-a"}'])
def test_the_app_opens_a_formula_that_begins_as_a_saved_run_does(path, monkeypatch, text):
    path.write_text(text)
    monkeypatch.setattr(sys, "argv", ["app.py", str(path)])
    monkeypatch.setattr(BUDGET, "set", lambda *_: None)
    assert startup._start_up.__wrapped__()().formula.clauses == [[1, 2], [-1]]


def test_the_command_says_where_a_score_is_typed(capsys):
    assert main(["app", "--heuristic=min(size)", "--no-browser"]) == 1
    assert "under Who chooses" in capsys.readouterr().err


def test_the_command_refuses_a_damaged_run_before_it_serves(path, capsys):
    path.write_text(json.dumps(json.loads(saved_run.to_json(lecture())) | {"checksum": ""}))
    assert main(["app", str(path), "--no-browser"]) == 1
    assert "run.json: The saved run is damaged" in capsys.readouterr().err
