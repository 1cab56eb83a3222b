import random
import re
from itertools import zip_longest

import pytest

from pocdcl import Formula, Solver
from pocdcl.debugger.exploring.history import history_of
from pocdcl.debugger.moment.notation import Ref, plain
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.jobs import finish
from pocdcl.teaching.comparing import account, bookmark, matching
from pocdcl.teaching.comparing.comparison import END, Comparison
from pocdcl.teaching.comparing.story import decision_notes, names, story
from tests.debugger.helpers import seen
from tests.formulas import example, random_3sat, varied

PAIRS = [("to", "po"), ("to", "to-phase"), ("po-most-undos", "po"), ("po", "dpll")]


def compared(name, left="to", right="po", **settings):
    return Comparison.of_strategies(example(name), Settings(**settings), (left, right))


def short_runs(pair):
    """DPLL takes thousands of conflicts on the larger kinds of formula."""
    return map(varied, (0, 1, 4, 5) if "dpll" in pair else (0, 1, 2, 3))


def stops(both):
    yield both
    while not both.finished:
        finish(both.step())
        yield both


def events_of(formula, strategy, preset="textbook"):
    solver, events = Solver(formula, strategy=strategy, preset=preset), []
    while solver.result == "UNKNOWN":
        events += [e for e in solver.step() if e["event"] not in ("depend", "choose")]
    return events


@pytest.mark.parametrize("preset", ["textbook", "glucose"])
@pytest.mark.parametrize("pair", PAIRS[:3])
@pytest.mark.slow(but=["pair0-textbook"])
def test_the_first_difference_is_where_the_traces_part(pair, preset):
    found = 0
    for formula in [*map(varied, range(20)), random_3sat(1, 40)]:
        both = Comparison.of_strategies(formula, Settings(preset=preset), pair)
        traces = zip_longest(*(events_of(formula, strategy, preset) for strategy in pair))
        first = next((events for events in traces if events[0] != events[1]), None)
        assert finish(both.to_difference()) == both.at_difference == (first is not None)
        if first:
            assert tuple(side.events[-1] for side in both.snapshots) == first
            found += 1
        finish(both.go_to(END))
        assert both.agree == (first is None)
    assert found > 1


def test_dpll_parts_at_the_first_backtrack_even_to_the_same_level():
    formula = Formula([[-1, -2, 3], [-1, -2, -3]])
    both = Comparison.of_strategies(formula, Settings(), ("to", "dpll"))
    assert finish(both.to_difference())
    assert [now.current_level for now in both.snapshots] == [1, 1]
    assert plain(story(both)).startswith("DPLL learns nothing, and goes back to L1")
    assert plain(account.learnt_clause(both.snapshots[1].previous)).endswith("decision 2 to ¬2")


def test_a_sentence_names_a_level_as_each_side_draws_it():
    both = compared("choice-matters")
    assert finish(both.to_difference())
    assert plain(story(both)) == (
        "Both go back to L8 (CDCL's L4). CDCL deletes every later level. "
        "PO-CDCL (newest) keeps L10, as nothing there depends on L8."
    )
    for piece in story(both):
        if isinstance(piece, Ref):  # A click on it selects that very level.
            assert plain(matching.match(both, piece.key).text).startswith(f"{piece.text} of")


def test_steps_are_single_literals_until_the_sides_part():
    told = [plain(story(both)) for both in stops(compared("wasted-backjump"))]
    assert told[1:4] == ["Both decide a.", "Both decide b.", "Both imply x, by c1."]
    assert told[-3].startswith("At conflict 1, both learn the same clause.")
    assert "PO-CDCL (newest) keeps L2, L3 and L4" in told[-2]


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.slow
def test_back_retraces_every_step(pair):
    for formula in [*short_runs(pair), example("first-uip" if "dpll" in pair else "phase-saving")]:
        both = Comparison.of_strategies(formula, Settings(), pair)
        way = [(both.place, plain(story(both))) for both in stops(both)]
        assert len(set(way)) == len(way)
        finish(both.step())
        for stop in reversed(way):
            assert (both.place, plain(story(both))) == stop
            finish(both.back())
        assert both.place == way[0][0]


@pytest.mark.parametrize("name", ["cdcl-wins", "pigeonhole", "true-watch"])
def test_forward_and_back_by_conflicts(name):
    both, way = compared(name), []
    while not both.finished:
        way.append([seen(side) for side in both.snapshots])
        finish(both.go_to(both.conflict + 1))
        assert both.conflict == len(way)
    while way:
        finish(both.go_to(both.conflict - 1))
        assert [seen(side) for side in both.snapshots] == way.pop()


@pytest.mark.parametrize("pair", PAIRS)
def test_the_words_count_what_the_trail_and_the_history_mark(pair):
    def number_before(mark, text):
        found = re.search(rf"(\d+) \D*\({mark}\)", text)
        return int(found[1]) if found else 0

    for formula in [
        example("wasted-backjump" if "dpll" in pair else "components"),
        *short_runs(pair),
    ]:
        for both in stops(Comparison.of_strategies(formula, Settings(), pair)):
            for run, again in zip(both.runs, both.derived_again, strict=True):
                now = run.snapshot
                if not now.event("backtrack"):
                    continue
                text, roles = plain(account.backtrack(now, again)), now.roles()
                marked = [
                    now.previous.literals_in(level for level in roles if roles[level] == role)
                    for role in ("deleted", "saved")
                ]
                row, following = [r for r in history_of(run).rows if r.number >= both.conflict][:2]
                said = [number_before(mark, text) for mark in "✕✓"]
                assert said == marked == [row.undone, row.saved]
                assert number_before("↻", text) == len(again) == following.again


