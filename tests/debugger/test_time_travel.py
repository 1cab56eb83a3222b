"""However a moment is reached, it is the one that a plain solver steps to."""

import json
import random

import pytest

from pocdcl import PRESETS, IllegalMoveError, Solver
from pocdcl.debugger.files import downloads, saved_run
from pocdcl.debugger.time_travel import checkpoints
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import moments, run_of, seen
from tests.formulas import pigeonhole, varied


def stepped(run, moves, steps):
    """A new Solver, stepped so far with the user's moves, which are keyed by the step they make."""
    solver = Solver(run.formula, strategy=run.settings.strategy, preset=run.settings.preset)
    events = []
    for step in range(1, steps + 1):
        kind, *value = moves.get(step, ["step"])
        events += getattr(solver, kind)(*value)
    return solver, events


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("seed", [2, 6, 7, 10, 11, 14])
@pytest.mark.slow(but=["2-textbook"])
def test_jumps_branches_and_reloads_equal_stepping(seed, preset, monkeypatch):
    monkeypatch.setattr(checkpoints, "MAX_COUNT", 5)
    rng, run = random.Random(seed), Run(varied(seed), Settings("po", preset))
    moves = {"1": {}}
    for _ in range(70):
        now, before = run.snapshot, moves[run.branch.name]
        move, roll = None, rng.random()
        if now.candidates and roll < 0.7:
            move = "choose", rng.choice(now.candidates).level
            run.choose(move[1])
        elif run.upcoming_decision and roll < 0.3:
            free = [v for v in range(1, run.formula.variables + 1) if not now.value(v)]
            move = "decide", rng.choice(free) * rng.choice((1, -1))
            finish(run.decide(move[1]))
        elif roll > 0.9:
            run = finish(saved_run.from_json(saved_run.to_json(run)))
        else:
            jumps = [run.jump(rng.randint(0, now.step + 20)), run.back(), run.run_to("choice")]
            finish(rng.choice([*jumps, run.switch(rng.choice(run.branches).name)]))
        if move:
            past = {step: made for step, made in before.items() if step <= now.step}
            moves[run.branch.name] = past | {now.step + 1: move}
        if "+" not in run.snapshot.position:
            solver, events = stepped(run, moves[run.branch.name], run.snapshot.step)
            assert seen(run.snapshot) == seen(solver)
    finish(run.jump(run.snapshot.step))
    events = stepped(run, moves[run.branch.name], run.snapshot.step)[1]
    trace = [json.loads(line) for line in finish(downloads.trace(run)).splitlines()]
    assert trace[1 : len(events) + 1] == events
    assert len(run.branches) > 1


@pytest.mark.parametrize("grain", ["ticks", "steps", "phases"])
@pytest.mark.slow
def test_back_retraces_each_grain(grain):
    run = run_of("choice-matters")
    way = [(now.tick, now.digest, now.events) for now in moments(run, grain)]
    for expected in reversed(way[:-1]):
        finish(run.back(grain))
        assert (run.snapshot.tick, run.snapshot.digest, run.snapshot.events) == expected


@pytest.mark.slow
def test_a_long_run_keeps_its_checkpoints_within_their_budget(compiled, monkeypatch):
    monkeypatch.setattr(checkpoints, "MAX_BYTES", 3_000_000)
    run = Run(pigeonhole(9), Settings("po", "glucose"))
    for conflict in (9000, 2500, 6000, 1):
        finish(run.to_conflict(conflict, ticks_after=2))
        solver = Solver(run.formula, preset="glucose")
        solver.solve(max_conflicts=conflict)
        assert seen(run.snapshot) == seen(solver)
        assert run.timeline.checkpoints.size <= 3_000_000


def test_the_same_choice_again_returns_to_its_branch():
    run = run_of("three-candidates")
    finish(run.run_to("choice"))
    for level in (3, 4, 3, 6, 4):
        run.choose(level)
        finish(run.back())
    assert [branch.name for branch in run.branches] == ["1", "2", "3"]
    assert (run.branch.name, run.planned_choice) == ("2", 4)


def test_an_illegal_move_changes_nothing():
    run = run_of("three-candidates")
    finish(run.run_to("choice"))
    before = saved_run.to_json(run)
    with pytest.raises(IllegalMoveError, match="3, 4, 6"):
        run.choose(1)
    with pytest.raises(IllegalMoveError, match="3, 4, 6"):
        finish(run.decide(2))
    assert saved_run.to_json(run) == before


def test_a_dropped_run_stops_at_a_whole_step():
    run = Run(pigeonhole(11), Settings())
    job = run.run_to("end")
    next(job)
    assert run.snapshot.tick == 0
    finish(run.stop())
    assert run.snapshot.step > 0 and "+" not in run.snapshot.position


@pytest.mark.parametrize(
    ("kind", "value", "stops"),
    [
        ("literal", -8, [18]),
        ("variable", 8, [13, 18]),
        ("clause", 7, [15, 22]),
        ("conflict", 1, [16]),
        ("candidates", 3, [16]),
        ("candidates", 4, []),
    ],
)
def test_breakpoints(kind, value, stops):
    run, paused = run_of("three-candidates"), []
    run.toggle_breakpoint(kind, value)
    while finish(run.run_to("end")) or run.snapshot.result == "UNKNOWN":
        assert run.breakpoints_hit == [(kind, value)]
        paused.append(run.snapshot.step)
    assert paused == stops


def test_a_choice_repeats_no_later_move_and_step_repeats_all():
    run = Run(varied(2), Settings())
    for _ in range(2):
        finish(run.run_to("choice"))
        run.choose(run.snapshot.candidates[0].level)
    first, second = run.branch.script
    finish(run.jump(first.tick, "ticks"))
    finish(run.step())
    assert run.branch.script == (first, second)
    finish(run.back())
    run.choose(first.value)
    assert run.branch.script == (first,)
    assert (first, second) in [branch.script for branch in run.branches]


def test_who_is_said_to_choose_makes_the_next_step():
    run = run_of("three-candidates")
    finish(run.run_to("choice"))
    run.choose(3)
    run.hand_over("po")
    finish(run.back())
    assert (run.chosen_by_hand, run.planned_choice) == (3, 3)
    run.hand_over("po")
    finish(run.step())
    assert (run.heuristic, run.snapshot.current_level) == ("po", 6)


def test_a_deleted_branch_can_be_restored():
    run = run_of("three-candidates")
    finish(run.run_to("choice"))
    for level in (3, 4, 6):
        run.choose(level)
        finish(run.back())
    before = saved_run.to_json(run)
    run.delete_branch("1")
    assert [branch.name for branch in run.branches] == ["2", "3"]
    run.restore_branch("1")
    assert saved_run.to_json(run) == before
