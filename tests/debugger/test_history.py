import re

import pytest

from components.views.debugger.controls import jump
from components.views.shared.history import history
from pocdcl import Formula, Solver
from pocdcl.debugger.exploring import history as model
from pocdcl.debugger.exploring.history import history_of
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.comparing.comparison import Comparison
from tests.debugger.helpers import moments, run_of
from tests.formulas import AWKWARD_NAMES, example, random_3sat, varied


def rows_by_trace(formula, strategy, preset):
    """Each conflict's (level, fate, rebuilt, literals, again), folded from the trace alone."""
    solver, trail, undone, rows = Solver(formula, strategy=strategy, preset=preset), {0: []}, [], []

    def add_row(fates):
        row = []
        for level, literals in trail.items():
            again = [literal for literal in literals if literal in undone]
            rebuilt = level > 0 and literals[0] in undone
            if literals or level in fates:
                row.append((level, fates.get(level, "plain"), rebuilt, len(literals), len(again)))
        rows.append(row)

    while solver.result == "UNKNOWN":
        for event in solver.step():
            kind, order = event["event"], list(trail)
            if kind in ("decide", "imply"):
                trail.setdefault(event["level"], []).append(event["literal"])
            elif kind == "restart":
                trail = {0: trail[0]}
            elif kind == "analyze":
                false = {-literal for literal in event["literals"]}
                backjump = max(
                    (i for i, n in enumerate(order[:-1]) if false & {*trail[n]}), default=0
                )
            elif kind == "backtrack":
                fates = dict.fromkeys(order[backjump + 1 :], "saved")
                fates |= dict.fromkeys(event["deleted"], "deleted")
                add_row(fates | {event["level"]: "current", order[-1]: "conflict"})
                undone = [literal for level in event["deleted"] for literal in trail.pop(level)]
                trail[event["level"]] = trail.pop(event["level"])
    add_row({0: "conflict"} if solver.result == "UNSAT" else {})
    return rows


def plainly(row):
    return [(b.level, b.fate, b.rebuilt, b.literals, b.again) for b in row.blocks]


@pytest.mark.parametrize(
    ("strategy", "preset"), [("to", "textbook"), ("po-most-undos", "textbook"), ("po", "glucose")]
)
def test_rows_agree_with_the_trace(strategy, preset, monkeypatch):
    monkeypatch.setattr(model, "MAX_LEVELS", 99)
    fates = set()
    for formula in [*map(varied, range(16)), random_3sat(3, 45)]:
        expected = rows_by_trace(formula, strategy, preset)
        run = Run(formula, Settings(strategy, preset))
        for number in (len(expected) // 2, 0, len(expected), 1):
            finish(run.to_conflict(number, ticks_after=1))
            found = history_of(run)
            assert found.done == found.latest == number
            last = min(len(expected), max(number + 3, 5))
            assert found.rows[-1].number == last
            assert list(map(plainly, found.rows)) == expected[found.rows[0].number - 1 : last]
            fates |= {block.fate for row in found.rows for block in row.blocks}
    assert ("saved" in fates) == (strategy != "to")


@pytest.mark.parametrize(
    ("strategy", "totals"), [("to", [(8, 0, 0), (0, 0, 7)]), ("po", [(2, 6, 0), (0, 0, 1)])]
)
def test_the_wasted_backjump(strategy, totals):
    rows = history_of(run_of("wasted-backjump", strategy)).rows
    assert [(row.undone, row.saved, row.again) for row in rows] == totals


def test_a_choice_by_hand_changes_the_rows():
    run = run_of("three-candidates")
    finish(run.run_to("choice"))
    assert not history_of(run, ahead=False).rows
    for level, deleted, saved in [(6, [7], []), (3, [], [7]), (4, [5], [7]), (6, [7], [])]:
        run.choose(level)
        blocks = history_of(run).rows[0].blocks
        assert [b.level for b in blocks if b.fate == "current"] == [level]
        assert [b.level for b in blocks if b.fate == "deleted"] == deleted
        assert [b.level for b in blocks if b.fate == "saved"] == saved
        finish(run.back())


def test_it_depends_on_the_cursor_alone_and_leaves_the_run_as_it_was():
    fresh, explored = run_of("pigeonhole"), run_of("pigeonhole")
    finish(explored.run_to("end"))
    history_of(explored)
    for now in moments(fresh):
        finish(explored.jump(now.step))
        assert history(fresh, jump) == history(explored, jump)
        assert fresh.branch.horizon.ticks == now.tick


def test_steps_between_conflicts_replay_nothing(monkeypatch):
    replays, replay = [], model._replay
    monkeypatch.setattr(model, "_replay", lambda *given: replays.append(1) or replay(*given))
    run = run_of("pigeonhole")
    for _ in moments(run):
        history_of(run)
    assert 0 < len(replays) <= run.snapshot.counters.conflicts < run.snapshot.step / 5


def test_a_long_trail_is_grouped_and_says_so():
    clauses = [[-1, -40, 41], [-1, -40, -41]]
    run = Run(Formula(clauses), Settings("po"))
    row = history_of(run).rows[0]
    assert [(b.fate, b.levels) for b in row.blocks] == [
        ("current", 1),
        ("saved", 38),
        ("conflict", 1),
    ]
    assert "grouped by fate" in history(run, jump)
    assert "grouped by fate" not in history(run_of("components"), jump)


def test_names_stay_text():
    formula = example("wasted-backjump")
    named = Formula(formula.clauses, names=dict(enumerate(AWKWARD_NAMES, 1)))
    html = history(Run(named, Settings()), jump)
    assert "&lt;u&gt;a" in html and "<u>" not in html


def test_dpll_marks_the_decisions_that_the_trace_calls_flipped():
    formula = example("pigeonhole")
    solver, flipped = Solver(formula, strategy="dpll"), set()
    while solver.result == "UNKNOWN":
        flipped |= {event["level"] for event in solver.step() if event.get("flipped")}
    run = Run(formula, Settings("dpll"))
    finish(run.to_conflict(solver.statistics.conflicts))
    marked = {block.level for row in history_of(run).rows for block in row.blocks if block.flipped}
    assert marked == flipped != set()
    assert history(run, jump).count("data-flipped") >= len(flipped)
    assert "flipped" not in history(Run(formula, Settings("to")), jump)


def test_the_columns_are_all_about_the_rows_own_backtrack():
    both = Comparison.of_strategies(example("components"), Settings(), ("to", "po"))
    for number in (1, 2, 3, 4):
        finish(both.go_to(number))
        [again] = re.findall(
            rf'Conflict {number}: [^"]* (\d+) derived again', history(both.runs[0], jump)
        )
        assert int(again) == len(both.derived_again[0]) > 0
