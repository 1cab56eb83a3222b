"""Whether one candidate of a choice is better than the others.

One run for each would mix this choice with the luck of all later ones. So each candidate is also
run many times with random later choices, and those runs carry the verdict.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

from pocdcl.debugger.exploring import better
from pocdcl.debugger.summary import Summary, Table, as_html, as_text
from pocdcl.debugger.time_travel.script import Intervention, Script, advance
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.events import Event
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.structures import log
from pocdcl.jobs import Job, labelled
from pocdcl.wording import listed

SAMPLES = 32


@dataclass(frozen=True)
class WhatIfRow:
    """A row has one candidate's totals for the whole run, as the heuristic would go on from it."""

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

    @cached_property
    def cost(self) -> better.Cost:
        """The cost that the verdict goes by. It requires a spread."""
        return better.Cost.of_sample(self.spread, is_final=not self.unfinished)

    @property
    def varies(self) -> bool:
        """Whether the later choices were seen to change the number of conflicts."""
        return any(conflicts != self.conflicts for conflicts in self.spread)


@dataclass(frozen=True)
class WhatIf:
    """The result of What if: where each candidate of one conflict leads."""

    conflict: int
    rows: tuple[WhatIfRow, ...]

    @property
    def samples(self) -> int:
        return len(self.rows[0].spread)

    @property
    def ranked(self) -> list[WhatIfRow]:
        """The rows, from the fewest conflicts on average to the most."""
        return sorted(self.rows, key=lambda row: (sum(row.spread), row.conflicts))

    @property
    def best(self) -> list[int]:
        """The levels with the lowest mean, if every other is clearly worse."""
        if self.samples < SAMPLES:
            return []
        costs = [row.cost for row in self.rows]
        return sorted(self.rows[index].level for index in better.best(costs))

    def rival_of(self, level: int) -> WhatIfRow:
        """Return the candidate that the verdict on `level` rests on. It requires all the samples.

        For a best one, that is the next best. For one that leads without standing out, it is the
        first that it does not beat. For any other, it is the leader.
        """
        leader, *others = self.ranked
        if level in (best := self.best):
            return next(row for row in others if row.level not in best)
        if level != leader.level:
            return leader
        unbeaten = (row for row in others if not better.is_better(leader.cost, row.cost))
        return next(unbeaten, others[0])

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

    def __repr__(self) -> str:
        return as_text(self._summary())

    def _repr_html_(self) -> str:
        return as_html(self._summary())

    def _summary(self) -> Summary:
        headings = ["level", "result", "conflicts", "clause_checks", "undone"]
        rows: list[list[str | int]] = [
            [f"L{row.level}", row.result, row.conflicts, row.clause_checks, row.undone]
            for row in self.rows
        ]
        title = f"What if, at conflict {self.conflict:,}. The totals are of the whole run."
        if not self.samples:
            return [title, Table(headings, rows), "No run ended within the budget."]
        for cells, row in zip(rows, self.rows, strict=True):
            at_least = "≥ " if row.unfinished else ""
            cells.append(f"{at_least}{row.mean:.1f} ({min(row.spread):,} to {max(row.spread):,})")
        mean = f"The mean is of the conflicts in {self.samples} runs with random later choices."
        best = listed([f"L{level}" for level in self.best])
        verdict = f"By that mean, the best: {best}." if best else "No candidate stands out."
        return [title, Table([*headings, "mean"], rows), mean, verdict]


def telling_sample(one: WhatIfRow, other: WhatIfRow) -> int:
    """Return the number of the pair of runs that best shows the verdict on these two candidates.

    The pair has the same winner as the verdict, or ties if the verdict names none and a pair does.
    That is the heuristic's pair, which is number 0, if it will serve. Otherwise it is the pair with
    random later choices that is nearest to the two means, counted from 1.
    """
    lead = better.is_better(one.cost, other.cost) - better.is_better(other.cost, one.cost)
    pairs = [(one.conflicts, other.conflicts), *zip(one.spread, other.spread, strict=True)]

    def misfit(sample: int) -> tuple[bool, bool, float]:
        own, theirs = pairs[sample]
        disagrees = (own < theirs) - (own > theirs) != lead
        distance = abs(own - one.cost.conflicts) + abs(theirs - other.cost.conflicts)
        return disagrees, disagrees or sample > 0, distance

    return min(range(len(pairs)), key=misfit)


def random_choices(at_choice: Engine, level: int, sample: int, budget: int) -> Job[Script]:
    """Return the later choices that a random run of `try_candidates` made, as a script."""
    engine, ticks, levels = _taking(at_choice, level, sample), [], []

    def note(event: Event) -> None:
        if len(event["candidates"]) > 1:
            levels.append(event["level"])

    until = Until(conflicts=at_choice.state.counters.conflicts + budget, candidates=2)
    while (yield from advance(engine, until, record=1 << log.CHOOSE, sink=note)):
        if engine.state.counters.conflicts >= until.conflicts:
            break
        ticks.append(engine.tick)
        yield f"replaying the run with L{level}"
    later = zip(ticks, levels[1:], strict=True)
    return tuple(Intervention(tick, "choose", chosen) for tick, chosen in later)


def _taking(at_choice: Engine, level: int, sample: int) -> Engine:
    """Copy the engine, set to take `level` next. A `sample` above 0 seeds random later choices."""
    engine = at_choice.copy()
    engine.set_choice(level)
    if sample:
        engine.set_heuristic("po-random")
        engine.state.candidates.seed = sample
    return engine


def try_candidates(
    at_choice: Engine,
    levels: Sequence[int],
    budget: int,
    so_far: Callable[[WhatIf], object] = lambda _: None,
) -> Job[WhatIf]:
    """Run each of `levels` on, for up to `budget` more conflicts in each run.

    `so_far` is given the results after each round, so that a job that is stopped leaves some.
    """
    before, pacer = at_choice.state.counters, Pacer()
    until = Until(conflicts=before.conflicts + budget)

    def run(level: int, sample: int = 0) -> Job[Engine]:
        engine = _taking(at_choice, level, sample)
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
