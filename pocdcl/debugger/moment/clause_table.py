"""The live clauses with their state, watches and origin; filtered in NumPy, for large formulas."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving import readout
from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures.clauses import LBD, NUMBER

STATES = ("satisfied", "false", "unit", "open")
ORIGINS = ("input", "learnt")
SAMPLED_CLAUSES = 50


@dataclass(frozen=True)
class ClauseRow:
    number: int
    literals: tuple[int, ...]
    state: str
    watches: tuple[int, ...]
    origin: str


def what_is_left(snapshot: Snapshot, clause: ClauseRow) -> ClauseRow:
    """Return the clause without its false literals. That leaves a false clause empty."""
    literals = tuple(x for x in clause.literals if snapshot.value(x) >= 0)
    return replace(
        clause, literals=literals, watches=tuple(x for x in clause.watches if x in literals)
    )


def all_clauses_are_true(snapshot: Snapshot) -> bool:
    """Tell whether no input clause is left.

    Then every way to assign the free variables is a model.
    """
    # A few clauses mostly tell, which spares a large formula a pass over all of them at each step.
    count = len(snapshot.formula)
    for number in range(1, count + 1, count // SAMPLED_CLAUSES + 1):
        literals = set(snapshot.clause(number) or ())
        if not any(snapshot.value(x) > 0 or -x in literals for x in literals):
            return False
    return not len(ClauseTable(snapshot).matching(origin="input", only_left=True))


class ClauseTable:
    """The input clauses and the learnt ones that are not forgotten, at one moment."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._state = snapshot, snapshot.engine.state
        store = self._state.clauses
        self._arena = unwrap(store.arena)
        # Tautologies are not stored: they are always satisfied, and never watched.
        self._places = np.append(
            snapshot.engine.input_places, unwrap(store.learnt)[: store.learnt_count]
        )

    @cached_property
    def _numbers(self) -> NDArray[np.int32]:
        return self._arena.take(self._places + NUMBER)

    def _count(self, flags: NDArray[np.bool_]) -> NDArray[np.int64]:
        """Count the flagged literals of each clause. `flags` is indexed by literal."""
        # Headers hold other numbers, which are clipped and then fall outside every clause.
        sums = np.cumsum(flags.take(self._arena[: self._state.clauses.size], mode="clip"))
        counts: NDArray[np.int64] = sums[self._places + self._arena[self._places]]
        return counts - sums[self._places]

    def matching(
        self, state: str = "", origin: str = "", variable: int = 0, only_left: bool = False
    ) -> NDArray[np.int32]:
        """Return the numbers of the clauses that pass each filter that is given.

        `only_left` keeps those that are not true yet.
        """
        value = unwrap(self._state.trail.value)
        keep = np.ones(len(self._places), bool)
        if state:
            free = np.minimum(self._count(value == 0), 2)
            keep &= np.where(self._count(value > 0), 0, 1 + free) == STATES.index(state)
        if only_left:
            keep &= self._count(value > 0) == 0
        if variable:
            keep &= self._count(np.arange(len(value)) >> 1 == variable) > 0
        numbers = self._numbers[keep]
        inputs = len(self._snapshot.formula)
        wants_true = state in ("", "satisfied") and not only_left
        if len(self._snapshot.engine.input_places) < inputs and wants_true:
            unstored = np.isin(np.arange(1, inputs + 1), self._numbers, invert=True, kind="table")
            tautologies = [
                number
                for number in (np.flatnonzero(unstored) + 1).tolist()
                if not variable or variable in map(abs, self._snapshot.clause(number) or ())
            ]
            numbers = np.insert(numbers, np.searchsorted(numbers, tautologies), tautologies)
        return numbers[(numbers > inputs) == (origin == "learnt")] if origin else numbers

    def row(self, number: int) -> ClauseRow | None:
        snapshot = self._snapshot
        literals = snapshot.clause(number)
        if literals is None:
            return None
        index = int(np.searchsorted(self._numbers, number))
        if index == len(self._places) or self._numbers[index] != number:
            return ClauseRow(number, literals, "satisfied", (), "input, a tautology")
        place = int(self._places[index])
        stored = readout.stored_literals(self._state, place)
        values = [snapshot.value(literal) for literal in stored]
        state = STATES[0 if 1 in values else 1 + min(values.count(0), 2)]
        learnt = number - len(snapshot.formula)
        origin = f"conflict {learnt:,}, LBD {self._arena[place + LBD]}" if learnt > 0 else "input"
        watches = tuple(stored[:2]) if len(stored) > 1 and not snapshot.recording else ()
        return ClauseRow(number, literals, state, watches, origin)
