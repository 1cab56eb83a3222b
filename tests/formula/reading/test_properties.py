"""Round trips, and that no input gets past the reader's own error."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.formula.names import fault_in_name
from pocdcl.formula.reading.reader import parse_formula
from pocdcl.formula.writer import to_dimacs
from tests.formula.reading.test_inputs import INPUTS, ROWS

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

literals = (st.integers(-9, 9) | st.integers(-MAX_VARIABLES, MAX_VARIABLES)).filter(bool)
clause_lists = st.lists(st.lists(literals, max_size=5), max_size=8)
full_clause_lists = st.lists(st.lists(literals, min_size=1, max_size=4), min_size=1, max_size=8)
names = st.text(
    st.sampled_from("<>&\"'\\$%_{}#,;−0 c") | st.characters(categories=["L", "N", "P", "S", "M"]),
    min_size=1,
).filter(lambda name: not fault_in_name(name))

FRAGMENTS = [
    *"012+-%cpxav()[]{},;|&!¬−'\"#.=\\é",
    *["p cnf 2 2", "c var 1 ", " 0\n", " ", "\n", "\r", "\xa0", "\0", "\ufeff", "\ud800"],
]


def check_outcome(data):
    try:
        formula = parse_formula(data)
    except FormulaError as error:
        assert str(error).isprintable()
    else:
        assert all(note.isprintable() for note in formula.notes)
        assert formula == Formula(formula.clauses, variables=formula.variables, names=formula.names)


@seeded
@given(clause_lists, st.lists(names, unique=True, max_size=4))
def test_dimacs_round_trip(clauses, words):
    formula = Formula(clauses, variables=len(words), names=dict(enumerate(words, 1)))
    assert parse_formula(to_dimacs(formula), strict=True) == formula


@seeded
@given(clause_lists)
def test_list_round_trip(clauses):
    for text in (json.dumps(clauses, indent=1), repr(list(map(tuple, clauses)))):
        assert parse_formula(text, strict=True).clauses == clauses


@seeded
@given(full_clause_lists, st.sampled_from([" ∧ ", "\n", "&\n", ", "]))
def test_textbook_round_trip(clauses, joint):
    rows = (" ∨ ".join(f"{'¬' if x < 0 else ''}x{abs(x)}" for x in clause) for clause in clauses)
    formula = parse_formula(joint.join(f"({row})" for row in rows), strict=True)
    number = {variable: int(name[1:]) for variable, name in formula.names.items()}
    assert [[number[x] if x > 0 else -number[-x] for x in c] for c in formula.clauses] == clauses


@seeded
@given(full_clause_lists, st.sets(st.integers(0, 7)))
def test_any_zeros_may_be_missing(clauses, missing):
    lines = [" ".join(map(str, c)) + ("" if n in missing else " 0") for n, c in enumerate(clauses)]
    formula = parse_formula("\n".join([f"p cnf {MAX_VARIABLES} {len(clauses)}", *lines]))
    assert formula.clauses == clauses
    assert bool(formula.notes) == any(n < len(clauses) for n in missing)


@seeded
@given(st.binary() | st.text())
def test_arbitrary_input(data):
    check_outcome(data)


@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join))
def test_nearly_formulas(text):
    check_outcome(text)


@settings(seeded, max_examples=400)
@given(st.sampled_from(ROWS), st.integers(0, 90), st.integers(0, 3), st.binary(max_size=3))
def test_damaged_files(row, position, lost, inserted):
    data = (INPUTS / row[0]).read_bytes()
    check_outcome(data[:position] + inserted + data[position + lost :])
