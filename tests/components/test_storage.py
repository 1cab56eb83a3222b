"""What the server hands the browser to keep, and what it makes of that again."""

import json
from pathlib import Path

import pytest

from components.sidebar import formula, settings
from components.state import browser_storage
from components.state.visit import Visit
from components.views.editor import editor
from pocdcl import PocdclError
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from tests.components.reloading import kept_by_browser, reloaded
from tests.formulas import pigeonhole

FIXTURES = Path(__file__).parents[1] / "fixtures"


def typing(visit, press, **fields):
    editor.edit(visit)
    press(visit, json.dumps(fields))
    return visit


def test_version_2_is_restored_with_its_unloaded_text_and_its_recent_runs():
    text = (FIXTURES / "browser-v2.json").read_text(encoding="utf-8")
    texts = json.loads(text)["indexedDB"]["stores"]["texts"]
    kept = json.loads(text, object_hook=lambda value: texts.get(value.get("large_text"), value))
    visit = Visit()
    finish(
        browser_storage.restore(visit, json.dumps(kept["sessionStorage"]["pocdcl-visit"]), False)
    )
    assert (visit.notice, visit.debugger.now.step, visit.preferences.tab) == ("", 1, "save")
    assert visit.editor.draft.formula == "(rain → wet) ∧ (half typed"
    runs = {entry["run"]["title"]: entry for entry in kept["indexedDB"]["stores"]["runs"].values()}
    finish(browser_storage.reopen(visit, json.dumps(runs["Europe"])))
    assert (visit.debugger.run.source.decisions, visit.debugger.now.step) == ("¬IT.r", 2)


def test_unloaded_text_follows_a_change_of_strategy_and_leaves_with_its_run():
    visit = typing(Visit(), editor.close, formula="(a ∨")
    settings.set_strategy(visit, "to")
    assert reloaded(visit).editor.draft.formula == "(a ∨"
    formula.open_example(visit, "dense")
    assert not visit.editor.has_changes and "under Recent" in visit.notice
    assert kept_by_browser(visit)["replaced"][-1]["changes"]["formula"] == "(a ∨"


def test_a_long_text_is_sent_until_the_browser_confirms_it():
    visit = typing(Visit(), editor.load, formula=to_dimacs(pigeonhole(6)))
    first, second = browser_storage.record(visit), browser_storage.record(visit)
    assert first == second and first["open"]["formula"]["large_text"] in first["texts"]
    listed = [entry["id"] for entry in first["replaced"]]
    told = {"held": list(first["texts"]), "wanted": [], "listed": listed}
    browser_storage.confirm(visit, json.dumps(told))
    assert browser_storage.record(visit) == first | {"texts": {}, "replaced": []}


def test_a_damaged_page_spares_the_run_and_the_other_pages():
    visit, again = typing(Visit(), editor.load, formula="a | b", decisions="-b"), Visit()
    visit.preferences.invariants = True
    kept = kept_by_browser(visit)
    kept["pages"]["learn"] = 7
    kept["pages"]["preferences"] |= {"speed": "fast", "gone": 1}
    finish(browser_storage.restore(again, json.dumps(kept), False))
    assert (again.debugger.run.settings.decisions, again.preferences) == ((-2,), visit.preferences)


@pytest.mark.parametrize("field", ["run", "start", "formula", "changes"])
def test_a_damaged_run_is_told_and_spares_the_pages(field):
    visit, again = Visit(), Visit()
    visit.preferences.invariants = True
    kept = kept_by_browser(visit)
    del kept["open"][field]
    with pytest.raises(PocdclError, match="kept of the run is damaged"):
        finish(browser_storage.restore(again, json.dumps(kept), False))
    assert again.preferences.invariants
    with pytest.raises(PocdclError, match="kept of the run is damaged"):
        finish(browser_storage.reopen(again, json.dumps(kept["open"])))


def test_both_sides_of_a_comparison_follow_the_list_and_the_hand():
    text = "(x10 ∨ ¬x10 ∨ x2) ∧ (x7 ∨ ¬x7 ∨ x1)"
    visit = typing(Visit(), editor.load, formula=text, decisions="¬x7")
    run = visit.debugger.run
    finish(run.step())
    finish(run.decide(-1))
    for side in finish(visit.compare_run()).comparison.runs:
        finish(side.run_to("end"))
        levels = side.snapshot.levels.values()
        assert [literal for level in levels for literal in level.literals] == [-3, -1, 4, 2]
