"""Gives each level a cell above those of its parents, and remembers it, so that nodes stay put."""

from collections.abc import Mapping, Sequence
from itertools import count
from math import ceil
from statistics import median_low
from typing import NamedTuple

COLUMNS, STAIRS, MOST_REMEMBERED = 9, 5, 5000


class Cell(NamedTuple):
    column: int
    row: float


class Grid:
    def __init__(self) -> None:
        # The part in use only grows, so that the picture is not rescaled at every backtrack.
        self.columns, self.rows = 4, 3
        self._cells: dict[int, Cell] = {}
        self._memory: dict[tuple[int, float], Cell] = {}  # By level and its lowest possible row.

    def layered(self, parents: Mapping[int, Sequence[int]]) -> dict[int, Cell]:
        """Requires each level to come after its parents."""
        if len(self._memory) > MOST_REMEMBERED:
            self._memory = dict(list(self._memory.items())[MOST_REMEMBERED // 2 :])
        held = {cell: level for level, cell in self._cells.items() if level in parents}
        cells: dict[int, Cell] = {}
        for level, lower in parents.items():
            row = 1 + max((cells[parent].row for parent in lower), default=-1)
            cell = self._memory.pop((level, row), None)
            if cell is None or held.get(cell, level) != level:
                wanted = median_low([cells[parent].column for parent in lower] or [0])
                columns = sorted(range(COLUMNS), key=lambda column: abs(column - wanted - 0.1))
                free = (Cell(column, higher) for higher in count(row) for column in columns)
                cell = next(cell for cell in free if held.get(cell, level) == level)
            if held.get(self._cells.get(level, cell)) == level:
                del held[self._cells.get(level, cell)]
            cells[level] = self._memory[level, row] = cell
            held[cell] = level
        return self._keep(cells)

    def chained(self, levels: Sequence[int]) -> dict[int, Cell]:
        """A total order, as flights of stairs: one column would be too tall to read."""
        cells = {}
        for place, level in enumerate(levels):
            flight, stair = divmod(place, STAIRS)
            column = STAIRS - 1 - stair if flight % 2 else stair
            cells[level] = Cell(column, 2 * flight + stair / (STAIRS - 1))
        self.columns = STAIRS
        return self._keep(cells)

    def _keep(self, cells: dict[int, Cell]) -> dict[int, Cell]:
        self._cells = cells
        self.columns = max([self.columns, *(cell.column + 1 for cell in cells.values())])
        self.rows = max([self.rows, *(ceil(cell.row) + 1 for cell in cells.values())])
        return cells
