"""The scatter plot: two strategies against each other, a point for each formula."""

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import (
    COSTS,
    FEWEST_SEEDS,
    Cost,
    beyond_spread,
    costs,
    median_run,
)
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import TIMED_OUT
from pocdcl.experiments.report import drawing
from pocdcl.experiments.report.drawing import CIRCLE, DIAMOND, SQUARE, Axis, line, marker
from pocdcl.experiments.report.figures import (
    Opener,
    compact,
    figure,
    no_formula,
    point,
    quoted,
    titled,
    too_quick,
)
from pocdcl.markup import tag

WIDTH, LEFT, TOP, SIDE = 600, 72, 10, 370
_KINDS = {"SAT": ("c2", CIRCLE), "UNSAT": ("c4", SQUARE), None: ("c0", DIAMOND)}


def scatter(results: Results, across: str, up: str, by: str, opener: Opener | None = None) -> str:
    """`across` and `up` are among the results' strategies, and `by` is one of COSTS."""
    cost = COSTS[by]
    title = titled(results, f"{quoted(up)} against {quoted(across)}, by {cost.title}")
    instances = cost.instances(results)
    if not instances:
        return str(figure("chart", title, "", no_formula(results, results.instances)))
    pairs = {
        each: (costs(results, cost, each, across), costs(results, cost, each, up))
        for each in instances
    }
    values = [value for xs, ys in pairs.values() for value in (*xs, *ys)]
    x = drawing.log_axis(values, LEFT, LEFT + SIDE)
    y = drawing.log_axis(values, TOP + SIDE, TOP)
    x_name, y_name = drawing.short_name(across), drawing.short_name(up)
    chart = drawing.svg(
        WIDTH,
        TOP + SIDE + 46,
        title,
        drawing.frame(x, y, f"{x_name}: {cost.unit}", f"{y_name}: {cost.unit}"),
        line("parity", (x.start, y.start), (x.end, y.end)),
        (_point(results, cost, each, (across, up), x, y, opener) for each in instances),
        _legend(),
    )
    caption = f"Below the diagonal, {quoted(up)} does better."
    if len(results.seeds) > 1:
        caption += " Points are the median seed, and whiskers the range."
    if results.seeds_vary and len(results.seeds) >= FEWEST_SEEDS:
        sides = [beyond_spread(ys, xs) for xs, ys in pairs.values()]
        caption += (
            f" Of {len(sides)}, it is better on {sides.count(-1)}, worse on {sides.count(1)}"
            f" and within the spread on {sides.count(0)}."
        )
    if opener:
        caption += f" A point opens the run of {quoted(up)} in the debugger."
    caption += too_quick(results, instances, results.instances)
    return str(figure("chart", title, caption, chart))


def _point(
    results: Results,
    cost: Cost,
    instance: Instance,
    strategies: tuple[str, str],
    x: Axis,
    y: Axis,
    opener: Opener | None,
) -> Markup:
    xs, ys = (costs(results, cost, instance, name) for name in strategies)
    across, up = (median_run(results, cost, instance, name) for name in strategies)
    x_value, y_value = cost.value(results, across), cost.value(results, up)
    at_x, at_y = x(x_value), y(y_value)
    colour, shape = _KINDS[results.answer(instance)]
    runs = (results.run(instance, name, seed) for name in strategies for seed in results.seeds)
    hollow = any(run.result == TIMED_OUT for run in runs)
    return point(
        f"point.{colour}",
        f"{up.label}: {compact(y_value)} against {compact(x_value)}",
        up,
        opener,
        line("whisker", (x(min(xs)), at_y), (x(max(xs)), at_y)),
        line("whisker", (at_x, y(min(ys))), (at_x, y(max(ys)))),
        marker(shape, at_x, at_y, "marker hollow" if hollow else "marker"),
    )


def _legend() -> list[Markup]:
    entries = [(name or "no answer", *kind, "marker") for name, kind in _KINDS.items()]
    entries.append(("some time-out", "c0", CIRCLE, "marker hollow"))
    left = LEFT + SIDE + 24
    return [
        tag(
            f"g.{colour}",
            marker(shape, left, TOP + 12 + 24 * place, classes),
            drawing.label(name, left + 13, TOP + 12 + 24 * place, "start"),
        )
        for place, (name, colour, shape, classes) in enumerate(entries)
    ]
