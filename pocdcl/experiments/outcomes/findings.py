"""What an experiment found: the best partial order against the best total order."""

from collections.abc import Sequence
from statistics import geometric_mean
from typing import NamedTuple

from pocdcl.engine.settings import DPLL, TOTAL_ORDERS
from pocdcl.experiments.outcomes.measures import COSTS, beyond_spread, geometric_means, standing
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import ANSWERS


class Contender(NamedTuple):
    strategy: str
    preset: str
    checks: list[float]  # By seed: the geometric mean over the formulas.
    timeouts: int


class Finding(NamedTuple):
    answer: str
    formulas: int
    challenger: Contender
    defender: Contender

    @property
    def ratio(self) -> float:
        return geometric_mean(self.challenger.checks) / geometric_mean(self.defender.checks)

    @property
    def side(self) -> int:
        return beyond_spread(self.challenger.checks, self.defender.checks)


class Sides(NamedTuple):
    challengers: list[str]
    defenders: list[str]
    by_order: bool  # Whether they are PO-CDCL and CDCL.


def sides_of(results: Results) -> Sides:
    """Divide the strategies into the partial orders and the total ones.

    If one of the two is missing, all other strategies meet the baseline.
    """
    partial = [name for name in results.strategies if name not in (*TOTAL_ORDERS, DPLL)]
    total = [name for name in results.strategies if name in TOTAL_ORDERS]
    if partial and total:
        return Sides(partial, total, by_order=True)
    others = [name for name in results.strategies if name != results.baseline]
    return Sides(others, [results.baseline], by_order=False)


def findings(by_preset: Sequence[Results], sides: Sides) -> list[Finding]:
    """Compare the two sides, once on the UNSAT formulas and once on the SAT ones.

    Each side has its best strategy under its best of these presets.
    """
    found = []
    for answer in reversed(ANSWERS):
        solved = [{i for i in each.instances if each.answer(i) == answer} for each in by_preset]
        instances = sorted(set.intersection(*solved))
        if instances and sides.challengers:
            challenger = _best(by_preset, sides.challengers, instances)
            defender = _best(by_preset, sides.defenders, instances)
            found.append(Finding(answer, len(instances), challenger, defender))
    return found


def _best(by_preset: Sequence[Results], names: list[str], instances: list[Instance]) -> Contender:
    cost = COSTS["checks"]
    standings = {
        (results, name): standing(results, cost, instances, name)
        for results in by_preset
        for name in names
    }
    results, name = min(standings, key=standings.__getitem__)
    timeouts, _ = standings[results, name]
    return Contender(
        name, results.preset, geometric_means(results, cost, instances, name), timeouts
    )
