import random

import pytest

from pocdcl import Formula, PocdclError
from pocdcl.formula.typed_literals import (
    order_of_names,
    parse_literal,
    parse_literals,
    write_literals,
)
from tests.formulas import AWKWARD_NAMES


def named(*names, variables=0):
    return Formula([], variables=variables or len(names), names=dict(enumerate(names, 1)))


# Numbered by first use, as the reader does it: variable 7 is x11.
TWELVE = named(*(f"x{n}" for n in (1, 4, 3, 8, 12, 2, 11, 7, 9, 10, 5, 6)))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((text, "x7") for text in ("7", "x7", "X7", "x₇", "x_{7}", "x7=1", "x7 := T", "+7")),
        *((text, "¬x7") for text in ("-7", "¬x7", "~ x7", "not x7", "x7=0", r"\neg x_7", "−7")),
        *((text, "¬x7") for text in ("x̄7", "x7'", r"\overline{x_7}", "Not(x7)", "$\\lnot x_7$")),
        (r"x̄1 x2' \bar x_3, 'x4'", "¬x1, ¬x2, ¬x3, x4"),
        ("1 x3", "x1, x3"),
        ("¬x1, x3, x7=1", "¬x1, x3, x7"),
        ("¬ x1 x3 x7 = false", "¬x1, x3, ¬x7"),
        ("[-1, 3, 12]", "¬x1, x3, x12"),
        ("-1 3 0", "¬x1, x3"),
        ("x1;\nnot x2,", "x1, ¬x2"),
        (r"$x_1 = 0$, $\neg x_2$", "¬x1, ¬x2"),
        (r"$\{x_9 \mapsto \bot,\ x_{10} = \text{true}\}$.", "¬x9, x10"),
        ("(x_7, 0)", "¬x7"),
        ("(x_7, 1)", "x7"),
        ("(7, 1)", "x7, x1"),
        ("[(7, 1), ⟨x3, false⟩, (x2 = 0)]", "x7, ¬x3, ¬x2"),
        ("{'x7': False, 'x9': True}", "¬x7, x9"),
        (" ", ""),
    ],
)
def test_a_number_means_the_name_that_shows_it(typed, meant):
    assert write_literals(TWELVE, parse_literals(TWELVE, typed)) == meant


@pytest.mark.parametrize(
    ("formula", "typed", "reason"),
    [
        (named("a", "b"), "2", "such as a, b"),
        (named("x1", "y1"), "1", "may mean x1 or y1"),
        (named("ab", "AB"), "Ab", "may mean ab or AB"),
        (named("a", "b", "b'"), "a'", "no variable"),
        (TWELVE, "x1 | x2", "no variable"),
        (TWELVE, "13", "no variable"),
        (TWELVE, "x1=2", "1 or 0"),
        (named(variables=3), "4", "from 1 to 3"),
        (named(variables=3), "9" * 5000, "from 1 to 3"),
        (named(variables=3), "-", "from 1 to 3"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_what_is_unclear_is_refused(formula, typed, reason):
    with pytest.raises(PocdclError, match=reason):
        parse_literal(formula, typed)


def test_variables_without_names_go_by_number():
    assert parse_literals(named(variables=5), "-2 x5") == (-2, 5)
    assert parse_literals(named("x3", "wet road", variables=3), "3, ¬wet road") == (3, -2)


def test_a_name_is_not_taken_for_a_value_or_a_pair():
    formula = named("a", "T", "p(1,0)", "x_{1,0}", "$5")
    assert parse_literals(formula, "(a, T)") == (1, 2)
    assert parse_literals(formula, "p(1,0), (x_{1,0}, 0), -$5") == (3, -4, -5)


def test_any_name_can_be_typed_as_it_is_shown():
    formula = named(*AWKWARD_NAMES, "a=1", "-b", "7", "p(1,2)")
    for variable, name in formula.names.items():
        assert (parse_literal(formula, name), parse_literal(formula, f"¬{name}")) == (
            variable,
            -variable,
        )


def test_the_order_of_names_counts_as_people_do():
    expected = ["a", "B", "c", "p1h2", "p1h10", "p2h1", "x1", "x₂", "x_3", "x10", "y"]
    for seed in range(10):
        formula = named(*random.Random(seed).sample(expected, len(expected)))
        assert [formula.names[variable] for variable in order_of_names(formula)] == expected
    assert order_of_names(named(*expected)) == order_of_names(named(variables=4)) == ()
