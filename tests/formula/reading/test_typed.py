"""Formulas as people type or paste them: typed/expected.tsv, and more of each of its kinds."""

import csv
import pickle
import random
from itertools import product
from pathlib import Path

import pytest
from pysat.solvers import Solver

from pocdcl.errors import FormulaError, NotCnfError
from pocdcl.formula.messages import place_of
from pocdcl.formula.reading.reader import parse_formula, read_formula, source_text
from tests.formula.helpers import refusal, written

TYPED = Path(__file__).parent / "typed"
ROWS = list(csv.reader((TYPED / "expected.tsv").read_text().splitlines()[1:], delimiter="\t"))


def holds(outcome, path):
    kind, _, detail = outcome.partition(" ")
    try:
        formula = parse_formula(path.read_bytes())
    except FormulaError as error:
        return kind in ("ERROR", "TOLD") and detail in str(error)
    with Solver(bootstrap_with=formula.clauses) as oracle:
        is_sat = oracle.solve()
        model = [int(word) for word in detail.split()] if kind == "SAT" else []
        is_model = oracle.solve(model)
    return {
        "SAT": is_model,
        "UNSAT": not is_sat,
        "QUIET": is_sat and not formula.notes,
        "TOLD": any(detail in note for note in formula.notes),
        "NAMES": list(formula.names.values()) == detail.split(),
        "ERROR": False,
    }[kind]


@pytest.mark.parametrize(("name", "expected"), ROWS, ids=[row[0] for row in ROWS])
def test_outcome(name, expected):
    assert any(holds(outcome, TYPED / name) for outcome in expected.split(" | "))


