"""Runs the kernels from Python: sets the stops, reads the log, grows arrays, checks moves."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

import numpy as np

from pocdcl.engine.algorithm.heuristics import awaits_own_heuristic, chooser_of
from pocdcl.engine.algorithm.memory import grow
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.algorithm.state import OWN, Chooser
from pocdcl.engine.candidate import Candidate, OwnHeuristic
from pocdcl.engine.compiling.compiler import COMPILER, Search
from pocdcl.engine.driving import own_heuristics, readout
from pocdcl.engine.driving.events import Event, decode
from pocdcl.engine.driving.loading import initial_state
from pocdcl.engine.driving.pure_literals import assign_pure, pure_literals
from pocdcl.engine.kernel import copied, unwrap, wrap, zeros
from pocdcl.engine.settings import OWN_HEURISTICS, Settings
from pocdcl.engine.structures import log
from pocdcl.engine.structures.literals import from_dimacs
from pocdcl.engine.structures.progress import (
    CHOOSING,
    DECIDING,
    NEVER,
    SATISFIABLE,
    UNSATISFIABLE,
    Progress,
    Stops,
)
from pocdcl.engine.structures.trail import TRUE, UNASSIGNED
from pocdcl.errors import IllegalMoveError
from pocdcl.formula.cnf import Formula, flat
from pocdcl.wording import first_few

Result = Literal["SAT", "UNSAT", "UNKNOWN"]
Sink = Callable[[Event], object]


@dataclass(frozen=True)
class Until:
    """The stops of a run, which pauses at whichever comes first. See progress.Stops."""

    ticks: int = NEVER
    steps: int = NEVER
    phases: int = NEVER
    conflicts: int = NEVER
    candidates: int = NEVER
    moves: tuple[int, ...] = ()
    literals: tuple[int, ...] = ()
    clauses: tuple[int, ...] = ()


class Engine:
    """An engine holds one search. Interpreted and compiled runs can alternate on it freely."""

    def __init__(self, formula: Formula, settings: Settings, backend: Search | None = None) -> None:
        self.formula = formula
        self.settings = settings
        self.backend = backend  # None takes the compiled search as soon as it is ready.
        self.state, self.input_places = initial_state(formula, settings)
        # It is told the candidates and the level whenever a Python function has chosen.
        self.on_own_choice: Callable[[list[Candidate], int], object] | None = None
        self._own_heuristic: OwnHeuristic | None = None
        self._pure_literal: int | None = None  # One that the next tick assigns.
        if settings.partial:
            self.set_heuristic(settings.strategy)

    def copy(self) -> "Engine":
        """Return an independent engine at this moment, whose choices are reported to nobody."""
        twin = object.__new__(Engine)
        vars(twin).update(vars(self), state=copied(self.state), on_own_choice=None)
        return twin

    @property
    def progress(self) -> Progress:
        return self.state.progress

    @property
    def tick(self) -> int:
        return self.state.progress.ticks

    @property
    def finished(self) -> bool:
        return self.progress.stage in (SATISFIABLE, UNSATISFIABLE)

    @property
    def result(self) -> Result:
        if not self.finished:
            return "UNKNOWN"
        return "SAT" if self.progress.stage == SATISFIABLE else "UNSAT"

    def run(self, until: Until, record: int = 0, sink: Sink | None = None) -> bool:
        """Advance the search, passing the events of the kinds in `record` to `sink`.

        Returns whether a stop other than the tick limit was hit.
        """
        state = self.state
        state.stops = stops = _stops(until, self.formula.variables)
        state.log.kinds = record
        try:
            while not (self.finished or stops.hit or self.tick >= until.ticks):
                self._ask_own_heuristic()
                # One tick can log as much as every level and every learnt clause.
                room = log.FULL + 12 * (self.formula.variables + 8) + len(state.clauses.arena)
                if record and len(state.log.data) < room:
                    state.log.data = wrap(np.empty(room, np.int64))
                with _interrupt_deferred():
                    if self._pure_literal:
                        assign_pure(state, self._pure_literal)
                        self._pure_literal = None
                    else:
                        (self.backend or COMPILER.search or search)(state)
                    grow(state)
                numbers = unwrap(state.log.data)[: state.log.size].tolist()
                state.log.size = 0
                if self.result == "SAT":
                    self.model()
                if sink:
                    for event in decode(numbers):
                        sink(event)
        finally:
            state.log = log.Log(zeros(0, np.int64))
            state.stops = _stops(Until(), 0)
        return stops.hit

    def model(self) -> list[int] | None:
        """Return the model, once there is one, checked against the formula as it was given."""
        if self.result != "SAT":
            return None
        is_true = unwrap(self.state.trail.value)[: 2 * self.formula.variables + 2 : 2] == TRUE
        literals, offsets = flat(self.formula)
        true_so_far = np.append(0, np.cumsum(is_true[np.abs(literals)] == (literals > 0)))
        unsatisfied = np.flatnonzero(np.diff(true_so_far[offsets]) == 0)
        if len(unsatisfied):
            raise RuntimeError(f"a fault in pocdcl: its model fails clause {unsatisfied[0] + 1}")
        variables = np.arange(len(is_true))
        model: list[int] = np.where(is_true, variables, -variables)[1:].tolist()
        return model

    def set_decision(self, literal: int) -> None:
        """Make `literal` the decision of the next tick."""
        self.require_decision(literal)
        self.state.decisions.upcoming = from_dimacs(int(literal))
        self.state.decisions.at_random = False

    def require_decision(self, literal: int) -> None:
        """Raise IllegalMoveError unless `literal` can be decided now."""
        if self.progress.stage != DECIDING:
            raise IllegalMoveError(f"cannot decide {literal} now: {self._what_is_due()}")
        value, variables = self.state.trail.value, self.formula.variables
        if not _is_integer(literal) or not 1 <= abs(literal) <= variables:
            cause = f"the formula has variables 1 to {variables}"
        elif value[from_dimacs(int(literal))] != UNASSIGNED:
            cause = f"variable {self._with_name(abs(literal))} is assigned already"
        else:
            return
        free = np.flatnonzero(unwrap(value)[2 : 2 * variables + 2 : 2] == UNASSIGNED) + 1
        others = first_few(free.tolist(), self._with_name)
        raise IllegalMoveError(
            f"cannot decide {literal!r}: {cause}. Unassigned variables: {others}"
        )

    def _with_name(self, variable: int) -> str:
        name = self.formula.names.get(variable)
        return f"{variable} ({name})" if name else str(variable)

    @property
    def pure_literals(self) -> list[int]:
        """The literals that a user may assign as pure now, by variable."""
        return pure_literals(self.state, self.input_places)

    def set_pure_literal(self, literal: int) -> None:
        """Let the next tick assign `literal`, which must be one of `pure_literals`."""
        self.require_pure_literal(literal)
        self._pure_literal = literal

    def require_pure_literal(self, literal: int) -> None:
        """Raise IllegalMoveError unless `literal` is one of `pure_literals`."""
        if literal in (pure := self.pure_literals):
            return
        if self.settings.partial:
            cause = "the rule is not offered under a partial order"
        else:
            cause = f"the pure literals are {first_few(pure)}" if pure else "no literal is pure now"
        raise IllegalMoveError(f"cannot assign {literal} as a pure literal: {cause}")

    def set_choice(self, level: int) -> None:
        """Make the level with this id the assertion level of the next tick."""
        self.state.candidates.forced = self.require_choice(level)

    def require_choice(self, level: int) -> int:
        """Return the place of this candidate among the levels.

        Raises IllegalMoveError if it is none.
        """
        if not self.settings.learns:
            raise IllegalMoveError(f"cannot choose level {level}: DPLL has no assertion level")
        if self.progress.stage != CHOOSING:
            raise IllegalMoveError(f"cannot choose level {level} now: {self._what_is_due()}")
        candidates, ids = self.state.candidates, self.state.levels.id
        places = {ids[candidates.level[i]]: candidates.level[i] for i in range(candidates.count)}
        if not _is_integer(level) or level not in places:
            raise IllegalMoveError(
                f"cannot choose level {level!r} at conflict {self.state.counters.conflicts}: "
                f"the candidates are {first_few(sorted(places))}"
            )
        return places[level]

    def set_heuristic(self, name: str) -> None:
        """Let this heuristic or score choose from now on. The backtrack stays the run's own."""
        name = self.settings.require_chooser(name)
        if name in OWN_HEURISTICS:
            self.set_own_heuristic(OWN_HEURISTICS[name])
        else:
            self.state.candidates.chooser, self._own_heuristic = chooser_of(name), None

    def set_own_heuristic(self, heuristic: OwnHeuristic) -> None:
        """Let this Python function choose from now on."""
        self.state.candidates.chooser, self._own_heuristic = Chooser(OWN), heuristic

    def _ask_own_heuristic(self) -> None:
        state, heuristic = self.state, self._own_heuristic
        if self.progress.stage == CHOOSING and awaits_own_heuristic(state.candidates):
            assert heuristic is not None
            options = readout.candidates(state)
            level = own_heuristics.ask(heuristic, list(options), state.counters.conflicts)
            self.set_choice(level)
            if self.on_own_choice:
                self.on_own_choice(options, level)

    def _what_is_due(self) -> str:
        if self.finished:
            return f"the search has ended with {self.result}"
        if self.progress.stage == CHOOSING and self.settings.learns:
            candidates, ids = self.state.candidates, self.state.levels.id
            levels = sorted(ids[candidates.level[i]] for i in range(candidates.count))
            return f"an assertion level is due, one of {first_few(levels)}"
        if self.progress.stage == DECIDING:
            return "a decision is due"
        return "the search has steps to make first"


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _stops(until: Until, variables: int) -> Stops:
    literals = np.zeros(2 * variables + 2 if until.literals else 0, np.int8)
    literals[[from_dimacs(literal) for literal in until.literals]] = 1
    return Stops(
        wrap(literals),
        wrap(np.array(until.clauses, np.int32)),
        moves=_mask(until.moves),
        ticks=until.ticks,
        steps=until.steps,
        phases=until.phases,
        conflicts=until.conflicts,
        candidates=until.candidates,
        armed=bool(until.moves or until.literals or until.clauses)
        or min(until.steps, until.phases) < NEVER,
    )


def _mask(moves: Iterable[int]) -> int:
    return sum(1 << move for move in set(moves))


@contextlib.contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Hold Ctrl-C back until the kernels have paused, so that it never tears the state."""
    if (
        threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    ):
        yield
        return
    received = []
    signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
    if received:
        raise KeyboardInterrupt
