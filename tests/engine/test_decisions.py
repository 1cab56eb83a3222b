"""Decisions listed in advance, the order of the rest, and the value to try first."""

import pytest

from pocdcl import PRESETS, STRATEGIES, Formula, PocdclError
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import plain
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import TRACE
from pocdcl.engine.settings import Settings, title_of
from pocdcl.engine.structures.progress import DECIDED, SETTLED
from tests.engine.test_dpll import snapshots
from tests.formulas import by_pysat, varied

CHAIN = Formula([[-1, 2], [-1, -3]], variables=6)


def events_of(formula, settings):
    events = []
    Engine(formula, settings).run(Until(), TRACE, events.append)
    return events


def decided(formula, **settings):
    events = events_of(formula, Settings(**settings))
    return [event["literal"] for event in events if event["event"] == "decide"]


@pytest.mark.parametrize("preset", PRESETS)
def test_the_list_comes_first_then_the_order_then_the_rest(preset):
    made = decided(
        Formula([], variables=5), preset=preset, decisions=(-4, 2), order=(5, 2), first_value=True
    )
    assert made[:3] == [-4, 2, 5] and sorted(made[3:]) == [1, 3]


def test_false_first():
    assert decided(Formula([], variables=3), order=(3,), first_value=False) == [-3, -1, -2]


def test_a_decision_that_cannot_be_made_is_reported():
    engine = Engine(CHAIN, Settings(decisions=(1, 2, 3, -5, -1, 6, 4, -6)))
    for _ in range(2):
        engine.run(Until(moves=(SETTLED,)))
    passed = [(2, "already true", 2, 1, 1), (3, "already false", 2, 1, 2)]
    assert readout.passed_over(engine.state) == passed
    assert readout.decision_is_scripted(engine.state)
    engine.run(Until(moves=(DECIDED,)))
    assert readout.passed_over(engine.state) == passed
    assert readout.decision_is_scripted(engine.state)
    engine.run(Until())
    assert readout.scripted_decisions(engine.state) == [
        (1, "made", 1, 1, None),
        *passed,
        (-5, "made", 2, 2, None),
        (-1, "already false", 3, 1, None),
        (6, "made", 3, 3, None),
        (4, "made", 4, 4, None),
        (-6, "waiting", None, None, None),
    ]


def test_a_decision_by_hand_makes_the_list_wait():
    engine = Engine(CHAIN, Settings(decisions=(-5,)))
    engine.run(Until(moves=(SETTLED,)))
    engine.set_decision(6)
    engine.run(Until(moves=(DECIDED,)))
    assert not readout.decision_is_scripted(engine.state)
    engine.run(Until())
    assert readout.scripted_decisions(engine.state) == [(-5, "made", 2, 2, None)]


@pytest.mark.parametrize("seed", range(24))
def test_the_order_holds_after_backtracks(seed):
    """An order is the same as renumbering the variables."""
    formula = varied(seed)
    count = formula.variables
    order = tuple(range(count, 0, -1))

    def mirrored(literal):
        return count + 1 - literal if literal > 0 else -(count + 1 + literal)

    mirror = Formula([map(mirrored, clause) for clause in formula.clauses], variables=count)
    assert decided(formula, order=order) == [mirrored(literal) for literal in decided(mirror)]
    assert events_of(formula, Settings(order=order))[-1]["result"] == by_pysat(formula)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"decisions": (1, 0)}, "never 0"),
        ({"decisions": (True,)}, "tuple of literals"),
        ({"decisions": (-7,)}, "variable 7, but the formula has only 6"),
        ({"order": (2**70,)}, "but the formula has only 6"),
        ({"order": (-1,)}, "start from 1"),
        ({"order": (1, 2, 2)}, "variable 2 more than once"),
        ({"first_value": 1}, "true, false or"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(PocdclError, match=message):
        Engine(CHAIN, Settings(**settings))


def test_each_strategy_has_a_title_of_its_own():
    assert len({title_of(strategy) for strategy in STRATEGIES}) == len(STRATEGIES)
    assert title_of("C:/mine.py:oldest") == "PO-CDCL, oldest"


def test_the_narration_tells_what_became_of_each_listed_decision():
    settings = Settings("to", decisions=(1, 2, 3, -5, 1, 2, 3, 6, 4, -6))
    told = [plain(narrate(now)) for now in snapshots(CHAIN, settings)]
    assert told[0] == "Decide 1, the next of the listed decisions. That opens level L1."
    assert told[3].startswith(
        "The listed decision 2 is not needed: 2 was implied at L1 by c1 (¬1 ∨ 2). "
        "The listed decision 3 cannot be made: ¬3 was implied at L1 by c2 (¬1 ∨ ¬3). Decide ¬5,"
    )
    assert told[4].startswith("The listed decisions 1, 2 and 3 cannot be made: their variables")
    assert told[-1].endswith("The search ended before the listed decision ¬6 came up.")
