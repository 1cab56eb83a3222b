from itertools import zip_longest

import pytest

from pocdcl import Solver
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.timeline import finish
from pocdcl.engine.settings import Settings
from pocdcl.teaching.comparing.comparison import END, Comparison
from pocdcl.teaching.comparing.verdict import verdict
from pocdcl.teaching.questions import choice_questions
from tests.debugger.helpers import conflicts, seen
from tests.formulas import example, varied


def events_of(formula, strategy):
    solver, events = Solver(formula, strategy=strategy), []
    while solver.result == "UNKNOWN":
        events += [e for e in solver.step() if e["event"] not in ("depend", "choose")]
    return events


@pytest.mark.parametrize("pair", [("to", "po"), ("to", "to-phase"), ("po-most-undos", "po")])
def test_the_first_difference_is_where_the_traces_part(pair):
    found = 0
    for formula in map(varied, range(24)):
        both = Comparison(formula, Settings(), pair)
        traces = zip_longest(*(events_of(formula, strategy) for strategy in pair))
        first = next((events for events in traces if events[0] != events[1]), None)
        assert finish(both.to_difference()) == (first is not None)
        if first:
            assert tuple(side.events[-1] for side in both.snapshots) == first
            found += 1
    assert found > 2


@pytest.mark.parametrize("name", ["cdcl-wins", "pigeonhole", "true-watch"])
def test_forward_and_back_by_conflicts(name):
    both, way = Comparison(example(name), Settings(), ("to", "po")), []
    while not both.finished:
        way.append([seen(side) for side in both.snapshots])
        finish(both.go_to(both.conflict + 1))
        assert both.conflict == len(way)
    while way:
        finish(both.go_to(both.conflict - 1))
        assert [seen(side) for side in both.snapshots] == way.pop()


def test_what_was_destroyed_kept_and_derived_again():
    both = Comparison(example("wasted-backjump"), Settings(), ("to", "po"))
    finish(both.go_to(1))
    cdcl, partial = both.losses
    assert (cdcl.destroyed, partial.destroyed) == ([2, 6, 3, 7, 4, 8, 5, 9], [5, 9])
    assert (cdcl.kept_by_other, partial.kept_by_other) == ([2, 6, 3, 7, 4, 8], [])
    assert (cdcl.derived_again, partial.derived_again) == ([2, 6, 3, 7, 4, 8, 9], [9])


@pytest.mark.parametrize("pair", [("to", "po"), ("po", "to")])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("cdcl-wins", ". CDCL (to) wins."),
        ("components", ". PO-CDCL (po) wins."),
        ("dense", "It is a tie."),
    ],
)
def test_the_verdict_is_as_plain_either_way(name, words, pair):
    both = Comparison(example(name), Settings(), pair)
    finish(both.go_to(END))
    assert words in verdict(*both.snapshots)
    left, right = (now.counters.clause_checks for now in both.snapshots)
    assert verdict(*both.snapshots).endswith(f"Clause checks: {left} and {right}.")


@pytest.mark.parametrize("strategy", ["to", "po-most-deps"])
def test_the_quiz_agrees_with_the_next_step(strategy):
    for run in conflicts(range(14), strategy):
        asked = choice_questions.at_conflict(run.snapshot, run.heuristic, run.planned_choice)
        choose, backtrack = finish(run.peek("steps")).events
        truth = {
            "candidates": [candidate["level"] for candidate in choose["candidates"]],
            "pick": [choose["level"]],
            "deleted": backtrack["deleted"],
        }
        for question in asked:
            offered = {option.label for option in question.options}
            assert set(question.solution) == offered & {f"L{n}" for n in truth[question.kind]}
            assert question.solution and not question.mistakes(question.solution)
            assert all(option.label in plain(option.reason) for option in question.options)
