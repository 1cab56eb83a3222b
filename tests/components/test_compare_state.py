"""The comparison as part of a visit: what it follows, and what brings it back."""

import json
import re
from html import unescape
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from markupsafe import Markup

from components.pages import compare as page
from components.state import browser_storage
from components.state.run_comparison import YOURS
from components.state.visit import Visit
from components.views.compare import comparison, moves, sharing, strategies
from components.views.debugger import saving
from pocdcl import Formula
from pocdcl.debugger.files import new_runs, saved_run
from pocdcl.debugger.moment.notation import literal_ref
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError, ServerFullError
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.components.reloading import kept_by_browser, reloaded
from tests.formulas import AWKWARD_NAMES, example

FIXTURE = Path(__file__).parents[1] / "fixtures" / "comparison-link-v1.txt"


def visiting(name, strategy="po"):
    visit = Visit()
    visit.open(new_runs.of_example(name, Settings(strategy)))
    finish(visit.compare_run())
    return visit


def following(link):
    visit, parts = Visit(), dict(parse_qsl(link))
    visit.open(finish(saved_run.from_link(parts["run"])))
    finish(sharing.open_sides(visit, parts["sides"]))
    return visit


def link_of(visit):
    finish(sharing.make_link(visit))
    return visit.compare.made_link.partition("?")[2]


def text_of(visit):
    return Markup(tag("div", page.view(visit).content)).striptags()


@pytest.mark.parametrize(
    ("strategy", "sides"),
    [("po-most-deps", ("to", "po-most-deps")), ("to", ("to", "po")), ("dpll", ("dpll", "to"))],
)
def test_one_side_has_the_debuggers_strategy(strategy, sides):
    both = visiting("components", strategy).compare.comparison
    assert both.strategies == sides and both.strategies[both.own_side] == strategy


def test_the_verdict_is_on_the_run_that_the_user_made():
    visit = visiting("choice-matters")
    finish(visit.debugger.run.run_to("choice"))
    visit.debugger.run.choose(2)
    assert visit.compare is None
    finish(moves.to_end(finish(visit.compare_run())))
    for again in (visit, reloaded(visit), following(link_of(visit))):
        assert "(newest, with your choice) wins, with 2 conflicts against 9" in text_of(again)
    finish(sharing.export(visit, "both", "SVG"))
    assert "PO-CDCL, newest, with your choice" in visit.outbox[0]["text"]


def test_picks_carry_over_to_the_next_formula_but_hide_no_choice():
    visit = visiting("dense")
    finish(strategies.set_side(visit, True, "dpll"))
    visit.open(new_runs.of_example("three-candidates", Settings()))
    assert finish(visit.compare_run()).picks == ("to", "dpll")
    finish(visit.debugger.run.run_to("choice"))
    visit.debugger.run.choose(3)
    assert finish(visit.compare_run()).picks == ("to", YOURS)


def test_both_sides_follow_decisions_made_by_hand():
    visit = visiting("wasted-backjump")
    finish(visit.debugger.run.step())
    finish(visit.debugger.run.decide(-4))
    finish(moves.go_to(finish(visit.compare_run()), 1))
    for now in visit.compare.comparison.snapshots:
        assert [level.literals[0] for level in list(now.previous.levels.values())[1:3]] == [1, -4]
    for again in (reloaded(visit), following(link_of(visit))):
        assert again.compare.place == visit.compare.place
        assert again.compare.comparison.settings.decisions == (1, -4)


@pytest.mark.parametrize("pick", [YOURS, "po-most-undos"])
def test_debug_opens_the_moment_with_its_choices(pick):
    visit = with_a_choice(pick)
    finish(moves.step(visit.compare))
    shown = visit.compare.comparison.runs[1]
    finish(strategies.debug_side(visit, 1))
    assert visit.debugger.run.branch.script == shown.branch.script != ()
    assert visit.debugger.run.snapshot.digest == shown.snapshot.digest


def test_a_link_of_version_1():
    visit = following(FIXTURE.read_text().strip())
    for both in (visit.compare.comparison, reloaded(visit).compare.comparison):
        assert (both.strategies, both.conflict) == (("to-phase", "po"), 2)
        assert [len(run.branch.script) for run in both.runs] == [0, 1]
    with pytest.raises(PocdclError, match="does not unpack"):
        following(FIXTURE.read_text()[:-20])


def test_a_link_of_version_2():
    visit = following(FIXTURE.with_name("comparison-link-v2.txt").read_text().strip())
    for both in (visit.compare.comparison, reloaded(visit).compare.comparison):
        assert (both.strategies, both.own_side, both.at_difference) == (("to", "po"), 0, True)
        moves = [[act[1:] for act in run.branch.script] for run in both.runs]
        assert moves == [[("propagate", 2)], [("propagate", 2), ("choose", 2)]]


