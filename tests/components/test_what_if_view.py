"""The table of a choice with its What if column, and the runs that Why shows."""

import re
from collections import Counter

import pytest

from components.views.compare.side import side
from components.views.debugger import candidates, what_if, why
from pocdcl.debugger.exploring.better import is_better
from pocdcl.generators import generate
from pocdcl.jobs import finish
from pocdcl.teaching.comparing.story import titles
from tests.components.replaying import replayed
from tests.components.test_analysis import visit_at, words
from tests.formulas import example


def rows(state):
    found = re.findall(r"<tr.*?</tr>", candidates.choice_panel(state))
    return [[words_of(cell) for cell in re.findall(r"<t[dh][ >].*?</t[dh]>", row)] for row in found]


def words_of(html):
    return re.sub(r"<[^>]*>", "", html)


def test_the_table_says_what_each_candidate_and_cdcl_would_do():
    state = visit_at("choice", example("one-good-choice")).debugger
    assert [row[4] for row in rows(state)] == ["Conflicts in all", "?", "?", "?", ""]
    finish(what_if.try_each(state))
    assert [row[:5] for row in rows(state)[1:]] == [
        ["L1", "L2, L6", "6 most", "2", "1bestWhy"],
        ["L3", "L5, L6", "5", "2", "4.7 (4–5)Why"],
        ["L4 newest", "L6", "3 fewest", "2", "4Why"],
        ["CDCL: L4", "L5, L6", "5", "", ""],
    ]


def test_a_heuristic_that_is_not_the_papers_is_marked_only_while_it_chooses():
    state = visit_at("choice", example("one-good-choice")).debugger
    assert "random" not in str(rows(state))
    state.run.hand_over("po-random")
    [marked] = [row[0] for row in rows(state) if "random" in row[0]]
    assert marked.startswith(f"L{state.run.planned_choice} ")


def test_while_it_works_it_names_no_best_and_counts_runs_as_its_progress_does():
    state = visit_at("choice", example("choice-matters")).debugger
    for progress in what_if.try_each(state):
        said = words(candidates.choice_panel(state))
        if progress == "L4, run 5 of 32":
            break
    assert "With 4 of 32 runs done, it is too soon" in said and "Why" not in said


def test_asked_after_a_choice_it_goes_back_there():
    state = visit_at("end", example("one-good-choice")).debugger
    finish(what_if.try_each(state))
    assert state.now.counters.multi_candidate_conflicts and len(state.now.candidates) > 1
    assert state.tried.at_cursor(state.run).found.conflict == state.now.counters.conflicts


@pytest.mark.parametrize(("strategy", "name"), [("po", "PO-CDCL"), ("po-lean", "Lean PO-CDCL")])
def test_why_names_the_rule_that_its_sides_backtrack_by(strategy, name):
    state = visit_at("choice", example("choice-matters"), strategy).debugger
    finish(what_if.try_each(state))
    finish(why.open_why(state, 2))
    assert titles(state.moment.why.sides.comparison) == [f"{name} with L2", f"{name} with L4"]


def test_an_unfinished_side_shows_no_totals_beside_a_finished_one():
    state = visit_at("choice", example("one-good-choice")).debugger
    finish(what_if.try_each(state))
    finish(why.open_why(state, 1))
    ended, running = (words(side(state.moment.why.sides, index)) for index in (0, 1))
    assert "In all" in ended and "clause checks" in ended
    assert "Still running, after 2 conflicts." in running and "clause checks" not in running


def test_it_says_so_if_the_heuristics_runs_go_against_the_verdict():
    state = visit_at("choice", generate("random", 52, variables=20)).debugger
    finish(what_if.try_each(state))
    said = words(candidates.choice_panel(state))
    assert "L1 is best" in said and "L3 happens to do better" in said


def test_the_runs_that_why_shows_bear_out_the_verdict():
    seen = Counter()
    for seed in (52, 117, *range(40)):
        strategy = ("po", "po-most-undos", "po-lean")[seed % 3 if seed < 40 else 0]
        state = visit_at("choice", generate("random", seed, variables=20), strategy).debugger
        if len(state.now.candidates) < 2:
            continue
        finish(what_if.try_each(state))
        found = state.tried.at_cursor(state.run).found
        by_level = {row.level: row for row in found.rows}
        for level, own in by_level.items():
            finish(why.open_why(state, level))
            shown = state.moment.why
            rival, runs = by_level[shown.levels[1]], shown.sides.comparison.runs
            mine, theirs = (replayed(run.scenario).totals[0] for run in runs)
            assert (mine, theirs) in {
                (own.conflicts, rival.conflicts),
                *zip(own.spread, rival.spread, strict=True),
            }
            if level in found.best:
                assert mine < theirs and "is better than" in shown.verdict
                seen["against the heuristic"] += own.conflicts >= rival.conflicts
            elif is_better(rival.cost, own.cost):
                assert mine > theirs and "is worse than" in shown.verdict
            else:
                assert not found.best and "is better than" not in shown.verdict
                seen["open"] += 1
            assert mine == theirs or "Still, they" not in str(shown.reason)
    assert seen["against the heuristic"] and seen["open"]
