"""The Analysis view: up to γ and past it, and from UNSAT back to the input clauses."""

import html
import json
import re

import pytest

from components.pages import debugger
from components.sidebar import settings as sidebar_settings
from components.state.debugger import DebuggerState
from components.state.page import Preferences
from components.state.recent import RecentRun
from components.state.visit import Visit
from components.views.debugger import analysis, clauses, implications, layout, refutation, saving
from components.views.shared import exporting
from pocdcl import Formula
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.formula.reading.reader import parse_formula
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.formulas import by_pysat, pigeonhole, random_3sat

# After a, b, c and d, the first UIP is e. The last brings in g of L3, which lies above L1.
TWO_UIPS = Formula(
    [[-3, -1, 7], [-4, -7, 5], [-5, -1, -2, 6], [-5, -1, -6]], names=dict(enumerate("abcdefg", 1))
)


def visit_at(target, formula, *settings, **more_settings):
    visit = Visit()
    visit.open(Run(formula, Settings(*settings, **more_settings)))
    visit.preferences.tab = "analysis"
    finish(visit.debugger.run.run_to(target))
    return visit


def words(content):
    return html.unescape(re.sub(r"<[^>]*>", "", str(tag("div", content))))


def conflicts_offered(state):
    calls = re.findall(r'data-do="([^"]*to_conflict[^"]*)"', tag("div", analysis.analysis(state)))
    return {json.loads(html.unescape(call))[1] for call in calls}


def test_the_page_tells_the_learnt_clause_only_once_it_is_reached():
    visit = visit_at("conflict", TWO_UIPS)
    for is_reached in (False, True):
        page = str(tag("div", debugger.view(visit).content))
        for telling in ("γ = ", "is negated in γ", "first UIP", "¬e ∨ ¬a ∨ ¬b."):
            assert (telling in page or telling in words(debugger.view(visit).content)) == is_reached
        analysis.resolve(visit.debugger, 1)


def test_under_cdcl_the_trail_does_not_give_the_backjump_away():
    state = visit_at("conflict", TWO_UIPS, "to").debugger
    for roles in (["plain"] * 3, ["learnt", "candidate", "plain"]):
        assert re.findall(r'class="block (\w+)"', layout.trail_of(state)) == [*roles, "conflict"]
        analysis.resolve(state, 1)


def test_the_literals_that_a_graph_leaves_out_can_be_listed():
    state = visit_at("conflict", random_3sat(1, 60)).debugger
    page = tag("div", implications.implications(state))
    listed = re.search(r"List them</button><span[^>]*>([^<]*)", page)[1].split(", ")
    drawn = re.findall(r'data-key="v(\d+)"', page)
    trail = [abs(x) for level in state.now.levels.values() for x in level.literals]
    assert sorted(int(name.lstrip("¬")) for name in (*listed, *drawn)) == sorted(trail)
    assert f"Left out: {len(listed)} of" in page


@pytest.mark.parametrize(
    ("strategy", "learning", "done", "sentence"),
    [
        ("po", "first-uip", 1, "e is the first UIP. This is γ, to be learnt as c5."),
        (
            "po",
            "first-uip",
            2,
            "last UIP. Learning this clause would allow L2 and L3, where γ allows L1 and L2.",
        ),
        ("po", "first-uip", 99, "Only decisions are left. Learning this clause would allow L2 and"),
        ("to", "first-uip", 2, "would jump back to L3, and γ to L2."),
        ("po", "last-uip", 1, "would allow L1 and L2, but this run resolves on."),
        ("po", "last-uip", 2, "d is the last UIP. This is γ"),
        ("po", "decisions", 3, "Only decisions are left. This is γ"),
    ],
)
def test_each_cut_says_where_it_would_lead(strategy, learning, done, sentence):
    state = visit_at("conflict", TWO_UIPS, strategy, learning=learning).debugger
    analysis.resolve(state, done)
    assert sentence in words(analysis.analysis(state))


