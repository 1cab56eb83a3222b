"""Two strategies on one formula, advancing together from conflict to conflict."""

from dataclasses import dataclass, replace

from pocdcl.debugger.exploring.what_if import Outcome, play_out
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job, status
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.settings import Settings, strategy_names
from pocdcl.engine.structures.progress import CONFLICTED
from pocdcl.formula.cnf import Formula
from pocdcl.teaching.comparing.difference import Difference, first_difference

END = 2**40  # Beyond the last conflict of any run.


@dataclass(frozen=True)
class Loss:
    """What one side's latest backtrack cost."""

    destroyed: list[int]
    kept_by_other: list[int]
    derived_again: list[int]  # With the same value, before the side's next conflict.


class Comparison:
    """At conflict n, each side stands just after that conflict's backtrack, or at its end."""

    def __init__(self, formula: Formula, settings: Settings, strategies: tuple[str, str]) -> None:
        self.formula, self.settings, self.strategies = formula, settings, strategies
        self.runs = [Run(formula, replace(settings, strategy=name)) for name in strategies]
        self.snapshots = [run.snapshot for run in self.runs]
        self.conflict = 0
        self.losses = [Loss([], [], [])] * 2
        self.difference: Difference | None = None  # Only while the sides stand at it.

    @property
    def finished(self) -> bool:
        return all(snapshot.result != "UNKNOWN" for snapshot in self.snapshots)

    def go_to(self, conflict: int) -> Job[None]:
        for run in self.runs:
            yield from run.to_conflict(conflict, ticks_after=1)
        yield from self._arrive()

    def to_difference(self) -> Job[bool]:
        """Return whether there is one."""
        difference = yield from first_difference(*self.runs)
        if difference is None:
            return False
        for run, tick in zip(self.runs, difference.ticks, strict=True):
            yield from run.show(run.branch, tick)
        yield from self._arrive()
        self.difference = difference
        return True

    def _arrive(self) -> Job[None]:
        """The sides show their runs' cursors only once both have got there."""
        snapshots, losses = [run.snapshot for run in self.runs], []
        for now, other in zip(snapshots, snapshots[::-1], strict=True):
            before = readout.trail_literals(now.previous.engine.state) if now.previous else []
            destroyed = [literal for literal in before if not now.value(literal)]
            later, pacer = now.engine.copy(), Pacer()
            while destroyed and not (
                pacer.run(later, Until(moves=(CONFLICTED,))) or later.finished
            ):
                yield status(later)
            again = set(readout.trail_literals(later.state))
            kept = [literal for literal in destroyed if other.previous and other.value(literal) > 0]
            losses.append(Loss(destroyed, kept, [x for x in destroyed if x in again]))
        self.snapshots, self.losses, self.difference = snapshots, losses, None
        # A side that ends with no further conflict takes one more round to get there.
        self.conflict = max(now.counters.conflicts + (now.result == "SAT") for now in snapshots)


def every_strategy(formula: Formula, settings: Settings, budget: int) -> Job[dict[str, Outcome]]:
    """Run each for up to `budget` conflicts."""
    outcomes, pacer = {}, Pacer()
    for name in strategy_names():
        engine = Engine(formula, replace(settings, strategy=name))
        outcomes[name] = yield from play_out(engine, Until(conflicts=budget), pacer, name)
        yield f"{name}: done"
    return outcomes
