"""Textbook notation, lists and sets."""

import pytest

from pocdcl.formula.reading.reader import parse_formula
from tests.formula.helpers import CLAUSES, assert_repaired, refusal


@pytest.mark.parametrize(
    "text",
    [
        "(a | b) & (!a | c) & (~b | -c) & (−a || ¬¬¬c)",
        "(a OR b) AND (NOT a OR c) and (not b or not c) && (not (a) or not c)",
        "(a + b)(~a + c) * (~b + ~c) · (~a + ~c)",
        r"(a \/ b) /\ (~a v c) /\ (~b V ~c) /\ [~a v ~c].",
        r"$(a \lor b) \land \left(\neg a \vee c\right) \wedge (\lnot b \lor \neg c)"
        r"\\ \land (\neg a \lor \neg c)$",
        "((a ∨ b) ∧\n (¬a ∨\n c))\n∧ ((¬b) ∨ ¬c) ∧ (¬a ∨ (¬c))",
        "a | b, !a | c; !b | !c  # why\n\n!a | !c\n",
        "[a v b]\n[-a v c]\n[-b v -c]\n[-a v -c]",
        "{{a, b}, {¬a, c}, {¬b, ¬c}, {¬a, ¬c}}",
        "{a, b}, {¬a, c}\n{¬b, ¬c} {¬a, ¬c}",
        """[["a", "b"], ['-a', 'c'], [“~b”, “!c”], ["¬a", -"c"]]""",
    ],
)
def test_named(text):
    formula = parse_formula(text, strict=True)
    assert formula.clauses == CLAUSES
    assert formula.names == {1: "a", 2: "b", 3: "c"}


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("(3 ∨ ¬1) ∧ 2", [[3, -1], [2]]),
        ("2\n-1 | 3", [[2], [-1, 3]]),
        ("[(1, 2), (−3,), ()]", [[1, 2], [-3], []]),
        ("((1, 2), (3,))", [[1, 2], [3]]),
        ("[[ 1  2]\n [-1  3]]", [[1, 2], [-1, 3]]),
        ("[\n [1, 2,],  # first\n [3],\n]", [[1, 2], [3]]),
        ("[1, 2]\n[3]", [[1, 2], [3]]),
        ("[]", []),
        ("{}", []),
        ("[[]]", [[]]),
        ("{{1}, □}", [[1], []]),
        ("1 ∧ () ∧ ⊥", [[1], [], []]),
    ],
)
def test_numbers_stand_for_themselves(text, clauses):
    formula = parse_formula(text, strict=True)
    assert (formula.clauses, formula.names) == (clauses, {})


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("c | d\nc\nc or p\np", ["c", "d", "p"]),
        ("v v u\nv", ["v", "u"]),
        ("x2 | x1 | X1", ["x2", "x1", "X1"]),
        ("x₁ ∨ été ∨ x_{1,2} ∨ q[3] ∨ alu.carry", ["x₁", "été", "x_{1,2}", "q[3]", "alu.carry"]),
        ("note | order | android", ["note", "order", "android"]),
    ],
)
def test_names_in_order_of_first_use(text, names):
    formula = parse_formula(text, strict=True)
    assert list(formula.names.values()) == names
    assert len(formula) == text.count("\n") + 1


@pytest.mark.parametrize(
    ("text", "clauses", "note"),
    [
        ("(a v b) ^ ~a", [[1, 2], [-1]], "not as XOR"),
        ("g = (a ∨ b) ∧ ¬a", [[1, 2], [-1]], "'g ='"),
        ("clauses = [[1, 2], [-1]]", [[1, 2], [-1]], "title"),
        ("c week two\na | c", [[1, 2]], "line 1: skipped 'c week two'"),
        ("[1, -2]", [[1, -2]], "one clause"),
    ],
)
def test_guess_is_told(text, clauses, note):
    assert_repaired(text, clauses, note)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\na | b & c", "line 2: the formula is not in CNF"),
        ("a & b | c", "not in CNF"),
        ("a | (b & c)", "not in CNF"),
        ("!(a | b)", "not in CNF"),
        ("a -> b", "¬a ∨ b"),
        ("c → b", "not in CNF: it has an implication"),
        ("(a <-> b)", "not in CNF: it has an equivalence"),
        ("a = b", "not in CNF: it has an equivalence"),
        ("a ⊕ b", "XOR"),
        ("a | 3", "mixed"),
        ("3 | a", "mixed"),
        ("a, b", "comma"),
        ("a b", "operator"),
        pytest.param("a" + "\u0301\u0316" * 200_000, "unexpected", id="run of accents"),
        ("a &\n(b | c\n\n", "line 2: '(' is never closed"),
        ("(a | b) & (!a | c & (d)", "never closed, at '(a | b) & (!a | c & (d)' (column 11)"),
        ("(a | b]", "')'"),
        ("a | b)", "closes nothing"),
        ("a |\n", "line 1: the formula stops too early"),
        ("c\nc title\na | b", "comment or a clause"),
        ("[[1, 2, 0]]", "0 is not a variable"),
        ("[[1],\n[2.5]]", "line 2: '2.5'"),
        ("[[1], 2]", "'2'"),
        ("[[1], [2]", "never closed"),
        ("[[a b]]", "comma"),
    ],
)
def test_refusal(text, words):
    assert words in refusal(text)
