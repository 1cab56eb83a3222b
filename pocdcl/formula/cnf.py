"""A formula in conjunctive normal form."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray


class Formula:
    """Clauses of DIMACS literals, exactly as given, numbered from 1."""

    variables: int
    names: Mapping[int, str]
    notes: tuple[str, ...]
    # Clause n is _literals[_offsets[n - 1]:_offsets[n]].
    _literals: NDArray[np.int32]
    _offsets: NDArray[np.int64]

    def __init__(
        self,
        clauses: Iterable[Iterable[int]],
        *,
        variables: int = 0,
        names: Mapping[int, str] | None = None,
    ) -> None:
        rows = [list(clause) for clause in clauses]
        self._literals = np.array([literal for row in rows for literal in row], np.int32)
        self._offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        self.variables = max(variables, int(np.abs(self._literals).max(initial=0)))
        self.names = MappingProxyType(dict(names or {}))
        self.notes = ()

    def __len__(self) -> int:
        return len(self._offsets) - 1

    @property
    def clauses(self) -> list[list[int]]:
        literals = self._literals.tolist()
        return [literals[start:end] for start, end in pairwise(self._offsets.tolist())]


def flat(formula: Formula) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """All literals in a row, and where each clause starts, with the end as a last entry."""
    return formula._literals, formula._offsets


def clause_of(formula: Formula, number: int) -> tuple[int, ...]:
    literals, offsets = flat(formula)
    return tuple(literals[offsets[number - 1] : offsets[number]].tolist())
