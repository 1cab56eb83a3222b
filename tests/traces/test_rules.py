"""The checker against the engine, the referee, and a student's solver with and without faults."""

import copy
import random
from pathlib import Path

import pytest

from pocdcl import STRATEGIES, Solver, TraceError, check_trace
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.settings import Settings
from tests.engine.test_backends import events_of, forgetful
from tests.formulas import by_pysat, pigeonhole, random_3sat, varied
from tests.referee import Referee
from tests.traces.helpers import judge, short, start_of
from tests.traces.student_solver import PARTIAL_FAULTS, TOTAL_FAULTS, StudentSolver

FIXTURES = Path(__file__).parents[1] / "fixtures"


def engine_trace(formula, strategy, preset="textbook", learning="first-uip"):
    engine = Engine(formula, Settings(strategy, preset, learning=learning), search)
    return [start_of(formula, strategy), *events_of(engine)]


def test_the_first_releases_trace_is_valid():
    verdict = check_trace(FIXTURES / "trace-v1.jsonl")
    assert (verdict.valid, verdict.line, verdict.notes) == (True, None, ())


@pytest.mark.parametrize("strategy", [*STRATEGIES, "max(2*parents - size)"])
@pytest.mark.slow(but=["po"])
def test_the_engines_traces_are_valid(strategy):
    for seed in range(8):
        preset = ("textbook", "glucose", "glucose1")[seed % 3]
        learning = ("first-uip", "first-uip", "last-uip", "decisions")[seed // 2]
        verdict = judge(engine_trace(varied(seed), strategy, preset, learning))
        assert verdict.valid, verdict.message
        assert by_pysat(varied(seed)) in verdict.message.replace(".", "").split()


@pytest.mark.parametrize("strategy", ["to-phase", "po-least-deps", "po-lean"])
@pytest.mark.slow(but=["to-phase"])
def test_restarts_and_forgetting_are_valid(strategy, compiled):
    formula = pigeonhole(6)
    events = events_of(forgetful(formula, Settings(strategy, "glucose"), compiled))
    assert {"restart", "forget"} <= {event["event"] for event in events}
    assert judge([start_of(formula, strategy), *events]).valid


@pytest.mark.parametrize("strategy", ["to", "po", "po-lean", "dpll"])
def test_moves_by_hand_are_valid_wherever_the_trace_ends(strategy):
    rng, formula = random.Random(1), random_3sat(5, 8, 5)
    solver, events = Solver(formula, strategy=strategy), [start_of(formula, strategy)]
    while solver.result == "UNKNOWN":
        if solver.candidates:
            events += solver.choose(rng.choice(solver.candidates).level)
        else:
            events += solver.imply(rng.choice(solver.units)) if solver.units else solver.step()
    assert solver.statistics.conflicts
    unknown = {"event": "result", "result": "UNKNOWN"}
    assert all(judge([*events[:end], unknown]).valid for end in range(1, len(events) + 1))


@pytest.mark.parametrize("strategy", ["to", "po"])
def test_any_legal_order_is_valid(strategy):
    for seed in range(24):
        formula = varied(seed) if seed % 4 < 3 else random_3sat(seed, 14)
        events = StudentSolver(formula, strategy, seed).events
        assert events[-1]["result"] == by_pysat(formula)
        verdict = judge(events)
        assert verdict.valid, (seed, verdict.message)


@pytest.mark.parametrize(
    ("strategy", "fault"),
    [*(("to", fault) for fault in TOTAL_FAULTS), *(("po", fault) for fault in PARTIAL_FAULTS)],
)
def test_a_planted_fault_is_found_at_its_line(strategy, fault):
    found = 0
    for seed in range(200):
        student = StudentSolver(random_3sat(seed, 12), strategy, seed, fault)
        verdict = judge(student.events)
        assert verdict.line == student.wrong_line, (seed, verdict.message)
        found += not verdict.valid
        if found == 4:
            return
    pytest.fail("the fault seldom showed")


def test_a_missed_clause_is_found_before_any_decision_under_a_partial_order():
    """With no true-watch edges, a backtrack alone can make a clause unit."""
    for seed in range(3):
        student = StudentSolver(random_3sat(seed, 16), "po", seed)
        for line, literal in student.missed.items():
            events = [*student.events[: line - 1], {"event": "decide", "literal": literal}]
            verdict = judge(events)
            assert verdict.line == line and "has been" in verdict.message


def mutated(events, rng):
    """The trace with one number of one event changed, and that event's index."""
    events = copy.deepcopy(events)
    while True:
        index = rng.randrange(1, len(events))
        event = events[index]
        field = rng.choice(list(event))
        if type(event[field]) is int:
            event[field] = rng.choice((-event[field], event[field] + 1, event[field] - 1)) or 1
            return events, index
        if field in ("literals", "deleted") and event[field]:
            event[field].pop(rng.randrange(len(event[field])))
            return events, index


def referees_line(formula, strategy, events):
    referee = Referee(formula, strategy, "textbook")
    for line, event in enumerate(events[1:], 2):
        try:
            referee.see(event)
        except (AssertionError, KeyError, ValueError):
            return line
    return None


@pytest.mark.parametrize("strategy", ["to", "po", "po-lean", "dpll"])
def test_the_checker_and_the_referee_agree_on_changed_traces(strategy):
    """The referee also insists on the engine's ids and on its learnt clause, so it may be first."""
    rng, formula, agreed = random.Random(0), random_3sat(2, 10, 5), 0
    original = engine_trace(formula, strategy)
    for _ in range(120):
        events, index = mutated(original, rng)
        kind = events[index]["event"]
        line, expected = judge(events).line, referees_line(formula, strategy, events)
        if kind in ("imply", "conflict", "backtrack", "refute"):
            assert line == expected, events[index]
            agreed += line == index + 1
        elif kind != "depend":  # The referee does not read all of an edge's fields.
            assert (expected or len(events) + 1) <= (line or len(events) + 1), events[index]
    assert agreed > 30


JUNK = [None, 0, -1, 3, 10**30, True, 1.5, "x", "{}", [], [0], [1, -1], [[1]], {}, [{"level": 9}]]


@pytest.mark.parametrize("strategy", ["to", "po", "po-lean", "dpll"])
@pytest.mark.slow(but=["po"])
def test_no_change_of_one_event_gives_a_traceback(strategy):
    rng, formula, outcomes = random.Random(1), random_3sat(2, 8, 5), set()
    traces = [engine_trace(formula, strategy), StudentSolver(formula, strategy, 1).events]
    for _ in range(400):
        events = [dict(event) for event in rng.choice(traces)]
        index, other = rng.randrange(len(events)), rng.choice(events)
        field = rng.choice(list(events[index]))
        match rng.randrange(5):
            case 0:
                del events[index]
            case 1:
                events.insert(index, other)
            case 2:
                del events[index][field]
            case 3:
                events[index][field] = other.get(field, other["event"])
            case 4:
                events[index][field] = rng.choice(JUNK)
        try:
            outcomes.add(judge(events).valid)
        except TraceError as error:
            outcomes.add("unreadable")
            assert error.line
    assert outcomes == {True, False, "unreadable"}


# Deciding 1, 2 and 3 implies 4, and then the second clause is false.
FORK = [[-1, -3, 4], [-1, -3, -4]]
TO_CONFLICT = [("decide", 1), ("decide", 2), ("decide", 3), ("imply", 4, 1), ("conflict", 2)]
PO_TO_CONFLICT = [*TO_CONFLICT[:4], ("depend", 1, 3), ("conflict", 2)]

VERDICTS = [
    (
        short([[-1, 5, 7]], ("decide", 1), ("imply", 7, [-1, 7, 5])),
        "Line 3 implies 7 by (¬1 ∨ 7 ∨ 5), but 5 has no value yet.",
    ),
    (
        short([[-1, 2, 3]], ("decide", 1), ("imply", 2, 1), names={"1": "rain", "3": "wet"}),
        "Line 3 implies 2 by clause 1 (¬rain ∨ 2 ∨ wet), but wet has no value yet.",
    ),
    (
        short([[-1, 2], [-1, 3]], ("decide", 1), ("imply", 2, 1), ("decide", 4)),
        "Line 4 decides 4, but (¬1 ∨ 3) has been unit since line 2, so 3 must be implied first.",
    ),
    (
        short([[2]], ("decide", 1)),
        "Line 2 decides 1, but (2) has been unit since the start, so 2 must be implied first.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("backtrack", 2), ("learn", [-1, -3])),
        "Line 7 backtracks to level 2, but the learnt clause (¬3 ∨ ¬1) has no literal of that "
        "level. It should go to level 1.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("backtrack", 3)),
        "Line 7 backtracks to level 3, but that is the conflict's own level, which must be "
        "deleted.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("backtrack", 1), ("decide", -3)),
        "Line 8 goes on with the search, but the conflict of line 6 has had no learn line.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("learn", [-3])),
        "Line 7 learns (¬3), but that does not follow from the clauses by unit propagation. The "
        "conflict also rests on the decision 1 of level 1, by reasons that pass no literal of "
        "this clause.",
    ),
    (
        short(FORK, *TO_CONFLICT, strategy="po"),
        "Line 5 implies 4 by clause 1 (¬1 ∨ ¬3 ∨ 4), which uses 1 of level 1, but no depend line "
        "follows to put level 1 below level 3.",
    ),
    (
        short(FORK, *PO_TO_CONFLICT, ("learn", [-1, -3]), ("backtrack", 1, [2, 3]), strategy="po"),
        "Line 9 backtracks to level 1 and deletes level 2, which does not lie above it. It should "
        "delete level 3.",
    ),
    (
        short([[1, 2], [3, 4]], ("decide", 3), ("restart",), ("decide", 1), ("result", "SAT")),
        "Line 5 says SAT, but (3 ∨ 4) is not true: 3 has had no value since line 3 undid it.",
    ),
    (short([[1, 2], [-1, 2], [3, -3]], ("decide", 2), ("pure", 1), ("pure", 3)), None),
    (
        short([[1, 2], [-1, 2]], ("pure", 1)),
        "Line 2 assigns 1 as pure, but ¬1 is in clause 2 (¬1 ∨ 2), which is not true yet.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("backtrack", 1), strategy="dpll"),
        "Line 7 backtracks to level 1, but the last open decision is 3 at level 3. It should go "
        "to level 2, and then flip that decision.",
    ),
    (short(FORK, *TO_CONFLICT, ("backtrack", 2), ("decide", -3), strategy="dpll"), None),
    # A backtrack to level 0 with no conflict is a restart. At a conflict, a restart must say so.
    (short(FORK, ("decide", 1), ("backtrack", 0), ("decide", 1)), None),
    (short(FORK, *TO_CONFLICT, ("learn", [-1, -3]), ("restart",), ("decide", 2)), None),
    (
        short(
            FORK,
            *TO_CONFLICT,
            ("restart",),
            ("learn", [-1, -3]),
            *TO_CONFLICT[:1],
            ("imply", -3, 3),
        ),
        None,
    ),
    (short(FORK, *TO_CONFLICT, ("restart",), ("decide", 2)), None),
    (
        short(FORK, *TO_CONFLICT, ("restart",), ("learn", [-1, 2, -3])),
        "Line 8 learns (¬1 ∨ 2 ∨ ¬3), but that was not false at the conflict of line 6: 2 has been "
        "true since line 3.",
    ),
    (
        short(FORK, *TO_CONFLICT, ("learn", [-1, -3]), ("backtrack", 0)),
        "Line 8 backtracks to level 0, but that lies below level 1, without which the learnt "
        "clause (¬3 ∨ ¬1) is not unit. It should go to level 1. If a restart is meant, print the "
        'event "restart".',
    ),
    (
        short([[2, 3], [-1, 2]], ("decide", 1), ("imply", 2, 1)),
        "Line 3 implies 2 by clause 1 (2 ∨ 3), but 3 has no value yet. Is clause 2 (¬1 ∨ 2) meant? "
        "Clauses count from 1.",
    ),
    (
        short(FORK, *TO_CONFLICT[:4], ("conflict", 1)),
        "Line 6 reports a conflict in clause 1 (¬1 ∨ ¬3 ∨ 4), but 4 has been true since line 5. Is "
        "clause 2 (¬1 ∨ ¬3 ∨ ¬4) meant? Clauses count from 1.",
    ),
    (
        short(FORK, *TO_CONFLICT[:3], ("imply", 4, [-3, 4])),
        "Line 5 implies 4 by (¬3 ∨ 4), but that is only a part of (¬1 ∨ ¬3 ∨ 4). Print it whole, "
        "with its false literals.",
    ),
    # This clause is no cut of the implication graph, but unit propagation shows it.
    (short([*FORK, [-3, 5], [-3, -5]], *TO_CONFLICT, ("learn", [-3])), None),
    (
        short([[1], [-1]], ("imply", 1, 1), ("conflict", 2), ("learn", []), ("result", "UNSAT")),
        None,
    ),
    (short([[1, -1], [2, 2]], ("imply", 2, [2]), ("result", "SAT")), None),
    (
        short(FORK, ("forget", 1)),
        "Line 2 forgets clause 1 (¬1 ∨ ¬3 ∨ 4), but that is a clause of the formula, and not a "
        "learnt one.",
    ),
]


@pytest.mark.parametrize(("events", "message"), VERDICTS)
def test_the_verdict(events, message):
    verdict = judge(events)
    assert (None if verdict.valid else verdict.message) == message


def test_a_missing_true_watch_edge_is_traced_to_its_backtrack():
    """(2 ∨ ¬3) is true when 3 is decided, and level 3 does not come to depend on level 2."""
    clauses = [[-1, -9, 2], [2, -3], [-1, -4, 5], [-1, -4, -5]]
    moves = [("decide", 1), ("decide", 9), ("imply", 2, 1), ("depend", 1, 2), ("decide", 3)]
    moves += [("decide", 4), ("imply", 5, 3), ("depend", 1, 4), ("conflict", 4)]
    moves += [("learn", [-1, -4]), ("backtrack", 1), ("imply", -4, 5), ("decide", 9)]
    assert judge(short(clauses, *moves, strategy="po")).message == (
        "Line 14 decides 9, but (2 ∨ ¬3) has been unit since line 12, so 2 must be implied first. "
        "The backtrack of line 12 deleted level 2, where 2 was true, and kept level 3, where the "
        "clause has a false literal. A true-watch edge may be missing."
    )
