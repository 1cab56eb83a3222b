"""A score on every page, and in everything that is stored."""

import json
from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest

from components.pages import experiments
from components.state import browser_storage
from components.state.visit import Visit
from components.views import notices
from components.views.compare import sharing, strategies
from components.views.debugger import chooser
from components.views.debugger.candidates import choice_panel
from components.views.experiments import set_up
from components.views.shared import exporting
from pocdcl import Formula, PocdclError, Solver
from pocdcl.cli.main import main
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine import settings
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.comparing import bookmark
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import parse_lesson
from tests.components.reloading import reloaded
from tests.formulas import example

FIXTURES = Path(__file__).parents[1] / "fixtures"


def at_the_choice(strategy="po", formula=None):
    visit = Visit()
    visit.open(Run(formula or example("three-candidates"), Settings(strategy), "mine"))
    finish(visit.debugger.run.run_to("choice"))
    return visit


def column(visit, heading):
    table = fromstring(choice_panel(visit.debugger)).find(".//table")
    place = ["".join(cell.itertext()) for cell in table.find("thead/tr")].index(heading)
    return ["".join(row[place].itertext()) for row in table.find("tbody")]


def test_the_table_shows_the_measures_the_score_and_the_pick():
    visit = at_the_choice()
    chooser.hand_over_to_rule(visit.debugger, "max(2*parents-size)")
    assert (column(visit, "Parents"), column(visit, "Size")) == (["1", "0", "0"], ["2", "1", "1"])
    assert column(visit, "Score") == ["0 highest", "−1", "−1"]
    assert visit.debugger.run.planned_choice == 3
    chooser.hand_over_to_rule(visit.debugger, "min(size)")
    assert column(visit, "Score") == ["2", "1", "1 lowest (tie)"]
    assert visit.debugger.run.planned_choice == 6


def test_the_pick_is_in_a_table_that_cannot_list_every_candidate():
    many, middle = range(1, 81), 7
    negated = [-variable for variable in many]
    formula = Formula([[*negated, -81, 82], [*negated, -81, -82], [-middle, 83]])
    visit = at_the_choice(formula=formula)
    assert f"L{middle}" not in column(visit, "Level")
    chooser.hand_over_to_rule(visit.debugger, "max(size)")
    assert column(visit, "Level")[column(visit, "Score").index("2 highest")] == f"L{middle}"


def test_a_mistake_changes_nothing():
    visit = at_the_choice()
    with pytest.raises(PocdclError, match="column 5: expected a measure, not '<'"):
        chooser.hand_over_to_rule(visit.debugger, "min(<b>)")
    assert (visit.debugger.run.branch.script, visit.preferences.scores) == ((), ())


def test_a_rule_before_the_first_step_becomes_the_strategy():
    visit = Visit()
    chooser.start_with(visit, "own-rule")
    chooser.start_with_rule(visit, "MIN(size)")
    assert visit.debugger.run.settings.strategy == "min(size)"
    assert 'value="min(size)"' in chooser.own_rule(visit.debugger)


@pytest.mark.parametrize("strategy", ["po", "po-lean", "max(saved)"])
def test_a_run_that_a_score_took_over_is_saved_linked_and_reloaded(strategy):
    visit = at_the_choice(strategy, example("choice-matters"))
    run = visit.debugger.run
    chooser.hand_over_to_rule(visit.debugger, "min(level)")
    finish(run.run_to("end"))
    for again in (
        finish(saved_run.from_json(saved_run.to_json(run))),
        finish(saved_run.from_link(saved_run.to_link(run))),
        reloaded(visit).debugger.run,
    ):
        assert (again.settings.strategy, again.heuristic) == (strategy, "min(level)")
        assert again.snapshot.digest == run.snapshot.digest


@pytest.mark.parametrize("score", ["min(sise)", "min( level )", ["min(level)"]])
def test_a_saved_run_with_a_bad_score_is_refused(score):
    text = (FIXTURES / "run-v4-score.json").read_text(encoding="utf-8")
    with pytest.raises(PocdclError, match="intervention 1 has a wrong tick or value"):
        finish(saved_run.from_json(text.replace('"min(level)"', json.dumps(score))))


