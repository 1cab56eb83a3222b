"""A script lists what the user did to a run. The search is deterministic, so it is all we keep."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from pocdcl.engine.driving.driver import Engine, Sink, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.driving.waiting_clauses import set_next_clause
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import NEVER
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import Job

Kind = Literal["decide", "choose", "heuristic", "propagate", "pure"]


class Intervention(NamedTuple):
    """An intervention is one move of the user's. It takes effect as the search leaves `tick`.

    The value is the literal to decide, the level to choose, the heuristic that takes over, the
    number of the clause that comes next, or the pure literal to assign.
    """

    tick: int
    kind: Kind
    value: int | str


Script = tuple[Intervention, ...]  # In the order of their ticks.


@dataclass(frozen=True)
class Scenario:
    """A scenario is all that decides how a run goes: the formula, the settings and the script.

    A result that is kept under its scenario cannot be shown for another run, and needs no clearing.
    """

    formula: Formula
    settings: Settings
    script: Script = ()

    def with_strategy(self, strategy: str) -> "Scenario":
        """Return the same start under another strategy.

        The script is dropped, as its ticks mean nothing there.
        """
        return Scenario(self.formula, replace(self.settings, strategy=strategy))

    def acts(self, kind: Kind) -> Script:
        """Return the script's interventions of this kind."""
        return tuple(act for act in self.script if act.kind == kind)

    @property
    def picks(self) -> Script:
        """The clauses and the pure literals that the user let come next."""
        return tuple(act for act in self.script if act.kind in ("propagate", "pure"))


def _count_before(script: Script, tick: int) -> int:
    return bisect_left(script, tick, key=lambda act: act.tick)


def before(script: Script, tick: int) -> Script:
    """Return the part of a script that the state at `tick` depends on."""
    return script[: _count_before(script, tick)]


def between(script: Script, first: int, end: int) -> Script:
    """Return the interventions from tick `first` up to, but not including, tick `end`."""
    return script[_count_before(script, first) : _count_before(script, end)]


def at(script: Script, tick: int) -> Script:
    """Return the interventions that take effect as the search leaves `tick`."""
    return between(script, tick, tick + 1)


def heuristic_at(script: Script, tick: int, settings: Settings) -> str:
    """Return the strategy that makes the choices from `tick` on."""
    handed = [str(act.value) for act in before(script, tick + 1) if act.kind == "heuristic"]
    return handed[-1] if handed else settings.strategy


def advance(
    engine: Engine,
    until: Until,
    script: Script = (),
    record: int = 0,
    sink: Sink | None = None,
    pacer: Pacer | None = None,
) -> Job[bool]:
    """Run as the script says, to a stop or the end.

    Return whether a stop other than `ticks` was hit.
    """
    pacer = pacer or Pacer()
    while True:
        hit = follow(engine, script, until, pacer, record, sink)
        if hit or engine.finished or engine.tick >= until.ticks:
            return hit
        yield f"step {engine.progress.steps:,}, conflict {engine.state.counters.conflicts:,}"


def follow(
    engine: Engine,
    script: Script,
    until: Until,
    pacer: Pacer,
    record: int = 0,
    sink: Sink | None = None,
) -> bool:
    """Run one slice as the script says; return whether a stop other than `ticks` was hit."""
    if engine.finished or engine.tick >= until.ticks:
        return False
    for act in at(script, engine.tick):
        apply(act, engine)
    later = _count_before(script, engine.tick + 1)
    pause = min(until.ticks, script[later].tick if later < len(script) else NEVER)
    return pacer.run(engine, replace(until, ticks=pause), record, sink)


def apply(act: Intervention, engine: Engine) -> None:
    """Make the engine's next tick follow this intervention, or raise IllegalMoveError."""
    if act.kind == "heuristic":
        engine.set_heuristic(str(act.value))
    elif act.kind == "decide":
        engine.set_decision(int(act.value))
    elif act.kind == "propagate":
        set_next_clause(engine, int(act.value))
    elif act.kind == "pure":
        engine.set_pure_literal(int(act.value))
    else:
        engine.set_choice(int(act.value))
