"""Pure literals, assigned by hand: answers, proofs, cores and traces stay right."""

import random
from collections import Counter
from pathlib import Path

import dratify
import pytest

from pocdcl import PRESETS, Formula, IllegalMoveError, Solver, check_trace, parse_formula
from pocdcl.debugger.exploring.refutation import refutation_of
from pocdcl.debugger.files import downloads, saved_run
from pocdcl.debugger.moment import invariants
from pocdcl.debugger.moment.narration import explain_literal, narrate
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Intervention
from pocdcl.engine.driving.waiting_clauses import waiting_clauses
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from tests.debugger.helpers import moments
from tests.formulas import brute_force, random_clauses

FIXTURE = Path(__file__).parents[1] / "fixtures" / "run-v4-pure.json"
# Once a is decided, ¬p is pure. The last four clauses refute the formula without either.
COURSE = parse_formula("(a∨p)(¬p∨b)(b∨c)(b∨¬c)(¬b∨c)(¬b∨¬c)")
A, P = 1, 2


def pure_by_definition(now):
    """From the clauses as they are written, with none of the engine's arrays."""
    numbers = range(1, len(now.formula) + now.counters.conflicts + 1)
    clauses = [set(clause) for number in numbers if (clause := now.clause(number)) is not None]
    left = [
        {x for x in clause if not now.value(x)}
        for clause in clauses
        if not any(now.value(x) > 0 or -x in clause for x in clause)
    ]
    if not all(left) or now.conflict or now.learnt or now.event("backtrack"):
        return []
    literals = set().union(*left)
    return sorted((x for x in literals if -x not in literals), key=abs)


def with_loose_ends(rng):
    """A dense core, and clauses around it in which literals turn pure as the search goes."""
    core = random_clauses(rng, range(4, 10), rng.randint(22, 36))
    return Formula(core + random_clauses(rng, range(1, 12), 9, sizes=(2, 3)) + [[1, -1, 10]])


def play(rng, run, seen):
    while (now := run.snapshot).result == "UNKNOWN":
        assert now.pure_literals == pure_by_definition(now)
        waiting, roll = list(waiting_clauses(now.engine.state)), rng.random()
        if now.pure_literals and roll < 0.4:
            run.assign_pure(rng.choice(now.pure_literals))
            seen["after a conflict"] += now.counters.conflicts > 0
            seen["at level 0"] += now.current_level == 0
            seen["before a unit clause"] += bool(waiting)
        elif waiting and roll > 0.9:
            finish(run.propagate(rng.choice(waiting)))
        else:
            finish(run.step(rng.choice(("steps", "steps", "ticks"))))
        if before := run.snapshot.previous:
            for variable in filter(before.was_pure, range(1, run.formula.variables + 1)):
                seen["kept" if run.snapshot.value(variable) else "undone"] += 1


@pytest.mark.parametrize("strategy", ["dpll", "to", "to-phase"])
@pytest.mark.slow
def test_answers_proofs_cores_and_traces_stay_right(strategy, tmp_path):
    seen = Counter()
    for seed in range(9):
        rng = random.Random(f"{strategy} {seed}")
        formula, learning = with_loose_ends(rng), rng.choice(tuple(LEARNING_SCHEMES))
        run = Run(formula, Settings(strategy, PRESETS[seed % 3], learning=learning))
        play(rng, run, seen)
        end = run.snapshot
        assert end.result == brute_force(formula)
        assert not any(each.violation for each in invariants.check(end))
        seen[end.result] += bool(run.scenario.acts("pure"))

        (tmp_path / "trace").write_text(finish(downloads.trace(run)))
        assert check_trace(tmp_path / "trace").valid
        assert finish(saved_run.from_json(saved_run.to_json(run))).snapshot.digest == end.digest
        if end.result == "UNSAT":
            proof = finish(downloads.proof(run))
            verdict = dratify.check_proof(dratify.parse_dimacs(to_dimacs(formula)), proof)
            assert verdict.ok and verdict.reached_empty
            assert brute_force(finish(refutation_of(run)).core_of(formula)) == "UNSAT"
    assert len(+seen) == 7, seen


def test_dpll_never_flips_a_pure_literal():
    run = Run(COURSE, Settings("dpll"))
    finish(run.step())
    run.assign_pure(-P)
    text = "¬p is pure: no clause that is left has p. So ¬p joins L1, with no decision."
    assert plain(narrate(run.snapshot)) == text
    assert plain(explain_literal(run.snapshot, P)) == "¬p was assigned at L1 because it was pure."
    assert run.snapshot.counters.decisions == 1
    events = [now.event("decide") for now in moments(run)]
    flipped = [event["literal"] for event in events if event and event.get("flipped")]
    assert (flipped, run.snapshot.result) == ([-3, -A], "UNSAT")


@pytest.mark.parametrize(
    ("strategy", "literal", "message"),
    [("to", P, "the pure literals are 1"), ("po", A, "not offered under a partial order")],
)
def test_a_literal_that_is_not_pure_is_refused_also_in_a_saved_run(strategy, literal, message):
    run = Run(COURSE, Settings(strategy))
    with pytest.raises(IllegalMoveError, match=message):
        run.assign_pure(literal)
    finish(run.step())
    run.branch.script = (Intervention(0, "pure", literal),)
    with pytest.raises(saved_run.SavedRunError, match=message):
        finish(saved_run.from_json(saved_run.to_json(run)))


def test_a_decision_replaces_a_pure_literal_on_a_new_branch_and_a_breakpoint_sees_it():
    run = Run(COURSE, Settings("to"))
    finish(run.run_to("decision"))
    run.assign_pure(A)
    finish(run.jump(0))
    run.toggle_breakpoint("literal", A)
    finish(run.run_to("end"))
    assert run.breakpoints_hit and run.snapshot.was_pure(A)
    finish(run.jump(0))
    finish(run.decide(-P))
    scripts = [[act[1:] for act in branch.script] for branch in run.branches]
    assert scripts == [[("pure", A)], [("decide", -P)]]


def test_the_fixture_opens_in_the_app_and_in_a_solver():
    run = finish(saved_run.from_json(FIXTURE.read_bytes()))
    assert [act[1:] for act in run.branch.script] == [("pure", -P)]
    solver = Solver.load(FIXTURE)
    assert [(each.literal, each.reason) for each in solver.trail] == [(A, None), (-P, None)]
    assert solver.solve() == "UNSAT"


@pytest.mark.parametrize("strategy", ["dpll", "to", "po"])
@pytest.mark.parametrize("copies", [1, 60])
def test_the_narration_says_when_every_clause_is_true(strategy, copies):
    formula = Formula([[1, 4]] * copies + [[-1, 2, 3], [4, -4]])
    said = [
        plain(narrate(now)).partition(" Every clause is true now, so ")[2]
        for now in moments(Run(formula, Settings(strategy)))
    ]
    endings = [f"the {free} may take any value." for free in ("2 free variables", "free variable")]
    assert said == ["", "", *endings, "", ""]
