"""A unit clause that the user picks is a move like any other: undone, saved, linked, compared."""

import random

import pytest

from components.state.run_comparison import YOURS
from components.state.visit import Visit
from pocdcl import IllegalMoveError, parse_formula
from pocdcl.debugger.exploring.branch_names import branch_names
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.waiting_clauses import waiting_clauses
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.comparing import story
from tests.components.test_compare_state import following, link_of, text_of
from tests.formulas import varied

TWO_WAYS = parse_formula("(¬a∨p)(¬p∨r)(¬p∨¬r)(¬a∨¬r)")
A, P = 1, 2


def students_run(strategy="to"):
    """It takes the first unit or false clause each time, and stands at its conflict."""
    run = Run(TWO_WAYS, Settings(strategy))
    finish(run.step())
    for clause in (1, 2, 3):
        finish(run.propagate(clause))
    finish(run.step())
    return run


def comparing(run):
    visit = Visit()
    visit.open(run)
    finish(visit.compare_run())
    return visit


def test_a_pick_begins_a_branch_and_the_solvers_own_clause_does_not():
    run = students_run()
    assert run.snapshot.learnt == [-P]
    assert [act[1:] for act in run.branch.script] == [("propagate", 2)]
    finish(run.jump(2))
    finish(run.propagate(4))
    finish(run.run_to("conflict"))
    assert run.snapshot.learnt == [-A]
    assert [branch.script for branch in run.branches][1:] == [()]
    assert list(branch_names(run.snapshot, run.branches).values()) == [
        "c1 at step 2, c2 at step 3, c3 at step 4",
        "c1 at step 2, c4 at step 3",
    ]


def test_a_clause_that_is_neither_unit_nor_false_is_refused():
    run = Run(TWO_WAYS, Settings())
    finish(run.step())
    with pytest.raises(IllegalMoveError, match="neither unit nor false"):
        finish(run.propagate(2))
    assert (run.snapshot.step, run.branch.script) == (1, ())


def test_another_strategy_takes_the_same_clauses():
    visit = comparing(students_run())
    both = visit.compare.comparison
    finish(both.to_next_conflict())
    assert both.agree and [now.learnt for now in both.snapshots] == [[-P], [-P]]
    assert "Both sides take c2 where you did." in text_of(visit)


def test_beside_its_own_strategy_a_pick_is_the_first_difference():
    visit = comparing(students_run())
    both = finish(visit.compare_sides((YOURS, "to"))).comparison
    assert finish(both.to_difference())
    assert plain(story.story(both)).startswith("CDCL (with your unit clauses) takes c2 next")
    finish(both.step())
    assert [now.learnt for now in both.snapshots] == [[-P], [-A]]
    finish(both.back())
    assert both.at_difference
    finish(both.back())
    assert both.agree and [now.step for now in both.snapshots] == [2, 2]


@pytest.mark.parametrize("strategy", ["to", "po", "po-lean", "dpll"])
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.slow(but=["1-po"])
def test_random_picks_survive_a_link_and_a_comparison(strategy, seed):
    rng, run = random.Random(seed), Run(varied(seed), Settings(strategy))
    while run.snapshot.result == "UNKNOWN" and run.snapshot.counters.conflicts < 4:
        if waiting := list(waiting_clauses(run.snapshot.engine.state)):
            finish(run.propagate(clause := rng.choice(waiting)))
            event = run.snapshot.event("imply") or run.snapshot.event("conflict")
            assert event.get("reason", event.get("clause")) == clause
        else:
            finish(run.step())
    assert run.branch.script
    again = finish(saved_run.from_link(saved_run.to_link(run)))
    assert (again.scenario, again.snapshot.digest) == (run.scenario, run.snapshot.digest)

    visit = comparing(run)
    both = visit.compare.comparison
    while both.agree and not both.finished:
        left, right = (readout.trail_literals(now.engine.state) for now in both.snapshots)
        assert left == right
        finish(both.step())
    assert "as you picked" not in plain(story.story(both))
    finish(both.go_to(4))
    linked = following(link_of(visit)).compare.comparison
    assert [run.scenario for run in linked.runs] == [run.scenario for run in both.runs]
