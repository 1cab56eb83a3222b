"""DPLL against a recursive one that shares no code with the engine."""

import pytest

from pocdcl import PRESETS, Formula, IllegalMoveError, Solver
from pocdcl.debugger.moment import invariants, pseudocode
from pocdcl.debugger.moment.narration import explain_literal, narrate
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving import readout, records
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.engine.test_backends import events_of
from tests.formulas import by_pysat, pigeonhole, varied

# 1 plays no part, so DPLL refutes 2 and 3 twice over.
THRASHING = Formula([[2, 3], [2, -3], [-2, 3], [-2, -3]], variables=3)


def propagated(clauses, true):
    """The literals that follow by unit propagation, or None at a conflict."""
    while True:
        open_clauses = [
            {x for x in clause if -x not in true} for clause in clauses if not true & set(clause)
        ]
        if set() in open_clauses:
            return None
        unit = next((clause for clause in open_clauses if len(clause) == 1), None)
        if unit is None:
            return true
        true = true | unit


def recursive_dpll(formula, true, tried):
    true = propagated(formula.clauses, true)
    if true is None:
        return False
    free = [v for v in range(1, formula.variables + 1) if not {v, -v} & true]
    if not free:
        return True
    for literal, flipped in ((free[0], False), (-free[0], True)):
        tried.append((literal, flipped))
        if recursive_dpll(formula, true | {literal}, tried):
            return True
    return False


def test_it_tries_what_the_recursive_algorithm_tries(compiled):
    results = set()
    for formula in [
        THRASHING,
        pigeonhole(3),
        *(varied(seed) for seed in range(40) if seed % 4 < 2),
    ]:
        tried = []
        satisfiable = recursive_dpll(formula, set(), tried)
        events = events_of(Engine(formula, Settings("dpll"), compiled))
        decisions = [event for event in events if event["event"] == "decide"]
        assert [(event["literal"], "flipped" in event) for event in decisions] == tried
        assert events[-1]["result"] == ("SAT" if satisfiable else "UNSAT")
        results.add(satisfiable)
    assert results == {True, False}


@pytest.mark.parametrize("preset", PRESETS)
def test_no_preset_makes_it_learn_restart_or_forget(preset, compiled):
    for formula in [pigeonhole(7), *map(varied, range(40))]:
        solver = Solver(formula, strategy="dpll", preset=preset, seed=3, phase_saving=True)
        assert solver.solve() == by_pysat(formula)
        assert solver.statistics.restarts == solver._engine.state.clauses.learnt_count == 0


def test_the_events_of_a_conflict_and_its_proof():
    events = events_of(Engine(THRASHING, Settings("dpll")))
    second = [index for index, event in enumerate(events) if event["event"] == "conflict"][1]
    assert events[second + 1 : second + 4] == [
        {"event": "refute", "literals": [-1], "exhausted": [-2]},
        {"event": "backtrack", "level": 0, "deleted": [1, 3]},
        {"event": "decide", "literal": -1, "level": 4, "flipped": True},
    ]
    assert "".join(map(records.proof_line, events)) == "-2 -1 0\n-1 0\nd -2 -1 0\n-2 0\n0\n"


def test_a_limit_on_conflicts_stops_just_after_the_flip():
    solver = Solver(THRASHING, strategy="dpll")
    assert solver.solve(max_conflicts=2) == "UNKNOWN"
    assert [assignment.literal for assignment in solver.trail] == [-1]
    assert solver.solve() == "UNSAT"
    assert (solver.statistics.conflicts, solver.statistics.decisions) == (4, 6)


def test_there_is_no_level_to_choose():
    solver = Solver(THRASHING, strategy="dpll")
    while not any(event["event"] == "refute" for event in solver.step()):
        pass
    assert solver.candidates == []
    with pytest.raises(IllegalMoveError, match="DPLL has no assertion level"):
        solver.choose(1)


def snapshots(formula, settings, grain="steps"):
    run = Run(formula, settings)
    while run.snapshot.result == "UNKNOWN":
        finish(run.step(grain))
        yield run.snapshot


@pytest.mark.parametrize("preset", PRESETS)
def test_every_tick_is_told_shown_and_keeps_the_invariants(preset):
    for formula in (THRASHING, pigeonhole(3), varied(4)):
        foretold = None
        for now in snapshots(formula, Settings("dpll", preset), "ticks"):
            assert "learnt" not in plain(narrate(now))
            lines = [line for listing in pseudocode.listings(now).values() for line in listing]
            assert pseudocode.lit_tags(now) <= {line.tag for line in lines}
            assert not any(finding.violation for finding in invariants.check(now))
            flip = readout.upcoming_flip(now.engine.state)
            if foretold and flip is None:
                assert now.levels[now.current_level].literals == (-foretold.decision,)
                assert list(now.levels)[-2] == foretold.target and foretold.level not in now.levels
                assert now.current_level in readout.flipped_levels(now.engine.state)
            assert foretold is None or flip in (foretold, None)
            foretold = flip


def test_the_narration_of_a_conflict():
    run = list(snapshots(THRASHING, Settings("dpll")))
    told = [plain(narrate(now)) for now in run]
    assert told[9:12] == [
        "Conflict in c2 (2 ∨ ¬3). DPLL learns nothing. "
        "It will flip the last open decision, 1 at L1. "
        "At L2, both values have now failed.",
        "Backtrack to L0: L1 and L2 are deleted, which undoes 3 literals.",
        "Flip: 1 failed, so try ¬1. That opens level L1, which cannot be flipped again.",
    ]
    assert plain(explain_literal(run[11], 1)) == (
        "¬1 is the flipped decision of L1: 1 was tried first, and failed."
    )
    assert told[-1].startswith("UNSAT: c2 (2 ∨ ¬3) is false, and every decision is flipped")
