"""A lecturer's marks in the debugger, without a browser."""

import io
import json
import zipfile
from base64 import b64decode
from html import escape
from pathlib import Path

import pytest

from components.sidebar import settings
from components.state import browser_storage
from components.state.visit import Visit
from components.surface.frames import controls
from components.surface.frames.exploring import Budget
from components.views.debugger import levels
from components.views.editor import editor
from components.views.shared import exporting
from pocdcl.debugger.files import saved_run
from pocdcl.jobs import finish
from tests.components.frames.helpers import DEBUGGER, press
from tests.components.frames.test_export import Exported
from tests.components.reloading import kept_by_browser, reloaded

FIXTURES = Path(__file__).parents[1] / "fixtures"
CAPTION = '<i>γ</i> & "100%"'


def pressed(visit, *calls):
    for call in calls:
        press(DEBUGGER, visit, call)
    return visit


def lecture(strategy="po"):
    """Marks at step 3, twice at the first conflict, and after a decision on another branch."""
    visit = Visit()
    settings.set_strategy(visit, strategy)
    pressed(visit, ["controls.jump", 3], ["marks.add"], ["marks.add"])
    pressed(visit, ["controls.run_to", "conflict"], ["marks.set_caption", CAPTION])
    pressed(visit, ["tabs.show", "analysis"], ["marks.add"], ["marks.set_caption", "Again"])
    pressed(visit, ["tabs.show", "clauses"], ["controls.jump", 0])
    finish(visit.debugger.run.decide(-1))
    return pressed(visit, ["marks.add"])


def turning_calls(html):
    return [call for call in controls.with_shortcuts(html) if call[0] == "marks.go_to"]


@pytest.mark.parametrize("strategy", ["po", "po-lean", "to", "dpll", "min(size)"])
def test_page_down_shows_each_mark_after_a_reload(strategy):
    visit, seen = pressed(reloaded(lecture(strategy)), ["controls.jump", 0]), []
    for _ in range(4):
        pressed(visit, turning_calls(DEBUGGER.draw(visit).html)[-1])
        run = visit.debugger.run
        seen.append((run.branch.name, bool(run.snapshot.conflict), visit.preferences.tab))
        assert f"<b>Mark {len(seen)}</b> of 4" in DEBUGGER.draw(visit).html
    assert seen == [
        ("1", False, "clauses"),
        ("1", True, "clauses"),
        ("1", True, "analysis"),
        ("2", False, "clauses"),
    ]


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("strategy", ["po", "dpll"])
def test_the_smallest_export_has_every_mark_with_its_view(strategy):
    export = exporting.of_run(lecture(strategy).debugger.run)
    page = Exported(finish(export.write(DEBUGGER, Budget(frames=1, bytes=1, cpu_seconds=0))))
    frames = [0]
    for index in (2, 1, 0):
        frames.insert(0, page.after(frames[0], ("marks.go_to", index)))
    assert escape(CAPTION) in page.html[frames[1]] and "Again" in page.html[frames[2]]
    look = controls.look_in(page.html[frames[2]])
    assert 'data-view="analysis"' in page.html[page.after(frames[2], look)]
    assert all('data-view="clauses"' in page.html[frame] for frame in frames)


@pytest.mark.usefixtures("compiled")
def test_a_mark_keeps_whether_clauses_shows_only_what_is_left():
    def marks_pure_literals(html):
        return "literal pure" in html

    visit, linked = Visit(), Visit()
    settings.set_strategy(visit, "dpll")
    pressed(visit, ["marks.add"], ["clauses.show_left", True], ["marks.add"])
    linked.open(finish(saved_run.from_link(saved_run.to_link(visit.debugger.run))))
    assert marks_pure_literals(DEBUGGER.draw(linked).html)
    for index in (0, 1):
        html = DEBUGGER.draw(pressed(linked, ["marks.go_to", index])).html
        assert marks_pure_literals(html) == (index == 1)

    page = Exported(finish(exporting.of_run(visit.debugger.run).write(DEBUGGER, Budget(frames=1))))
    assert marks_pure_literals(page.html[page.after(0, controls.look_in(page.html[0]))])
    assert not marks_pure_literals(page.html[page.after(0, ("marks.go_to", 0))])


