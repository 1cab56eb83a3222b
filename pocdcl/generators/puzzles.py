"""Placing things so that no two clash: pigeons in holes, queens on a board."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, combinations
from math import comb
from string import ascii_lowercase

from pocdcl.formula.cnf import Formula
from pocdcl.generators.family import Family, Parameter


def grid(rows: int, columns: int) -> list[range]:
    """Variables numbered row by row."""
    return [range(row * columns + 1, (row + 1) * columns + 1) for row in range(rows)]


def at_most_one(groups: Iterable[Iterable[int]]) -> Iterator[tuple[int, int]]:
    """Yield clauses that let at most one variable of each group be true."""
    return ((-a, -b) for group in groups for a, b in combinations(group, 2))


def _pigeonhole(pigeons: int, holes: int) -> Formula:
    rows = grid(pigeons, holes)
    names = {v: f"p{p}h{h}" for p, row in enumerate(rows, 1) for h, v in enumerate(row, 1)}
    return Formula(chain(rows, at_most_one(zip(*rows, strict=True))), names=names)


def _file_name(file: int) -> str:
    """Name a file of the chessboard, counted from 0: a to z, then aa, ab and so on."""
    rest, last = divmod(file, 26)
    return (_file_name(rest - 1) if rest else "") + ascii_lowercase[last]


def _queens(size: int) -> Formula:
    ranks = grid(size, size)
    names = {}
    lines = defaultdict(list)
    for rank, squares in enumerate(ranks):
        for file, square in enumerate(squares):
            names[square] = f"Q{_file_name(file)}{rank + 1}"
            for line in enumerate((rank, file, rank + file, rank - file)):
                lines[line].append(square)
    return Formula(chain(ranks, at_most_one(lines.values())), names=names)


def _queens_literals(size: int) -> int:
    straight = 2 * size * comb(size, 2)
    diagonal = 2 * (comb(size, 3) + comb(size + 1, 3))
    return size * size + 2 * (straight + diagonal)


PIGEONHOLE = Family(
    "Pigeonhole",
    "Every pigeon gets a hole, and no two share one. UNSAT when there are more pigeons than holes.",
    (Parameter("pigeons", "pigeons", 4, 1, 1000), Parameter("holes", "holes", 3, 1, 1000)),
    lambda pigeons, holes: holes * pigeons * pigeons,
    _pigeonhole,
    seeded=False,
)

QUEENS = Family(
    "Queens",
    "One queen on each rank of a chessboard, none attacking another. UNSAT for sizes 2 and 3 only.",
    (Parameter("size", "squares along a side", 4, 1, 100),),
    _queens_literals,
    _queens,
    seeded=False,
)
