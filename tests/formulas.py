"""Seeded formulas for the tests, and answers that owe nothing to the engine."""

import random
from itertools import combinations, product
from pathlib import Path

from pysat.solvers import Cadical195

from pocdcl import Formula, read_formula

EXAMPLES = Path(__file__).parents[1] / "examples"


def example(name):
    return read_formula(EXAMPLES / f"{name}.cnf")


def random_clauses(rng, variables, count, sizes=(3,)):
    return [
        [
            rng.choice((-1, 1)) * v
            for v in rng.sample(variables, min(rng.choice(sizes), len(variables)))
        ]
        for _ in range(count)
    ]


def random_3sat(seed, variables, ratio=4.26):
    rng = random.Random(seed)
    clauses = random_clauses(rng, range(1, variables + 1), int(variables * ratio))
    return Formula(clauses, variables=variables)


def varied(seed):
    """Small and messy, dense, rich in choices, or loosely coupled."""
    rng = random.Random(seed)
    if seed % 4 == 0:
        n = rng.randint(1, 9)
        clauses = [
            [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(rng.choice((1, 2, 3, 3, 4, 5)))]
            for _ in range(rng.randint(0, 4 * n))
        ]
        return Formula([*clauses, []] if rng.random() < 0.05 else clauses, variables=n)
    if seed % 4 == 1:
        n = rng.randint(8, 12)
        return Formula(random_clauses(rng, range(1, n + 1), 7 * n, (3, 4, 4)), variables=n)
    if seed % 4 == 2:
        n = rng.randint(12, 16)
        return Formula(late_conflicts(rng, n), variables=n)
    modules, size = rng.randint(2, 4), rng.randint(6, 9)
    n = modules * size
    clauses = random_clauses(rng, range(1, n + 1), rng.randint(0, n), (3, 4, 5))
    for module in range(modules):
        members = range(module + 1, n + 1, modules)
        clauses += random_clauses(rng, members, int(4.5 * size), (2, 3, 3, 3, 4, 4, 4))
    return Formula(clauses, variables=n)


def late_conflicts(rng, variables):
    """A hard core on the last four variables, which any of the others can switch on."""
    core, switches = range(variables - 3, variables + 1), range(1, variables - 3)
    return random_clauses(rng, switches, rng.randint(0, 4)) + [
        random_clauses(rng, switches, 1, (1, 2))[0] + random_clauses(rng, core, 1, (2,))[0]
        for _ in range(rng.randint(70, 110))
    ]


def pigeonhole(holes):
    pigeons = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    return Formula(
        pigeons + [[-a[h], -b[h]] for h in range(holes) for a, b in combinations(pigeons, 2)]
    )


def brute_force(formula):
    clauses = formula.clauses
    for values in product((False, True), repeat=formula.variables):
        if all(any(values[abs(x) - 1] == (x > 0) for x in clause) for clause in clauses):
            return "SAT"
    return "UNSAT"


def by_pysat(formula):
    if [] in formula.clauses:
        return "UNSAT"
    with Cadical195(bootstrap_with=formula.clauses) as solver:
        return "SAT" if solver.solve() else "UNSAT"


# Each would be markup or code in HTML, SVG, Markdown, DOT or LaTeX.
AWKWARD_NAMES = [
    "<u>a</u>",
    "<img/src=x>",
    '"];x->y;//',
    r"\N\l\\",
    "&lt;&",
    r"\input{x}",
    "$_^#%~}",
    "**b**[c](d)",
]
