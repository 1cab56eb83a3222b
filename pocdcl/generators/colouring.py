"""Colouring a random graph."""

from itertools import chain
from math import comb, isqrt

from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.generators.draws import Draws
from pocdcl.generators.family import Family, Parameter
from pocdcl.generators.puzzles import at_most_one, grid


def _edge_count(vertices: int, degree: float) -> int:
    if degree > vertices - 1:
        raise PocdclError(
            f"among {vertices:,} vertices the degree is at most {vertices - 1:,}, not {degree:g}"
        )
    return round(vertices * degree / 2)


def _pair(index: int) -> tuple[int, int]:
    """Return the pair at this index, in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on."""
    higher = (1 + isqrt(1 + 8 * index)) // 2
    return index - comb(higher, 2), higher


def _colouring(draws: Draws, vertices: int, degree: float, colours: int) -> Formula:
    edges = sorted(map(_pair, draws.distinct(_edge_count(vertices, degree), comb(vertices, 2))))
    rows = grid(vertices, colours)
    names = {v: f"v{i}c{c}" for i, row in enumerate(rows, 1) for c, v in enumerate(row, 1)}
    ends = chain.from_iterable(zip(rows[a], rows[b], strict=True) for a, b in edges)
    return Formula(chain(rows, at_most_one(rows), at_most_one(ends)), names=names)


COLOURING = Family(
    "Graph colouring",
    "Every vertex of a random graph gets one colour, and neighbours get different ones.",
    (
        Parameter("vertices", "vertices", 8, 2, 10_000),
        Parameter("degree", "mean number of neighbours", 3.5, 0.0, 1000.0),
        Parameter("colours", "colours", 3, 1, 100),
    ),
    lambda vertices, degree, colours: (
        colours * (vertices * colours + 2 * _edge_count(vertices, degree))
    ),
    _colouring,
)
