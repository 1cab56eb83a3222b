"""Reads the engine's arrays as values in users' terms: DIMACS literals and level ids."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from pocdcl.engine.algorithm import dpll
from pocdcl.engine.algorithm.heuristics import chooser_of, pick, picking_under
from pocdcl.engine.algorithm.state import State
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.driving.events import CAUSES, asserting_first
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.score import is_meant_as_score, read_score
from pocdcl.engine.settings import OWN_HEURISTICS
from pocdcl.engine.structures import clauses
from pocdcl.engine.structures.clauses import number_named
from pocdcl.engine.structures.levels import ROOT, size_of
from pocdcl.engine.structures.literals import from_dimacs, to_dimacs, variable_of
from pocdcl.engine.structures.progress import ANALYZING, CHOOSING, DECIDING, LEARNING
from pocdcl.engine.structures.trail import UNASSIGNED, level_of
from pocdcl.errors import PocdclError

ScriptedOutcome = Literal["waiting", "made", "already true", "already false"]


@dataclass(frozen=True)
class Assignment:
    """A true literal, the id of its level, and the number of the clause that implied it."""

    literal: int
    level: int
    reason: int | None


@dataclass(frozen=True)
class Level:
    """A level's literals, its decision first, and the ids of the levels directly below it."""

    id: int
    literals: tuple[int, ...]
    parents: tuple[int, ...]


class Edge(NamedTuple):
    lower: int
    upper: int
    cause: str
    clause: int
    literal: int


class ScriptedDecision(NamedTuple):
    """One of `Settings.decisions`, and what has become of it. While it waits, the rest is None."""

    literal: int
    outcome: ScriptedOutcome
    turn: int | None = None  # The number of the decision at which it was made or passed over.
    level: int | None = None  # The level that it opened, or at which its variable was assigned.
    reason: int | None = None  # The clause that had implied its variable, if one had.

    @property
    def passed_over(self) -> bool:
        return self.outcome in ("already true", "already false")


class Flip(NamedTuple):
    """The open decision that DPLL gives up at a conflict. It decides the opposite next."""

    decision: int
    level: int  # The level that it opened, which is deleted with all later ones.
    target: int  # The level before that.


class Picks(dict[str, int]):
    """The level that each named heuristic would choose at one conflict.

    Scores are too many to list, but any of them can be looked up. A user's Python function that
    failed is not listed either: `picks[name]` raises its error, and `get` gives None.
    """

    def __init__(self, offered: list[Candidate]) -> None:
        self.failures: dict[str, PocdclError] = {}
        self._offered = offered

    def __missing__(self, name: str) -> int:
        if is_meant_as_score(name):
            return read_score(name).pick(self._offered).level
        raise self.failures[name]

    def get(self, name: str, /) -> int | None:  # type: ignore[override]
        return self[name] if name in self or is_meant_as_score(name) else None


def dimacs(literals: NDArray[np.int32]) -> list[int]:
    values: list[int] = np.where(literals & 1, -(literals >> 1), literals >> 1).tolist()
    return values


def assignment(state: State, variable: int) -> Assignment | None:
    trail = state.trail
    value = trail.value[from_dimacs(variable)]
    if value == UNASSIGNED:
        return None
    reason = trail.reason[variable]
    return Assignment(
        variable * value,
        state.levels.id[trail.level[variable]],
        None if reason == clauses.NO_CLAUSE else clauses.number_of(state.clauses, reason),
    )


def trail_literals(state: State) -> list[int]:
    return dimacs(unwrap(state.trail.literals)[: state.trail.size])


def trail(state: State) -> list[Assignment]:
    return [
        found for literal in trail_literals(state) if (found := assignment(state, abs(literal)))
    ]


def levels(state: State) -> list[Level]:
    """Return the levels in the order of the trail: level 0 first, λ last."""
    count, edges = state.levels.current + 1, state.levels.edges
    ids = unwrap(state.levels.id)
    literals = tuple(trail_literals(state))
    parents = tuple(ids[unwrap(edges.parent)[: edges.size]].tolist())
    blocks = pairwise([*unwrap(state.levels.trail_start)[:count].tolist(), len(literals)])
    edge_blocks = pairwise([*unwrap(state.levels.edge_start)[:count].tolist(), len(parents)])
    return [
        Level(level, literals[slice(*block)], parents[slice(*edge_block)])
        for level, block, edge_block in zip(ids[:count].tolist(), blocks, edge_blocks, strict=True)
    ]


def edges_into(state: State, position: int) -> list[Edge]:
    """Return the edges into the level at this position of `levels(state)`."""
    ids, start, edges = state.levels.id, state.levels.edge_start, state.levels.edges
    end = edges.size if position == state.levels.current else start[position + 1]
    block = slice(start[position], end)
    return [
        Edge(ids[parent], ids[position], CAUSES[cause], number_named(state.clauses, name), literal)
        for parent, cause, name, literal in zip(
            unwrap(edges.parent)[block].tolist(),
            unwrap(edges.cause)[block].tolist(),
            unwrap(edges.clause)[block].tolist(),
            dimacs(unwrap(edges.literal)[block]),
            strict=True,
        )
    ]


