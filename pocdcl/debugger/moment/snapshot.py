"""One moment of a run, read-only: all that views and diagrams know."""

import hashlib
from collections.abc import Iterable
from dataclasses import astuple
from functools import cached_property

import numpy as np

from pocdcl.debugger.traces.playback import TracedEngine
from pocdcl.engine.candidate import Candidate
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.driving.events import Event
from pocdcl.engine.driving.readout import Assignment, Edge, Level
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures import clauses
from pocdcl.engine.structures.literals import from_dimacs, to_dimacs
from pocdcl.engine.structures.progress import ANALYZING, CHOOSING, DECIDING, LEARNING, UNSATISFIABLE
from pocdcl.formula.cnf import clause_of


class Snapshot:
    """A snapshot wraps an engine that is never run again, and reads only what is asked for."""

    def __init__(
        self, engine: Engine, events: tuple[Event, ...], previous: "Snapshot | None" = None
    ) -> None:
        self.engine = engine
        self.events = events  # Of the last tick.
        self.previous = previous  # The moment before, if the last tick deleted levels.
        self.formula, self.settings = engine.formula, engine.settings
        self.progress, self.counters = engine.progress, engine.state.counters
        self.tick, self.step = engine.tick, engine.progress.steps
        self.result = engine.result
        self.is_last = engine.finished  # A trace can end without a result.
        # Of another solver's trace, if this is a moment of one. It shows no watches.
        self.recording = engine.recording if isinstance(engine, TracedEngine) else None

    @property
    def culprit(self) -> str:
        """The key of the clause, variable or level at fault, at a trace's wrong line."""
        return self.recording.culprit if self.recording and self.is_last else ""

    @property
    def position(self) -> str:
        """The step, and any ticks since: 31, or 31+2."""
        extra = self.tick - self.progress.step_tick
        return f"{self.step}+{extra}" if extra else str(self.step)

    @property
    def move(self) -> int | None:
        """What the last tick did; None for a clause check that changed nothing but watches."""
        return self.progress.move if self.progress.move_tick == self.tick else None

    def event(self, kind: str) -> Event | None:
        return next((event for event in self.events if event["event"] == kind), None)

    @cached_property
    def digest(self) -> str:
        """A hash that tells this state from any other that the same tick might have led to."""
        counts = [self.tick, self.step, *astuple(self.counters)[:6]]
        trail = unwrap(self.engine.state.trail.literals)[: self.engine.state.trail.size]
        return hashlib.sha256(np.append(counts, trail).astype("<i8").tobytes()).hexdigest()[:16]

    # The trail and Δ

    @cached_property
    def levels(self) -> dict[int, Level]:
        """The levels by their ids, in the order of the trail: level 0 first, λ last."""
        return {level.id: level for level in readout.levels(self.engine.state)}

    @cached_property
    def depth(self) -> dict[int, int]:
        """Each level's place on the trail."""
        return {level: place for place, level in enumerate(self.levels)}

    def levels_after(self, level: int) -> list[int]:
        """Return the later levels on the trail, which a classic backjump to `level` deletes."""
        return list(self.levels)[self.depth[level] + 1 :]

    def level_number(self, level: int) -> int | None:
        """Return the number that users see for a level's id.

        Under a total order it is the depth, as in textbooks, which a level has while it is on the
        trail or has just been deleted. A partial order moves levels, so there it is the id. In a
        trace, a level has the number by which the trace calls it.
        """
        number = level if self.settings.partial else (self.previous or self).depth.get(level)
        if self.recording and number is not None:
            return self.recording.level_numbers.get(level)
        return number

    @cached_property
    def parents(self) -> dict[int, tuple[int, ...]]:
        """The levels directly below each level. Under a total order, that is the one before it."""
        if self.settings.partial:
            return {level.id: level.parents for level in self.levels.values()}
        ids = list(self.levels)
        return {level: (ids[place - 1],) if place > 1 else () for place, level in enumerate(ids)}

    def below(self, among: Iterable[int]) -> dict[int, int]:
        """Give each level a mask, with a bit for each of `among` below it at any depth."""
        bit = {level: 1 << index for index, level in enumerate(among)}
        strictly: dict[int, int] = {}
        or_itself: dict[int, int] = {}
        for level, parents in self.parents.items():
            mask = bit.get(0, 0) if level else 0
            for parent in parents:
                mask |= or_itself[parent]
            strictly[level], or_itself[level] = mask, mask | bit.get(level, 0)
        return strictly

    def edges_into(self, level: int) -> list[Edge]:
        return readout.edges_into(self.engine.state, self.depth[level])

    @property
    def current_level(self) -> int:
        levels = self.engine.state.levels
        return levels.id[levels.current]

    @cached_property
    def flipped_levels(self) -> frozenset[int]:
        """The levels of DPLL whose decision is the second value tried, and so cannot be flipped."""
        return frozenset(() if self.settings.learns else readout.flipped_levels(self.engine.state))

    def literals_in(self, levels: Iterable[int]) -> int:
        return sum(len(self.levels[level].literals) for level in levels)

    @cached_property
    def backjump_level(self) -> int:
        """Where CDCL would go from this trail: to the last of γ's levels on it, other than λ.

        That level is always a candidate. Requires an assertion level to be due.
        """
        return max((c.level for c in self.candidates), key=self.depth.__getitem__)

    @property
    def saved_levels(self) -> list[int]:
        """The levels that the backtrack just made has kept, and CDCL would have deleted."""
        before = self.previous
        if before is None or not before.candidates:
            return []
        later = before.levels_after(before.backjump_level)
        return [level for level in later if level in self.levels]

    def roles(self, spoilers: bool = True) -> dict[int, str]:
        """Map each special level to its role now. Without spoilers, no level is a candidate."""
        before = self.previous.levels if self.previous else ()
        return {
            **{level: "deleted" for level in before if level not in self.levels},
            **dict.fromkeys(self.saved_levels, "saved"),
            **dict.fromkeys(self.learnt_by_level, "learnt"),
            **{candidate.level: "candidate" for candidate in self.candidates if spoilers},
            self.current_level: "current" if self.conflict is None else "conflict",
        }

    @property
    def assigned(self) -> int:
        return self.engine.state.trail.size

    def assignment(self, literal: int) -> Assignment | None:
        """Return how the variable of `literal` is assigned, if it is."""
        return readout.assignment(self.engine.state, abs(literal))

    def was_pure(self, literal: int) -> bool:
        """Tell whether a variable was assigned as pure, so has no reason and is no decision."""
        found = self.assignment(literal)
        if found is None or found.reason is not None:
            return False
        return found.level == 0 or self.levels[found.level].literals[0] != found.literal

    @cached_property
    def pure_literals(self) -> list[int]:
        """The literals that the user may assign as pure now, by variable."""
        return self.engine.pure_literals

    def level_of(self, literal: int) -> int:
        """Return the id of the level at which a literal's variable is assigned, as it must be."""
        state = self.engine.state
        return state.levels.id[state.trail.level[abs(literal)]]

    def value(self, literal: int) -> int:
        """Return a literal's value: 1 for true, -1 for false, and 0 for unassigned."""
        return self.engine.state.trail.value[from_dimacs(literal)]

    @property
    def next_decision(self) -> int | None:
        """The literal that the solver would decide, if a decision is due."""
        due = self.progress.stage == DECIDING
        return to_dimacs(self.engine.state.decisions.upcoming) if due else None

    def activities(self, most: int) -> list[tuple[int, float]]:
        """Return the most active variables, in units of one bump now; empty without VSIDS."""
        decisions = self.engine.state.decisions
        activity = unwrap(decisions.activity)[1:] / decisions.increment
        top = np.argsort(-activity, kind="stable")[:most]
        return list(zip((top + 1).tolist(), activity[top].tolist(), strict=True))

    # Clauses

    def learnt_place(self, number: int) -> int | None:
        state = self.engine.state
        places = unwrap(state.clauses.learnt)[: state.clauses.learnt_count]
        return readout.place_among(state, places, number)

    def clause(self, number: int) -> tuple[int, ...] | None:
        """Return a clause's literals in a fixed order; None if it is forgotten or not learnt."""
        if 1 <= number <= len(self.formula):
            return clause_of(self.formula, number)
        place = self.learnt_place(number)
        if place is None:
            return None
        return tuple(sorted(readout.stored_literals(self.engine.state, place), key=abs))

    # The conflict

    @property
    def conflict(self) -> int | None:
        """The number of the false clause, until the backtrack."""
        state = self.engine.state
        if self.progress.stage not in (ANALYZING, CHOOSING, UNSATISFIABLE):
            return None
        return clauses.number_of(state.clauses, state.analysis.conflict)

    @cached_property
    def learnt(self) -> list[int]:
        """The learnt clause γ, asserting literal first, from its analysis until it is stored."""
        known = self.progress.stage in (CHOOSING, LEARNING)
        return readout.learnt_clause(self.engine.state) if known else []

    @cached_property
    def learnt_by_level(self) -> dict[int, list[int]]:
        """The literals of γ by the level that makes them false, while an assertion level is due."""
        found: dict[int, list[int]] = {}
        for literal in self.learnt if self.candidates else ():
            found.setdefault(self.level_of(literal), []).append(literal)
        return found

    @cached_property
    def candidates(self) -> list[Candidate]:
        return readout.candidates(self.engine.state)

    @cached_property
    def picks(self) -> dict[str, int]:
        """The candidate that each partial-order strategy would choose."""
        return readout.picks(self.engine.state) if self.candidates else {}
