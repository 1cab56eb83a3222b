"""The Branches view names each line of play truly, also after a reload."""

import json
from pathlib import Path

import pytest

from components.pages import debugger as page
from components.views.debugger import branches
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel import run as run_module
from pocdcl.jobs import finish
from tests.components.reloading import reloaded
from tests.components.test_analysis import visit_at
from tests.components.test_one_run import Document
from tests.formulas import example

AGREED = Path(__file__).parents[1] / "fixtures" / "run-v4-agreed.json"
OLD = {"statistics": "history", "choices": "history", "tree": "branches", "what if": "clauses"}


def rows(visit):
    """Each branch's name, answer and conflicts."""
    visit.preferences.tab = "branches"
    return [row[:3] for row in Document(page.view(visit)).rows("branches")]


def with_branches(*levels):
    visit = visit_at("choice", example("one-good-choice"))
    for level in levels:
        visit.debugger.run.choose(level)
        finish(visit.debugger.run.back())
    return visit


def test_a_choice_that_the_heuristic_would_have_made_is_listed_and_outlasts_a_reload():
    visit = with_branches(4, 1, 3)
    expected = [
        ["L4 at conflict 1", "SAT", "4"],
        ["L1 at conflict 1best", "SAT", "1"],
        ["L3 at conflict 1", "SAT", "5"],
    ]
    assert rows(visit) == rows(reloaded(visit)) == expected
    visit.open(finish(saved_run.from_json(AGREED.read_text(encoding="utf-8"))))
    assert rows(visit) == expected
    assert json.loads(saved_run.to_json(visit.debugger.run)) == json.loads(AGREED.read_bytes())


def test_so_are_the_solvers_own_decision_and_unit_clause():
    visit = visit_at("decision", example("one-good-choice"))
    run = visit.debugger.run
    assert rows(visit)[0][0].startswith("none")
    finish(run.decide(1))
    finish(run.decide(2))
    finish(run.propagate(1))
    name = "decided a at step 1, decided b at step 2, c1 at step 3"
    assert run.branch.script == () and rows(visit)[0][0] == rows(reloaded(visit))[0][0] == name


def test_branches_that_were_run_on_stay_finished(monkeypatch):
    for limit in ("LOOK_AHEAD_TICKS", "INTERPRETED_LOOK_AHEAD_TICKS"):
        monkeypatch.setattr(run_module, limit, 1)
    visit = with_branches(1, 3)
    assert [row[1:] for row in rows(visit)] == [["unfinished", "1+"]] * 2
    finish(branches.finish(visit.debugger))
    assert [row[1:] for row in rows(reloaded(visit))] == [["SAT", "1"], ["SAT", "5"]]


def test_the_best_and_the_worst_become_branches_once_and_the_cursor_stays():
    visit = with_branches(3)
    place = visit.debugger.run.place
    for _ in range(2):
        finish(branches.find_extremes(visit.debugger, 300))
    assert visit.debugger.run.place == place
    assert rows(visit) == [
        ["Worst possible: L3 at conflict 1", "SAT", "5"],
        ["Best possible: L1 at conflict 1best", "SAT", "1"],
    ]


@pytest.mark.parametrize(("stored", "shown"), OLD.items())
def test_a_view_that_an_earlier_release_stored_opens_the_one_that_took_it_in(stored, shown):
    visit = with_branches()
    visit.preferences.tab = stored
    root = Document(page.view(reloaded(visit))).root
    assert root.find(".//*[@data-view]").get("data-view") == shown
