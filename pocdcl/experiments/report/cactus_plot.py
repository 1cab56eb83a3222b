"""The cactus plot: how many formulas each strategy solves within a given cost for each."""

import math
from typing import NamedTuple

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import COSTS, Cost, standing
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import TIMED_OUT, Row
from pocdcl.experiments.report import drawing
from pocdcl.experiments.report.drawing import Axis, Look, line, marker
from pocdcl.experiments.report.figures import (
    Opener,
    compact,
    figure,
    no_formula,
    nothing,
    point,
    report_name,
    titled,
    too_quick,
)
from pocdcl.markup import tag
from pocdcl.wording import counted

WIDTH, LEFT, RIGHT, TOP = 600, 58, 362, 10
PLOT_HEIGHT, ROW_HEIGHT = 270, 24
MAX_MARKERS = 12


class Step(NamedTuple):
    """A step of the plot is the cost within which one more formula is solved, over the seeds.

    The cost is infinite if the formula is not solved.
    """

    least: float
    median: float
    most: float
    run: Row  # The one with the median cost.


def steps(results: Results, cost: Cost, instances: list[Instance], strategy: str) -> list[Step]:
    def spent(run: Row) -> float:
        return math.inf if run.result == TIMED_OUT else cost.value(results, run)

    curves = [
        sorted((results.run(instance, strategy, seed) for instance in instances), key=spent)
        for seed in results.seeds
    ]
    found = []
    for rank in zip(*curves, strict=True):
        runs = sorted(rank, key=spent)
        median = runs[len(runs) // 2]
        found.append(Step(spent(runs[0]), spent(median), spent(runs[-1]), median))
    return [step for step in found if step.least < math.inf]


def cactus(results: Results, answer: str, by: str, opener: Opener | None = None) -> str:
    """Draw the cactus plot of the formulas whose `answer` is SAT or UNSAT, `by` one of COSTS."""
    cost = COSTS[by]
    kind = "Satisfiable" if answer == "SAT" else "Unsatisfiable"
    title = titled(results, f"{kind}, by {cost.title}")
    answered = [each for each in results.instances if results.answer(each) == answer]
    instances = [each for each in cost.instances(results) if results.answer(each) == answer]
    if not answered:
        return str(figure("chart", title, "", nothing(f"No formula was found to be {answer}.")))
    if not instances:
        return str(figure("chart", title, "", no_formula(results, answered)))
    curves = {name: steps(results, cost, instances, name) for name in results.strategies}
    finite = [
        value
        for curve in curves.values()
        for step in curve
        for value in (step.least, step.median, step.most)
        if value < math.inf
    ]
    bottom = TOP + max(PLOT_HEIGHT, ROW_HEIGHT * len(curves))
    x = drawing.log_axis(finite, LEFT, RIGHT)
    y = drawing.count_axis(len(instances), bottom, TOP)

    ranked = sorted(curves, key=lambda name: standing(results, cost, instances, name))
    series = [
        _series(name, drawing.look(name, results.strategies), curves[name], x, y, place, opener)
        for place, name in enumerate(ranked)
    ]
    caption = f"{counted(len(instances), 'formula')}. Further left and higher is better."
    if len(results.seeds) > 1:
        caption += " Lines are the median seed, and bands the range of the seeds."
    caption += " Names go best first, over all seeds; point at one to single it out."
    if opener:
        caption += " A point opens its run in the debugger."
    caption += too_quick(results, instances, answered)
    frame = drawing.frame(x, y, f"{cost.unit} for each formula", "formulas solved")
    chart = drawing.svg(WIDTH, bottom + 46, title, frame, series)
    return str(figure("chart", title, caption, chart))


def _series(
    name: str, look: Look, curve: list[Step], x: Axis, y: Axis, place: int, opener: Opener | None
) -> Markup:
    counted_steps = list(enumerate(curve, 1))
    solved = [(n, step) for n, step in counted_steps if step.median < math.inf]
    points = [(x(step.median), y(n)) for n, step in solved]
    outline = [(x(step.least), y(n)) for n, step in counted_steps]
    outline += [(x(step.most), y(n)) for n, step in reversed(counted_steps)]
    spacing = max(1, math.ceil(len(solved) / MAX_MARKERS))
    markers = [
        point(
            "run",
            f"{step.run.label}: {compact(step.median)}",
            step.run,
            opener,
            marker(look.shape, x(step.median), y(n)),
        )
        for n, step in solved[::-spacing]
    ]
    left, middle = RIGHT + 12, TOP + ROW_HEIGHT * (place + 0.5)
    return tag(
        f"g.series.{look.colour}",
        line("band", *outline) if outline else "",
        line("curve", *points, stroke_dasharray=look.dashes) if points else "",
        markers,
        line("handle", (left, middle), (WIDTH, middle), stroke_width=ROW_HEIGHT),
        line("curve", (left, middle), (left + 40, middle), stroke_dasharray=look.dashes),
        marker(look.shape, left + 20, middle),
        drawing.strategy_label(name, left + 47, middle, "start"),
        tabindex=0,
        role="group",
        aria_label=f"{report_name(name)} solves {len(points)}",
    )
