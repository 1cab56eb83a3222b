"""Under CDCL and DPLL the screen numbers levels by depth, and uses no word of partial orders."""

import re

import pytest
from markupsafe import Markup

from components.pages import compare, debugger
from components.state.visit import Visit
from components.views.debugger import breakpoints, implications, levels, tabs
from pocdcl import parse_formula
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.svg import to_svg
from pocdcl.engine.settings import Settings
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.debugger.helpers import moments
from tests.formulas import example

OF_PARTIAL_ORDERS = (
    r"Δ|[Cc]andidate|[Cc]hoice|[Cc]hoose|What if|\bedges?\b|heuristic|unlike in CDCL"
)


def words(*content):
    """With the hints that a pointer brings up, and without the menus of strategies."""
    html = re.sub(r"<select[^>]* strategy.*?</select>", "", str(tag("div", content)))
    hints = re.findall(r'(?:title|aria-label)="([^"]*)"', html)
    return " ".join([Markup(html.replace("<", " <")).striptags(), *hints])


def labelled(name):
    formula = example(name)
    labels = "".join(f"c label {n} ω{n}\n" for n in range(1, len(formula) + 1))
    return parse_formula(labels + to_dimacs(formula))


def require_book_words(text, now, where):
    deepest = len((now.previous or now).levels) - 1
    assert max(map(int, re.findall(r"\bL([0-9]+)\b", text)), default=0) <= deepest, where
    assert not re.findall(rf".{{0,30}}(?:{OF_PARTIAL_ORDERS}|\bc[0-9]+\b).{{0,30}}", text), where


@pytest.mark.parametrize("strategy", ["to", "dpll"])
@pytest.mark.slow
def test_every_view_speaks_as_the_books_do(strategy):
    visit = Visit()
    visit.open(Run(labelled("one-good-choice"), Settings(strategy)))
    visit.preferences.invariants = visit.preferences.all_controls = True
    state, has_skipped_ids = visit.debugger, False
    for now in moments(state.run, "phases"):
        has_skipped_ids |= now.current_level >= len(now.levels)
        state.selected = f"L{now.current_level}"
        for visit.preferences.tab in tabs.VIEWS:
            text = words(debugger.view(visit).content)
            assert "Implication graph" in text
            if visit.preferences.tab == "history":  # Each row has the levels of its own trail.
                text = re.sub(r"\bL[0-9]+\b", "", text)
            require_book_words(text, now, (now.step, visit.preferences.tab))
        for graph in (levels, implications):
            require_book_words(words(Markup(to_svg(graph.diagram_of(state)))), now, now.step)
        if has_skipped_ids and now.counters.conflicts >= 2:
            break
    assert has_skipped_ids


def test_compare_numbers_each_side_by_its_own_depth():
    visit = Visit()
    visit.open(Run(labelled("one-good-choice"), Settings("dpll")))
    both = finish(visit.compare_run()).comparison
    while both.conflict < 5:
        finish(both.step())
        deeper = max(both.snapshots, key=lambda now: len((now.previous or now).levels))
        require_book_words(words(compare.view(visit).content), deeper, both.conflict)


@pytest.mark.parametrize(("typed", "number"), [("ω3", 3), ("ω12", 12), ("c3", 3), ("3", 3)])
def test_a_breakpoint_takes_a_clauses_label(typed, number):
    visit = Visit()
    visit.open(Run(labelled("one-good-choice"), Settings("to")))
    breakpoints.add(visit.debugger, "clause", typed)
    assert visit.debugger.run.breakpoints == [("clause", number)]
