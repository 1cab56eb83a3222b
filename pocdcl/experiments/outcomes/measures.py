"""What is compared: the paper's measures, for each seed, over a set of formulas."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import TIMED_OUT, Row

# With two seeds, luck alone would part the ranges one time in three.
FEWEST_SEEDS = 3

# A run's value; None where it has none, such as a mean over no conflicts.
Value = Callable[[Results, Row], float | None]


class Measure(NamedTuple):
    value: Value
    summed: bool = False  # Over formulas; otherwise each weighs the same in a mean.


class Cost(NamedTuple):
    """A measure that every run has, for the charts."""

    value: Callable[[Results, Row], float]
    title: str
    unit: str
    instances: Callable[[Results], list[Instance]]  # The formulas that it can compare.


def seconds(results: Results, row: Row) -> float:
    return row.seconds


def checks(results: Results, row: Row) -> float:
    """The paper's rule: strategies that time out on a formula all count the least among them."""
    if row.result != TIMED_OUT:
        return row.clause_checks
    rivals = (results.run((row.family, row.file), name, row.seed) for name in results.strategies)
    return min(rival.clause_checks for rival in rivals if rival.result == TIMED_OUT)


def _ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None


COSTS = {
    "checks": Cost(
        # A logarithmic axis has no place for 0.
        lambda results, row: max(checks(results, row), 1),
        "clause checks",
        "clause checks",
        lambda results: results.instances,
    ),
    "time": Cost(seconds, "time", "CPU seconds", lambda results: results.timed),
}
TIMEOUTS = Measure(lambda _, row: row.result == TIMED_OUT, summed=True)
MEASURES = {
    "time": Measure(seconds, summed=True),
    "checks": Measure(checks, summed=True),
    "undone": Measure(lambda _, row: _ratio(row.undone, row.conflicts)),
    "checks-a-conflict": Measure(lambda _, row: _ratio(row.clause_checks, row.conflicts)),
    "several": Measure(lambda _, row: _ratio(row.multi_candidate_conflicts, row.conflicts)),
    "candidates": Measure(
        lambda _, row: _ratio(row.multi_candidates, row.multi_candidate_conflicts)
    ),
    "saved": Measure(lambda _, row: _ratio(row.saved, row.saved + row.undone)),
    "density": Measure(lambda _, row: row.density),
}


def by_seed(
    results: Results, measure: Measure, instances: Iterable[Instance], strategy: str
) -> list[float]:
    """The measure over the formulas, once for each seed that gives it a value."""
    found: dict[int, list[float]] = {}
    for instance in instances:
        for seed in results.seeds:
            value = measure.value(results, results.run(instance, strategy, seed))
            if value is not None:
                found.setdefault(seed, []).append(value)
    return [sum(values) / (1 if measure.summed else len(values)) for values in found.values()]


def costs(results: Results, cost: Cost, instance: Instance, strategy: str) -> list[float]:
    """One for each seed. On the cost's own instances, none is 0."""
    return [cost.value(results, results.run(instance, strategy, seed)) for seed in results.seeds]


def median_run(results: Results, cost: Cost, instance: Instance, strategy: str) -> Row:
    runs = [results.run(instance, strategy, seed) for seed in results.seeds]
    return sorted(runs, key=lambda run: cost.value(results, run))[len(runs) // 2]


def geometric_means(
    results: Results, cost: Cost, instances: Iterable[Instance], strategy: str
) -> list[float]:
    """Over the formulas, once for each seed."""
    by_instance = [costs(results, cost, each, strategy) for each in instances]
    return [statistics.geometric_mean(values) for values in zip(*by_instance, strict=True)]


def standing(
    results: Results, cost: Cost, instances: list[Instance], strategy: str
) -> tuple[int, float]:
    """The time-outs and the mean cost. A run that was cut off costs little for no merit."""
    runs = [results.run(each, strategy, seed) for each in instances for seed in results.seeds]
    timeouts = sum(run.result == TIMED_OUT for run in runs)
    return timeouts, statistics.geometric_mean(cost.value(results, run) for run in runs)


def relative_costs(results: Results, cost: Cost) -> dict[str, list[float]]:
    """Return the geometric mean of a cost over the formulas, by strategy and seed.

    The unit is the baseline's mean.
    """
    instances = cost.instances(results)
    means = {name: geometric_means(results, cost, instances, name) for name in results.strategies}
    unit = statistics.geometric_mean(means[results.baseline])
    return {strategy: [mean / unit for mean in its] for strategy, its in means.items()}


def beyond_spread(values: Sequence[float], baseline: Sequence[float]) -> int:
    """-1 if every seed is below all the baseline's, 1 if above; 0 if not, or with too few seeds."""
    if min(len(values), len(baseline)) < FEWEST_SEEDS:
        return 0
    if min(values) > max(baseline):
        return 1
    return -1 if max(values) < min(baseline) else 0
