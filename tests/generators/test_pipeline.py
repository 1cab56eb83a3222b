"""The pipelined processor, against PySAT and a simulation in plain Python."""

import random
from itertools import product

import pytest
from pysat.solvers import Glucose3

from pocdcl.generators import generate
from tests.formulas import by_pysat

NAMES = ("instructions", "depth", "address_bits", "width")


def sized(sizes):
    return dict(zip(NAMES, sizes, strict=True))


def word(formula, name):
    return [v for v, other in formula.names.items() if other.partition("[")[0] == name]


def value(formula, model, name):
    bits = word(formula, name)
    assert bits
    return sum((model[variable - 1] > 0) << bit for bit, variable in enumerate(bits))


def simulate(formula, model, instructions, address_bits, width, **_):
    """Each instruction's operands and result, from the model's inputs alone."""
    registers = [value(formula, model, f"r{number}") for number in range(2**address_bits)]
    steps = []
    for number in range(1, instructions + 1):
        add, rd, rs, rt = (value(formula, model, f"{f}{number}") for f in ("add", "rd", "rs", "rt"))
        a, b = registers[rs], registers[rt]
        registers[rd] = (a + b if add else ~(a & b)) % 2**width
        steps.append([a, b, registers[rd]])
    return steps


def observed(formula, model, machine, instructions, **_):
    numbers = range(1, instructions + 1)
    return [[value(formula, model, f"{machine}{n}{part}") for part in "aby"] for n in numbers]


@pytest.mark.parametrize("sizes", [(2, 1, 1, 1), (3, 2, 2, 2), (6, 3, 2, 3), (7, 2, 3, 8)])
def test_both_machines_compute_what_the_program_says(sizes):
    formula, rng = generate("pipeline", **sized(sizes)), random.Random(0)
    inputs = [v for v, name in formula.names.items() if name.startswith(("add", "r"))]
    with Glucose3(bootstrap_with=formula.clauses[:-1]) as solver:
        for _ in range(20):
            # The gates alone rule out no input, so UNSAT is owed to the comparison.
            assert solver.solve([rng.choice((v, -v)) for v in inputs])
            model = solver.get_model()
            steps = simulate(formula, model, **sized(sizes))
            assert observed(formula, model, "s", **sized(sizes)) == steps
            assert observed(formula, model, "p", **sized(sizes)) == steps


@pytest.mark.parametrize("sizes", [*product((2, 3), (1, 2), (1, 2), (1, 2, 3)), (4, 3, 1, 2)])
@pytest.mark.slow(but=["sizes0"])
def test_the_correct_processor_is_unsat(sizes):
    assert by_pysat(generate("pipeline", **sized(sizes))) == "UNSAT"


@pytest.mark.parametrize("sizes", list(product((2, 3, 5), (1, 2, 4), (1, 2), (1, 3))))
@pytest.mark.slow(but=["sizes0"])
def test_every_bug_has_a_program_that_the_pipeline_gets_wrong(sizes):
    formulas = {generate("pipeline", seed, bug=True, **sized(sizes)) for seed in range(20)}
    assert len(formulas) > 1
    for formula in formulas:
        with Glucose3(bootstrap_with=formula.clauses) as solver:
            assert solver.solve()
            model = solver.get_model()
        steps = simulate(formula, model, **sized(sizes))
        assert observed(formula, model, "s", **sized(sizes)) == steps
        assert observed(formula, model, "p", **sized(sizes)) != steps


def test_the_seeds_reach_every_bug():
    formulas = {generate("pipeline", seed, bug=True, **sized((3, 2, 2, 1))) for seed in range(150)}
    # For each operand: two missing paths, two bits of two comparators, one swapped priority.
    assert len(formulas) == 2 * (2 + 2 * 2 + 1)
