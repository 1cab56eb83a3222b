"""The wide processor, against PySAT and an evaluation of terms in plain Python."""

import random
from itertools import product

import pytest
from pysat.solvers import Cadical153, Glucose3

from pocdcl.generators import FAMILIES, generate
from pocdcl.generators.superscalar.gates import TRUE, Gates
from pocdcl.generators.superscalar.processor import Hazard, Processor, hazards
from pocdcl.generators.superscalar.terms import Terms, data, register_name


def true_names(formula):
    """Those of one model, or None."""
    with Cadical153(bootstrap_with=formula.clauses) as solver:
        if solver.solve():
            return {formula.names[literal] for literal in solver.get_model() if literal > 0}
    return None


def overlooking(hazard, width):
    gates = Gates()
    terms = Terms(gates)
    fails = -Processor(terms, width, hazard).is_correct()
    return gates.formula(fails, terms.transitivity(gates.feeding(fails)))


@pytest.mark.parametrize("width", [2, 3, 4])
@pytest.mark.slow(but=["2"])
def test_the_correct_processor_is_unsat_and_as_large_as_was_estimated(width):
    formula = generate("superscalar", width=width)
    assert true_names(formula) is None
    literals = sum(map(len, formula.clauses))
    assert literals <= FAMILIES["superscalar"].literals(width, False) <= 1.15 * literals


@pytest.mark.parametrize("hazard", hazards(3), ids=str)
@pytest.mark.slow
def test_a_model_of_each_bug_shows_the_overlooked_hazard(hazard):
    reader, writer = f"id{hazard.reader + 1}", f"id{hazard.writer + 1}"
    shown = {f"{reader}.valid", f"{writer}.valid", f"{writer}.rd={reader}.{hazard.source}"}
    assert shown <= true_names(overlooking(hazard, 3))


def test_the_seeds_reach_every_bug():
    formulas = {generate("superscalar", seed, bug=True) for seed in range(4)}
    assert formulas == {overlooking(Hazard(1, 0, source), 2) for source in ("rs", "rt")}


def test_a_processor_that_does_not_forward_is_caught(monkeypatch):
    def execute(self, pipeline):
        return [self._compute(each.instruction, each.a, each.b) for each in pipeline.executing]

    monkeypatch.setattr(Processor, "_execute", execute)
    # Both sides finish the instructions in flight alike, so only the newly issued ones differ.
    assert "id1.stalls" not in true_names(generate("superscalar"))


@pytest.mark.parametrize("seed", range(12))
def test_terms_are_equal_exactly_when_their_values_are(seed):
    rng, gates = random.Random(seed), Gates()
    terms = Terms(gates)
    # Each term with a function from the inputs to its value. Calls build tuples.
    names = [(register_name(n), lambda given, n=n: given[n]) for n in "abc"]
    words = [(data(n), lambda _, n=n: n) for n in "xy"]
    for _ in range(14):
        pool = rng.choice((names, words))
        (a, of_a), (b, of_b), select = rng.choice(pool), rng.choice(pool), rng.choice("st")
        chosen = terms.choose(gates.input(select), a, b)
        pool.append((chosen, lambda v, s=select, f=of_a, g=of_b: f(v) if v[s] else g(v)))
        function = "read" if pool is names else "alu"
        words.append((terms.call(function, chosen), lambda v, f=pool[-1][1]: (f(v),)))
    (a, of_a), (b, of_b) = rng.sample(words[-8:], 2)
    goal = gates.mux(gates.input("same"), terms.equal(a, b), -terms.equal(a, b))
    assert abs(goal) != TRUE
    formula = gates.formula(goal, ())
    with Glucose3(bootstrap_with=formula.clauses) as solver:
        for values in product(range(3), range(3), range(3), (0, 1), (0, 1)):
            given = dict(zip("abcst", values, strict=True))
            truths = {f"{p}={q}": given[p] == given[q] for p, q in ("ab", "ac", "bc")}
            truths |= {"s": given["s"], "t": given["t"], "same": of_a(given) == of_b(given)}
            known = ((v, truths[name]) for v, name in formula.names.items() if name in truths)
            assert solver.solve([v if truth else -v for v, truth in known])


def test_transitivity_allows_exactly_the_equations_that_some_names_meet():
    gates = Gates()
    terms = Terms(gates)
    ring = ["ab", "bc", "cd", "de", "ae"]
    wires = [terms.equal(register_name(p), register_name(q)) for p, q in ring]
    with Glucose3(bootstrap_with=list(terms.transitivity(set(wires)))) as solver:
        for signs in product((1, -1), repeat=len(ring)):
            assumed = [sign * wire for sign, wire in zip(signs, wires, strict=True)]
            assert solver.solve(assumed) == (signs.count(-1) != 1)
