"""The clauses that an UNSAT answer is said to rest on, against PySAT and a plain propagator."""

import pytest

from pocdcl import PRESETS, STRATEGIES, Formula
from pocdcl.debugger.exploring.refutation import Antecedents, refutation_of
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.driving.events import ANTECEDENTS, PROOF
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.engine.structures import log
from pocdcl.jobs import finish
from tests.engine.test_backends import forgetful
from tests.formulas import by_pysat, pigeonhole, random_3sat, varied

UNSATISFIABLE = [
    pigeonhole(5),
    # Its unit clauses put literals at level 0 from the start.
    Formula([[1], [-1, 2], *random_3sat(3, 40, 6).clauses]),
    *(formula for formula in map(varied, range(24)) if by_pysat(formula) == "UNSAT"),
]


def refute(formula, settings, backend):
    engine, events = forgetful(formula, settings, backend), []
    antecedents = Antecedents(settings.learns)
    engine.run(Until(), ANTECEDENTS | PROOF | 1 << log.MINIMIZE, events.append)
    for event in events:
        if event["event"] == "antecedents":
            antecedents.note(event)
    assert settings.learns or antecedents.size == 0  # Under DPLL nothing grows with the run.
    return finish(antecedents.refutation(engine)), events


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.slow(but=["po-textbook"])
def test_the_core_is_unsatisfiable(strategy, preset, compiled):
    schemes, smaller = list(LEARNING_SCHEMES), 0
    for index, formula in enumerate(UNSATISFIABLE):
        settings = Settings(strategy, preset, learning=schemes[index % 3])
        found, _ = refute(formula, settings, compiled)
        assert by_pysat(found.core_of(formula)) == "UNSAT"
        smaller += len(found.core) < len(formula)
    assert smaller > 3


def propagates_to_a_conflict(clauses, true):
    while True:
        open_parts = [{x for x in c if -x not in true} for c in clauses if true.isdisjoint(c)]
        if set() in open_parts:
            return True
        if not (units := [part for part in open_parts if len(part) == 1]):
            return False
        true = true | units[0]


@pytest.mark.parametrize("preset", ["textbook", "glucose"])
def test_the_used_clauses_alone_make_a_proof(preset, compiled):
    seen = set()
    for formula in UNSATISFIABLE:
        found, events = refute(formula, Settings("po", preset), compiled)
        seen |= {event["event"] for event in events}
        learnt = [event["literals"] for event in events if event["event"] == "learn"]
        known = found.core_of(formula).clauses
        for clause in [*(learnt[conflict - 1] for conflict in found.conflicts), []]:
            assert propagates_to_a_conflict(known, {-literal for literal in clause})
            known.append(clause)
    assert preset == "textbook" or {"minimize", "forget"} <= seen


@pytest.mark.parametrize("strategy", ["po", "dpll"])
@pytest.mark.parametrize(
    ("clauses", "core"),
    [
        ([[1, 2], [], [3]], (2,)),
        ([[1, -1], [2], [3], [-3, -3]], (3, 4)),
        ([[4], [5], [-5, 1, 2], [1, -2], [3, 6], [-1, 2], [-1, -2]], (2, 3, 4, 6, 7)),
    ],
)
def test_clauses_that_played_no_part_are_left_out(clauses, core, strategy):
    run = Run(Formula(clauses), Settings(strategy))
    finish(run.run_to("end"))
    assert finish(refutation_of(run)).core == core


@pytest.mark.parametrize("strategy", ["po", "dpll"])
def test_a_breakpoint_on_the_last_conflict_fires(strategy):
    run = Run(pigeonhole(2), Settings(strategy))
    finish(run.run_to("end"))
    last = run.snapshot.counters.conflicts
    for number in (last - 1, last, last + 1):
        run.toggle_breakpoint("conflict", number)
    assert run.breakpoints_hit == [("conflict", last)]
