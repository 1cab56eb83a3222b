"""A pure literal is a move like any other: offered, shown, linked, and compared."""

import random
from pathlib import Path

import pytest
from markupsafe import Markup

from components.pages import debugger as debugger_page
from components.state.run_comparison import YOURS
from components.views.debugger import clauses, pure_literals, tabs
from pocdcl import Formula, PocdclError
from pocdcl.debugger.exploring.branch_names import branch_names
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.engine.driving import readout
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.markup import tag
from pocdcl.teaching.comparing import story
from pocdcl.teaching.exercises.own_formula import exercise_on
from tests.components.reloading import reloaded
from tests.components.test_clauses import opened, rows, styled
from tests.components.test_compare_state import following, link_of, text_of
from tests.components.test_picked_clauses import comparing
from tests.debugger.helpers import moments
from tests.debugger.test_pure_literals import COURSE, A, P, with_loose_ends

LINK = Path(__file__).parents[1] / "fixtures" / "comparison-link-v3-pure.txt"


def students_run(strategy="dpll"):
    run = Run(COURSE, Settings(strategy))
    finish(run.step())
    run.assign_pure(-P)
    return run


def showing_what_is_left(run):
    debugger = opened(run)
    clauses.show_left(debugger, True)
    return debugger


def line(debugger):
    return Markup(pure_literals.offers(debugger)).striptags()


@pytest.mark.parametrize("strategy", ["dpll", "to"])
def test_what_is_left_marks_a_pure_literal_and_assigns_it_once(strategy):
    debugger = showing_what_is_left(Run(COURSE, Settings(strategy)))
    finish(debugger.run.step())
    shown = rows(clauses.clauses(debugger))
    marked = {key: span.text for key, row in shown.items() for span in styled(row, "pure")}
    assert marked == {"c2": "¬p"} and "assign ¬p" in line(debugger)
    for _ in range(2):
        pure_literals.assign(debugger, -P)
    assert debugger.now.step == 2 and "none to assign" in line(debugger)
    assert list(branch_names(debugger.now, debugger.run.branches).values()) == ["pure ¬p at step 2"]
    details = {box.label: box.detail for box in implication_diagram(debugger.now).nodes}
    assert details == {"a": "decision", "¬p": "pure"}


def test_a_partial_order_says_that_it_offers_none():
    debugger = showing_what_is_left(Run(COURSE, Settings("po")))
    assert line(debugger) == "Pure literals are not offered under a partial order."
    pure_literals.assign(debugger, A)
    assert debugger.now.step == 0


def test_any_of_many_is_offered_once_it_is_selected():
    debugger = showing_what_is_left(Run(Formula([range(1, 10)]), Settings("to")))
    assert "assign 8" not in line(debugger)
    debugger.selected = "v8"
    assert "assign 8" in line(debugger) and "5 more" in line(debugger)


@pytest.mark.parametrize("strategy", ["dpll", "to"])
def test_every_view_shows_every_moment_of_such_a_run(strategy):
    visit = comparing(students_run(strategy))
    assert reloaded(visit).debugger.run.scenario.picks == visit.debugger.run.scenario.picks
    visit.preferences.invariants = visit.preferences.only_what_is_left = True
    for _ in moments(visit.debugger.run):
        for visit.preferences.tab in tabs.VIEWS:
            html = tag("div", debugger_page.view(visit).content)
            assert "data-view" in html and "Broken" not in html


def test_cdcl_follows_dplls_pure_literal():
    for visit in (comparing(students_run()), following(LINK.read_text().strip())):
        both = visit.compare.comparison
        finish(both.go_to_tick(visit.debugger.run.scenario.picks[0].tick + 1))
        assert both.agree and plain(story.story(both)) == "Both assign the pure literal ¬p."
        assert "Both sides assign ¬p as pure where you did." in text_of(visit)
        assert story.titles(both) == ["DPLL", "CDCL"]


@pytest.mark.parametrize("other", ["po", "to"])
def test_a_side_without_the_pure_literal_parts_there(other):
    visit = comparing(students_run("to"))
    both = finish(visit.compare_sides((YOURS, other))).comparison
    assert finish(both.to_difference())
    text = plain(story.story(both))
    assert text.startswith("CDCL (with your pure literals) assigns the pure literal ¬p")
    assert ("only up to the first pure literal" in text_of(visit)) == (other == "po")


@pytest.mark.parametrize("strategy", ["dpll", "to"])
def test_random_pure_literals_survive_a_comparison_and_its_link(strategy):
    rng = random.Random(strategy)
    run = Run(with_loose_ends(rng), Settings(strategy))
    while run.snapshot.result == "UNKNOWN":
        if run.snapshot.pure_literals:
            run.assign_pure(rng.choice(run.snapshot.pure_literals))
        else:
            finish(run.step())
    assert run.scenario.picks
    visit = comparing(run)
    both = visit.compare.comparison
    while not both.finished:
        left, right = (readout.trail_literals(now.engine.state) for now in both.snapshots)
        assert left == right or not both.agree
        assert text_of(visit)
        finish(both.step())
    linked = following(link_of(visit)).compare.comparison
    assert [run.scenario.script for run in linked.runs] == [r.scenario.script for r in both.runs]


def test_a_sheet_declines_a_run_with_pure_literals():
    with pytest.raises(PocdclError, match="cannot ask for the pure literals"):
        finish(exercise_on(students_run().scenario))
