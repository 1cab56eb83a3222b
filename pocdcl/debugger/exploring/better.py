"""The one meaning of "better": a run is better than another if it ends after fewer conflicts.

What if, Why, Compare, All strategies and Branches all judge by this file. Clause checks and
undone literals are shown beside a verdict but never decide one, so equal conflicts are a tie.
"""

from collections.abc import Sequence
from math import inf, sqrt
from statistics import fmean, variance
from typing import NamedTuple

MEANING = "The best has the fewest conflicts."
STANDARD_ERRORS = 2  # The gap between two means that counts as more than luck.


class Cost(NamedTuple):
    """The conflicts of one run, or their mean over a sample of runs."""

    conflicts: float
    is_final: bool = True  # If not, a budget cut a run short, and the true cost may be higher.
    error: float = 0  # The standard error of a mean.

    @staticmethod
    def of_sample(conflicts: Sequence[int], is_final: bool) -> "Cost":
        """Return the mean cost of some runs. The error of a single run is taken to be infinite."""
        error = sqrt(variance(conflicts) / len(conflicts)) if len(conflicts) > 1 else inf
        return Cost(fmean(conflicts), is_final, error)


def is_better(one: Cost, other: Cost) -> bool:
    """Tell whether `one` is surely the lower cost.

    A run that was cut short can lose, but never win.
    """
    luck = STANDARD_ERRORS * sqrt(one.error**2 + other.error**2)
    return one.is_final and other.conflicts - one.conflicts > luck


def best(costs: Sequence[Cost]) -> list[int]:
    """Return the indexes of the lowest costs, if each is better than every other cost.

    The list is empty if all tie, or if luck or an unfinished run leaves the matter open.
    """
    least = min((cost.conflicts for cost in costs), default=0)
    leaders = [index for index, cost in enumerate(costs) if cost.conflicts == least]
    others = [cost for cost in costs if cost.conflicts > least]
    is_clear = all(is_better(costs[index], other) for index in leaders for other in others)
    return leaders if others and is_clear else []