def test_a_link_is_shown_only_while_it_holds_all_that_the_page_does():
    visit = visiting("three-candidates")
    saving.make_link(visit)
    link_of(visit)
    for is_shown in (True, False, True):
        assert ("Link to this" in tag("div", saving.saving(visit.debugger))) == is_shown
        assert ("Link to this" in tag("div", sharing.sharing(visit.compare))) == is_shown
        visit.debugger.run.toggle_breakpoint("conflict", 1)


def test_what_the_first_release_kept():
    visit = visiting("components")
    finish(visit.compare.restore({"conflict": 3}, by_link=False))
    assert [now.counters.undone for now in visit.compare.comparison.snapshots] == [33, 6]


def test_names_stay_text_on_the_page_and_in_figures():
    names, visit = dict(enumerate(AWKWARD_NAMES, 1)), Visit()
    visit.open(Run(Formula(example("wasted-backjump").clauses, names=names), Settings()))
    finish(moves.go_to(finish(visit.compare_run()), 1))
    for key in ("", "v1", "L1@1", "L9@0", "c4", "c6@1", "e1-5@1"):
        visit.compare.selected = key
        html = tag("div", page.view(visit).content)
        assert "&lt;u&gt;a" in html and "<u>a" not in html
    for figure, kinds in sharing.FIGURES.items():
        for kind in kinds:
            finish(sharing.export(visit, figure, kind))
    assert len({parcel["name"] for parcel in visit.outbox}) == 8
    assert "<img" not in visit.outbox[0]["text"]


def test_a_full_server_leaves_a_button_to_try_again(monkeypatch):
    def refuse(*_):
        raise ServerFullError("The server is full")

    visit = Visit()
    monkeypatch.setattr(Run, "of", refuse)
    with pytest.raises(ServerFullError):
        finish(page.prepare(visit))
    assert text_of(visit) == "Compare this run"


def with_a_choice(pick):
    visit = visiting("three-candidates")
    finish(strategies.set_side(visit, True, pick))
    finish(moves.to_next_choice(visit.compare))
    finish(moves.choose(visit.compare, 1, 3))
    return visit


def test_a_choice_on_the_users_side_is_made_in_the_debugger_too():
    visit = with_a_choice(YOURS)
    assert visit.debugger.now.current_level == 3 and kept_by_browser(visit)["open"]["holds_work"]
    finish(moves.forget_choices(visit.compare, 1))
    assert [len(branch.script) for branch in visit.debugger.run.branches] == [0, 1]
    assert visit.debugger.run.planned_choice == 6


def test_a_choice_on_another_side_is_among_the_recent_runs_at_once():
    visit = with_a_choice("po-most-undos")
    [entry] = kept_by_browser(visit)["replaced"][1:]
    assert entry["details"].endswith("1 move of yours")
    assert entry["holds_work"] and not visit.debugger.run.branch.script
    finish(browser_storage.reopen(visit, json.dumps(entry)))
    assert (visit.debugger.run.title, visit.debugger.now.current_level) == ("three-candidates", 3)


def test_a_side_keeps_its_choices_when_the_other_changes():
    visit = with_a_choice("po-most-undos")
    finish(strategies.set_side(visit, False, "to-phase"))
    finish(moves.go_to(visit.compare, 1))
    assert [now.current_level for now in visit.compare.comparison.snapshots] == [6, 3]
    assert not visit.notice


@pytest.mark.parametrize("change", ["strategy", "formula", "preset", "decision"])
def test_the_user_is_told_where_the_choices_are_that_a_change_drops(change):
    visit = with_a_choice("po-most-undos")
    if change == "strategy":
        finish(strategies.set_side(visit, True, "po"))
    elif change == "formula":
        visit.open(new_runs.of_example("dense", Settings()))
    elif change == "preset":
        visit.open(Run(visit.debugger.run.formula, Settings(preset="glucose")))
    else:
        finish(visit.debugger.run.decide(-4))
    assert not finish(visit.compare_run()).sides_with_choices()
    assert "kept under Recent" in visit.notice
    assert sum(each["holds_work"] for each in kept_by_browser(visit)["replaced"]) == 1


def shown_link(html):
    found = re.search(r'<a href="([^"]*)"', tag("div", html))
    return found and unescape(found[1]).partition("?")[2]