def candidates(state: State) -> list[Candidate]:
    """Return the candidates, oldest first. The list is empty unless an assertion level is due."""
    if state.progress.stage != CHOOSING or state.dpll.enabled:
        return []
    learnt_by_level = defaultdict(list)
    for literal in sorted(unwrap(state.analysis.learnt)[1 : state.analysis.size].tolist()):
        learnt_by_level[level_of(state.trail, literal)].append(literal)
    found = state.candidates
    listed = [
        _candidate(state, index, learnt_by_level[found.level[index]])
        for index in range(found.count)
    ]
    return sorted(listed, key=lambda candidate: candidate.level)


def _candidate(state: State, index: int, learnt: list[int]) -> Candidate:
    found, levels, decisions = state.candidates, state.levels, state.decisions
    position, undos = found.level[index], found.undos[index]
    edges = range(levels.edge_start[position], levels.edge_start[position + 1])
    if decisions.vsids:
        activities = [decisions.activity[variable_of(x)] / decisions.increment for x in learnt]
    else:
        activities = [0.0 for _ in learnt]
    return Candidate(
        level=levels.id[position],
        undos=undos,
        saved=state.trail.size - levels.trail_start[position + 1] - undos,
        new_dependencies=found.new_dependencies[index],
        size=size_of(levels, position),
        parents=tuple([levels.id[levels.edges.parent[edge]] for edge in edges]),
        learnt_literals=tuple(map(to_dimacs, learnt)),
        activities=tuple(activities),
        position=position,
    )


def picks(state: State) -> dict[str, int]:
    """Return the level that each heuristic would choose. Requires an assertion level to be due."""
    found = Picks(candidates(state))
    for name in picking_under(state.levels.lean):
        found[name] = state.levels.id[pick(state, chooser_of(name))]
    for name, heuristic in list(OWN_HEURISTICS.items()):
        try:
            found[name] = own_heuristics.ask(heuristic, candidates(state), state.counters.conflicts)
        except PocdclError as error:
            found.failures[name] = error
    return found


def scripted_decisions(state: State) -> list[ScriptedDecision]:
    """Return all of `Settings.decisions`, in order.

    Those that wait when the search ends never came up.
    """
    scripted = state.scripted
    literals = dimacs(unwrap(scripted.literals))
    past = [
        ScriptedDecision(
            literals[index],
            get_args(ScriptedOutcome)[scripted.outcome[index]],
            scripted.turn[index],
            scripted.level[index],
            scripted.reason[index] or None,
        )
        for index in range(scripted.next)
    ]
    return past + [ScriptedDecision(literal, "waiting") for literal in literals[scripted.next :]]


def passed_over(state: State) -> list[ScriptedDecision]:
    """Return the listed decisions passed over at the decision that is due, or the latest one."""
    turn = _latest_turn(state)
    return [one for one in scripted_decisions(state) if one.turn == turn and one.passed_over]


def decision_is_scripted(state: State) -> bool:
    """Tell whether the decision that is due, or else the latest, is in `Settings.decisions`."""
    if state.progress.stage == DECIDING:
        waiting = [one.literal for one in scripted_decisions(state) if one.outcome == "waiting"]
        return waiting[:1] == [to_dimacs(state.decisions.upcoming)]
    turn = _latest_turn(state)
    return any(one.turn == turn and one.outcome == "made" for one in scripted_decisions(state))


def _latest_turn(state: State) -> int:
    made = state.counters.decisions
    return made + 1 if state.progress.stage == DECIDING else made


def flipped_levels(state: State) -> list[int]:
    """Return DPLL's levels whose decision is the second value tried. The others are open."""
    return [state.levels.id[place] for place in np.flatnonzero(unwrap(state.dpll.flipped)).tolist()]


def upcoming_flip(state: State) -> Flip | None:
    """Return DPLL's flip, from a conflict until it is made; None if the search ends there."""
    stage, ids = state.progress.stage, state.levels.id
    if not state.dpll.enabled or stage not in (ANALYZING, CHOOSING, LEARNING):
        return None
    if stage == ANALYZING:
        place = dpll.last_open_level(state)
        decision = dpll.decision_of(state, place)
    else:
        # A deleted level's id stays in its place until the flip takes that.
        place, decision = state.dpll.target + 1, state.dpll.refuted
    return None if place == ROOT else Flip(to_dimacs(decision), ids[place], ids[place - 1])


def learnt_clause(state: State) -> list[int]:
    """Return the clause that the latest analysis found."""
    return asserting_first(dimacs(unwrap(state.analysis.learnt)[: state.analysis.size]))


def place_among(state: State, places: NDArray[np.integer], number: int) -> int | None:
    """Find the clause with this number among `places`, which are in the order of their numbers."""
    store = state.clauses
    index = bisect_left(places, number, key=lambda place: clauses.number_of(store, place))
    is_found = index < len(places) and clauses.number_of(store, places[index]) == number
    return int(places[index]) if is_found else None


def stored_literals(state: State, clause: int) -> list[int]:
    """Return the literals of the clause at this index of the arena, its watches first."""
    arena = state.clauses.arena
    return dimacs(unwrap(arena)[clauses.first_literal(clause) : clauses.end_of(arena, clause)])