# Each text, its clauses, and words of the note that tells of the reading.
SWALLOWED_OPERATORS = [
    ("(RvS) & ~R & ~S", "R S; -R; -S", "'RvS' as R ∨ S, not as one name"),
    ("(AVB) ^ (~AVC)", "A B; -A C", "A ∨ B"),
    ("(~rvs) & (rvs)", "-r s; r s", "'rvs'"),
    ("x1vx2v~x3\n~x1vx3", "x1 x2 -x3; -x1 x3", "'or'"),
    ("x_1vx_2\n¬x_1", "x_1 x_2; -x_1", "x_1 ∨ x_2"),
    ("¬pv¬qvr", "-p -q r", "'or'"),
    ("pv-q", "p -q", "'or'"),
    ("pv ¬q", "p -q", "'or'"),
    ("(¬p)vq", "-p q", "'or'"),
    ("pv(¬q)", "p -q", "'or'"),
    ("(p v q) & (~pvr)", "p q; -p r", "p ∨ r"),
    ("(1v2)&(-1v3)&(2v-3)", "1 2; -1 3; 2 -3", "'or'"),
    ("rainvsun\n~rain\n~sun", "rain sun; -rain; -sun", "rain ∨ sun"),
    ("rainv¬sun", "rain -sun", "'or'"),
    ("AorB, notA, notB", "A B; -A; -B", "A ∨ B"),
    ("(AorB) and (notA) and (notB)", "A B; -A; -B", "A ∨ B"),
    ("(p or q) and notp and notq", "p q; -p; -q", "¬p"),
    ("AandB\n~A | ~B", "A; B; -A -B", "A ∧ B"),
    ("(pvq)Λ(¬pvr)", "p q; -p r", "p ∨ q"),
    ("(R+S).(~R+T).U", "R S; -R T; U", "'.' as 'and'"),
    ("A(B + C)~D", "A; B C; -D", "side by side"),
    ("(A + B')(A' + C)", "A -B; -A C", "prime as negation"),
    ("AB'(C + D)", "A; -B; C D", "A ∧ B, not as one name"),
    ("(rain + sun')(wet')", "rain -sun; -wet", "prime"),
    ("(ā ∨ b) ∧ (x̄1 ∨ B̅)", "-a b; -x1 -B", "bar"),
]
MARKS_AND_LABELS = [
    ("- a | b\n- -a", "a b; -a", "bullet, not as 'not'"),
    ("- ¬a ∨ b", "-a b", "bullet"),
    ("– a ∨ b\n– ¬a", "a b; -a", "bullet"),
    ("- a ∨\n  b\n- ¬a", "a b; -a", "bullet"),
    ("Clauses:\n\n- a ∨ b\n- ¬a", "a b; -a", "bullet"),
    ("## Week 2\n- [ ] `a | b`\n- [x] `!a`", "a b; -a", "bullet"),
    ("- **C1**: a ∨ b\n- **C2:** ¬a", "a b; -a", "markup"),
    ("- 1 2\n- -1", "1 2; -1", "bullet"),
    ("- a | - b\n- b | c", "-a -b; -b c", "as 'not', not as a bullet"),
    ("- a | b", "-a b", "as 'not', not as a bullet"),
    ("a ∨ ¬b\n- c", "a -b; -c", "as 'not', not as a bullet"),
    ("* a | b\n* ~a", "a b; -a", "marks"),
    ("+ a + b\n+ ~a", "a b; -a", "marks"),
    ("• a ∨ b\n•¬a", "a b; -a", "marks"),
    ("> a ∨ b\n> ¬a", "a b; -a", "markup"),
    ("1. a ∨ b\n2. ¬a", "a b; -a", "'1.'"),
    ("1) 1 ∨ 2\n2) -1", "1 2; -1", "'1)'"),
    ("1.(a ∨ b)\n2.¬a", "a b; -a", "'1.'"),
    ("a) p ∨ q\nb) ¬p\nc) r", "p q; -p; r", "'a)'"),
    ("(i) p ∨ q\n(ii) ¬p", "p q; -p", "'(i)'"),
    ("(1) (p ∨ q)\n(2) (¬p)", "p q; -p", "'(1)'"),
    ("(C1) p ∨ q\n(C2) ¬p", "p q; -p", "'(C1)'"),
    ("[1] p ∨ q\n[2] ¬p", "p q; -p", "'[1]'"),
    ("1\tp ∨ q\n2\t¬p", "p q; -p", "'1'"),
    ("p ∨ q   (1)\n(¬p)   (2)", "p q; -p", "'(1)'"),
    ("C1: 1 2 0\nC2: -1 0", "1 2; -1", "spaces"),
    ("1: {p, q}\n2: {¬p}", "p q; -p", "'1:'"),
    ("Clause 1: p ∨ q\nClause 2: ¬p", "p q; -p", "'Clause 1:'"),
    ("Consider the following formula:\n(p ∨ q) ∧ ¬p.", "p q; -p", "Consider"),
    ("Exercise 3\n(p ∨ q) ∧ ¬p", "p q; -p", "title 'Exercise 3'"),
    ("F(p, q) = (p + q)(~p)", "p q; -p", "F(p, q) ="),
    ('{"clauses": [[1, 2], [-1]]}', "1 2; -1", "label"),
    ("p ∨ q\n———\n¬p\n====\nr\n* * *\ns", "p q; -p; r; s", "rule"),
    ("<ul><li>p &or; q</li><li>&not;p</li></ul>", "p q; -p", "markup"),
    ("(<i>x</i><sub>1</sub>&nbsp;&#8744; y) &amp; ¬x1", "x_{1} y; -x_{1}", "HTML"),
    ("1. a ∨ b 2. ¬a, 3. c", "a b; -a; c", "'1.'"),
    ("c1 = a ∧ b", "a; b", "for an equivalence"),
    ("p ∨ q<br>¬p", "p q; -p", "markup"),
    ("x#1 | x#2", "x", "as a comment"),
]
LATEX = [
    (
        r"\phi = (x_1 \vee \bar{x}_2) \wedge (\overline{x_1} \vee \bar x_3)",
        "x_1 -x_2; -x_1 -x_3",
        "bar",
    ),
    (
        "\\begin{align*}\n\\varphi ={} & (p \\lor q) \\land {} \\\\\n"
        "& (\\neg p \\lor r) \\nonumber \\\\[2pt]\n & \\land \\neg r \\label{eq:f}\n\\end{align*}",
        "p q; -p r; -r",
        "markup",
    ),
    (
        "\\begin{array}{ll}\n\\omega_1 &= (p \\lor q) \\\\ \\omega_{2} &= (\\neg p)\n\\end{array}",
        "p q; -p",
        "markup",
    ),
    (
        "\\begin{itemize}\n\\item $p \\lor q$\n\\item[(b)] $\\neg p$\n\\end{itemize}",
        "p q; -p",
        "mark",
    ),
    (r"\underbrace{(p \lor q)}_{C_1} \land \underbrace{\neg p}_{C_2}", "p q; -p", "markup"),
    (r"(p \lor q)_1 \land (\neg p)_{2}", "p q; -p", "markup"),
    (r"(p~\lor~q)~\land~\neg p", "p q; -p", "LaTeX's space"),
    (r"(\neg p \lor~q)", "-p q", "LaTeX's space"),
    (r"\overline{A}\,\overline{B}(C + D)", "-A; -B; C D", "bar"),
]
SPELLINGS = [
    ("(x1 ∨ x₂) ∧ ¬x_1 ∧ ¬x_{2}", "x1 x₂; -x1; -x₂", "another spelling of 'x1'"),
    ("𝑥₁ ∧ ¬x1", "𝑥₁; -𝑥₁", "spelling"),
    ("p_{1,2} ∧ ¬p_{1, 2} ∧ p_{12}", "p_{1,2}; -p_{1,2}; p_{12}", "spelling"),
    ("x_a ∧ ¬x_{a}", "x_a; -x_a", "spelling"),
]
CONSTANTS = [
    ("(a | false) & (b | TRUE) & ~c", "a; -c", "constant"),
    ("(a ∨ ⊤) ∧ (b ∨ ¬⊤)", "b", "constant true"),
    ("(a + 0)(b + 1)", "a", "constant false"),
    ("a & False", "a; ", "constant false"),
    ("true", "", "constant true"),
    ("x1 = 1\nx2 = 0\nx1 ∨ x2", "x1; -x2; x1 x2", "constant"),
]
ROWS_AND_COUNTS = [
    ("rain -sun\n-rain", "rain -sun; -rain", "spaces between literals as 'or'"),
    ("x1 -x2 0\n-x1 x3 0", "x1 -x2; -x1 x3", "spaces"),
    ("a b\nc d\n-c a", "a b; c d; -c a", "spaces"),
    ("u v\n-u v\n-v", "u v; -u v; -v", "spaces"),
    ("(a b) (-a c)", "a b; -a c", "spaces"),
    ("a, b\n¬a, c", "a b; -a c", "commas between literals as 'or'"),
    ("a, b ∨ c", "a; b c", "as 'and', not as 'or'"),
    ("a; b\n-a; c", "a b; -a c", "semicolons between literals as 'or'"),
    ("p 3 2\n1 2 0\n-1 0", "1 2; -1", "as a header"),
    ("2 2\na | b\n~a", "a b; -a", "line of counts"),
    ("3 2\n1 2 0\n-1 3 0", "1 2; -1 3", "line 1: skipped '3 2' as a line of counts"),
    ("2\n1 2 0\n-1 3 0", "1 2; -1 3", "line of counts"),
    ("c title\n3 2\n1 2\n-1 3", "3 2; 1 2; -1 3", "line 2: read '3 2' as a clause; if it counts"),
    ("1 2\n-1 3 0", "1 2; -1 3", "one clause a line, not one long clause"),
    ("[[1. 2.]\n [-1. 3.]]", "1 2; -1 3", "whole number"),
    ("1.0 2.0\n-1.0 3.0", "1 2; -1 3", "whole number"),
]
OTHER_TOOLS = [
    ("And(Or(a, Not(b)), b)", "a -b; b", "'Or' as an operator"),
    ("And[Or[a, Not[b]], b]", "a -b; b", "operator"),
    ("And([Or([a, Not(b)]), b])", "a -b; b", "operator"),
    ("[Or(a, Not(b)), b]", "a -b; b", "list of formulas"),
    ("Or(a, b)\nOr(Not(a), c)\nNot(c)", "a b; -a c; -c", "operator"),
    ("or(a, b)\nor(not(a), c)", "a b; -a c", "operator"),
    ("(and (or a (not b)) b)", "a -b; b", "operator"),
    ("(assert (or a b))\n(assert (not a))", "a b; -a", "operator"),
    ("('and', ('or', 'a', ('not', 'b')), 'b')", "a -b; b", "operator"),
    ('["&", ["|", 1, -2], 2]', "1 -2; 2", "operator"),
    ("[('a', 'or', 'not', 'b'), ('b',)]", "a -b; b", "operator"),
    ("['a or not b', 'b']", "a -b; b", "as a formula"),
    ('"(a | ~b) & b"', "a -b; b", "as a formula"),
    ("[['a', 'NOT b'], ['Not(a)']]", "a -b; -a", "negation"),
    ("{a ∨ ¬b, b}", "a -b; b", "list of formulas"),
    ("np.array([[1, 2],\n [-1, 3]])", "1 2; -1 3", "markup"),
    ("CNF(from_clauses=[[1, 2], [-1]])", "1 2; -1", "markup"),
    ("{frozenset({1, 2}), frozenset({-1})}", "1 2; -1", "markup"),
    ("s.add_clause([1, 2])\ns.add_clause([-1])", "1 2; -1", "markup"),
    ("s.add(Or(a, b))\ns.add(Not(a))", "a b; -a", "markup"),
    ("[[('not', 'a'), ('not', 'b')]]", "-a -b", "operator"),
    ("[['a', ['not', 'b']], [['not', 'a']]]", "a -b; -a", "operator"),
    ("{frozenset({('¬', 'a'), ('¬', 'b')}), frozenset({'a'})}", "-a -b; a", "operator"),
    ("x_1 or overline(x)_2 or overline(y)", "x_1 -x_2 -y", "bar"),
    ("[(neg(a), neg(b)), (a,)]", "-a -b; a", "operator"),
]
WRAPPED = [
    ("import pycosat\ncnf = [[1, 2], [-1]]\npycosat.solve(cnf)", "1 2; -1", "'import pycosat"),
    ("int[][] f = {{1, 2}, {-1}};", "1 2; -1", "'int[][] f = …;'"),
    ("f :: [[Int]]\nf = [[1,2],[-1]]", "1 2; -1", "skipped"),
    ("In [3]: cnf.clauses\nOut[3]: [[1, 2], [-1]]", "1 2; -1", "skipped"),
    ('{"n": 2, "variables": ["a", "b"], "clauses": [["a", "b"], ["-a"]]}', "a b; -a", "skipped"),
    ("g = Glucose3()\ng.add_clause([1, 2])\ng.add_clause([-1])\ng.solve()", "1 2; -1", "Glucose3"),
    ("satisfiable((a | b) & ~a)", "a b; -a", "'satisfiable(…)'"),
    ("Here it is:\n```\np cnf 2 2\n1 2 0\n-1 0\n```\nGood luck!", "1 2; -1", "Good luck"),
    (r"Let $\varphi = (a \lor b) \land \neg a$. Is $\varphi$ true?", "a b; -a", "skipped"),
    ("\\begin{document}\n\\section{A}\nSolve \\[ a \\land \\neg b \\] now.", "a; -b", "skipped"),
    ('"1 2 0"\n"-1 0"', "1 2; -1", "quotes"),
    ('"1","2","0"\n"-1","0",', "1 2; -1", "spreadsheet"),
    ("Weekly report,\n,\na,b\n-a,c", "a b; -a c", "title"),
    ("sep=;\na;b;c\n;;\n-a;;\n-b;c;", "a b c; -a; -b c", "spreadsheet"),
    ("\\begin{gather}\nF = a \\land b\n\\end{gather}\nwhere $F$ is given.", "a; b", "where"),
    ("cnf = [[a, b], [-a]]\nprint(cnf)", "a b; -a", "print(cnf)"),
    ('f = "a | b";\nsolve(f);', "a b", "solve"),
]
DOUBTS = [
    ("lit1,lit2\na,b\n-a,c", "lit1 lit2; a b; -a c", "heading"),
    ("G = (¬b)\nF = a ∧ b", "-b; a; b", "line 2: this looks like a second formula"),
    ("Part 1:\na\nb\nPart 2:\n¬a", "a; b; -a", "line 4: this looks like a second formula"),
    ("2\na b\n-a", "a b; -a", "line of counts"),
    ("3\n2\n1 2 0\n-1 3 0", "3 2 1 2; -1 3", "if 2 counts clauses"),
    ("2 1 2\n1 -1", "2 1 2; 1 -1", "if it is a count"),
    ("Variables: {p, q}\nClauses: p ∨ ¬q, q", "p -q; q", "only declares the variables"),
    ("Variables:\np, q\nClauses:\np ∨ ¬q", "p -q", "only declares the variables"),
    ("Variables: \np or q\nnot p", "p q; -p", "skipped"),
    ("vars = [p, q]\nc1 = ¬p\nc2 = ¬q", "-p; -q", "only declares the variables"),
    (r"\begin{matrix} 1 & 2 \end{matrix}", "1; 2", "parts columns"),
]
# Nothing in these is repaired. The reader only suspects that something else was meant.
SUSPICIONS = [
    ("(RvS) & (R | ~S)", "RvS; R -S", "as one name; if it means R ∨ S"),
    ("(notA | B) & ~A", "notA B; -A", "if it means ¬A"),
    ("a & not_a", "a; not_a", "if it means ¬a"),
    ("(RS + T)(~R)", "RS T; -R", "if it means R ∧ S"),
    ("ab + ~cd", "ab -cd", "a ∧ b"),
    ("x1x2 + x3", "x1x2 x3", "x1 ∧ x2"),
    ("(R.S | T) & ~R", "R.S T; -R", "R ∧ S"),
    ("(¬x ∨ x') ∧ ¬x'", "-x x'; -x'", "name of its own"),
    ("P(a) ∨ ¬Q(a, b)\n¬P(a)", "P(a) -Q(a, b); -P(a)", "name of one variable"),
    ("(Rain | sun) & ~rain", "Rain sun; -rain", "'rain' and 'Rain' as two variables"),
    ("x & ~х", "x; -х", "two variables"),
    ("x[1] & ~x1", "x[1]; -x1", "two variables"),
    ("x01 & ~x1", "x01; -x1", "two variables"),
    ("(p ∨ F) ∧ ¬p", "p F; -p", "'F' as a variable; for the constant"),
    ("(P ∨ F) ∧ T", "P F; T", "for the constant"),
    ("[['a|b'], ['-a']]", "a|b; -a", "as one name"),
    ("""[["a'", "-b"]]""", "a' -b", "name of its own"),
    ("p ∧ (pᶜ ∨ q)", "p; pᶜ q", "write p or ¬p"),
    ("p ∧ (ℸp ∨ q)", "p; ℸp q", "write p or ¬p"),
    ("p & p_bar", "p; p_bar", "write p or ¬p"),
    ("x1 and non(x_1)", "x1; non(x_1)", "write x1 or ¬x1"),
    ("x1 ∧ xˉ1", "x1; xˉ1", "lost in pasting"),
    ("[[p(a), n(b)], [n(a)]]", "p(a) n(b); n(a)", "nothing is negated"),
    ("a ∧ b\n¬a ∧ c", "a; b; -a; c", "line 2: this looks like a second formula"),
    ("[[1], [2]][[3], [4]]", "1; 2; 3; 4", "second formula"),
    ("2\n[1, 2]\n[-1]", "2; 1 2; -1", "if it counts the clauses"),
    ("𝑦 ∧ (ത𝑦 ∨ 𝑥)", "𝑦; ത𝑦 𝑥", "write 𝑦 or ¬𝑦"),
    ("tea ∧ notTea ∧ ¬milk", "tea; notTea; -milk", "write tea or ¬tea"),
    ("(A ∨ B) ∧ (NA ∨ B)", "A B; NA B", "write A or ¬A"),
    ("(a) (p ∨ q) ∧ ¬p", "a; p q; -p", "if one is a label"),
    ("(a) (p ∨ q) (b) (¬p)", "a; p q; b; -p", "if it numbers the next one"),
    ("(p ∨ q) ∧ (¬p)   (CNF)", "p q; -p; CNF", "if one is a label"),
    ("{p, q}\n(p ∨ ¬q) ∧ q", "p q; p -q; q", "line 2: this looks like a second formula"),
    ("rain ∧ ¬wet\nsat", "rain; -wet; sat", "line 2: this looks like a second formula"),
    ("{a}, {¬b}\n\n{b}, {c}", "a; -b; b; c", "line 3: this looks like a second formula"),
    ("C1\np ∨ q\nC2\n¬p", "C1; p q; C2; -p", "heading"),
    ("rain ∧ (Øwet ∨ sun)", "rain; Øwet sun", "lost in pasting"),
    ("[['a', 'pos'], ['a', 'neg']]", "a pos; a neg", "as a variable's name"),
    (r"\{{a}, {\neg a}\}", "a; -a", "read each member as a clause"),
    ("(N ∨ NE) ∧ (E ∨ S)", "N NE; E S", "write E or ¬E"),
    ("(a ∨ A) ∧ b ∧ ¬B", "a A; b; -B", "'B' and 'b' as two variables"),
]


