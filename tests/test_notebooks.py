"""A solver in a notebook: names, how it shows itself, and the example that a kernel executes."""

import json
import re
import sys
from html import unescape
from pathlib import Path

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter
from nbclient import NotebookClient

from pocdcl import STRATEGIES, Formula, IllegalMoveError, Solver, parse_formula
from tests.formulas import AWKWARD_NAMES, EXAMPLES, example, pigeonhole

ROOT = Path(__file__).parents[1]


def at_choice(formula, **settings):
    solver = Solver(formula, **settings)
    while not solver.candidates:
        solver.step()
    return solver


@pytest.mark.parametrize(
    ("typed", "literal"),
    [("a", 1), ("¬a", -1), ("-x7", -2), ("x7=0", -2), ("$x_7 = 1$", 2), ("7", 2), ("a=0@1", -1)],
)
def test_a_decision_may_be_typed(typed, literal):
    [event] = Solver(parse_formula("a | x7")).decide(typed)
    assert event["literal"] == literal


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("b", "'b' is no variable here. Type a name such as a, x7"),
        ("a@2", "not for level 1"),
        *((odd, "is not one literal") for odd in ("", "a, x7", "(())")),
    ],
)
def test_a_typed_decision_that_is_none_is_refused(typed, message):
    solver = Solver(parse_formula("a | x7"))
    with pytest.raises(IllegalMoveError, match=message):
        solver.decide(typed)
    assert solver.trail == []


def test_remaining_has_what_is_left_of_the_input_clauses():
    solver = Solver([[1, 2], [3, -1, 2], [-1, -2], [-1, 2], [4, 3]])
    assert solver.remaining == [[1, 2], [3, -1, 2], [-1, -2], [-1, 2], [4, 3]]
    solver.decide(1)
    assert solver.remaining == [[3, 2], [-2], [2], [4, 3]]
    solver.imply(4)
    assert solver.remaining == [[], [4, 3]]
    assert solver.solve() == "SAT" and solver.remaining == []


def test_a_solver_shows_its_trail_and_its_candidates_by_name():
    solver = at_choice(example("one-good-choice"))
    lines = [" ".join(line.split()) for line in repr(solver).splitlines()]
    assert "Step 13, 1 conflict. c6 is false, and γ = (¬i ∨ ¬a ∨ ¬e ∨ ¬f)." in lines
    assert "L6 i j, ¬k L3 and L4" in lines
    assert lines[-3:] == [
        f"L{c.level} {c.size} {c.undos} {c.saved} {c.new_dependencies}" for c in solver.candidates
    ]
    shown, _ = DisplayFormatter().format(solver)
    assert shown["text/plain"] == repr(solver)
    assert solver.figure("levels").svg() in shown["text/html"] and "j, ¬k" in shown["text/html"]


def test_under_a_score_a_solver_shows_the_scores_and_the_pick():
    solver = at_choice(example("three-candidates"), strategy="max(2*parents - size)")
    assert [" ".join(line.split()) for line in repr(solver).splitlines()[-5:]] == [
        "level size undos saved new_dependencies parents score",
        *("L3 2 2 7 3 1 0", "L4 1 5 3 3 0 -1", "L6 1 4 0 3 0 -1"),
        "max(2*parents - size) picks L3.",
    ]
    assert solver.step()[0]["level"] == 3


@pytest.mark.parametrize("strategy", [*STRATEGIES, "min(size)", lambda options: options[0].level])
def test_every_moment_shows_itself(strategy):
    solver = Solver(pigeonhole(2), strategy=strategy)
    while solver.step():
        assert ("The candidates" in repr(solver)) == bool(solver.candidates)
    assert "The answer is UNSAT." in solver._repr_html_()


def test_a_large_solver_shows_a_part_and_names_stay_text():
    decisions = [-variable for variable in range(1, 101)]
    names = dict(enumerate(["<b>", *AWKWARD_NAMES], start=99 - len(AWKWARD_NAMES)))
    solver = at_choice(Formula([[*decisions, 101], [*decisions, -101]], names=names))
    assert "the last 20 of its 100 levels" in repr(solver) and repr(solver).count("\n") < 50
    assert "<b>" not in solver._repr_html_() and "<b>" in unescape(solver._repr_html_())


def test_what_if_shows_a_table_and_its_verdict():
    found = at_choice(example("one-good-choice")).what_if()
    for text in (repr(found), re.sub("<.*?>", " ", found._repr_html_())):
        words = " ".join(text.split())
        for row in found.rows:
            assert f"L{row.level} SAT {row.conflicts} {row.clause_checks} {row.undone}" in words
        assert "the best: L1." in words
    assert "No run ended within the budget." in repr(at_choice(pigeonhole(4)).what_if(budget=1))


@pytest.mark.slow
def test_the_example_notebook_runs_in_a_kernel(tmp_path, monkeypatch):
    # The kernel is this Python with this pocdcl, whichever kernels the machine has.
    spec = tmp_path / "kernels" / "under-test"
    spec.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (spec / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "Under test"}))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(EXAMPLES / "choosing-a-level.ipynb", as_version=4)
    folder = {"metadata": {"path": str(tmp_path)}}
    NotebookClient(notebook, kernel_name="under-test", timeout=300, resources=folder).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    tables = [
        output.data["text/html"] for output in outputs if "text/html" in output.get("data", ())
    ]
    assert "The candidates" in tables[0] and "the best: L1." in tables[1]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    compared = dict(line.split(maxsplit=1) for line in printed.splitlines()[1:])
    assert compared["most_saved"] == compared["max(saved)"] != compared["po"]
    saved = Solver.load(tmp_path / "choice.json")
    assert max(saved.candidates, key=lambda candidate: candidate.saved).level == 1
