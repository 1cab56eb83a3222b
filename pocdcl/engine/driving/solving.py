"""A run to the answer, within limits, for the API and for `pocdcl solve`."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from pocdcl.engine.algorithm.decisions import next_decision
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine, Sink, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.structures.progress import (
    CHOOSING,
    DECIDING,
    FLIPPED,
    LEARNT,
    NEVER,
    PROPAGATING,
    SETTLED,
)

# Loading the compiled search takes about as long as interpreting this many ticks five times.
INTERPRETED_TICKS = 60_000
INTERPRETED_SIZE = 5_000


@dataclass(frozen=True)
class Statistics:
    """Totals for a run. docs/algorithm.md defines the measures."""

    conflicts: int
    decisions: int
    propagations: int
    clause_checks: int
    undone: int
    saved: int
    multi_candidate_conflicts: int
    candidates: int
    restarts: int
    forgotten: int
    search_seconds: float


class Solving:
    """This runs an engine in slices, between which it can be stopped.

    `choices` are the levels to take at its first choices. `decisions` are those that its
    settings list, if they are to count as made by hand: one that cannot be made when its turn
    comes is then an error. So they may go on past the settings' list, with an unknown variable.
    """

    def __init__(
        self,
        engine: Engine,
        choices: Iterable[int] = (),
        decisions: Iterable[int] = (),
        on_compiling: Callable[[], object] | None = None,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        self.engine = engine
        self.choices = deque(choices)
        self.pacer = Pacer()
        self._interrupted = interrupted
        self._on_compiling = on_compiling
        self._unchecked = deque(decisions)

    @property
    def statistics(self) -> Statistics:
        return Statistics(**vars(self.engine.state.counters), search_seconds=self.pacer.seconds)

    def run(
        self,
        max_conflicts: int | None = None,
        deadline: float = math.inf,
        record: int = 0,
        sink: Sink | None = None,
    ) -> None:
        """Search until `max_conflicts` in all are dealt with, or time.monotonic() is `deadline`."""
        engine = self.engine
        limit = NEVER if max_conflicts is None else int(min(max_conflicts, NEVER))
        while not (engine.finished or self._interrupted() or time.monotonic() >= deadline):
            at_limit = engine.state.counters.conflicts >= limit
            if at_limit and engine.progress.stage in (PROPAGATING, DECIDING):
                return
            if self._compiler_is_worth_it() and not COMPILER.wait(0.05):
                if COMPILER.compiling and self._on_compiling:
                    self._on_compiling()
                    self._on_compiling = None
                continue
            self._prepare_move()
            moves = [LEARNT, FLIPPED] if at_limit else []
            if self._unchecked:
                moves.append(SETTLED)
            candidates = 2 if self.choices else NEVER
            until = Until(conflicts=limit, candidates=candidates, moves=tuple(moves))
            self.pacer.run(engine, until, record, sink)

    def _compiler_is_worth_it(self) -> bool:
        engine = self.engine
        size = max(len(engine.formula), engine.formula.variables)
        return engine.backend is None and (
            engine.tick > INTERPRETED_TICKS or size > INTERPRETED_SIZE
        )

    def _prepare_move(self) -> None:
        engine = self.engine
        stage = engine.progress.stage
        if stage == DECIDING and self._unchecked:
            self._check_listed_decision()
        elif self.choices and stage == CHOOSING and engine.state.candidates.count > 1:
            engine.set_choice(self.choices.popleft())

    def _check_listed_decision(self) -> None:
        """Leave the search as `Solver.decide` would, or refuse the decision as it would."""
        engine, state = self.engine, self.engine.state
        engine.require_decision(self._unchecked.popleft())
        # Before a decision by hand, the solver has looked for its own. That reorders the heap of
        # VSIDS, on which later ties depend.
        next_decision(state.decisions, state.trail, state.counters.decisions + 1)