@pytest.mark.parametrize(("text", "clauses", "note"), SUSPICIONS)
def test_a_suspicion_is_a_note_and_never_a_refusal(text, clauses, note):
    formula = parse_formula(text, strict=True)
    assert written(formula) == clauses
    assert note in "\n".join(formula.notes)


@pytest.mark.parametrize(
    ("text", "clauses", "note"),
    [
        *SWALLOWED_OPERATORS,
        *MARKS_AND_LABELS,
        *LATEX,
        *SPELLINGS,
        *CONSTANTS,
        *ROWS_AND_COUNTS,
        *OTHER_TOOLS,
        *WRAPPED,
        *DOUBTS,
    ],
)
def test_reading_is_told(text, clauses, note):
    formula = parse_formula(text)
    assert written(formula) == clauses
    assert note in "\n".join(formula.notes)
    assert "strict" in refusal(text, strict=True)


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("love & Eve & ~over & ivy & avg", "love; Eve; -over; ivy; avg"),
        ("(nav | ~port) & (note | e) & candy", "nav -port; note e; candy"),
        ("hv1 & ~hv2", "hv1; -hv2"),
        ("(DE.g + FR.g)(~DE.g)", "DE.g FR.g; -DE.g"),
        ("(rain + sun)(~rain + wet)", "rain sun; -rain wet"),
        ("(¬ab ∨ a) ∧ (¬ab ∨ b)", "-ab a; -ab b"),
        ("(¬a_or_b ∨ a ∨ b)", "-a_or_b a b"),
        ("x_1_2 & x_12 & x² & x₂", "x_1_2; x_12; x²; x₂"),
        ("(R | S) & (T | F)", "R S; T F"),
        ("(a + b)\n* (c + d)", "a b; c d"),
        ("(a) (b | c)", "a; b c"),
        ("(1) (2 | 3) (3)", "1; 2 3; 3"),
        ("(a) v (b)", "a b"),
        ("a | - b\n- a", "a -b; -a"),
        ("```latex\n\\[ (a \\lor b) \\,\\land\\; \\neg a \\]\n```", "a b; -a"),
        ("~~~\na | b\n~~~", "a b"),
        ("```a | b```", "a b"),
        ("a | b /* why */ | c", "a b c"),
        (
            r"\big(\mathit{rain} \lor \neg\text{wet\_grass}\big) \quad\land \alpha",
            "rain -wet_grass; α",
        ),
        (r"a \lor b \\ \lnot a", "a b; -a"),
        (r"(a \lor ~b) \land ~a", "a -b; -a"),
        (r"x_{1}^{2} \lor x^{(1)} \lor x_{i+1} \lor \mathbf{y}_1", "x_{1}^{2} x^{(1)} x_{i+1} y_1"),
        ("""[['wet grass', 'x-1', 'a#b', '$5', 'x<=3']]""", "wet grass x-1 a#b $5 x<=3"),
        ("nor | if | set | list", "nor if set list"),
        ("∅", ""),
        ("[[(a), (b)], [-a, +b]]", "a b; -a b"),
        ("{(¬a), (b)}\n{a}", "-a b; a"),
        ("a | b\n¬a\n\nc | d\n¬c", "a b; -a; c d; -c"),
        ("{a}, {¬b},\n\n{b}, {c}", "a; -b; b; c"),
        ("(a ∨ b) ∧ c\n¬a ∨ ¬c", "a b; c; -a -c"),
        ("a ∧ b, ¬c ∨ a", "a; b; -c a"),
        ("[[1; -2]; [2]]", "1 -2; 2"),
        ("(NT | T | SA) & (~NT | ~SA)", "NT T SA; -NT -SA"),
        ("(req ∨ req_n) ∧ (¬req ∨ ack)", "req req_n; -req ack"),
        (r"\{{a, b}, {c}\}", "a b; c"),
        ("c1: 1 ∨ 2\nc2: ¬1", "1 2; -1"),
        ("C1 = {p, q}, C2 = {¬p}", "p q; -p"),
        ("Let F := (p ∨ q) ∧ ¬p", "p q; -p"),
        ("φ ≡ (p ∨ q) ∧ ¬p", "p q; -p"),
        ("ω₁ = p ∨ q\nω₂ = ¬p", "p q; -p"),
        (r"\mathcal{F} = \{\{p, \neg q\}, \{q\}\}", "p -q; q"),
        (r"\varphi_1 \coloneqq (p \lor q)", "p q"),
    ],
)
def test_ordinary_text_stays_quiet(text, clauses):
    formula = parse_formula(text)
    assert (written(formula), formula.notes) == (clauses, ())