def test_the_fixtures_with_scores_open():
    run = finish(saved_run.from_json((FIXTURES / "run-v4-score.json").read_bytes()))
    assert (run.settings.strategy, run.heuristic) == ("max(saved)", "min(level)")
    visit, kept = Visit(), json.loads((FIXTURES / "browser-v4-scores.json").read_bytes())
    record = json.dumps(kept["sessionStorage"]["pocdcl-visit"])
    finish(browser_storage.restore(visit, record, False))
    assert visit.preferences.scores == ("min(level)", "max(parents)", "min(size)")
    assert visit.compare.picks == ("max(parents)", "yours")
    assert visit.experiments.set_up.strategies[-1] == "min(size)"


def test_a_score_typed_on_compare_runs_as_a_solver_does_and_travels_in_a_link():
    visit, other = at_the_choice(formula=example("choice-matters")), Visit()
    finish(strategies.set_rule(visit, False, "max( undos - size )"))
    finish(strategies.run_missing(visit.compare))
    solver = Solver(example("choice-matters"), strategy="max(undos - size)")
    solver.solve()
    outcome = visit.compare.outcomes[visit.compare.starts["max(undos - size)"]]
    assert outcome.totals.clause_checks == solver.statistics.clause_checks
    other.open(finish(saved_run.from_link(saved_run.to_link(visit.debugger.run))))
    sides = bookmark.packed(bookmark.bookmark_of(visit.compare.comparison))
    finish(sharing.open_sides(other, sides))
    assert other.compare.picks == reloaded(visit).compare.picks == ("max(undos - size)", "yours")


def test_a_score_typed_anywhere_is_offered_everywhere():
    visit = at_the_choice()
    set_up.add_rule(visit, "max(position)")
    set_up.set_strategy(visit.experiments, "max(position)", False)
    visit = reloaded(visit)
    assert "max(position)" in chooser.chooser(visit.debugger)
    assert "max(position)" in finish(visit.compare_run()).starts
    assert "PO-CDCL, max(position)" in experiments.view(visit).content


def test_an_experiment_takes_no_more_strategies_than_its_results_may_hold():
    visit = Visit()
    with pytest.raises(PocdclError, match="at most 24 strategies"):
        for weight in range(30):
            set_up.add_rule(visit, f"max({weight}*size - undos)")
    assert len(reloaded(visit).experiments.set_up.strategies) == 24


def test_a_comparison_of_scores_is_exported():
    run = at_the_choice("min(size)").debugger.run
    export = finish(exporting.of_run_against(run, "max(saved)"))
    assert export.subtitle.startswith("PO-CDCL, min(size) against PO-CDCL, max(saved)")


@pytest.mark.parametrize("flag", ["--strategy", "--against"])
def test_export_places_a_mistake_in_a_score(flag, tmp_path, capsys):
    assert main(["export", "dense", "--out", str(tmp_path / "page.html"), flag, "min(x)"]) == 1
    assert "the score 'min(x)', column 5" in capsys.readouterr().err


def test_a_lesson_compares_a_score_and_quotes_its_totals():
    lesson = parse_lesson(
        b'version = 4\ntitle = "Mine"\n[[page]]\nexample = "choice-matters"\ndo = ["end"]\n'
        b'against = "max(2*parents - size)"\ntext = "{max(2*parents - size).conflicts}"'
    )
    solver = Solver(example("choice-matters"), strategy="max(2*parents - size)")
    solver.solve()
    assert plain(finish(page_setup.set_up(lesson, 0)).text) == str(solver.statistics.conflicts)


def test_the_page_tells_of_an_edit_to_a_loaded_heuristic(tmp_path):
    file, visit = tmp_path / "mine.py", Visit()
    file.write_text("def pick(candidates):\n    return candidates[0].level\n")
    name = own_heuristics.load(f"{file}:pick")
    try:
        assert notices.notices(visit) is None
        file.write_text("def pick(candidates):\n    return candidates[-1].level\n")
        assert "mine.py has changed" in notices.notices(visit)
        notices.dismiss_files(visit)
        assert notices.notices(visit) is None
    finally:
        del settings.OWN_HEURISTICS[name], own_heuristics.LOADED_FILES[name]
