"""The public API."""

import dataclasses
import inspect
import math
import signal
import time

import numpy as np
import pytest
from pysat.formula import CNF

import pocdcl
from pocdcl import Assignment, Formula, FormulaError, IllegalMoveError, Level, PocdclError, Solver
from tests.formulas import example, pigeonhole, varied
from tests.referee import Referee

# Released names and signatures must keep working: add to this, and change nothing.
PUBLIC = {
    "PRESETS": ("textbook", "glucose", "glucose1"),
    "STRATEGIES": (
        *("to", "to-phase", "po", "po-least-undos", "po-most-undos"),
        *("po-least-deps", "po-most-deps", "po-balanced", "po-random", "dpll", "po-lean"),
    ),
    "Assignment": "literal level reason",
    "Candidate": "level undos saved new_dependencies",
    "Level": "id literals parents",
    "Statistics": "conflicts decisions propagations clause_checks undone saved "
    "multi_candidate_conflicts candidates restarts forgotten search_seconds",
    "PocdclError": ValueError,
    "FormulaError": PocdclError,
    "IllegalMoveError": PocdclError,
    "TraceError": PocdclError,
    "Verdict": "valid line message notes",
    "check_trace": "(path, formula=None)",
    "parse_formula": "(data, *, strict=False, to_cnf=False, "
    f"max_bytes={pocdcl.formula.limits.MAX_BYTES})",
    "read_formula": "(path, *, strict=False, to_cnf=False)",
    "Formula": {
        "__init__": "(self, clauses, *, variables=0, names=None)",
        **dict.fromkeys(("clauses", "labels", "names", "notes", "variables"), property),
    },
    "Solver": {
        "__init__": "(self, formula, *, strategy='po', preset='textbook', seed=0, "
        "phase_saving=False, learning='first-uip', first_value=None)",
        "step": "(self)",
        "advance": "(self)",
        "snapshot": "(self)",
        "decide": "(self, literal)",
        "choose": "(self, level)",
        "imply": "(self, clause)",
        "what_if": "(self, *, budget=1000)",
        "figure": "(self, kind)",
        "network": "(self)",
        "save": "(self, path)",
        "load": "(path)",
        "solve": "(self, *, max_conflicts=None, timeout=None)",
        **dict.fromkeys(("result", "model", "statistics", "trail", "levels"), property),
        **dict.fromkeys(("candidates", "dependencies", "learnt", "units", "remaining"), property),
    },
}


def outline(thing):
    if inspect.isfunction(thing) or inspect.ismethod(thing):
        parameters = inspect.signature(thing).parameters.values()
        return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))
    if dataclasses.is_dataclass(thing):
        return " ".join(field.name for field in dataclasses.fields(thing))
    if not inspect.isclass(thing):
        return property if isinstance(thing, property) else thing
    if issubclass(thing, Exception):
        return thing.__base__
    names = [name for name in dir(thing) if name == "__init__" or not name.startswith("_")]
    return {name: outline(getattr(thing, name)) for name in names}


def test_the_public_api_is_as_released():
    assert {name: outline(getattr(pocdcl, name)) for name in pocdcl.__all__} == PUBLIC


CLAUSES = [[1, 2], [-1, 2], [-2, -1]]


@pytest.mark.parametrize(
    "given",
    [CLAUSES, tuple(map(tuple, CLAUSES)), np.array(CLAUSES), CNF(from_clauses=CLAUSES)],
    ids=lambda given: type(given).__name__,
)
def test_clauses_come_in_any_usual_container(given):
    solver = Solver(given)
    assert (solver.result, solver.model) == ("UNKNOWN", None)
    assert (solver.solve(), solver.model) == ("SAT", [-1, 2])


@pytest.mark.parametrize("preset", pocdcl.PRESETS)
@pytest.mark.parametrize(
    ("formula", "result", "length"),
    [([], "SAT", 0), ([[]], "UNSAT", 0), (Formula([[2, -2]], variables=3), "SAT", 3)],
)
def test_formulas_with_nothing_to_search(formula, result, length, preset):
    solver = Solver(formula, preset=preset)
    assert solver.solve() == result
    assert list(map(abs, solver.model or [])) == list(range(1, length + 1))
    assert solver.step() == solver.advance() == []


@pytest.mark.parametrize("given", ["file.cnf", [1, 2], [[1, 0]], None])
def test_what_is_no_formula_is_refused(given):
    with pytest.raises(FormulaError):
        Solver(given)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strategy": "best"}, "unknown strategy 'best'; choose from to, to-phase, po,"),
        ({"preset": "fast"}, "choose from textbook, glucose"),
        *(({"seed": seed}, "from 0 to 4294967295") for seed in (-1, 2**32, 1.5, "1")),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(PocdclError, match=message):
        Solver(CLAUSES, **options)


