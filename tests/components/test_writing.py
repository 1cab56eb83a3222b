"""Writing an example: its first conflict in the editor, and the way back to a conflict."""

import json
import re
from dataclasses import asdict, replace

import pytest
from markupsafe import Markup

from components.pages.exported import COMPARE, DEBUGGER
from components.sidebar import formula, settings
from components.state.visit import Visit
from components.views.compare import moves, strategies
from components.views.editor import editor
from pocdcl import Solver
from pocdcl.debugger.files import examples
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.components.frames.helpers import press
from tests.formulas import random_3sat


def fields(visit, **changes):
    return json.dumps(asdict(replace(visit.editor.draft, **changes)))


def preview_of(text):
    visit = Visit()
    editor.edit(visit)
    editor.read(visit, fields(visit, formula=text))
    return editor.editor(visit)


def offered(route, visit):
    found = re.search(r">Go to conflict (\d+)<", route.draw(visit).html)
    return found and int(found[1])


@pytest.mark.parametrize("name", examples.in_menu())
def test_the_editor_shows_the_first_conflict_that_the_run_will_meet(name):
    visit = Visit()
    formula.open_example(visit, name)
    editor.edit(visit)
    html, solver = editor.editor(visit), Solver(visit.debugger.run.formula)
    while solver.result == "UNKNOWN" and not solver.candidates:
        solver.step()
    said = Markup(html.partition('class="first-conflict">')[2].partition("</p>")[0]).striptags()
    assert re.findall(r"L(\d+)", said) == sorted(str(each.level) for each in solver.candidates)
    assert ("There is none" in said) == ("<svg" not in html) == (not solver.candidates)


def test_a_conflict_at_level_0_and_a_large_formula_have_no_picture():
    assert "before any decision" in preview_of("(a) ∧ (¬a ∨ b) ∧ (¬b)")
    assert "before any decision" in preview_of("(a) ∧ (¬a)")
    assert "first-conflict" not in preview_of(to_dimacs(random_3sat(1, 60)))


def test_the_same_conflict_is_offered_after_load_and_after_each_change_of_strategy():
    visit = Visit()
    assert not offered(DEBUGGER, visit)
    finish(visit.debugger.run.to_conflict(3))
    editor.edit(visit)
    editor.load(visit, fields(visit, formula=visit.editor.draft.formula + "(a ∨ k)"))
    for strategy in ("dpll", "to", "po"):
        assert offered(DEBUGGER, visit) == 3
        settings.set_strategy(visit, strategy)
    press(DEBUGGER, visit, ("same_conflict.go_to", 3))
    assert visit.debugger.now.counters.conflicts == 3 and visit.debugger.now.candidates
    formula.open_example(visit, "pigeonhole")
    assert not offered(DEBUGGER, visit)


@pytest.mark.parametrize(("text", "number"), [("(¬x ∨ y) ∧ (¬x ∨ ¬y)", 1), ("(x ∨ y)", None)])
def test_a_new_formula_offers_its_first_conflict_if_it_has_one(text, number):
    visit = Visit()
    editor.edit(visit)
    editor.load(visit, fields(visit, formula=text))
    finish(visit.compare_run())
    assert offered(DEBUGGER, visit) == offered(COMPARE, visit) == number


def test_compare_offers_the_same_conflict_after_a_side_changes():
    visit = Visit()
    finish(moves.go_to(finish(visit.compare_run()), 2))
    finish(strategies.set_side(visit, False, "dpll"))
    assert offered(COMPARE, visit) == 2
    press(COMPARE, visit, ("same_conflict.go_to", 2))
    assert visit.compare.comparison.conflict == 2 and visit.compare.comparison.awaits_backtrack


def test_a_numbered_example_is_in_the_menu_only_while_it_is_open():
    visit = Visit()
    assert 'value="dense"' not in tag("div", formula.view(visit))
    formula.open_example(visit, "dense")
    assert 'value="dense" selected' in tag("div", formula.view(visit))
