"""Time every strategy with 100,000 levels at once, and with a quarter of that.

python -m benchmarks.levels

A cost that is linear in the levels grows 4 times, and a quadratic one 16 times.
"""

import argparse
import math
import time
from collections.abc import Callable

from pocdcl import PRESETS, Formula, Solver
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.settings import LEARNING_STRATEGIES

Clauses = list[list[int]]
SCALE = 4


def forbid(decisions: list[int], spare: int) -> Clauses:
    """A conflict once all these variables are decided true. It watches the last of them."""
    return [[sign * spare, *(-variable for variable in reversed(decisions))] for sign in (1, -1)]


def independent(n: int) -> Clauses:
    """No level depends on another, and there is no conflict."""
    return [[n]]


def chain(n: int) -> Clauses:
    """Each level depends on the one before, and one conflict goes back to the first."""
    return [[-i, -(i + 1), n + i] for i in range(1, n)] + forbid([1, n], 2 * n)


def wide(n: int) -> Clauses:
    """One conflict, at which every level is a candidate."""
    return forbid(list(range(1, n + 1)), n + 1)


def many_conflicts(n: int) -> Clauses:
    """A conflict at every fourth variable, with the two levels before it as candidates."""
    return [c for i in range(4, n + 1, 4) for c in forbid([i - 3, i - 2, i - 1], n + i // 4)]


def guarded(n: int) -> Clauses:
    """The same, but one of the two candidates is always the first level."""
    return [c for i in range(4, n + 1, 4) for c in forbid([1, i - 2, i - 1], n + i // 4)]


def seconds(formula: Formula, strategy: str, preset: str, timeout: float) -> float:
    solver = Solver(formula, strategy=strategy, preset=preset)
    start = time.process_time()
    finished = solver.solve(timeout=timeout) == "SAT"
    return time.process_time() - start if finished else math.inf


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the search with very many levels.")
    parser.add_argument("--levels", type=int, default=100_000)
    parser.add_argument("--preset", choices=PRESETS, default="textbook")
    parser.add_argument("--timeout", type=float, default=10)
    arguments = parser.parse_args()
    COMPILER.wait()
    seconds(Formula([[1]]), "po", arguments.preset, math.inf)

    shapes: list[Callable[[int], Clauses]] = [independent, chain, wide, many_conflicts, guarded]
    sign = 1 if arguments.preset == "textbook" else -1  # Glucose decides false first.
    formulas = [
        [
            Formula([sign * literal for literal in clause] for clause in shape(n))
            for n in (arguments.levels // SCALE, arguments.levels)
        ]
        for shape in shapes
    ]
    print(f"Seconds at {arguments.levels:,} levels (and growth from a quarter of that).")
    print(" " * 16 + "".join(f"{shape.__name__:>16}" for shape in shapes))
    for strategy in LEARNING_STRATEGIES:
        row = f"{strategy:<16}"
        for pair in formulas:
            small, large = (seconds(f, strategy, arguments.preset, arguments.timeout) for f in pair)
            row += f"{large:9.3f} ({large / small:4.1f})"
        print(row, flush=True)


if __name__ == "__main__":
    main()
