"""What sets `glucose1` apart, and presets as data."""

from dataclasses import replace
from itertools import pairwise

import pytest

from pocdcl import Formula, Solver
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.presets import PARAMETERS, Schedule
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import FORGOT
from tests.engine.test_backends import events_of
from tests.formulas import pigeonhole


@pytest.mark.parametrize(
    ("clauses", "first"), [(100, 5000), (48_000, 8000), (59_999, 9999), (60_000, 20_000)]
)
def test_glucose1_forgets_later_on_larger_formulas(clauses, first):
    engine = Engine(Formula([[1, 2]] * clauses), Settings(preset="glucose1"))
    assert engine.state.forgetting.due_at == first


@pytest.mark.parametrize(
    ("kind", "expected"), [("gaps", [400, 900, 1500]), ("multiples", [100, 400, 900])]
)
def test_the_schedules_of_forgetting(kind, expected, compiled, monkeypatch):
    trial = replace(PARAMETERS["glucose"], forgetting=Schedule(kind, first=400, growth=100))
    monkeypatch.setitem(PARAMETERS, "trial", trial)
    engine = Engine(pigeonhole(7), Settings("to", "trial"), compiled)
    for due in expected:
        engine.run(Until(moves=(FORGOT,)))
        # A round waits for the next decision, which a few more conflicts may precede.
        assert due <= engine.state.counters.conflicts < due + 20


def test_glucose1_restarts_by_its_last_hundred_clauses(compiled):
    level, lbds, since, restarts = {}, [], 0, 0
    for event in events_of(Engine(pigeonhole(7), Settings("po", "glucose1"), compiled)):
        if event["event"] in ("decide", "restart"):
            due = since >= 100 and 0.7 * sum(lbds[-100:]) / 100 > sum(lbds) / len(lbds)
            assert due == (event["event"] == "restart")
        if event["event"] in ("decide", "imply"):
            level[abs(event["literal"])] = event["level"]
        elif event["event"] == "analyze":
            lbds.append(len({level[abs(literal)] for literal in event["literals"]}))
            since += 1
        elif event["event"] == "restart":
            since, restarts = 0, restarts + 1
    assert len(lbds) > 1000


def test_one_decision_in_fifty_is_random_under_glucose1(compiled):
    def out_of_order(preset):
        events = events_of(Engine(Formula([], variables=20_000), Settings("to", preset), compiled))
        decided = [-event["literal"] for event in events if event["event"] == "decide"]
        return sum(a > b for a, b in pairwise(decided))

    assert out_of_order("glucose") == 0
    assert 330 < out_of_order("glucose1") < 470


def test_an_entry_with_the_same_values_gives_the_same_run(monkeypatch):
    monkeypatch.setitem(PARAMETERS, "trial", replace(PARAMETERS["glucose1"]))
    one, other = (Solver(pigeonhole(4), preset=preset) for preset in ("glucose1", "trial"))
    assert one.solve() == other.solve() == "UNSAT"
    assert one.statistics.clause_checks == other.statistics.clause_checks
