"""Random formulas, decisions and choices, with every rule and invariant checked at every step."""

import inspect
import random
from itertools import product

import pytest

from pocdcl import STRATEGIES, Solver
from pocdcl.debugger.moment import invariants
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.algorithm import candidates, propagation, search
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.structures import levels
from pocdcl.engine.structures.progress import DECIDING, SETTLED
from tests.formulas import brute_force, by_pysat, varied
from tests.referee import SCORES, Referee

SEEDS = range(24)


def play(seed, strategy, preset, learning="first-uip"):
    """Step a whole run under the referee; return the solver."""
    rng, formula = random.Random(seed), varied(seed)
    solver = Solver(formula, strategy=strategy, preset=preset, seed=seed % 3, learning=learning)
    engine, referee = solver._engine, Referee(formula, strategy, preset, learning)
    engine.backend = search.search
    while solver.result == "UNKNOWN":
        by_hand = rng.random() < 0.7
        if by_hand and solver.candidates:
            events = solver.choose(rng.choice(solver.candidates).level)
        elif by_hand and engine.progress.stage == DECIDING:
            assigned = {abs(assignment.literal) for assignment in solver.trail}
            free = sorted(set(range(1, formula.variables + 1)) - assigned)
            events = solver.decide(rng.choice(free) * rng.choice((-1, 1)))
        else:
            # Unlike `step`, this also pauses when propagation is done.
            events = solver._run(Until(steps=engine.progress.steps + 1, moves=(SETTLED,)))
            if events and events[0]["event"] == "choose" and strategy in SCORES:
                assert events[0]["level"] == referee.pick(strategy, events[0])
        for event in events:
            referee.see(event)
        assert {level.id: list(level.literals) for level in solver.levels} == referee.blocks
        assert [level.id for level in solver.levels] == list(referee.blocks)
        assert set(solver.learnt) == (referee.learnt if solver.candidates else set())
        assert set(solver.dependencies.edges) == set(referee.order.edges)
        for finding in invariants.check(Snapshot(engine, ())):
            assert finding.violation is None, f"{finding.statement} But {finding.violation}"
    assert (solver.statistics.undone, solver.statistics.saved) == (referee.undone, referee.saved)
    assert solver.result == by_pysat(formula)
    if formula.variables <= 12:
        assert solver.result == brute_force(formula)
    return solver


@pytest.mark.parametrize(
    ("strategy", "preset"),
    [
        *product(STRATEGIES, ("textbook", "glucose")),
        ("po", "glucose1"),
        ("to", "glucose1"),
    ],
)
@pytest.mark.slow(but=["po-textbook", "po-most-deps-glucose"])
def test_every_step_keeps_the_rules(strategy, preset):
    offset = 1000 * STRATEGIES.index(strategy)
    solvers = [play(offset + seed, strategy, preset) for seed in SEEDS]
    assert {solver.result for solver in solvers} == {"SAT", "UNSAT"}
    choices = sum(solver.statistics.multi_candidate_conflicts for solver in solvers)
    assert choices > 5 if strategy.startswith("po") else choices == 0


@pytest.mark.parametrize("learning", ["last-uip", "decisions"])
@pytest.mark.parametrize(
    ("strategy", "preset"), [*product(("po", "po-lean", "to"), ("textbook", "glucose"))]
)
@pytest.mark.slow(but=["po-textbook-last-uip"])
def test_every_learning_scheme_keeps_the_rules(strategy, preset, learning):
    solvers = [play(seed, strategy, preset, learning) for seed in SEEDS[:6]]
    assert {solver.result for solver in solvers} == {"SAT", "UNSAT"}


BREAKS = {
    "rule 3, no true-watch edge": (
        propagation.check_clause,
        "state.levels.partial and put_below_current",
        "False and put_below_current",
        "false watch has a true partner",
    ),
    "rule 5, maximality stops at levels outside the clause": (
        candidates.find_candidates,
        "if is_needed(state, level):",
        "if has_level(analysis, level):",
        "not the maximal levels",
    ),
    "rule 6, the conflict level stays unless it is above the target": (
        levels.mark_dependants,
        "all_above or level == levels.current",
        "all_above",
        "not the maximal levels|wrong deletion",
    ),
    "rule 6, only direct dependants go": (
        levels.mark_dependants,
        " or (lower > target and doomed[lower] == 1)",
        "",
        "not the maximal levels|wrong deletion",
    ),
    "rule 7, the learnt clause watches the newest level": (
        search.put_watch_second,
        "!= state.levels.current",
        "!= max((level_of(state.trail, learnt[i]) for i in range(1, state.analysis.size)),"
        " key=lambda level: state.levels.id[level])",
        "false watch has a true partner|reason is its own",
    ),
}


@pytest.mark.parametrize("name", BREAKS)
@pytest.mark.slow
def test_a_broken_rule_is_caught(name, monkeypatch):
    function, right, wrong, complaint = BREAKS[name]
    source = inspect.getsource(function).removeprefix("@kernel\n")
    assert source.count(right) == 1
    module = compile(source.replace(right, wrong), name, "exec")
    code = next(constant for constant in module.co_consts if inspect.iscode(constant))
    monkeypatch.setattr(function, "__code__", code)
    with pytest.raises(AssertionError, match=complaint):
        for seed in range(60):
            play(2000 + seed, "po", "textbook")
