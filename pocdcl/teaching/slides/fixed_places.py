"""Gives each level one place on all slides, so that the picture builds up from slide to slide."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from statistics import median_low
from typing import TypeAlias

import networkx as nx

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams import folding
from pocdcl.diagrams.placement import COLUMNS, SMALLEST_ORDER, Cell, Placement, extent

MAX_ROWS = 9  # In a taller picture, the boxes would be too small to read.

Order: TypeAlias = "nx.DiGraph[int]"


@dataclass(frozen=True)
class FixedPlacement(Placement):
    """A placement that has a cell for every level that will be asked for, and never moves one."""

    def layered(self, parents: Mapping[int, Sequence[int]], width: int = COLUMNS) -> Placement:
        return replace(self, cells={level: self.cells[level] for level in parents})


def order_drawn(snapshot: Snapshot) -> Order:
    """Return the levels that the level graph places at this moment, with the order among them."""
    shape = snapshot.previous or snapshot
    # A chain has a place for each depth anyway, and a folded graph has a layout of its own.
    if not shape.settings.partial or folding.needs_folding(shape):
        return nx.DiGraph()
    levels = folding.readable_levels(shape, [snapshot.current_level], on_request=False)
    return folding.order_among(shape, levels)


def placement_for(orders: Sequence[Order]) -> Placement:
    """Return one cell for each level of any slide.

    Two levels share a cell only if no slide has both. If all that needs too many rows, the result
    is an ordinary placement, which moves a level when it must.
    """
    merged = _merged(orders)
    cells: dict[int, Cell] = {}
    for level in nx.lexicographical_topological_sort(merged):
        lower = [cells[parent] for parent in merged.predecessors(level)]
        beside = (other for order in orders if level in order for other in order)
        taken = {cells[other] for other in beside if other in cells}
        wanted = median_low([cell.column for cell in lower] or [0])
        columns = sorted(range(COLUMNS), key=lambda column: abs(column - wanted - 0.1))
        rows = count(1 + max((cell.row for cell in lower), default=-1))
        candidates = (Cell(column, row) for row in rows for column in columns)
        cells[level] = next(cell for cell in candidates if cell not in taken)
    width, height = extent(cells.values(), SMALLEST_ORDER)
    return FixedPlacement(cells, width, height) if cells and height <= MAX_ROWS else Placement()


def _merged(orders: Sequence[Order]) -> Order:
    """Return the edges of all slides that decide which level stands above which.

    Those are the edges that a level has when it first appears, and those that it gains while it is
    the newest. An edge that it gains later, after a backtrack to it, is drawn sideways or down, as
    in a preview. Otherwise a conflict's candidates would not stand side by side.
    """
    merged: Order = nx.DiGraph()
    settled: set[int] = set()
    for order in orders:
        merged.add_nodes_from(order)
        for lower, upper in order.edges:
            if upper not in settled and not nx.has_path(merged, upper, lower):
                merged.add_edge(lower, upper)
        settled.update(sorted(order)[:-1])
    return merged