def test_version_4_has_a_mark_of_what_is_left():
    visit = Visit()
    visit.open(finish(saved_run.from_json((FIXTURES / "run-v4-what-is-left.json").read_bytes())))
    assert not visit.preferences.only_what_is_left
    assert pressed(visit, ["marks.go_to", 0]).preferences.only_what_is_left


@pytest.mark.parametrize(("stored", "shown"), [("statistics", "history"), ("gone", "clauses")])
def test_a_view_that_was_merged_or_is_unknown_costs_no_mark(stored, shown):
    record, visit = json.loads(saved_run.to_json(lecture().debugger.run)), Visit()
    record["marks"][0]["view"] = stored
    visit.open(finish(saved_run.from_record(record)))
    assert f'data-view="{shown}"' in DEBUGGER.draw(pressed(visit, ["marks.go_to", 0])).html
    assert visit.debugger.run.marks[0].view == stored


def test_a_mark_looks_the_same_by_link_and_from_any_other_mark():
    def picture(visit):
        return levels.diagram_of(visit.debugger).nodes, visit.preferences.tab

    visit, linked = pressed(lecture(), ["controls.run_to", "end"], ["marks.go_to", 2]), Visit()
    linked.open(finish(saved_run.from_link(saved_run.to_link(visit.debugger.run))))
    assert picture(linked) == picture(visit) and visit.preferences.tab == "analysis"


@pytest.mark.parametrize("change", ["strategy", "formula"])
def test_a_change_that_ends_the_marks_says_so_and_leaves_them_under_recent(change):
    visit = pressed(Visit(), ["marks.add"])
    if change == "strategy":
        settings.set_strategy(visit, "to")
    else:
        editor.edit(visit)
        editor.load(visit, json.dumps({"formula": "a | b"}))
    assert "1 mark" in visit.notice and "Recent" in visit.notice and not visit.debugger.run.marks
    entry = kept_by_browser(visit)["replaced"][-1]
    assert entry["holds_work"] and "1 mark" in entry["details"]
    finish(browser_storage.reopen(visit, json.dumps(entry)))
    assert len(visit.debugger.run.marks) == 1


def test_an_edit_that_leaves_the_search_as_it_is_keeps_the_marks():
    visit = lecture()
    marks = list(visit.debugger.run.marks)
    editor.edit(visit)
    editor.load(visit, json.dumps({"name": "Tuesday"}))
    run = pressed(visit, ["marks.go_to", 3]).debugger.run
    assert (run.title, list(run.marks), run.snapshot.digest) == ("Tuesday", marks, marks[3].digest)


def test_version_4_of_the_browser_storage_has_the_marks():
    kept = json.loads((FIXTURES / "browser-v4-marks.json").read_text(encoding="utf-8"))
    visit = Visit()
    record = json.dumps(kept["sessionStorage"]["pocdcl-visit"])
    finish(browser_storage.restore(visit, record, by_link=False))
    assert [mark.caption for mark in visit.debugger.run.marks] == ["", CAPTION, "Again", ""]


def test_share_gives_slides_or_says_how_to_make_a_mark():
    sharing = ["toolbar.open_panel", "share"]
    assert "press Mark" in DEBUGGER.draw(pressed(Visit(), sharing)).html
    [parcel] = pressed(lecture(), sharing, ["saving.save_slides"]).outbox
    names = zipfile.ZipFile(io.BytesIO(b64decode(parcel["base64"]))).namelist()
    assert names == ["slides.tex", "handout.tex", *(f"slide-{n}.svg" for n in (1, 2, 3, 4))]
