"""Two strategies on one formula, moving together.

While the sides agree they stand at the same tick, and a step is the debugger's. Once they have
parted, only their conflicts can be lined up, so they stop at each conflict and after its backtrack.
"""

import copy
from collections.abc import Hashable, Sequence
from dataclasses import replace

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario, advance
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import ANALYZING, CHOOSING, CONFLICTED, NEVER
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.difference import Agreement, extended

END = 2**40  # Beyond the last conflict of any run.


class Comparison:
    """Two runs of one formula, which are called its sides, and the moves that take both along.

    Each move is a job. One that fails or is dropped before its end leaves both sides in place.
    """

    def __init__(self, runs: Sequence[Run], own_side: int | None = None) -> None:
        """Compare two runs, which must be at their start.

        `own_side` is the run that the user made.
        """
        self.runs, self.own_side, self.formula = list(runs), own_side, runs[0].formula
        self.labels: Sequence[str] = ()  # The sides' names, where their strategies won't do.
        # Of the literals that each side has just undone, those that are back by its next conflict.
        self.derived_again: list[frozenset[int]] = [frozenset(), frozenset()]
        self._agreement = Agreement()

    @staticmethod
    def of(sides: Sequence[Scenario], own_side: int | None = None) -> Job["Comparison"]:
        left, right = sides
        return Comparison([(yield from Run.of(left)), (yield from Run.of(right))], own_side)

    @staticmethod
    def of_strategies(
        formula: Formula, settings: Settings, strategies: tuple[str, str]
    ) -> "Comparison":
        return Comparison([Run(formula, replace(settings, strategy=name)) for name in strategies])

    @property
    def strategies(self) -> tuple[str, str]:
        return self.runs[0].settings.strategy, self.runs[1].settings.strategy

    @property
    def settings(self) -> Settings:
        """The settings for any other strategy, which list the user's decisions by hand."""
        return self.runs[1 if self.own_side == 0 else 0].settings

    @property
    def snapshots(self) -> list[Snapshot]:
        return [run.snapshot for run in self.runs]

    @property
    def place(self) -> Hashable:
        """A value that tells this moment from any other, whichever way it was reached."""
        return self.strategies, *(run.place for run in self.runs)

    @property
    def conflict(self) -> int:
        """How many conflicts have been met. An end with no further conflict counts as one."""
        return max(
            now.counters.conflicts + 1 if now.result == "SAT" else now.counters.conflicts
            for now in self.snapshots
        )

    @property
    def finished(self) -> bool:
        return all(now.result != "UNKNOWN" for now in self.snapshots)

    @property
    def agree(self) -> bool:
        """Whether the sides have done the same so far."""
        return self.snapshots[0].tick <= self._agreement.ticks

    @property
    def at_difference(self) -> bool:
        return self._agreement.is_over and self.snapshots[0].tick == self._agreement.ticks + 1

    @property
    def awaits_backtrack(self) -> bool:
        return any(now.progress.stage == CHOOSING for now in self.snapshots)

    # Moving

    def step(self) -> Job[None]:
        if self.finished:
            return
        if self.agree:
            yield from self.go_to_tick(
                (yield from self._tick_of_step(self._leader.snapshot.step + 1))
            )
        elif self.awaits_backtrack:
            yield from self.go_to(self.conflict)
        else:
            yield from self.to_next_conflict()

    def back(self) -> Job[None]:
        if self.agree or self.at_difference:
            now = self._leader.snapshot  # Beside a pick, it may stand between two steps.
            step = now.step - 1 if now.tick == now.progress.step_tick else now.step
            yield from self.go_to_tick((yield from self._tick_of_step(step)))
        elif not (self.awaits_backtrack or self.finished):
            yield from self.go_to(self.conflict, backtracked=False)
        elif self.conflict - 1 > self._agreement.conflicts:
            yield from self.go_to(self.conflict - 1)
        else:
            yield from self.go_to_tick(self._agreement.ticks + 1)

    def go_to(self, conflict: int, backtracked: bool = True) -> Job[None]:
        """Take each side to this conflict's analysis or backtrack, or to its end if sooner."""
        runs = self._spare_runs()
        for run in runs:
            yield from run.to_conflict(conflict, ticks_after=1 if backtracked else 0)
        yield from self._arrive(runs, self._agreement)

    def go_to_tick(self, tick: int) -> Job[None]:
        """Take both sides to this tick. They must agree before it, and must not end sooner."""
        runs = self._spare_runs()
        for run in runs:
            yield from run.show(run.branch, tick)
        yield from self._arrive(runs, self._agreement)

    def to_next_conflict(self) -> Job[None]:
        is_unanalysed = any(now.progress.stage == ANALYZING for now in self.snapshots)
        yield from self.go_to(self.conflict + (0 if is_unanalysed else 1), backtracked=False)

    def to_next_choice(self) -> Job[None]:
        """Go to the next conflict at which a side has several candidates, or else to the end."""
        first = END
        for run in self.runs:
            engine = run.snapshot.engine.copy()
            until = Until(conflicts=first, candidates=2)
            if run.settings.partial and (yield from run.timeline.run(run.branch, engine, until)):
                first = engine.state.counters.conflicts
        yield from self.go_to(first, backtracked=False)

    def to_difference(self) -> Job[bool]:
        """Go to where the sides part, and return True. If they never do, they stay in place."""
        self._agreement = yield from extended(self._agreement, self.runs, NEVER)
        if self._agreement.is_over:
            yield from self.go_to_tick(self._agreement.ticks + 1)
        return self._agreement.is_over

    # Choosing

    def choose(self, side: int, level: int) -> Job[None]:
        """Send one side back to `level`. The other makes the backtrack that it would anyway."""
        runs, conflict = self._spare_runs(), self.conflict
        known = Agreement(runs[side].snapshot.tick) if self.agree else self._agreement
        runs[side].choose(level)
        runs[side].branches = [runs[side].branch]
        yield from runs[1 - side].to_conflict(conflict, ticks_after=1)
        yield from self._arrive(runs, known)

    def forget_choices(self, side: int) -> Job[None]:
        """Let a side's heuristic choose again, and go to the first conflict where it did not."""
        run = self.runs[side]
        if choices := run.scenario.acts("choose"):
            first = choices[0].tick
            without = replace(run.scenario, script=script.before(run.branch.script, first))
            yield from self.restart_side(side, without, run.branch.acted[first].conflicts)

    def restart_side(self, side: int, scenario: Scenario, conflict: int = 0) -> Job[None]:
        """Put another run on a side, and go to the analysis of `conflict`.

        Without one, the sides stay at the present conflict, before or after its backtrack.
        """
        backtracked = not (conflict or self.awaits_backtrack)
        runs, conflict = self._spare_runs(), conflict or self.conflict
        runs[side] = yield from Run.of(scenario)
        for run in runs:
            yield from run.to_conflict(conflict, ticks_after=1 if backtracked else 0)
        yield from self._arrive(runs, Agreement())

    @property
    def _leader(self) -> Run:
        """The side to follow while they agree.

        Its steps include the other's, as a new edge is a step.
        """
        return max(self.runs, key=lambda run: run.settings.partial)

    def _tick_of_step(self, step: int) -> Job[int]:
        return (yield from self._leader.timeline.find(self._leader.branch, "steps", step))

    def _spare_runs(self) -> list[Run]:
        """Copy the runs, to move without the sides showing it. The copies share the checkpoints."""
        runs = [copy.copy(run) for run in self.runs]
        for run in runs:
            run.branches = list(run.branches)
        return runs

    def _arrive(self, runs: list[Run], known: Agreement) -> Job[None]:
        agreement = yield from extended(known, runs, max(run.snapshot.tick for run in runs))
        derived_again = []
        for run in runs:
            derived_again.append((yield from _derived_again(run)))
        self.runs, self._agreement, self.derived_again = runs, agreement, derived_again


def _derived_again(run: Run) -> Job[frozenset[int]]:
    now = run.snapshot
    if now.previous is None or now.event("backtrack") is None:
        return frozenset()
    later = now.engine.copy()
    yield from advance(later, Until(moves=(CONFLICTED,)), run.branch.script)
    before, after, then = (
        frozenset(readout.trail_literals(engine.state))
        for engine in (now.previous.engine, now.engine, later)
    )
    return (before - after) & then
