"""A second source of snapshots: an engine that plays a checked trace, and does not search.

It fills the same structures as the search, by the same kernels, so the graphs, the trail, the
clauses and time travel need no code of their own for a trace. One tick plays one step.
"""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pocdcl.engine.algorithm import dpll, reporting, search
from pocdcl.engine.algorithm.analysis import count_levels
from pocdcl.engine.algorithm.backtracking import backtrack
from pocdcl.engine.algorithm.candidates import find_candidates, measure_candidates
from pocdcl.engine.algorithm.memory import grow, lacks_room
from pocdcl.engine.algorithm.state import State
from pocdcl.engine.driving.driver import Engine, Result
from pocdcl.engine.driving.events import CAUSES
from pocdcl.engine.driving.pure_literals import assign_pure
from pocdcl.engine.driving.readout import trail_literals
from pocdcl.engine.kernel import copied, grown, unwrap, wrap
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures import log, progress
from pocdcl.engine.structures.clauses import LEARNT_HEADER, NUMBER, store_learnt
from pocdcl.engine.structures.levels import ROOT, push_edge
from pocdcl.engine.structures.literals import NO_LITERAL, from_dimacs
from pocdcl.engine.structures.trail import assign
from pocdcl.formula.cnf import Formula

# In place of a clause's number, on an edge for which the trace names no clause.
UNEXPLAINED = 2**31 - 1


class TracedEdge(NamedTuple):
    """An edge into λ, from the level with the id `lower`, with what explains it."""

    lower: int
    cause: str
    clause: int
    literal: int


class Step(NamedTuple):
    """One step of the debugger: a line of the trace, with the lines that belong to it."""

    kind: str  # One of _PLAYERS.
    line: int
    literal: int = 0
    number: int = 0  # A clause's number, or the id of the level to go back to.
    numbers: tuple[int, ...] = ()  # The literals of γ, or the clauses to forget.
    edges: tuple[TracedEdge, ...] = ()
    at_level_0: tuple[int, ...] = ()  # The literals of γ that `numbers` leaves out.
    learnt: tuple[int, ...] | None = None  # A clause to store after the step.


@dataclass(frozen=True)
class Recording:
    """The legal part of a trace. Its last step gives the answer, or else the verdict."""

    steps: Sequence[Step]
    level_numbers: Mapping[int, int]  # What the trace calls each level, by its id.
    verdict: Sequence[Any]  # A `notation.Text`, if there is no answer.
    culprit: str = ""  # The key of what is at fault, if a rule is broken.
    is_valid: bool = True


class TracedEngine(Engine):
    """This engine plays a recording. It has no watches, and no future but the recorded one."""

    def __init__(self, formula: Formula, settings: Settings, recording: Recording) -> None:
        super().__init__(formula, settings)
        self.recording = recording
        self.backend = _Player(recording.steps, self.state, self.input_places).play
        self.state.restarts.enabled = True  # So that time travel expects one at any step.

    def copy(self) -> "TracedEngine":
        twin = copy.copy(self)
        twin.state = copied(self.state)
        return twin

    @property
    def finished(self) -> bool:
        return self.tick == len(self.recording.steps)

    @property
    def result(self) -> Result:
        """The trace's answer. A trace that is wrong or cut short is finished, but has no answer."""
        return super().result if self.recording.steps[-1].kind == "result" else "UNKNOWN"

    @property
    def pure_literals(self) -> list[int]:
        """Return no literals, since the user cannot assign any in a trace."""
        return []

    def model(self) -> list[int] | None:
        """The trace's model, which the checker has tested.

        It may leave variables without a value.
        """
        return sorted(trail_literals(self.state), key=abs) if self.result == "SAT" else None


class _Player:
    """A player makes the recorded steps on a state. All copies of an engine share one player."""

    def __init__(self, steps: Sequence[Step], start: State, input_places: Any) -> None:
        self._steps = steps
        numbers = unwrap(start.clauses.arena)[input_places + NUMBER]
        # Where each clause lies in the arena, by its number. Here a clause never moves.
        self.places = dict(zip(numbers.tolist(), input_places.tolist(), strict=True))

    def play(self, state: State) -> None:
        while state.progress.ticks < len(self._steps) and not reporting.must_pause(state):
            if lacks_room(state):
                grow(state)
            step = self._steps[state.progress.ticks]
            _PLAYERS[step.kind](state, step, self.places)
            if step.learnt is not None:
                self._store(state, step.learnt)

    def _store(self, state: State, learnt: tuple[int, ...]) -> None:
        clauses, literals = state.clauses, wrap(np.array([*map(from_dimacs, learnt)], np.int32))
        clauses.arena = grown(clauses.arena, clauses.size + LEARNT_HEADER + 1 + len(learnt))
        place = store_learnt(clauses, literals, len(learnt), state.analysis.lbd, now=0)
        self.places[clauses.last_number] = place


Places = Mapping[int, int]


def _place_of_level(state: State, level: int) -> int:
    return int(np.flatnonzero(unwrap(state.levels.id)[: state.levels.current + 1] == level)[0])


