"""The Clauses view: where it marks the watches, and what it says is left."""

import random
from xml.etree.ElementTree import fromstring

import pytest

from components.pages import learn
from components.state.visit import Visit
from components.views.debugger import clauses
from pocdcl.debugger.files import new_runs
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import finish
from pocdcl.markup import tag


def opened(run):
    visit = Visit()
    visit.open(run)
    return visit.debugger


def styled(element, style):
    return [span for span in element.iter("span") if style in span.get("class", "").split()]


def rows(content):
    """Each clause's element, by its key, whether it stands in a list or in a table."""
    page = fromstring(tag("div", content))
    found = (
        (ref.get("data-key", ""), row)
        for row in [*page.iter("li"), *page.iter("tr")]
        for ref in styled(row, "ref")[:1]
    )
    return {key: row for key, row in found if key.startswith("c")}


def has_watches(debugger):
    return any(styled(row, "watched") for row in rows(clauses.clauses(debugger)).values())


def test_watches_show_only_by_check_and_at_a_true_watch_edge():
    debugger, marked = opened(new_runs.of_example("true-watch", Settings())), []
    while debugger.now.result == "UNKNOWN":
        finish(debugger.run.step())
        if has_watches(debugger):
            marked.append(debugger.now.event("depend")["cause"])
    assert marked == ["true-watch"]
    debugger.selected = "e1-2"
    assert has_watches(debugger)
    debugger.selected, debugger.preferences.grain = "", "ticks"
    assert has_watches(debugger)


@pytest.mark.parametrize("number", [1, 17])
def test_a_question_about_a_watch_shows_the_watches_of_its_clause(number):
    visit, asked = Visit(), 0
    visit.learn.go_to_exercise(number, "true-watch")
    finish(visit.learn.resume(visit.debugger.run))
    for index, page in enumerate(visit.learn.lesson.pages):
        if page.ask in ("watch", "edges"):
            finish(visit.learn.open(visit.learn.name, index))
            check = finish(visit.learn.shown.run.peek("ticks")).event("check")
            row = rows(learn.view(visit).content)[f"c{check['clause']}"]
            assert len(styled(row, "watched")) == 2
            asked += 1
    assert asked


@pytest.mark.parametrize("size", [12, 30])  # At a glance, and in pages.
def test_what_is_left_has_no_true_clause_and_no_false_literal(size):
    rng = random.Random(size)
    given = [[rng.choice([v, -v]) for v in rng.sample(range(1, 8), 3)] for _ in range(size)]
    debugger = opened(Run(Formula([[1, -1], *given]), Settings("dpll")))
    clauses.show_left(debugger, True)
    while debugger.now.result == "UNKNOWN":
        finish(debugger.run.step())
        trail = {x for level in debugger.now.levels.values() for x in level.literals}
        left = {
            f"c{number}": [str(x).replace("-", "¬") for x in clause if -x not in trail]
            for number, clause in enumerate(given, 2)
            if not trail & set(clause)
        }
        shown = {
            key: [literal.text for literal in styled(row, "literal")]
            for key, row in rows(clauses.clauses(debugger)).items()
        }
        assert shown.items() <= left.items() and len(shown) >= min(len(left), clauses.PAGE)
