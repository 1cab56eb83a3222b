"""The scatter plot: two strategies against each other, a point for each formula."""

from statistics import median_high

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import COSTS, FEWEST_SEEDS, beyond_spread, costs
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import TIMED_OUT
from pocdcl.experiments.report import drawing
from pocdcl.experiments.report.drawing import CIRCLE, DIAMOND, SQUARE, Axis, line, marker
from pocdcl.experiments.report.figures import compact, figure, nothing, shortened
from pocdcl.markup import tag

WIDTH, LEFT, TOP, SIDE = 600, 72, 10, 370
_KINDS = {"SAT": ("c2", CIRCLE), "UNSAT": ("c4", SQUARE), None: ("c0", DIAMOND)}


def scatter(results: Results, across: str, up: str, by: str) -> str:
    """`across` and `up` are among the results' strategies, and `by` is one of COSTS."""
    cost = COSTS[by]
    title = f"{up} against {across}, by {cost.title}"
    if not results.instances:
        return str(figure("chart", title, "", nothing("No formula to compare.")))
    pairs = {
        each: (costs(results, cost, each, across), costs(results, cost, each, up))
        for each in results.instances
    }
    values = [value for xs, ys in pairs.values() for value in (*xs, *ys)]
    x = drawing.log_axis(values, LEFT, LEFT + SIDE)
    y = drawing.log_axis(values, TOP + SIDE, TOP)
    x_name, y_name = shortened(across, 26), shortened(up, 26)
    chart = drawing.svg(
        WIDTH,
        TOP + SIDE + 46,
        title,
        drawing.frame(x, y, f"{x_name}: {cost.unit}", f"{y_name}: {cost.unit}"),
        line("parity", (x.start, y.start), (x.end, y.end)),
        (_point(results, each, (across, up), pair, x, y) for each, pair in pairs.items()),
        _legend(),
    )
    caption = f"Below the diagonal, {up} does better."
    if len(results.seeds) > 1:
        caption += " Points are the median seed, and whiskers the range."
    if len(results.seeds) >= FEWEST_SEEDS:
        sides = [beyond_spread(ys, xs) for xs, ys in pairs.values()]
        caption += (
            f" Of {len(sides)}, it is better on {sides.count(-1)}, worse on {sides.count(1)}"
            f" and within the spread on {sides.count(0)}."
        )
    return str(figure("chart", title, caption, chart))


def _point(
    results: Results,
    instance: Instance,
    strategies: tuple[str, str],
    values: tuple[list[float], list[float]],
    x: Axis,
    y: Axis,
) -> Markup:
    xs, ys = values
    at_x, at_y = x(median_high(xs)), y(median_high(ys))
    colour, shape = _KINDS[results.answer(instance)]
    runs = (results.run(instance, name, seed) for name in strategies for seed in results.seeds)
    hollow = any(run.result == TIMED_OUT for run in runs)
    hint = f"{'/'.join(instance)}: {compact(median_high(ys))} against {compact(median_high(xs))}"
    return tag(
        f"g.point.{colour}",
        tag("title", hint),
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
            drawing.label(name, left + 13, TOP + 12 + 24 * place, "start", 17),
        )
        for place, (name, colour, shape, classes) in enumerate(entries)
    ]
