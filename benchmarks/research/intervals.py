"""Geometric means over formulas and seeds, and how far other seeds might move them."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from benchmarks.research.ledger import Ledger, Method, Outcome, Problem


@dataclass(frozen=True)
class Estimate:
    """An estimate is kept as a logarithm, with the square of its standard error."""

    logarithm: float
    variance: float

    @property
    def value(self) -> float:
        return math.exp(self.logarithm)

    def __truediv__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.logarithm - other.logarithm, self.variance + other.variance)

    def __str__(self) -> str:
        """Write the estimate with two standard errors to each side, an interval of about 95%."""
        factor = math.exp(2 * math.sqrt(self.variance))
        return f"{self.value:.2f} ({self.value / factor:.2f}–{self.value * factor:.2f})"


def clause_checks(outcome: Outcome) -> float:
    return outcome.statistics["clause_checks"]


def cpu_seconds(outcome: Outcome) -> float:
    return outcome.cpu_seconds


def estimate(
    ledger: Ledger,
    problems: Sequence[Problem],
    method: Method,
    seeds: Sequence[int],
    measure: Callable[[Outcome], float] = clause_checks,
) -> Estimate:
    """Return the geometric mean of a measure. Its interval is over seeds, and not over formulas."""
    by_problem = [
        [math.log(measure(ledger.run(problem, method, seed))) for seed in seeds]
        for problem in problems
    ]
    return Estimate(
        statistics.mean(map(statistics.mean, by_problem)),
        statistics.mean(map(statistics.variance, by_problem)) / (len(problems) * len(seeds)),
    )


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a table in Markdown."""
    for cells in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print()