def _stage_after_assigning(state: State) -> int:
    """Return the search's stage after a literal is assigned.

    A solver may go on propagating past a conflict, which then stays on show.
    """
    is_pending = state.progress.stage == progress.ANALYZING
    return progress.ANALYZING if is_pending else progress.PROPAGATING


def _decide(state: State, step: Step, places: Places) -> None:
    state.decisions.upcoming = from_dimacs(step.literal)
    search.decide(state)


def _imply(state: State, step: Step, places: Places) -> None:
    literal, reason = from_dimacs(step.literal), places[step.number]
    assign(state.trail, literal, state.levels.current, reason)
    first_edge = state.levels.edges.size
    if log.begin(state.log, log.IMPLY):
        for value in (step.literal, state.levels.id[state.levels.current], step.number):
            log.put(state.log, value)
    _add_edges(state, step)
    reporting.log_edges(state, first_edge)
    state.progress.ticks += 1
    state.progress.stage = _stage_after_assigning(state)
    progress.end_move(state.progress, state.stops, progress.IMPLIED, literal, step.number)


def _pure(state: State, step: Step, places: Places) -> None:
    stage = _stage_after_assigning(state)
    assign_pure(state, step.literal)
    state.progress.stage = stage


def _add_edges(state: State, step: Step) -> None:
    for edge in step.edges:
        lower, cause = _place_of_level(state, edge.lower), CAUSES.index(edge.cause)
        # A negated number is a clause's lasting name, which needs no place in the arena.
        push_edge(state.levels, lower, cause, -edge.clause, from_dimacs(edge.literal))


def _depend(state: State, step: Step, places: Places) -> None:
    _add_edges(state, step)
    reporting.log_edges(state, state.levels.edges.size - 1)
    state.progress.ticks += 1
    clause = step.edges[0].clause
    progress.end_move(state.progress, state.stops, progress.DEPENDED, NO_LITERAL, clause)


def _conflict(state: State, step: Step, places: Places) -> None:
    if state.progress.stage == progress.ANALYZING:
        state.counters.conflicts -= 1  # A second false clause is still the same conflict.
    state.progress.ticks += 1
    reporting.report_conflict(state, places[step.number])


def _analyze(state: State, step: Step, places: Places) -> None:
    analysis = state.analysis
    analysis.size = len(step.numbers)
    unwrap(analysis.learnt)[: analysis.size] = [from_dimacs(x) for x in step.numbers]
    analysis.lbd = count_levels(analysis, state.trail, analysis.learnt, 0, analysis.size)
    find_candidates(state)
    measure_candidates(state)
    state.counters.candidates += state.candidates.count
    state.counters.multi_candidate_conflicts += state.candidates.count > 1
    search.end_analysis(state)


def _backtrack(state: State, step: Step, places: Places) -> None:
    search.backtrack_after_conflict(state, _place_of_level(state, step.number))


def _as_dpll(state: State, step: Step, places: Places) -> None:
    """Play a step of DPLL by the engine's own move, since DPLL has no choice after a conflict."""
    search.handle_conflict_as_dpll(state)


def _restart(state: State, step: Step, places: Places) -> None:
    if state.dpll.enabled:
        state.dpll.target = ROOT
        dpll.unmark_deleted_levels(state)
    backtrack(state, ROOT)
    state.counters.restarts += 1
    log.begin(state.log, log.RESTART)
    reporting.tick(state, progress.RESTARTED, progress.PROPAGATING, NO_LITERAL)
    reporting.log_sample(state)


def _forget(state: State, step: Step, places: Places) -> None:
    clauses = state.clauses
    live = unwrap(clauses.learnt)[: clauses.learnt_count]
    kept = live[~np.isin(unwrap(clauses.arena)[live + NUMBER], step.numbers)]
    state.counters.forgotten += len(live) - len(kept)
    live[: len(kept)], clauses.learnt_count = kept, len(kept)
    reporting.tick(state, progress.FORGOT, state.progress.stage, NO_LITERAL)


def _result(state: State, step: Step, places: Places) -> None:
    """Play the answer. The step's `number` is the false clause of UNSAT, and 0 for SAT."""
    if step.number:
        state.counters.conflicts += state.progress.stage != progress.ANALYZING
        state.analysis.conflict = places[step.number]
    search.finish(state, progress.UNSATISFIABLE if step.number else progress.SATISFIABLE)


def _verdict(state: State, step: Step, places: Places) -> None:
    """Play the verdict but not the wrong line, so the page shows the state before that line."""
    reporting.tick(state, progress.FINISHED, state.progress.stage, NO_LITERAL)


_PLAYERS: dict[str, Callable[[State, Step, Places], None]] = {
    "decide": _decide,
    "imply": _imply,
    "pure": _pure,
    "depend": _depend,
    "conflict": _conflict,
    "analyze": _analyze,
    "backtrack": _backtrack,
    "dpll": _as_dpll,
    "restart": _restart,
    "forget": _forget,
    "result": _result,
    "verdict": _verdict,
}
