"""Breakpoints, where they meet the rest of the app."""

import pytest

from components.sidebar import formula, settings
from components.state.visit import Visit
from components.views.compare import strategies
from components.views.debugger import breakpoints, controls, refutation
from pocdcl.jobs import finish
from pocdcl.markup import tag


def pausing_at_conflict_2():
    visit = Visit()
    formula.open_example(visit, "pigeonhole")
    breakpoints.add(visit.debugger, "conflict", "2")
    return visit


@pytest.mark.parametrize(
    "change",
    [
        lambda visit: settings.set_strategy(visit, "to"),
        lambda visit: settings.set_preset(visit, "glucose"),
        lambda visit: settings.set_learning(visit, "last-uip"),
        lambda visit: finish(strategies.debug(visit, "to")),
    ],
)
def test_they_outlast_a_change_of_the_settings(change):
    visit = pausing_at_conflict_2()
    before = visit.debugger.run.settings
    change(visit)
    finish(controls.run_to(visit.debugger, "end"))
    now = visit.debugger.now
    assert now.settings != before and (now.result, now.counters.conflicts) == ("UNKNOWN", 2)


def test_another_formula_says_where_they_have_gone():
    visit = pausing_at_conflict_2()
    formula.open_example(visit, "dense")
    assert not visit.debugger.run.breakpoints and "breakpoints stay with" in visit.notice


def test_the_way_back_to_the_refutation_tells_of_them():
    debugger = pausing_at_conflict_2().debugger
    for _ in range(2):
        finish(controls.run_to(debugger, "end"))
    assert "a pause at each breakpoint" in tag("div", refutation.refutation(debugger))
    breakpoints.toggle(debugger, "conflict", 2)
    assert "To end returns here." in tag("div", refutation.refutation(debugger))
