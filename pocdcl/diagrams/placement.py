"""Gives each box of the level graph a cell, with dependants above the levels they depend on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from math import ceil
from statistics import median_low
from typing import NamedTuple

import networkx as nx

COLUMNS, MAX_REMEMBERED = 5, 400
# The fewest columns and rows that a picture has room for, so that it need not grow at once.
SMALLEST_ORDER, SMALLEST_CHAIN = (3, 2), (1, 4)
SLACK = 2  # Unused columns or rows that are put up with before the picture is scaled anew.


class Cell(NamedTuple):
    column: int
    row: float


@dataclass(frozen=True)
class Placement:
    """A placement says where levels are and were.

    It is made from the one before, so they stay put.
    """

    cells: Mapping[int, Cell] = field(default_factory=dict)
    columns: int = 0
    rows: int = 0
    # The cell that a level last had, by the level and the lowest row that was open to it then.
    memory: Mapping[tuple[int, float], Cell] = field(default_factory=dict)

    def layered(self, parents: Mapping[int, Sequence[int]], width: int = COLUMNS) -> "Placement":
        """Place a partial order. In `parents`, each level must come after its own parents."""
        forgotten = MAX_REMEMBERED // 2 if len(self.memory) > MAX_REMEMBERED else 0
        memory = dict(list(self.memory.items())[forgotten:])
        held = {cell: level for level, cell in self.cells.items() if level in parents}
        cells: dict[int, Cell] = {}
        for level, lower in parents.items():
            row = 1 + max((cells[parent].row for parent in lower), default=-1)
            cell = memory.pop((level, row), None)
            if cell is None or cell.column >= width or held.get(cell, level) != level:
                wanted = median_low([cells[parent].column for parent in lower] or [0])
                columns = sorted(range(width), key=lambda column: abs(column - wanted - 0.1))
                free = (Cell(column, higher) for higher in count(row) for column in columns)
                cell = next(cell for cell in free if held.get(cell, level) == level)
            if level in self.cells and held.get(self.cells[level]) == level:
                del held[self.cells[level]]
            cells[level] = memory[level, row] = cell
            held[cell] = level
        return self._with(cells, memory, SMALLEST_ORDER)

    def chained(self, levels: Sequence[int], width: int = COLUMNS) -> "Placement":
        """Place a total order: as one straight column, or as flights of stairs `width` wide."""
        if width == 1:
            column = {level: Cell(0, row) for row, level in enumerate(levels)}
            # The picture grows by two rows at a time, and so stands still at every other decision.
            rows = max(SMALLEST_CHAIN[1], len(levels) + len(levels) % 2)
            return replace(self._with(column, self.memory, (1, rows)), columns=1)
        cells = {}
        for place, level in enumerate(levels):
            flight, stair = divmod(place, width)
            across = width - 1 - stair if flight % 2 else stair
            cells[level] = Cell(across, 2 * flight + stair / (width - 1))
        return self._with(cells, self.memory, SMALLEST_CHAIN)

    def _with(
        self,
        cells: dict[int, Cell],
        memory: Mapping[tuple[int, float], Cell],
        smallest: tuple[int, int],
    ) -> "Placement":
        columns, rows = extent(cells.values(), smallest)
        if columns <= self.columns <= columns + SLACK:
            columns = self.columns
        if rows <= self.rows <= rows + SLACK:
            rows = self.rows
        return Placement(cells, columns, rows, memory)


def extent(cells: Iterable[Cell], smallest: tuple[int, int]) -> tuple[int, int]:
    """Return how many columns and rows a picture of these cells shows."""
    cells = list(cells)
    return (
        max([smallest[0], *(cell.column + 1 for cell in cells)]),
        max([smallest[1], *(ceil(cell.row) + 1 for cell in cells)]),
    )


def around_candidates(graph: "nx.DiGraph[str]", candidates: Sequence[str]) -> dict[str, Cell]:
    """Put the candidates side by side, and every other box as near to its neighbours as it can be.

    No candidate may lie below another.
    """
    width = COLUMNS + 1 if len(candidates) > 2 * COLUMNS else COLUMNS
    cells = _candidate_cells(graph, candidates, width)

    def place(key: str, rows: Iterable[int], neighbours: list[Cell]) -> None:
        taken = set(cells.values())
        free = [Cell(x, y) for y in rows for x in range(width) if Cell(x, y) not in taken]
        cells[key] = min(
            free,
            key=lambda cell: sum(
                1.3 * (cell.column - other.column) ** 2 + (cell.row - other.row) ** 2
                for other in neighbours
            ),
        )

    reach = 2 + len(graph) // width  # Within so many rows, some cell is free.

    def place_above(key: str) -> None:
        lowers = [cells[lower] for lower in graph.predecessors(key)]
        first = int(max((cell.row for cell in lowers), default=-1)) + 1
        place(key, range(first, first + reach), lowers or [Cell(width - 1, 0)])

    # What hangs on one candidate alone gets the cell straight above it.
    for key in graph:
        if graph.in_degree(key) == 1 and next(graph.predecessors(key)) in candidates:
            place_above(key)
    below = set[str]().union(*(nx.ancestors(graph, key) for key in candidates))
    for key in nx.lexicographical_topological_sort(graph.reverse(), key=graph.out_degree):
        if key in below:
            uppers = [cells[upper] for upper in graph.successors(key) if upper in cells]
            first = int(min(cell.row for cell in uppers)) - 1
            place(key, range(first, first - reach, -1), uppers)
    for key in nx.lexicographical_topological_sort(graph, key=graph.in_degree):
        if key not in cells and graph.degree(key):
            place_above(key)
    # What has no arrow goes in a row of its own, where no arrow can seem to touch it.
    top = max((cell.row for cell in cells.values()), default=-1) + 1
    for index, key in enumerate([key for key in graph if key not in cells]):
        cells[key] = Cell(index % width, top + index // width)
    bottom = min(cell.row for cell in cells.values())
    return {key: Cell(cell.column, cell.row - bottom) for key, cell in cells.items()}


def _candidate_cells(
    graph: "nx.DiGraph[str]", candidates: Sequence[str], width: int
) -> dict[str, Cell]:
    """Give the candidates their cells.

    Rows of candidates leave room between them for what hangs on each, above and below.
    """
    rows = ceil(len(candidates) / width)
    if rows > 1:  # Under the lowest row there is room for anything.
        candidates = sorted(candidates, key=lambda key: not graph.in_degree(key))
    cells, row = dict[str, Cell](), 0
    for index in range(rows):
        size = ceil(len(candidates) / rows)
        keys = candidates[index * size :][:size]
        if any(graph.in_degree(key) for key in keys):
            row += 1
        cells |= {key: Cell(column, row) for column, key in enumerate(keys)}
        row += 2 if any(graph.out_degree(key) for key in keys) else 1
    return cells
