"""Marks: how they are found, changed and stored."""

import json
import random
from pathlib import Path

import pytest

from pocdcl import PocdclError
from pocdcl.debugger.files import new_runs, saved_run
from pocdcl.debugger.time_travel.marks import MAX_CAPTION, MAX_MARKS
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings, strategy_names
from pocdcl.jobs import finish
from tests.formulas import random_3sat

FIXTURES = Path(__file__).parents[1] / "fixtures"
MARKED = (FIXTURES / "run-v4-marks.json").read_text(encoding="utf-8")


def marked_at(*steps):
    run = new_runs.of_example("one-good-choice", Settings())
    for step in steps:
        finish(run.jump(step))
        run.mark("clauses")
    return run


def captions(run):
    return [mark.caption for mark in run.marks]


@pytest.mark.parametrize(
    "opened",
    [
        lambda: saved_run.from_json(MARKED),
        lambda: saved_run.from_link((FIXTURES / "link-v4-marks.txt").read_text().strip()),
    ],
)
def test_version_4_opens_with_its_marks(opened):
    run = finish(opened())
    assert [(mark.step, mark.view, mark.caption) for mark in run.marks] == [
        (0, "clauses", ""),
        (13, "implications", "γ has 3 candidates: <b> & 100% $x_1$"),
        (14, "clauses", "Back to L1"),
        (14, "history", "Back to L3, on a branch that was deleted"),
    ]
    assert run.marks.index_at(run.place) == 2
    assert json.loads(saved_run.to_json(run)) == json.loads(MARKED)
    finish(run.go_to_mark(3))
    assert [act[1:] for act in run.branch.script] == [("choose", 3)]


def test_the_neighbours_follow_the_list_from_wherever_the_cursor_is():
    run = marked_at(3, 20, 8, 8)
    found = {}
    for step in (0, 3, 5, 10, 20, 25):
        finish(run.jump(step))
        found[step] = run.marks.around(run.place)
    assert found == {0: (None, 0), 3: (None, 1), 5: (0, 1), 10: (3, None), 20: (0, 2), 25: (1, 2)}
    finish(run.go_to_mark(2))
    assert run.marks.around(run.place) == (1, 3)


def test_every_change_can_be_undone():
    run = marked_at(1, 2, 3)
    for index, caption in enumerate("abc"):
        run.marks.rename(index, caption)
    run.marks.move(2, 1)
    assert (captions(run), run.marks.index_at(run.place)) == (list("acb"), 1)
    run.marks.delete(0)
    assert (captions(run), run.marks.last_change) == (list("cb"), "deleting mark 1")
    for expected in (list("acb"), list("abc"), ["a", "b", ""]):
        run.marks.undo()
        assert captions(run) == expected


def test_the_limits_are_stated():
    run = marked_at(*[0] * MAX_MARKS)
    with pytest.raises(PocdclError, match="limit is 50 marks"):
        run.mark("clauses")
    with pytest.raises(PocdclError, match="200 characters"):
        run.marks.rename(0, "x" * (MAX_CAPTION + 1))
    run.marks.rename(0, " two\nlines\x00\ud800 ")
    assert run.marks[0].caption == "two lines"


@pytest.mark.parametrize("strategy", strategy_names())
def test_marks_outlive_any_moves_and_deleted_branches(strategy):
    rng, run, marked = random.Random(1), Run(random_3sat(3, 12), Settings(strategy)), []
    for _ in range(12):
        finish(run.jump(rng.randrange(30)))
        if candidates := run.snapshot.candidates:
            run.choose(rng.choice(candidates).level)
        elif literal := run.upcoming_decision:
            finish(run.decide(-literal))
        run.mark("clauses")
        marked.append((run.snapshot.tick, run.snapshot.digest))
        for branch in [each for each in run.branches if each is not run.branch][:1]:
            run.delete_branch(branch.name)
    assert len({mark.script for mark in run.marks}) > 1
    for each in (finish(saved_run.from_link(saved_run.to_link(run))), run):
        for index, expected in enumerate(marked):
            finish(each.go_to_mark(index))
            assert (each.snapshot.tick, each.snapshot.digest) == expected
        finish(saved_run.from_json(saved_run.to_json(each)))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"tick": 5, "interventions": []}, "mark 3 is not the moment"),
        ({"tick": 10**6}, "mark 3 is not the moment"),
        ({"interventions": [[2, "choose", 1]]}, "mark 3 cannot be reached"),
        ({"caption": "x" * 201}, "`caption` is outside its limit"),
        ({"view": None}, "`view` is missing"),
    ],
)
def test_a_damaged_mark_is_refused_with_the_reason(change, reason):
    record = json.loads(MARKED)
    record["marks"][2] |= change
    with pytest.raises(PocdclError, match=reason):
        finish(saved_run.from_record(record))
