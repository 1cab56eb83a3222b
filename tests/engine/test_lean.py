"""The lean backtrack belongs to the run, and the pick to whoever chooses."""

import pytest

from pocdcl import PRESETS, PocdclError, Solver
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import TRACE
from pocdcl.engine.settings import Settings
from tests.engine.test_backends import events_of, forgetful
from tests.formulas import example, pigeonhole, random_3sat, varied
from tests.referee import SCORES, Referee


def without_the_order(events):
    """What is left of a trace when Δ and the candidates that were not chosen are ignored."""
    return [
        event["level"] if event["event"] == "choose" else event
        for event in events
        if event["event"] != "depend"
    ]


@pytest.mark.parametrize("phase_saving", [False, True])
@pytest.mark.parametrize("preset", PRESETS)
def test_with_the_last_level_as_its_pick_it_is_cdcl(preset, phase_saving, compiled):
    choices = 0
    for formula in [*map(varied, range(30)), pigeonhole(6), random_3sat(1, 60)]:
        cdcl, lean = (
            forgetful(formula, Settings(strategy, preset, 3, phase_saving), compiled)
            for strategy in ("to", "po-lean")
        )
        lean.set_heuristic("max(position)")
        assert without_the_order(events_of(lean)) == without_the_order(events_of(cdcl))
        assert lean.state.counters.clause_checks == cdcl.state.counters.clause_checks
        choices += lean.state.counters.multi_candidate_conflicts
    assert choices > 20


def test_it_keeps_only_the_later_levels_that_the_learnt_clause_needs():
    """Δ has 1<2<3, 4<5 and 6<7. γ has L1, L3, L4 and L6."""
    deleted = {}
    for level in (3, 4, 6):
        solver = Solver(example("three-candidates"), strategy="po-lean", preset="textbook")
        while not solver.candidates:
            solver.step()
        assert [candidate.undos for candidate in solver.candidates] == [7, 7, 4]
        deleted[level] = solver.choose(level)[-1]["deleted"]
    assert deleted == {3: [5, 7, 8], 4: [5, 7, 8], 6: [7, 8]}


@pytest.mark.parametrize("chooser", Settings("po-lean").choosers)
def test_a_heuristic_that_takes_over_picks_under_the_lean_backtrack(chooser):
    choices = 0
    for formula in map(varied, range(8)):
        engine = Engine(formula, Settings("po-lean"), search)
        referee, events, foretold = Referee(formula, "po-lean", "textbook"), [], []
        engine.set_heuristic(chooser)
        while engine.run(Until(candidates=2), TRACE, events.append):
            foretold.append(readout.picks(engine.state)[chooser])
        for event in events:
            if event["event"] == "choose" and chooser in SCORES:
                assert event["level"] == referee.pick(chooser, event)
            referee.see(event)
        made = [e for e in events if e["event"] == "choose" and len(e["candidates"]) > 1]
        assert [event["level"] for event in made] == foretold
        choices += len(made)
    assert choices


def test_it_is_no_mere_pick_in_a_run_with_the_papers_backtrack():
    engine = Engine(example("three-candidates"), Settings("po"), search)
    engine.run(Until(candidates=2))
    assert "po-lean" not in {*engine.settings.choosers, *readout.picks(engine.state)}
    with pytest.raises(PocdclError, match="cannot take over a run of po, which backtracks by"):
        engine.set_heuristic("po-lean")
    assert Settings("po").title("po-random") == "PO-CDCL, random"
    assert Settings("po-lean").title("po-random") == "PO-CDCL, lean, random"
