"""What if's results for a run. Each is kept under what it came from, and returns with it."""

from dataclasses import replace
from typing import NamedTuple

from pocdcl.debugger.exploring.what_if import WhatIf, random_choices, try_candidates
from pocdcl.debugger.moment.choice import options
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Intervention, Scenario
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job


class Trial(NamedTuple):
    """A trial holds the candidates of one choice, each run to the end."""

    scenario: Scenario  # The run up to the choice, and who makes the later ones.
    tick: int
    budget: int
    found: WhatIf

    @property
    def heuristic(self) -> str:
        return script.heuristic_at(self.scenario.script, self.tick, self.scenario.settings)

    def scenario_of(self, at_choice: Engine, level: int, sample: int) -> Job[Scenario]:
        """Return one of the runs that were tried, so that it can be replayed.

        `sample` counts the runs with random later choices from 1, and 0 is the heuristic's run.
        """
        acts = (*self.scenario.script, Intervention(self.tick, "choose", level))
        if sample:
            acts += yield from random_choices(at_choice, level, sample, self.budget)
        return replace(self.scenario, script=acts)


class TriedChoices:
    def __init__(self) -> None:
        self._trials: dict[tuple[Scenario, int], Trial] = {}

    def at_cursor(self, run: Run) -> Trial | None:
        """Return the trial of the choice at the cursor, if that has been tried."""
        return self._trials.get((_up_to_cursor(run), run.snapshot.tick)) if self._trials else None

    def try_latest(self, run: Run, budget: int) -> Job[None]:
        """Try the choice at the cursor; if there is none, move the cursor back to the last one.

        If the job is dropped, what it has found so far stays.
        """
        yield from _go_to_latest_choice(run)
        now, scenario = run.snapshot, _up_to_cursor(run)

        def keep(found: WhatIf) -> None:
            self._trials[scenario, now.tick] = Trial(scenario, now.tick, budget, found)

        engine = now.engine.copy()
        engine.set_heuristic(run.heuristic)
        levels = [option.candidate.level for option in options(now, now.picks.get(run.heuristic))]
        yield from try_candidates(engine, levels, budget, keep)


def _up_to_cursor(run: Run) -> Scenario:
    acts, tick = run.branch.script, run.snapshot.tick
    handed = (act for act in script.at(acts, tick) if act.kind == "heuristic")
    return Scenario(run.formula, run.settings, (*script.before(acts, tick), *handed))


def _go_to_latest_choice(run: Run) -> Job[None]:
    choices = run.snapshot.counters.multi_candidate_conflicts
    if not choices:
        raise PocdclError("There has been no choice yet. Press Next choice first.")
    if len(run.snapshot.candidates) > 1:
        return
    engine = run.timeline.checkpoints.latest(
        run.branch.script, lambda engine: engine.state.counters.multi_candidate_conflicts < choices
    ).copy()
    while engine.state.counters.multi_candidate_conflicts < choices:
        yield from run.timeline.run(run.branch, engine, Until(candidates=2))
        yield f"looking for the last choice: conflict {engine.state.counters.conflicts:,}"
    yield from run.show(run.branch, engine.tick)
