"""Whether one candidate of a choice is better than the others.

One run for each would mix this choice with the luck of all later ones. So each candidate is also
run many times with random later choices, and those runs carry the verdict.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from pocdcl.debugger.exploring import better
from pocdcl.debugger.time_travel.script import advance
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.jobs import Job, labelled

SAMPLES = 32


@dataclass(frozen=True)
class WhatIfRow:
    """One candidate. Its totals are of the whole run, as the heuristic would go on from it."""

    level: int
    result: Result
    conflicts: int
    clause_checks: int
    undone: int
    spread: tuple[int, ...] = ()  # The conflicts of each run with random later choices.
    unfinished: int = 0  # How many of those the budget cut short.

    @property
    def mean(self) -> float | None:
        return fmean(self.spread) if self.spread else None

    @property
    def cost(self) -> better.Cost:
        """The cost that the verdict goes by. It requires a spread of at least two runs."""
        return better.Cost.of_sample(self.spread, is_final=not self.unfinished)


@dataclass(frozen=True)
class WhatIf:
    conflict: int
    rows: tuple[WhatIfRow, ...]

    @property
    def samples(self) -> int:
        return len(self.rows[0].spread)

    @property
    def ranked(self) -> list[WhatIfRow]:
        """From the fewest conflicts to the most."""
        return sorted(self.rows, key=lambda row: (sum(row.spread), row.conflicts))

    @property
    def best(self) -> list[int]:
        """The levels with the lowest mean, if every other is clearly worse."""
        if self.samples < SAMPLES:
            return []
        costs = [row.cost for row in self.rows]
        return sorted(self.rows[index].level for index in better.best(costs))

    def to_csv(self) -> str:
        lines = [
            "level,result,conflicts,clause_checks,undone,best,runs,fewest,mean,most,unfinished"
        ]
        for row in self.rows:
            exact = f"{row.level},{row.result},{row.conflicts},{row.clause_checks},{row.undone}"
            spread = f"{min(row.spread)},{row.mean:.2f},{max(row.spread)}" if row.spread else ",,"
            verdict = "yes" if row.level in self.best else "no"
            lines.append(f"{exact},{verdict},{len(row.spread)},{spread},{row.unfinished}")
        return "\n".join(lines) + "\n"


def try_candidates(
    at_choice: Engine,
    levels: Sequence[int],
    budget: int,
    so_far: Callable[[WhatIf], object] = lambda _: None,
) -> Job[WhatIf]:
    """Each run gets `budget` more conflicts. `so_far` is told what a stop would leave."""
    before, pacer = at_choice.state.counters, Pacer()
    until = Until(conflicts=before.conflicts + budget)

    def run(level: int, sample: int = 0) -> Job[Engine]:
        engine = at_choice.copy()
        engine.set_choice(level)
        if sample:
            engine.set_heuristic("po-random")
            engine.state.candidates.seed = sample
        label = f"L{level}, run {sample} of {SAMPLES}" if sample else f"L{level}"
        yield from labelled(label, advance(engine, until, pacer=pacer))
        yield label
        return engine

    rows, meets_choices = list[WhatIfRow](), set[int]()
    for level in levels:
        end = yield from run(level)
        totals = end.state.counters
        rows.append(
            WhatIfRow(level, end.result, totals.conflicts, totals.clause_checks, totals.undone)
        )
        if totals.multi_candidate_conflicts > before.multi_candidate_conflicts:
            meets_choices.add(level)
    so_far(found := WhatIf(before.conflicts, tuple(rows)))
    if all(row.result == "UNKNOWN" for row in rows):
        return found  # More runs on this budget would tell as little.

    for sample in range(1, SAMPLES + 1):
        for index, row in enumerate(rows):
            # With no later choice to make, every run is the same.
            conflicts, result = row.conflicts, row.result
            if row.level in meets_choices:
                end = yield from run(row.level, sample)
                conflicts, result = end.state.counters.conflicts, end.result
            unfinished = row.unfinished + (result == "UNKNOWN")
            rows[index] = replace(row, spread=(*row.spread, conflicts), unfinished=unfinished)
        so_far(found := WhatIf(before.conflicts, tuple(rows)))
    return found
