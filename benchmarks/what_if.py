"""How long What if takes on the bundled examples, and whether the bests that it names hold.

python -m benchmarks.what_if
"""

import random
import time
from collections.abc import Iterator
from statistics import fmean

from pocdcl import Formula, Solver
from pocdcl.debugger.files import examples
from pocdcl.engine.compiling.compiler import COMPILER

FORMULAS, VARIABLES, CLAUSES = 60, 30, 120
FRESH_RUNS = 200


def choices(formula: Formula) -> Iterator[Solver]:
    """Yield the solver at each choice of its run."""
    solver = Solver(formula)
    while solver.result == "UNKNOWN":
        if len(solver.candidates) > 1:
            yield solver
        solver.step()


def slowest_example() -> tuple[float, str]:
    def seconds(solver: Solver) -> float:
        start = time.thread_time()
        solver.what_if()
        return time.thread_time() - start

    return max(
        (seconds(solver), name)
        for name, example in examples.in_menu().items()
        for solver in choices(example.formula)
    )


def fresh_mean(formula: Formula, level: int, draw: random.Random) -> float:
    """Return the mean conflicts of runs that take `level` first, and then choose by `draw`."""

    def conflicts() -> int:
        first = [level]
        solver = Solver(
            formula, strategy=lambda among: first.pop() if first else draw.choice(among).level
        )
        solver.solve()
        return solver.statistics.conflicts

    return fmean(conflicts() for _ in range(FRESH_RUNS))


def main() -> None:
    print("Slowest example at a first start: {:.2f} s, on {}".format(*slowest_example()))
    COMPILER.wait()
    print("Slowest example once compiled: {:.2f} s, on {}".format(*slowest_example()))
    draw, tried, named, held = random.Random(0), 0, 0, 0
    while tried < FORMULAS:
        formula = Formula(
            [x * draw.choice((1, -1)) for x in draw.sample(range(1, VARIABLES + 1), 3)]
            for _ in range(CLAUSES)
        )
        if solver := next(choices(formula), None):
            tried += 1
            if best := solver.what_if().best:
                means = {c.level: fresh_mean(formula, c.level, draw) for c in solver.candidates}
                named += 1
                held += min(means, key=means.__getitem__) in best
    print(f"A best was named at {named} of {tried} first choices, and {held} held.")


if __name__ == "__main__":
    main()
