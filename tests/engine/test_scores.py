"""Scores: how their text is read, and that the compiled search picks as they say."""

import random
import re
from dataclasses import fields

import pytest

from pocdcl import PocdclError, Solver
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.algorithm.state import Weights
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.score import MAX_LENGTH, MAX_WEIGHT, MEASURES, read_score
from pocdcl.engine.settings import PRESETS, Settings, is_score
from tests.engine.test_backends import events_of
from tests.formulas import example, pigeonhole, varied

# Each score, and what it takes the most of, written without the grammar.
AS_PYTHON = {
    "min(size)": lambda c: -c.size,
    "min(level)": lambda c: -c.level,
    "min(position)": lambda c: -c.position,
    "max(parents)": lambda c: len(c.parents),
    "max(saved)": lambda c: c.saved,
    "max(2*parents - size)": lambda c: 2 * len(c.parents) - c.size,
    "min(-3*saved + undos - 7*new_dependencies)": lambda c: (
        3 * c.saved - c.undos + 7 * c.new_dependencies
    ),
    "max(1000000*new_dependencies - level)": lambda c: 10**6 * c.new_dependencies - c.level,
    "min(0*size)": lambda c: 0,
}


def formulas():
    return [example("choice-matters"), pigeonhole(5), *map(varied, range(2, 26, 4))]


def as_function(score):
    return lambda candidates: max(candidates, key=lambda c: (AS_PYTHON[score](c), c.level)).level


@pytest.mark.parametrize("backtrack", ["po", "po-lean"])
@pytest.mark.parametrize("score", AS_PYTHON)
def test_a_score_makes_the_run_of_the_same_rule_in_python(score, backtrack, compiled):
    choices = 0
    for formula in formulas():
        settings = Settings(backtrack, "glucose")
        scored, asked = Engine(formula, settings, compiled), Engine(formula, settings, compiled)
        scored.set_heuristic(score)
        asked.set_own_heuristic(as_function(score))
        assert events_of(scored) == events_of(asked)
        choices += scored.state.counters.multi_candidate_conflicts
    assert choices > 10


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize(
    ("score", "name"),
    [("max(new_dependencies)", "po-most-deps"), ("max(-undos)", "po-least-undos")],
)
def test_a_score_makes_the_run_of_the_built_in_rule(score, name, preset, compiled):
    for formula in formulas():
        scored, named = (Engine(formula, Settings(s, preset), compiled) for s in (score, name))
        assert events_of(scored) == events_of(named)


@pytest.mark.parametrize("score", AS_PYTHON)
def test_the_pick_that_is_shown_is_the_one_that_is_made(score):
    engine = Engine(example("choice-matters"), Settings(score), search)
    assert engine.run(Until(candidates=2))
    expected = as_function(score)(readout.candidates(engine.state))
    assert readout.picks(engine.state).get(score) == expected
    engine.run(Until(ticks=engine.tick + 1))
    assert readout.levels(engine.state)[-1].id == expected


def test_the_kernels_weigh_every_measure():
    assert [field.name for field in fields(Weights)] == list(MEASURES)


@pytest.mark.parametrize(
    ("typed", "standard"),
    [
        (" MIN ( Size )\n", "min(size)"),
        ("max(2*parents-size)", "max(2*parents - size)"),
        ("max(2 parents − size·3)", "max(2*parents - 3*size)"),
        ("min(-1*undos + -2×saved - -level)", "min(-undos - 2*saved + level)"),
        ("min(+size + parents + 2size)", "min(3*size + parents)"),
        ("max(size - size)", "max(0*size)"),
    ],
)
def test_spellings_of_a_score_are_one_strategy(typed, standard):
    assert Settings(typed) == Settings(standard) and Settings(typed).strategy == standard


def test_the_longest_standard_spelling_can_be_read_again():
    longest = f"max({''.join(f'-{MAX_WEIGHT}{measure}' for measure in MEASURES)})"
    assert is_score(str(read_score(longest)))


@pytest.mark.parametrize(
    ("typed", "column", "cause"),
    [
        ("min(sise)", 5, "expected a measure, not 'sise'"),
        ("size", 1, "expected min or max, not 'size'"),
        ("avg(size)", 1, "expected min or max, not 'avg'"),
        ("min size", 5, "expected '(', not 'size'"),
        ("min()", 5, "expected a measure, not ')'"),
        ("min(size", 9, "expected '+', '-' or ')', not the end"),
        ("min(size, parents)", 9, "expected '+', '-' or ')', not ','"),
        ("min(size/2)", 9, "expected '+', '-' or ')', not '/'"),
        ("min(0.5*size)", 5, "expected a whole number, not '0.5'"),
        ("min(size*parents)", 10, "expected a whole number, not 'parents'"),
        ("min(size + 1)", 13, "expected a measure, not ')'"),
        ("min(size) + 1", 11, "expected nothing after ')', not '+'"),
        ("min(1000001*size)", 5, "the weight of size is past the limit of 1,000,000"),
        ("min(1000000*size + size)", 20, "the weight of size is past the limit"),
        ("max(__import__('os'))", 5, "expected a measure, not '__import__'"),
    ],
)
def test_a_mistake_is_placed_and_the_measures_are_listed(typed, column, cause):
    with pytest.raises(PocdclError, match=re.escape(f"column {column}: {cause}")) as caught:
        Solver([[1]], strategy=typed)
    assert all(measure in str(caught.value) for measure in MEASURES)


def test_a_score_has_a_greatest_length():
    assert read_score("min(size)".ljust(MAX_LENGTH))
    with pytest.raises(PocdclError, match="past the limit of 200 characters"):
        Settings(f"min({'9' * 5000}*size)")


def test_any_text_is_a_score_or_is_refused():
    rng, read = random.Random(0), 0
    pieces = [*MEASURES, *"+-+-**()23 .,:²٣\0", "min("]
    for _ in range(4000):
        text = f"max({''.join(rng.choices(pieces, k=rng.randint(1, 4)))}{rng.choice([')', ''])}"
        try:
            score = read_score(text)
        except PocdclError:
            continue
        assert read_score(str(score)) == score
        read += 1
    assert read > 100


@pytest.mark.parametrize("strategy", ["to", "dpll"])
def test_a_score_cannot_take_over_a_run_without_choices(strategy):
    with pytest.raises(PocdclError, match="cannot take over"):
        Engine(example("three-candidates"), Settings(strategy)).set_heuristic("min(size)")