def test_a_link_knows_of_a_choice_that_lies_ahead_on_the_other_side():
    visit = visiting("one-good-choice", "to")
    link_of(visit)
    for change in ("choose", "forget"):
        assert shown_link(sharing.sharing(visit.compare))
        if change == "choose":
            finish(moves.to_next_choice(visit.compare))
            finish(moves.choose(visit.compare, 1, 1))
        else:
            finish(moves.forget_choices(visit.compare, 1))
        finish(moves.go_to(visit.compare, 0))
        assert not shown_link(sharing.sharing(visit.compare))
        link_of(visit)
        reader = following(shown_link(sharing.sharing(visit.compare)))
        finish(moves.to_end(reader.compare))
        conflicts = reader.compare.comparison.snapshots[1].counters.conflicts
        assert (conflicts == 1) == (change == "choose")


def test_a_link_knows_of_any_new_part_of_a_saved_run(monkeypatch):
    visit = visiting("three-candidates")
    saving.make_link(visit)
    link_of(visit)
    describe_start = saved_run.describe_start
    monkeypatch.setattr(saved_run, "describe_start", lambda run: describe_start(run) | {"new": 1})
    assert not shown_link(saving.saving(visit.debugger))
    assert not shown_link(sharing.sharing(visit.compare))


@pytest.mark.parametrize("way", ["side", "row"])
def test_going_back_from_debug_finds_the_comparison_and_the_run_as_they_were(way):
    visit = with_a_choice(YOURS)
    own, before, own_id = visit.debugger.run, text_of(visit), visit.recent.id
    finish(strategies.debug_side(visit, 0) if way == "side" else strategies.debug(visit, "dpll"))
    assert not visit.debugger.run.settings.partial and visit.recent.id != own_id
    finish(visit.debugger.run.step())
    finish(page.prepare(visit))
    assert (visit.debugger.run, visit.recent.id, text_of(visit)) == (own, own_id, before)
    assert text_of(reloaded(visit)) == before


def test_a_choice_made_under_debug_comes_back_to_its_side():
    visit = visiting("three-candidates", "to")
    finish(moves.to_next_choice(visit.compare))
    finish(strategies.debug_side(visit, 1))
    visit.debugger.run.choose(3)
    finish(moves.step(finish(visit.compare_run())))
    assert visit.compare.picks == (YOURS, "po")
    assert [now.current_level for now in visit.compare.comparison.snapshots] == [6, 3]


def test_a_decision_made_under_debug_makes_that_run_the_users_own():
    visit = visiting("three-candidates")
    finish(strategies.debug_side(visit, 0))
    finish(visit.debugger.run.decide(-4))
    assert finish(visit.compare_run()).picks == (YOURS, "po") and "Recent" in visit.notice


@pytest.mark.parametrize("change", ["forget", "choose"])
def test_later_moves_by_hand_are_not_dropped_unannounced(change):
    visit = visiting("three-candidates")
    run = visit.debugger.run
    finish(run.run_to("choice"))
    run.choose(3)
    finish(run.run_to("decision"))
    finish(run.decide(-run.upcoming_decision))
    decision = literal_ref(run.formula, run.branch.script[-1].value).text
    compare = finish(visit.compare_run())
    finish(moves.to_next_choice(compare))
    other = compare.comparison.snapshots[1].candidates[1].level
    finish(
        moves.forget_choices(compare, 1) if change == "forget" else moves.choose(compare, 1, other)
    )
    assert f"dropped with it: deciding {decision}." in text_of(visit)
    assert compare.comparison.awaits_backtrack == (change == "forget")
    assert any(act.kind == "decide" for branch in run.branches for act in branch.script)
    finish(moves.step(compare))
    assert "dropped" not in text_of(visit)


def test_your_decisions_are_those_that_you_made():
    visit = Visit()
    visit.open(Run(Formula([[-1, -2, 20]]), Settings(decisions=(3,))))
    run = visit.debugger.run
    finish(run.jump(15))
    finish(run.decide(-19))
    finish(visit.compare_run())
    assert "decisions: 3 as listed, and ¬19 by hand. They also repeat" in text_of(visit)


def test_all_strategies_has_a_row_for_a_side_with_choices():
    visit = visiting("one-good-choice", "to")
    finish(moves.to_next_choice(visit.compare))
    finish(moves.choose(visit.compare, 1, 1))
    finish(comparison.show(visit.compare, "all strategies"))
    first_row = tag("div", strategies.all_strategies(visit.compare)).split("</tr>")[1]
    assert "PO-CDCL, newest, with your choice" in first_row and "best" in first_row
    finish(strategies.debug(visit, "Second"))
    assert visit.debugger.run.branch.script


def test_a_score_can_be_compared_and_linked():
    visit = visiting("choice-matters", "min(size)")
    finish(strategies.set_side(visit, False, "max(parents)"))
    finish(comparison.show(visit.compare, "all strategies"))
    assert "min(size)" in text_of(visit) and "max(parents)" in text_of(visit)
    assert following(link_of(visit)).compare.picks == ("max(parents)", YOURS)
