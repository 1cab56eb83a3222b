"""DIMACS: what is accepted as it is, what is repaired and what is refused."""

import pytest

from pocdcl.formula.reading.reader import parse_formula
from tests.formula.helpers import BODY, CLAUSES, CLEAN, assert_repaired, refusal


@pytest.mark.parametrize(
    "text",
    [
        CLEAN + "%",
        CLEAN + "%\n0\nc end\n",
        CLEAN.rstrip() + " %\n0\n",
        CLEAN + "\x1a",
        "comment without a space\n" + CLEAN,
        "c 1, 2; − # é %\n" + CLEAN,
        CLEAN.replace(" 0\n", "\n0\n"),
        CLEAN.replace(" 0\n", " 0 "),
        CLEAN.replace("1 2", "+1 +2"),
        CLEAN.replace("\n", "\n\f\n"),
    ],
)
def test_needs_no_repair(text):
    assert parse_formula(text, strict=True).clauses == CLAUSES


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("p cnf 3 4\n1 2\n-1 3\n-2 -3\n-1 -3\n0\n", "one clause a line"),
        ("p cnf 3 4\n1 2 0\n-1 3\n-2 -3\n-1 -3 0\n0\n", "stray zero"),
        (CLEAN.replace("3 0\n", "3 0 0\n"), "3 stray zeros"),
        ("p cnf 3 4\n0\n" + BODY, "1 stray zero"),
        (BODY.replace(" 0", ""), "one clause a line"),
        ("Week 2, part 1\n------\n2024-01-05\n7\n" + CLEAN, "line 1: skipped the title 'Week 2, p"),
        ("Week 2\n" + BODY, "title"),
        (BODY + "p cnf 3 4\n", "line 5: the header comes after"),
        (CLEAN.replace("\n", " "), "after the header's counts"),
        (CLEAN.replace(" ", ","), "line 1: read commas"),
        (CLEAN.replace(" ", "\xa0"), "line 1: read typographic"),
        (BODY.replace("-", "−").replace(" ", "\u2009"), "typographic"),
        (CLEAN.replace("-1 3", "\u200b－１ ３"), "line 3: read typographic"),
        ("# from the slides\n" + CLEAN, "line 1: skipped a comment"),
        (CLEAN.replace("-1 3 0", "-1 3 0 // why"), "line 3: skipped a comment"),
        (f"```\n{CLEAN}```", "comment"),
        (CLEAN + "%\n0\nthe end", "line 8: skipped 'the end'"),
    ],
)
def test_repair_is_told(text, note):
    assert_repaired(text, CLAUSES, note)


def test_zeros_win_where_they_fit_the_header():
    assert parse_formula("p cnf 3 1\n1 2\n-1 3 0\n", strict=True).clauses == [[1, 2, -1, 3]]


@pytest.mark.parametrize(
    ("text", "clauses", "note"),
    [
        ("p cnf 3 7\n1 2\n-1 3 0\n", [[1, 2, -1, 3]], "line 2: no 0 ends"),
        ("1 2\n-1 3 0\n2 0", [[1, 2, -1, 3], [2]], "line 1: no 0 ends"),
        ("p cnf 4 3\n1 2 0 3\n4 0\n", [[1, 2], [3, 4]], "cut short"),
        ("p cnf 2 2\n1 2\n0\n", [[1, 2]], "cut short"),
        ("1 2 0\n0\n", [[1, 2], []], "clause 2 is a lone 0"),
        ("p cnf 2 2\n0\n1 0\n0\n", [[], [1]], "1 stray zero"),
    ],
)
def test_doubtful_reading_follows_zeros_and_says_so(text, clauses, note):
    assert_repaired(text, clauses, note)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p cnf 3 1\n1-2 0", "line 2: '1-2'"),
        ("p cnf 3 1\n\n1 - 2 0", "line 3: '-'"),
        ("p cnf 3 1\n1 --2 0", "'--2'"),
        ("p cnf 3 1\n1 -0 2 0", "'-0'"),
        ("p cnf 3 1\n1 2 O", "digit 0"),
        ("p cnf 3 1\n1 2.0 0", "whole numbers"),
        ("p cnf 2000 1\n1,234 5 0", "'1,234'"),
        ("p cnf 3 1\n1 c 2 0", "line 2: 'c'"),
        ("p cnf 3 1\nsome words\n1 0", "begin the line with 'c'"),
        ("p cnf 3 1\n1 \x1b[2J 0", r"'\x1b[2J'"),
        ("1 x2 0\n1 0", "line 1: 'x2'"),
        ("1 x2 0\n" + CLEAN, "line 1: 'x2'"),
        ("p cnf\n3 4\n" + BODY, "not a header"),
        ("p cnf 3 -4\n" + BODY, "not a header"),
        ("p cnf 3 4 10\n" + BODY, "not a header"),
        (CLEAN + CLEAN, "line 6: 'p cnf 3 4' is a second header"),
        (CLEAN + "%\n0\n1 0\n", "line 6: '%' ends the formula"),
        ("p cnf 3 5\n1 2\n3\n", "end each clause with 0"),
        ("c\nc nothing here\n", "empty"),
        (" \n\n", "empty"),
        ("c new format\nh 1 2 0\n3 -1 0\n", "MaxSAT"),
        ("99999999999 1 0\nh 1 2 0\n", "MaxSAT"),
        ("p cnf 2 1\ne 1 2 0\n1 2 0", "QDIMACS"),
        ("p cnf 2 1\nx -1 2 0", "XOR"),
        ("x1 2 0", "XOR"),
        ("p dnf 2 1\n1 2 0", "DNF"),
        ("p cnf+ 2 1\n1 2 <= 1", "cardinality"),
        ("p edge 2 1\ne 1 2", "graph"),
        ("(set-logic QF_UF)", "SMT-LIB"),
        ("* #variable= 1 #constraint= 1\n+1 x1 >= 1;", "OPB"),
        ("s SATISFIABLE\nv 1 2 0", "answer"),
    ],
)
def test_refusal(text, words):
    assert words in refusal(text)


def test_names_come_from_comments():
    formula = parse_formula("c var 3 wet grass\n" + CLEAN + "C VAR 1 a−b\n", strict=True)
    assert list(formula.names.items()) == [(1, "a−b"), (3, "wet grass")]


@pytest.mark.parametrize("comment", ["1 b", "2 a", "9 b", "0 b", "2 b\x07", "2 " + "b" * 201])
def test_unusable_name_is_skipped(comment):
    text = f"c var 1 a\nc var {comment}\n{CLEAN}"
    assert_repaired(text, CLAUSES, "skipped")
    assert parse_formula(text).names == {1: "a"}


@pytest.mark.parametrize("end", [" 0\n", " 0 ", "\n", "\n0\n", " 0\nc between\n"])
def test_clauses_cross_blocks(end):
    clauses = [[n, -n - 1, 9_999_999][: 1 + n % 3] for n in range(1, 40_000)]
    body = "".join(" ".join(map(str, clause)) + end for clause in clauses)
    text = f"p cnf 9999999 {len(clauses)}\n{body}"
    assert parse_formula(text).clauses == clauses
    line = text.count("\n") + 1
    assert f"line {line}: '1-1'" in refusal(text + "1-1")
    assert f"line {line}: '?'" in refusal(text + "?")
