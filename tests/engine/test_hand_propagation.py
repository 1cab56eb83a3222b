"""Whichever unit or false clause comes next, the rules, the invariants and the proof hold."""

import random

import dratify
import pytest

from pocdcl import STRATEGIES, IllegalMoveError, Solver, parse_formula
from pocdcl.debugger.moment import invariants
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.algorithm import search
from pocdcl.engine.driving import waiting_clauses
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import TRACE
from pocdcl.engine.driving.records import proof_line
from pocdcl.engine.structures.progress import PROPAGATING, SETTLED
from pocdcl.formula.writer import to_dimacs
from tests.formulas import by_pysat, random_3sat, varied
from tests.referee import Referee

TWO_WAYS = "(¬a∨p)(¬p∨r)(¬p∨¬r)(¬a∨¬r)"


def with_free_literals(referee, count):
    """The clauses with no true literal and so many unassigned ones."""
    return [
        number
        for number, clause in referee.clauses.items()
        if clause.isdisjoint(referee.level)
        and sum(-x not in referee.level for x in clause) == count
    ]


def play(solver, formula, strategy, preset, seed):
    """Pick clauses at random under the referee; return how many were picked."""
    rng, engine, referee = random.Random(seed), solver._engine, Referee(formula, strategy, preset)
    engine.backend, proof, picked = search.search, "", 0
    while solver.result == "UNKNOWN":
        propagating = engine.progress.stage == PROPAGATING
        units, false = (with_free_literals(referee, n) if propagating else [] for n in (1, 0))
        assert solver.units == units
        assert list(waiting_clauses.waiting_clauses(engine.state)) == sorted(units + false)
        if (other := rng.randint(-1, max(referee.clauses, default=0) + 1)) not in units + false:
            with pytest.raises(IllegalMoveError, match="neither unit nor false"):
                waiting_clauses.set_next_clause(engine, other)
        if false and rng.random() < 0.3:
            waiting_clauses.set_next_clause(engine, clause := rng.choice(false))
            events = solver.step()
            assert (events[0]["event"], events[0]["clause"]) == ("conflict", clause)
        elif units and rng.random() < 0.7:
            events, picked = solver.imply(clause := rng.choice(units)), picked + 1
            assert (events[0]["event"], events[0]["reason"]) == ("imply", clause)
        else:
            # Some pauses fall in the middle of a watch list, and one comes before each decision.
            ticks, steps = engine.tick + rng.choice((1, 1000)), engine.progress.steps + 1
            events = []
            engine.run(Until(ticks=ticks, steps=steps, moves=(SETTLED,)), TRACE, events.append)
        for event in events:
            referee.see(event)
            proof += proof_line(event)
        if engine.progress.stage != PROPAGATING:
            assert not any(found.violation for found in invariants.check(Snapshot(engine, ())))
            assert set(solver.dependencies.edges) == set(referee.order.edges)
    assert solver.result == by_pysat(formula)
    if solver.result == "UNSAT":
        assert dratify.check_proof(dratify.parse_dimacs(to_dimacs(formula)), proof).ok
    return picked


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.slow(but=["po"])
def test_any_order_keeps_the_rules(strategy):
    picked = 0
    for seed in range(2 if strategy == "dpll" else 4):  # DPLL would thrash on the other kinds.
        preset = "glucose" if strategy != "dpll" and (seed + len(strategy)) % 2 else "textbook"
        formula = varied(seed + 4 * sum(strategy.encode()))
        solver = Solver(formula, strategy=strategy, preset=preset)
        picked += play(solver, formula, strategy, preset, seed)
    assert picked > 10


@pytest.mark.slow
def test_a_picked_reason_is_not_forgotten():
    forgotten = 0
    for seed in range(3):
        formula = random_3sat(seed, 40)
        solver = Solver(formula, preset="glucose")
        schedule = solver._engine.state.forgetting
        schedule.due_at, schedule.interval, schedule.growth = 2, 1, 0
        play(solver, formula, "po", "glucose", seed)
        forgotten += solver._engine.state.counters.forgotten
    assert forgotten > 5


@pytest.mark.parametrize("strategy", ["to", "po"])
def test_the_first_unit_clause_learns_another_clause(strategy, compiled):
    formula = parse_formula(TWO_WAYS)
    a, p = 1, 2
    solver = Solver(formula, strategy=strategy)
    solver.decide(a)
    student = solver.snapshot()
    while student.units:
        student.imply(student.units[0])
    for each in (solver, student):
        while not each.learnt:
            each.step()
    assert (solver.learnt, student.learnt) == ([-a], [-p])


def test_the_solvers_own_clause_changes_nothing():
    solver = Solver(varied(1))
    twin = solver.snapshot()
    while solver.result == "UNKNOWN":
        events = solver.step()
        is_implied = events[0]["event"] == "imply"
        assert events == (twin.imply(events[0]["reason"]) if is_implied else twin.step())
    assert twin.statistics.clause_checks == solver.statistics.clause_checks


@pytest.mark.parametrize("clause", [2, 0, 99, True, "1", 1.0])
def test_only_a_unit_clause_can_imply(clause):
    solver = Solver(parse_formula(TWO_WAYS))
    with pytest.raises(IllegalMoveError, match="no implication can be next"):
        solver.imply(clause)
    solver.decide(1)
    with pytest.raises(IllegalMoveError, match=r"the unit clauses are 1(,| and) 4"):
        solver.imply(clause)
    assert solver.units == [1, 4]
