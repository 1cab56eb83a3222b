import pytest

from pocdcl import PocdclError, parse_formula
from pocdcl.formula.typed_decisions import read_decisions
from pocdcl.formula.typed_literals import write_literals
from pocdcl.formula.writer import to_dimacs

NAMED, NUMBERED = parse_formula("(x1 ∨ x2)(¬x2 ∨ d2)"), parse_formula("p cnf 3 1\n1 -2 0")


@pytest.mark.parametrize(
    ("formula", "typed", "read", "added", "note"),
    [
        (NAMED, "x1, -x2", "x1, ¬x2", 0, None),
        (NAMED, "y, ¬z x1=0, -y", "y, ¬z, ¬x1, ¬y", 2, "y, z are in no clause"),
        (NAMED, "x2 = 0 @ 3, x1=1@1", "x1, dd2, ¬x2", 1, "added dd2@2, in no clause"),
        (NAMED, "{x1@2, ¬x2}", "d1, x1, ¬x2", 1, "added d1@1"),
        (NAMED, r"$\{x_9=0@1, x_{2}=0@3\}$", "¬x_9, dd2, ¬x2", 2, "x_9 is in no clause"),
        (NAMED, "(x2, 0)@2, (x1, 1)", "d1, ¬x2, x1", 1, "added d1@1"),
        (NAMED, "(y,0)(x1,1), x2 → 0", "¬y, x1, ¬x2", 1, "y is in no clause"),
        (NUMBERED, "-3", "¬3", 0, "3 is in no clause"),
        (NUMBERED, "x5=0, 1@3", "¬5, 6, 1", 3, "5 is in no clause"),
    ],
)
def test_the_formula_gains_the_variables(formula, typed, read, added, note):
    larger, literals, notes = read_decisions(formula, typed)
    assert write_literals(larger, literals) == read
    assert (larger.variables - formula.variables, larger.clauses) == (added, formula.clauses)
    assert notes[0].startswith(note) if note else (not notes and larger is formula)
    assert parse_formula(to_dimacs(larger)) == larger


@pytest.mark.parametrize(
    ("formula", "typed", "reason"),
    [
        (NAMED, "7", "no variable here"),
        (NAMED, "x1, 0", "'0' is no variable here"),
        (NAMED, "x1 ∨", "no variable here"),
        (NUMBERED, "y", "no variable here"),
        (NUMBERED, "500", "no variable here"),
        (NAMED, "x1@3, x2@3", "level 3 has a decision already"),
        (NAMED, "x1@0", "level 0 has no decision"),
        (NAMED, "x1@999999999", "at most 100 variables"),
    ],
)
def test_what_can_be_no_decision_is_refused(formula, typed, reason):
    with pytest.raises(PocdclError, match=reason):
        read_decisions(formula, typed)


def test_labels_survive_dimacs_and_new_variables():
    text = "c label 1 ω1\nc label 2 ω2\np cnf 2 2\n1 0\n-1 2 0\n"
    formula = parse_formula(text)
    assert (to_dimacs(formula), formula.notes) == (text, ())
    assert read_decisions(formula, "3").formula.labels == {1: "ω1", 2: "ω2"}
    doubtful = parse_formula(text + "c label 3 ω3\nc label 1 other\n")
    assert doubtful.labels == formula.labels and doubtful.notes[0].startswith("skipped 2 labels")