NEGATIONS = (
    *(r"\overline{%s}", r"\bar{%s}", r"\neg{%s}", r"\lnot {%s}", r"\neg %s", "¬{%s}"),
    *(r"\overline{\mathit{%s}}", r"\mathbf{\bar{%s}}", r"\overline{{%s}}", r"\neg(%s)"),
    *(r"{\sim}%s", r"\mathord{\neg}%s"),
)
SETS = ((r"\{%s\}", ", "), (r"$\{%s\}$", "\n"), (r"\left\{%s\right\}", r",\ "), ("[%s]", ", "))


@pytest.mark.parametrize("negation", NEGATIONS)
def test_a_negation_s_braces_are_no_clause(negation):
    draw = random.Random(negation)
    for (brackets, between), whole in product(SETS, ("%s", r"F = \{%s\}")):
        clauses = [
            [draw.choice(("", "-", "-")) + name for name in draw.sample(["a", "b", "p_1"], size)]
            for size in draw.sample([1, 2, 2, 3], draw.randint(2, 4))
        ]
        spelt = [[negation % x[1:] if x[0] == "-" else x for x in clause] for clause in clauses]
        text = whole % between.join(brackets % ", ".join(clause) for clause in spelt)
        assert written(parse_formula(text)) == "; ".join(map(" ".join, clauses)), text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("this is not a formula", "unexpected"),
        ("Dear all,\nsee the well-known example", "unexpected"),
        ("wet grass | rain", "join the words"),
        ("is-wet | rain", "join the words"),
        ("¬a, b", "'or' or 'and'"),
        ("a :- b, c.", "unexpected"),
        ("a | 2", "mixed"),
        ("x1 ∨ … ∨ xn", "write out"),
        (r"\bigwedge_{i} x_i", "write out"),
        ("∀x P(x)", "quantifiers"),
        ("p ∨ q ⊨ q", "add its negation"),
        ("[('a', True), ('b', False)]", "constant"),
        ("[[[1, 2], [-1]], [[3], [-2]]]", "two levels"),
        ("[[a | b, c], [d]]", "an operator stands in a clause's list"),
        ("[1 -2 3; -1 2]", "semicolons and other separators"),
        ("[[a, b; ¬a], [c]]", "semicolons and other separators"),
        ("Is (a ∨ b) ∧ ¬a satisfiable?", "remove any words around the formula"),
        ("[{'a': 1, 'b': -1}, {'a': -1}]", "pairs"),
        ("[{1: True, 2: False}]", "pairs"),
        ("[[Pos a, Neg b], [Neg a]]", "lists look like"),
        (r"\{a, b\}, \{\textlnot a\}", r"'\textlnot' is unexpected"),
        (r"a \lor \mathring{b}", r"'\mathring' is unexpected"),
        ("(p Ú q) Ù Øp", "lost in pasting"),
        ("p ∧ (Â¬p ∨ q)", "lost in pasting"),
        ('{"sat": [[1], [2]],\n "unsat": [[1], [-1]]}', "line 2: '[[1], [-1]]}' is a second"),
        ("F = C1 ∧ C2\nC1: a\nC2: b\nC3: ¬a", "only some"),
        # Whatever else may add to the formula is never skipped.
        ("cnf = [[1, 2], [-1]]\ncnf.append([-2])\nsolve(cnf)", "line"),
        ("g = Solver()\nfor i in xs:\n    g.add_clause([i])", "unexpected"),
        ("g = Solver()\ng.add_clause([1])\ng.solve(assumptions=[-1])", "unexpected"),
        ("Let $a \\lor b$ hold, and also $c$.", "unexpected"),
        ("a,b\n~a,#NAME?\n~b", "line 2: '#NAME?' is a spreadsheet's error"),
        ("nicht((a | b) & c)", "unexpected"),
        ("Implies(a, b, c)", "3 operands"),
        ("examples/pigeonhole.cnf\n", "not a formula"),
        (r"C:\Users\me\my formula.cnf", "not a formula"),
        ("https://example.org/formula", "not a formula"),
    ],
)
def test_refusal(text, words):
    assert words in refusal(text, to_cnf=True)


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("c 1 Car\nc 2 Air conditioning\nc 3$ aux", ["Car", "Air conditioning", "aux"]),
        ("c 1 = a\nc 2 = b", ["a", "b"]),
        ("c 1: a\nc 2: b", ["a", "b"]),
        ("c variable 1 -> a\nc variable 2 -> b", ["a", "b"]),
        ("c b -> 2\nc a -> 1", ["a", "b"]),
        ("c 3 variables\nc 1 clause", []),
        ("c 1 First we guess.\nc 2 Then we check.", []),
        ("c seed = 1\nc k = 2", []),
        ("c var 2 b\nc 1 x\nc 2 y", ["b"]),
    ],
)
def test_name_comments_of_other_tools(comments, names):
    formula = parse_formula(f"{comments}\np cnf 3 1\n1 2 3 0", strict=True)
    assert list(formula.names.values()) == names


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("ω₁ = (a ∨ b)   ω₂ = (¬a)\nω₃ = ¬b", {1: "ω1", 2: "ω2", 3: "ω3"}),
        (
            r"\phi = \omega_1 \land \omega_{12} \\ \omega_1 = a \\ \omega_{12} = b",
            {1: "ω1", 2: "ω12"},
        ),
        (r"\underbrace{(p \lor q)}_{\omega_1} \land \underbrace{\neg p}_{C_2}", {1: "ω1", 2: "C2"}),
        ("F = {C7: {a, b}, C5: {¬a}}", {1: "C7", 2: "C5"}),
        ("Clauses:\n(K1) a ∨ b\n(K2) ¬a", {1: "K1", 2: "K2"}),
        ("K1: 1 2 0\nK2: -1 0", {1: "K1", 2: "K2"}),
        ("c\nA: a → b\nB: a ↔ c\nD: □\nE: ¬b", {2: "A", 6: "E"}),
        ('{"clauses": [[1, 2], [-1]]} # and', {}),
        ("F = a ∨ b", {}),
        ("1. a ∨ b\n2. ¬a", {}),
        ("C1: a\nC1: b\nb: ¬a\nC4: ¬b", {4: "C4"}),
        ("C1: a ∨ true\nC2: b\nC3: ¬a", {}),
    ],
)
def test_a_label_stays_with_its_one_clause(text, labels):
    assert parse_formula(text, to_cnf=True).labels == labels


def test_notes_and_errors_know_their_place(tmp_path):
    notes = parse_formula("$a$\n\\neg\\mathit{b} \\lor x_1 \\lor x_{1}").notes
    assert [place_of(note) for note in pickle.loads(pickle.dumps(notes))] == [(2, 30)]
    (tmp_path / "f").write_text("- a\n- ¬a → b", "utf-16")
    with pytest.raises(NotCnfError) as caught:
        read_formula(tmp_path / "f")
    assert place_of(caught.value) == (2, 6)
    assert "to_cnf" not in str(caught.value) and "to_cnf=True" in caught.value.__notes__[0]
    assert source_text((tmp_path / "f").read_bytes()) == "- a\n- ¬a → b"