def test_components_at_its_third_conflict():
    both = compared("components")
    finish(both.go_to(3))
    assert "CDCL undoes 12 literals and PO-CDCL (newest) undoes 2" in plain(story(both))
    assert "Their trails differ" in plain(story(both))
    assert "It keeps 2 literals (✓)" in plain(account.backtrack(both.snapshots[1], ()))


@pytest.mark.parametrize("pair", [("to", "po"), ("po", "to")])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("cdcl-wins", ". CDCL wins, with 1 conflict against 9, and "),
        ("components", "a tie, with 4 conflicts each. PO-CDCL (newest) makes fewer clause checks"),
        ("dense", "It is a tie"),
    ],
)
def test_the_verdict_is_as_plain_either_way(name, words, pair):
    both = compared(name, *pair)
    finish(both.go_to(END))
    assert words in plain(story(both))


def test_the_names_tell_of_phase_saving_and_differ():
    both = compared("dense", "to", "po", phase_saving=True)
    assert names(both) == ["CDCL (phase saving)", "PO-CDCL (newest, phase saving)"]
    assert len(set(names(compared("dense", "to", "to-phase", phase_saving=True)))) == 2


def test_a_choice_makes_a_difference_and_can_be_taken_back():
    both = compared("three-candidates")
    assert not finish(both.to_difference())
    finish(both.to_next_choice())
    at_choice = both.place
    finish(both.choose(1, 4))
    assert both.at_difference
    assert [now.event("backtrack")["deleted"] for now in both.snapshots] == [[7, 8], [5, 8]]
    assert plain(story(both)).endswith("goes back to L4, as you chose.")
    finish(both.go_to(END))
    assert "with your choice" in names(both)[1] and not both.agree
    finish(both.forget_choices(1))
    assert both.place == at_choice
    finish(both.go_to(END))
    assert both.agree


def test_choices_lead_where_the_solver_goes_with_them():
    for seed in range(2, 30, 4):
        rng, formula = random.Random(seed), varied(seed)
        both, solver = Comparison.of_strategies(formula, Settings(), ("po", "to")), Solver(formula)
        while finish(both.to_next_choice()) or not both.finished:
            while len(solver.candidates) < 2:
                solver.step()
            assert both.snapshots[0].candidates == solver.candidates
            level = rng.choice(solver.candidates).level
            finish(both.choose(0, level))
            solver.choose(level)
        solver.solve()
        assert seen(both.snapshots[0]) == seen(solver)


def test_a_dropped_move_leaves_both_sides_in_place():
    both = Comparison.of_strategies(random_3sat(2, 40), Settings(), ("to", "po"))
    start = both.place
    assert [both.place for _ in both.go_to(END)][-1] == start
    assert both.finished


def test_levels_match_by_their_decisions():
    both = compared("components")
    finish(both.go_to(2))
    left, right = (now.previous for now in both.snapshots)
    twins = {level.literals[0]: level.id for level in list(right.levels.values())[1:]}
    for level in list(left.levels.values())[1:]:
        twin = twins[level.literals[0]]
        for selected in (f"L{level.id}@0", f"L{twin}@1"):
            assert set(matching.lit_keys(both, selected)) == {f"L{level.id}@0", f"L{twin}@1"}
    assert any(level not in right.levels for level in left.levels)
    assert set(matching.lit_keys(both, "L2@0")) == {"L2@0"}


def test_a_level_without_a_match_says_where_its_decision_is():
    both = compared("cdcl-wins")
    finish(both.go_to(2))
    found = matching.match(both, "L2@1")
    assert found.keys == ("", "L2")
    assert "decides b, and has no match. Under CDCL, ¬b was implied" in plain(found.text)


def test_both_sides_follow_listed_decisions_and_tell_of_those_passed_over():
    both = compared("wasted-backjump", decisions=(4, -8, -2))
    finish(both.go_to(END))
    for now in both.snapshots:
        assert [level.literals[0] for level in list(now.levels.values())[1:3]] == [4, -2]
    assert list(map(plain, decision_notes(both, (4, -8, -2)))) == [
        "CDCL and PO-CDCL (newest) passed over ¬z: it was already false."
    ]


def reopened(both, **changes):
    start = Scenario(both.formula, both.settings)
    kept = bookmark.unpacked(bookmark.packed(bookmark.bookmark_of(both) | changes))
    return finish(bookmark.open_bookmark(kept, start, start))


def test_a_bookmark_returns_to_every_stop_with_its_choices():
    both = compared("choice-matters", "to-phase", "po")
    finish(both.to_next_choice())
    finish(both.choose(1, both.snapshots[1].candidates[0].level))
    finish(both.go_to(0))
    for _ in stops(both):
        again = reopened(both)
        assert (again.place, story(again)) == (both.place, story(both))
        assert again.runs[1].branch.script == both.runs[1].branch.script != ()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"version": 4}, "newer pocdcl"),
        ({"own_side": 2}, "`own_side`"),
        ({"version": None}, "`version`"),
        ({"strategies": ["to", "best"]}, "unknown strategy 'best'"),
        ({"strategies": "to"}, "`strategies`"),
        ({"choices": [[], [[3, "L4"]]]}, "`choices`"),
        ({"choices": [[], [[9, 1], [3, 1]]]}, "`choices`"),
        ({"choices": [[], [[3, 1]]]}, "cannot choose level 1"),
        ({"choices": [[], [[9999, 1]]]}, "no longer replays"),
        ({"stop": ["tick", -1]}, "`stop`"),
        ({"stop": ["tick", 9999]}, "no longer replays"),
        ({"stop": ["backtrack", 3]}, "no longer replays"),
    ],
)
def test_a_damaged_bookmark_is_refused_with_its_cause(changes, words):
    both = compared("components")
    finish(both.go_to(2))
    with pytest.raises(PocdclError, match=words):
        reopened(both, **changes)
