"""What the pages say of a lean backtrack is what it does."""

import pytest

from pocdcl import Formula
from pocdcl.debugger.moment import choice, pseudocode
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.folding import folded
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.teaching.comparing.story import story
from pocdcl.teaching.questions import choice_questions
from tests.formulas import example, varied


def choices(formula):
    engine = Engine(formula, Settings("po-lean"), search)
    while engine.run(Until(candidates=2)):
        yield Snapshot(engine.copy(), ())


def really_deleted(now, level):
    engine = now.engine.copy()
    engine.set_choice(level)
    engine.run(Until(ticks=engine.tick + 1))
    return [one for one in now.levels if one not in Snapshot(engine, ()).levels]


def test_options_questions_and_folded_groups_name_what_is_deleted():
    unrelated = 0
    for now in (now for seed in range(25) for now in choices(varied(seed))):
        deleted = {c.level: really_deleted(now, c.level) for c in now.candidates}
        for option in choice.options(now):
            level = option.candidate.level
            assert option.deletes == deleted[level] and not option.saves
            for answer in choice_questions.deleted(now, level).options:
                assert answer.correct == ("stays" not in plain(answer.reason))
            unrelated += len(set(option.deletes[:-1]) - set(choice.chains_from(now, level)))
        for group in folded(now, (), 0)[1]:
            assert not group.above
            if group.detail == "always kept":
                assert not any(set(group.levels) & set(gone) for gone in deleted.values())
    assert unrelated > 10


def test_the_reason_names_the_levels_that_go_without_depending_on_the_target():
    now = next(choices(example("three-candidates")))
    assert plain(choice.lean_reason(now, 4)) == (
        " Lean keeps only the later levels that γ needs: L6."
        " So L7 goes, though it does not depend on L4."
    )
    assert plain(choice.lean_reason(now, 6)).endswith("needs: none.")


@pytest.mark.parametrize("strategy", ["po-lean", "po-most-deps"])
def test_the_narration_and_the_listing_give_the_runs_own_rule(strategy):
    run = Run(example("three-candidates"), Settings(strategy))
    finish(run.to_conflict(1))
    listing = " ".join(line.text for line in pseudocode.listings(run.snapshot)["Search"])
    run.choose(4)
    is_lean = strategy == "po-lean"
    assert ("So L7 goes, though" in plain(narrate(run.snapshot))) == is_lean
    assert ("γ does not need" in listing, "above α" in listing) == (is_lean, not is_lean)


@pytest.mark.parametrize("pair", [("po-lean", "po-most-deps"), ("po-most-deps", "po-lean")])
def test_a_comparison_says_where_the_two_backtracks_part(pair):
    formula = Formula([[-1, -3, -4, 5], [-1, -3, -4, -5]])
    both = Comparison.of_strategies(formula, Settings(), pair)
    for side in (0, 1):
        finish(both.go_to(1, backtracked=False))
        finish(both.choose(side, 1))
    assert finish(both.to_difference())
    assert plain(story(both)).startswith("Both go back to L1. PO-CDCL (lean")
    assert "deletes L2, which the learnt clause does not need." in plain(story(both))
