"""Files as people save them, against the outcomes in inputs/expected.tsv."""

import csv
from itertools import product
from pathlib import Path

import pytest

from pocdcl.errors import FormulaError
from pocdcl.formula.reading.reader import read_formula

INPUTS = Path(__file__).parent / "inputs"
ROWS = list(csv.reader((INPUTS / "expected.tsv").read_text().splitlines()[1:], delimiter="\t"))
ALSO_REPAIRED = {"no-final-zero.cnf", "no-header.cnf", "typographic-minus.cnf"}


def models(formula):
    choices = product(*((-variable, variable) for variable in range(1, formula.variables + 1)))
    return [list(model) for model in choices if all(set(model) & set(c) for c in formula.clauses)]


@pytest.mark.parametrize(("name", "expected", "remark"), ROWS, ids=[row[0] for row in ROWS])
def test_outcome(name, expected, remark):
    outcome, _, detail = expected.partition(" ")
    if outcome == "ERROR":
        with pytest.raises(FormulaError) as caught:
            read_formula(INPUTS / name)
        place, _, message = str(caught.value).partition(f"{name}: ")
        assert place.startswith(str(INPUTS))
        assert detail in message
        return
    formula = read_formula(INPUTS / name)
    assert bool(models(formula)) == (outcome == "SAT")
    if detail:
        assert models(formula) == [list(map(int, detail.split()))]
    if remark.startswith("note") or name in ALSO_REPAIRED:
        assert formula.notes
        with pytest.raises(FormulaError, match="strict"):
            read_formula(INPUTS / name, strict=True)
    else:
        assert read_formula(INPUTS / name, strict=True) == formula


def test_unused_variables_count():
    assert read_formula(INPUTS / "unused-variables.cnf").variables == 4


def test_repeats_and_tautologies_stay():
    clauses = read_formula(INPUTS / "repeats-and-tautology.cnf").clauses
    assert clauses == [[1, 2, 2, 1], [-1, 3], [3, -3, 1], [-2, -3], [-1, -1, -3]]


@pytest.mark.parametrize("name", ["missing.cnf", ".", "a\0b", "x" * 5000])
def test_unreadable_path(tmp_path, name):
    with pytest.raises(FormulaError):
        read_formula(tmp_path / name)
