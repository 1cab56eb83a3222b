"""Time travel: the state at any tick of any branch, recomputed from the nearest checkpoint."""

import time
from dataclasses import replace
from typing import Literal

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.checkpoints import Checkpoints
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import DETAIL, SAMPLES, Event
from pocdcl.engine.driving.pacing import SLICE_SECONDS, Pacer
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import CHOOSING, PROPAGATING
from pocdcl.formula.cnf import Formula, flat
from pocdcl.jobs import Job, finish
from pocdcl.memory_budget import BUDGET

Grain = Literal["ticks", "steps", "phases"]

MAX_TICKS = 20_000_000_000
# Checkpoints this far before a target make the steps back from it instant.
APPROACH = (4000, 300)


def until_done(grain: Grain, count: int) -> Until:
    limits = {"ticks": Until(ticks=count), "steps": Until(steps=count)}
    return limits.get(grain, Until(phases=count))


def _bytes_of_a_run(formula: Formula) -> int:
    """Estimate a run's memory. It holds several copies of its state, and the page's tables."""
    return 800 * formula.variables + 100 * len(formula) + 90 * len(flat(formula)[0])


class Timeline:
    def __init__(self, formula: Formula, settings: Settings, start: Engine | None = None) -> None:
        BUDGET.admit(_bytes_of_a_run(formula), "a run of this formula", self)
        self.formula, self.settings = formula, settings
        self.checkpoints = Checkpoints(start or Engine(formula, settings))
        self._pacer = Pacer()

    def engine_before(self, branch: Branch, tick: int) -> Engine:
        """Return a state to run from, at `tick` or earlier."""
        return self.checkpoints.latest(branch.script, lambda engine: engine.tick <= tick).copy()

    def run(self, branch: Branch, engine: Engine, until: Until) -> Job[bool]:
        """Run `engine` along a branch, leaving checkpoints; return whether a stop was hit."""
        until = replace(until, ticks=min(until.ticks, MAX_TICKS))
        due = self._pacer.seconds + SLICE_SECONDS / 2
        job = script.advance(engine, until, branch.script, SAMPLES, branch.note_event, self._pacer)
        while True:
            try:
                line = next(job)
            except StopIteration as end:
                return bool(end.value)
            finally:
                branch.note_state(engine)
            if self._pacer.seconds >= due:
                started = time.perf_counter()
                self.checkpoints.add(branch.script, engine.copy())
                # Copying may take an eighth of the time, however large the state.
                due = self._pacer.seconds + max(
                    SLICE_SECONDS / 2, 8 * (time.perf_counter() - started)
                )
            yield line

    def replay(self, branch: Branch, tick: int) -> Job[Engine]:
        """Run a new branch from the start, so that all is known of it up to `tick`."""
        engine = self.checkpoints.start.copy()
        for act in branch.moves:
            yield from self.run(branch, engine, Until(ticks=act.tick))
            branch.note_act(engine)
        yield from self.run(branch, engine, Until(ticks=tick))
        return engine

    def find(self, branch: Branch, grain: Grain, count: int) -> Job[int]:
        """Find the tick at which this many ticks, steps or phases are done, or else the last."""
        if count <= 0:
            return 0
        engine = self.checkpoints.latest(
            branch.script, lambda engine: getattr(engine.progress, grain) < count
        ).copy()
        yield from self.run(branch, engine, until_done(grain, count))
        return engine.tick

    def snapshot(self, branch: Branch, tick: int) -> Job[Snapshot]:
        """Return the state after `tick` ticks, with the events of the last.

        The run must get there.
        """
        if tick == 0:
            return Snapshot(self.checkpoints.start, ())
        engine = self.engine_before(branch, tick - 1)
        for distance in APPROACH:
            if tick - engine.tick > 2 * distance:
                yield from self.run(branch, engine, Until(ticks=tick - distance))
                self.checkpoints.add(branch.script, engine.copy())
        yield from self.run(branch, engine, Until(ticks=tick - 1))

        # Only backtracks and restarts delete levels, which the page then shows as ghosts.
        may_delete = engine.progress.stage == CHOOSING or (
            engine.progress.stage == PROPAGATING and engine.state.restarts.enabled
        )
        previous = Snapshot(engine.copy(), ()) if may_delete else None
        events: list[Event] = []
        script.follow(
            engine, branch.script, Until(ticks=tick), self._pacer, DETAIL | SAMPLES, events.append
        )
        for event in events:
            branch.note_event(event)
        branch.note_state(engine)
        self.checkpoints.add(branch.script, engine)
        deletes = any(event["event"] in ("backtrack", "restart") for event in events)
        shown = tuple(event for event in events if event["event"] != "sample")
        return Snapshot(engine, shown, previous if deletes else None)

    def look_ahead(self, branch: Branch, tick: int) -> None:
        """Compute the future up to `tick`, so that the page can mark what is coming."""
        if branch.result == "UNKNOWN":
            engine = self.engine_before(branch, branch.horizon.ticks)
            finish(self.run(branch, engine, Until(ticks=tick)))
