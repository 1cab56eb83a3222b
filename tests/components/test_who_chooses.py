"""The strategy menu and Who chooses show truly who does what, under every strategy."""

from xml.etree.ElementTree import fromstring

import pytest

from components.sidebar import settings
from components.views.debugger import chooser
from pocdcl.engine.settings import STRATEGIES, Settings, label_of
from pocdcl.jobs import finish
from tests.components.reloading import reloaded
from tests.components.test_analysis import visit_at
from tests.formulas import example


def selected(html, path="."):
    return fromstring(html).find(f"{path}//option[@selected]").text


def who(visit):
    return selected(chooser.chooser(visit.debugger))


@pytest.mark.parametrize("strategy", [*STRATEGIES, "min(size)"])
def test_every_strategy_shows_as_an_algorithm_a_chooser_and_a_switch(strategy):
    visit = reloaded(visit_at("choice", example("choice-matters"), strategy))
    sidebar = settings.view(visit, with_strategy=True)
    classic = {"dpll": "DPLL", "to": "CDCL", "to-phase": "CDCL", "po-lean": "PO-CDCL, lean"}
    assert selected(sidebar, ".//*[@id='strategy']") == classic.get(strategy, "PO-CDCL")
    switch = fromstring(sidebar).find(".//input[@type='checkbox']")
    assert ("checked" in switch.attrib) == (strategy == "to-phase")
    if strategy in ("po", "po-lean"):
        assert who(visit) == "Me"
    elif strategy not in classic:
        assert who(visit) == f"Me, or else {label_of(strategy)}"


def test_phase_saving_by_strategy_can_be_switched_off_and_carries_over():
    visit = visit_at("end", example("choice-matters"), "to-phase")
    settings.set_strategy(visit, "po")
    assert visit.debugger.run.settings == Settings("po", phase_saving=True)
    visit = visit_at("end", example("choice-matters"), "to-phase")
    settings.set_phase_saving(visit, False)
    assert visit.debugger.run.settings == Settings("to")


def test_under_textbook_a_seed_is_seen_and_cleared():
    visit = visit_at("end", example("choice-matters"), "po-random", seed=3)
    field = fromstring(settings.view(visit, with_strategy=True)).find(".//*[@id='seed']")
    assert field.get("value") == "3"
    settings.set_seed(visit, 0)
    assert visit.debugger.run.settings == Settings("po-random")


def test_a_heuristic_picked_before_the_first_step_is_the_strategy():
    visit = visit_at("end", example("choice-matters"), "to")
    settings.set_strategy(visit, "po")
    assert "start_with" in chooser.chooser(visit.debugger)
    chooser.start_with(visit, "po-most-undos")
    run = visit.debugger.run
    assert (run.settings.strategy, run.branch.script) == ("po-most-undos", ())
    assert who(visit) == "most undone"


def test_it_names_the_heuristic_that_has_the_later_choices():
    visit = visit_at("choice", example("one-good-choice"))
    state, run = visit.debugger, visit.debugger.run
    chooser.hand_over(state, "po-least-undos")
    run.choose(3)
    assert who(visit) == "fewest undone"
    finish(run.back())
    assert who(visit) == "Me here, then fewest undone"
    finish(run.back())
    assert who(visit) == "newest, later fewest undone"
    finish(run.step())
    chooser.hand_over(state, "po-least-undos")
    assert (who(visit), run.planned_choice) == ("fewest undone", 4)
    chooser.hand_over(state, chooser.ME)
    assert who(visit) == "Me, or else fewest undone" and run.waits_for_user
