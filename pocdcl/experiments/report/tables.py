"""The tables: a measure by family and strategy, with its spread over the seeds."""

from collections.abc import Callable
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import (
    FEWEST_SEEDS,
    MEASURES,
    TIMEOUTS,
    beyond_spread,
    by_seed,
)
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.report.figures import (
    ARROWS,
    SIDES,
    compact,
    figure,
    no_formula,
    number,
    percent,
    quoted,
    report_name,
    titled,
    too_quick,
)
from pocdcl.markup import tag
from pocdcl.wording import counted


class Table(NamedTuple):
    title: str
    caption: str
    written: Callable[[float], str]
    marked: bool = True  # Whether cells are held against the baseline.


TABLES = {
    "checks": Table(
        "Clause checks",
        "Summed over the formulas. Strategies that time out on the same formula and seed all "
        "count the fewest checks among them.",
        compact,
    ),
    "time": Table(
        "Time and time-outs",
        "CPU seconds of search, summed over the formulas. A time-out counts as the limit.",
        number,
    ),
    "undone": Table(
        "Undone literals per conflict",
        "Literals that a conflict's backtrack unassigns; the mean over the formulas.",
        number,
    ),
    "checks-a-conflict": Table(
        "Clause checks per conflict",
        "The work of reaching the next conflict; the mean over the formulas.",
        compact,
    ),
    "several": Table(
        "Conflicts with several candidates",
        "The share of conflicts at which there is an assertion level to choose.",
        percent,
        marked=False,
    ),
    "candidates": Table(
        "Candidates, when there are several",
        "Their mean number at those conflicts.",
        number,
        marked=False,
    ),
    "saved": Table(
        "Literals saved",
        "The share that backtracks keep of the literals that a classic backjump would unassign.",
        percent,
        marked=False,
    ),
    "density": Table(
        "Density of Δ",
        "The share of pairs of levels in which one depends on the other, directly or not.",
        percent,
        marked=False,
    ),
}
PAPER_TABLES = ("checks", "time", "undone", "checks-a-conflict")
ORDER_TABLES = tuple(name for name in TABLES if name not in PAPER_TABLES)


def table(results: Results, name: str) -> str:
    """Write the table that has this name in TABLES."""
    about = TABLES[name]
    title = titled(results, about.title)
    instances = results.timed if name == "time" else results.instances
    if not instances:
        return str(figure("table", title, about.caption, no_formula(results, results.instances)))
    columns = [
        tag("th.family", "Family", scope="col"),
        tag("th.count", "Formulas", scope="col"),
        *map(_heading, results.strategies),
    ]
    families = groupby(instances, key=lambda instance: instance[0])
    rows = [_row(results, name, family, list(members)) for family, members in families]
    overall = _row(results, name, "Total" if MEASURES[name].summed else "Mean", instances)
    grid = tag(
        "table",
        tag("thead", tag("tr", columns)),
        tag("tbody", rows),
        tag("tfoot", overall) if len(rows) > 1 else "",
    )
    body = tag("div.scroll", grid, tabindex=0, role="group", aria_label=title)
    caption = about.caption + too_quick(results, instances, results.instances)
    return str(figure("table", title, caption, body, _key(results, about)))


def _heading(strategy: str) -> Markup:
    """Write a strategy's heading, with the name that the command line and results.csv know."""
    name = report_name(strategy)
    return tag("th", name, tag("small", strategy) if name != strategy else None, scope="col")


def _row(results: Results, name: str, heading: str, instances: list[Instance]) -> Markup:
    about = TABLES[name]
    values = {s: by_seed(results, MEASURES[name], instances, s) for s in results.strategies}
    baseline = values[results.baseline]
    cells = []
    for strategy, its in values.items():
        side = beyond_spread(its, baseline) if about.marked and results.seeds_vary else 0
        if side and about.written(fmean(its)) == about.written(fmean(baseline)):
            side = 0  # Too small a difference to show.
        lines = _mean_and_range(its, about.written, side)
        if name in ("time", "checks"):
            lines.append(_timeouts(by_seed(results, TIMEOUTS, instances, strategy)))
        cells.append(tag(f"td.{SIDES[side]}", lines))
    count = tag("td.count", f"{len(instances):,}")
    return tag("tr", tag("th.family", heading, scope="row"), count, cells)


def _mean_and_range(values: list[float], written: Callable[[float], str], side: int) -> list[str]:
    if not values:
        return ["–"]
    lines: list[str] = [tag("b", ARROWS[side], written(fmean(values)))]
    low, high = written(min(values)), written(max(values))
    if low != high:
        lines.append(tag("small", f"{low.removesuffix('%')}–{high}"))
    return lines


def _timeouts(counts: list[float]) -> str:
    low, high = int(min(counts)), int(max(counts))
    if not high:
        return ""
    text = counted(high, "time-out") if low == high else f"{low}–{high} time-outs"
    return tag("small.timeouts", text)


def _key(results: Results, about: Table) -> str:
    seeds = len(results.seeds)
    if seeds == 1:
        return ""
    text = f"The mean of {seeds} seeds, and under it their range."
    has_marks = about.marked and results.seeds_vary and seeds >= FEWEST_SEEDS
    if has_marks and len(results.strategies) > 1:
        text += f" ▼ ▲ Every seed is below, or above, every seed of {quoted(results.baseline)}."
    return tag("p.key", text)
