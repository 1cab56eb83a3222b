"""What the reader's tests share."""

import pytest

from pocdcl.errors import FormulaError
from pocdcl.formula.reading.reader import parse_formula

CLAUSES = [[1, 2], [-1, 3], [-2, -3], [-1, -3]]
BODY = "1 2 0\n-1 3 0\n-2 -3 0\n-1 -3 0\n"
CLEAN = "p cnf 3 4\n" + BODY


def refusal(data, **options):
    with pytest.raises(FormulaError) as caught:
        parse_formula(data, **options)
    return str(caught.value)


def assert_repaired(data, clauses, note):
    formula = parse_formula(data)
    assert formula.clauses == clauses
    assert note in "\n".join(formula.notes)
    assert formula.notes[0] in refusal(data, strict=True)


def written(formula):
    """The clauses by name, as in "a -b; c"."""

    def shown(literal):
        name = formula.names.get(abs(literal), str(abs(literal)))
        return name if literal > 0 else f"-{name}"

    return "; ".join(" ".join(map(shown, clause)) for clause in formula.clauses)