@pytest.mark.parametrize("value", [-1, "1", math.nan])
@pytest.mark.parametrize("name", ["max_conflicts", "timeout"])
def test_bad_limits_are_refused(name, value):
    with pytest.raises(PocdclError, match=f"{name} must be a number"):
        Solver(CLAUSES).solve(**{name: value})


def test_the_state_reads_in_users_terms():
    solver = Solver([[3], [-1, 4], [-2, -4, 5]])
    for literal in (1, 2):
        solver.advance()
        assert solver.advance() == []
        assert solver.decide(literal) == [{"event": "decide", "literal": literal, "level": literal}]
    solver.step()
    assert solver.levels == [Level(0, (3,), ()), Level(1, (1, 4), ()), Level(2, (2, 5), (1,))]
    assert solver.trail[-2:] == [Assignment(2, 2, None), Assignment(5, 2, 3)]
    assert solver.dependencies.edges[1, 2] == {"cause": "reason", "clause": 3}
    assert solver.dependencies.nodes[1] == {"literals": (1, 4)}


def totals(solver):
    return dataclasses.replace(solver.statistics, search_seconds=0)


def after(steps):
    solver = Solver(example("three-candidates"))
    for _ in range(steps):
        solver.step()
    return solver


def rest_of(solver):
    return list(iter(solver.step, []))


@pytest.mark.parametrize(
    ("steps", "move", "value", "message"),
    [
        (1, "decide", -1, "variable 1 is assigned already. Unassigned variables: 2, 3, 4,"),
        (0, "decide", 15, "the formula has variables 1 to 14. Unassigned variables: 1, 2,"),
        *((0, "decide", odd, "has variables 1 to 14") for odd in (0, 1.0, True, None)),
        (2, "decide", 3, "has steps to make first"),
        (0, "choose", 1, "cannot choose level 1 now"),
        (16, "decide", 5, "an assertion level is due, one of 3, 4, 6"),
        *((16, "choose", odd, "candidates are 3, 4, 6") for odd in (1, 8, 0, "3", 3.0, [3])),
        (99, "decide", 1, "has ended with SAT"),
        (99, "choose", 3, "has ended with SAT"),
    ],
)
def test_an_illegal_move_names_the_legal_ones_and_changes_nothing(steps, move, value, message):
    solver, twin = after(steps), after(steps)
    with pytest.raises(IllegalMoveError, match=message):
        getattr(solver, move)(value)
    assert (solver.trail, totals(solver)) == (twin.trail, totals(twin))
    assert rest_of(solver) == rest_of(twin)


def test_stepping_advancing_and_solving_make_the_same_run():
    for formula in map(varied, range(12)):
        stepped, solved, advanced = (Solver(formula) for _ in range(3))
        referee, events = Referee(formula, "po", "textbook"), []
        while advanced.result == "UNKNOWN":
            events += advanced.advance() + advanced.step()
        assert events == [event for step in rest_of(stepped) for event in step]
        for event in events:
            referee.see(event)
        solved.solve()
        assert (totals(solved), solved.model) == (totals(stepped), stepped.model)


def test_a_run_that_a_limit_or_ctrl_c_stopped_goes_on_the_same(compiled):
    whole, cut = (Solver(pigeonhole(6), preset="glucose", seed=np.int64(3)) for _ in range(2))
    assert cut.solve(timeout=0) == "UNKNOWN"
    for limit in (0, 1, 40, 40):
        assert (cut.solve(max_conflicts=limit), cut.statistics.conflicts) == ("UNKNOWN", limit)

    def interrupted(state):
        signal.raise_signal(signal.SIGINT)
        compiled(state)

    cut._engine.backend = interrupted
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        cut.solve()
    signal.signal(signal.SIGINT, before)
    assert cut.statistics.conflicts > 40
    cut._engine.backend = None
    assert cut.solve(max_conflicts=math.inf) == whole.solve() == "UNSAT"
    assert totals(cut) == totals(whole)


def test_a_timeout_stops_a_hopeless_search(compiled):
    solver, start = Solver(pigeonhole(14), preset="glucose"), time.monotonic()
    assert solver.solve(timeout=0.1) == "UNKNOWN"
    assert 0 < solver.statistics.search_seconds < time.monotonic() - start


def test_a_wrong_model_is_never_reported():
    solver = Solver([[1, 2], [-1]])
    solver.solve()
    solver._engine.state.trail.value[4] = -1
    with pytest.raises(RuntimeError, match="fails clause 1"):
        _ = solver.model