@pytest.mark.parametrize("learning", LEARNING_SCHEMES)
@pytest.mark.parametrize("strategy", ["po", "po-lean", "to"])
def test_the_unminimised_clause_has_the_candidates_of_the_learnt_one(strategy, learning):
    run = Run(random_3sat(5, 40, 4.6), Settings(strategy, "glucose", learning=learning))
    for number in range(1, 13):
        finish(run.to_conflict(number))
        now = run.snapshot
        done = len(resolution.pivots(now))
        step = next(resolution.resolvents(now, done, done))
        assert resolution.candidates_of(now, step) == [one.level for one in now.candidates]


@pytest.mark.parametrize(
    ("strategy", "preset", "learning"),
    [
        ("po", "glucose", "first-uip"),
        ("po-lean", "textbook", "last-uip"),
        ("to", "glucose", "decisions"),
    ],
)
def test_following_the_learnt_clauses_back_meets_just_those_used(strategy, preset, learning):
    formula = Formula([[1], [-1, 2], *random_3sat(3, 40, 6).clauses])
    state = visit_at("end", formula, strategy, preset, learning=learning).debugger
    finish(refutation.find_used(state))
    used, end = state.refutation, state.now
    assert "the empty clause" in words(analysis.analysis(state)).partition("Clause so far")[2]
    assert conflicts_offered(state) == set(used.conflicts)

    met = resolution.antecedents(end)
    for clause in met:
        if clause > len(formula):
            finish(state.run.to_conflict(clause - len(formula)))
            assert set(end.clause(clause)) == set(state.now.learnt)
            causes = resolution.antecedents(state.now)
            assert conflicts_offered(state) == {
                n - len(formula) for n in causes if n > len(formula)
            }
            met += [cause for cause in causes if cause not in met]
    assert sorted(met) == used.clauses(formula) and len(used.conflicts) > 3


def test_a_forgotten_clause_still_leads_to_its_conflict(compiled):
    state = DebuggerState(Run(pigeonhole(5), Settings("po", "glucose")), Preferences())
    state.run.timeline.checkpoints.start.state.forgetting.due_at = 60
    finish(state.run.run_to("end"))
    assert "Find the clauses that were used" in words(analysis.analysis(state))
    finish(refutation.find_used(state))
    table, inputs = ClauseTable(state.now), len(state.now.formula)
    assert any(table.row(inputs + conflict) is None for conflict in conflicts_offered(state))


@pytest.mark.parametrize("strategy", ["po", "dpll"])
def test_the_used_input_clauses_are_marked_listed_and_downloaded(strategy):
    formula = Formula([[4], [5], [-5, 1, 2], [1, -2], [3, 6], [-1, 2], [-1, -2]])
    visit = visit_at("end", formula, strategy)
    assert "used, 5 of 7: c2, c3, c4, c6 and c7" in words(analysis.analysis(visit.debugger))
    assert re.findall("●c([1-7])", words(clauses.clauses(visit.debugger))) == list("23467")
    saved = []
    visit.download = lambda name, text: saved.append(parse_formula(text))
    finish(saving.save_core(visit))
    assert len(saved[0]) == 5 and by_pysat(saved[0]) == "UNSAT"


@pytest.mark.parametrize("strategy", ["po", "dpll"])
def test_an_empty_input_clause_is_the_whole_reason(strategy):
    state = visit_at("end", Formula([[1, 2], [], [3]]), strategy).debugger
    assert words(analysis.analysis(state)).startswith("c2 is the empty clause")


def test_another_learning_scheme_is_named_wherever_the_settings_are():
    visit = Visit()
    sidebar_settings.set_learning(visit, "last-uip")
    finish(visit.compare_run())
    for text in (
        words(sidebar_settings.view(visit, with_strategy=True)),
        RecentRun(visit.debugger).entry(None)["details"],
        exporting.of_run(visit.debugger.run).subtitle,
        finish(exporting.of_comparison(visit)).subtitle,
    ):
        assert "learning from the last UIP" in text
    assert {run.settings.learning for run in visit.compare.comparison.runs} == {"last-uip"}
