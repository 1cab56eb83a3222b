"""The cactus plot: how many formulas each strategy solves within a given cost for each."""

import math
from statistics import median_high
from typing import NamedTuple

from markupsafe import Markup

from pocdcl.experiments.outcomes.measures import COSTS, Cost, costs
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import TIMED_OUT
from pocdcl.experiments.report import drawing
from pocdcl.experiments.report.drawing import Axis, Look, line, marker
from pocdcl.experiments.report.figures import figure, nothing
from pocdcl.formula.messages import counted
from pocdcl.markup import tag

WIDTH, LEFT, RIGHT, TOP = 600, 58, 410, 10
PLOT_HEIGHT, ROW_HEIGHT = 270, 24
MOST_MARKERS = 12


class Step(NamedTuple):
    """The cost within which one more formula is solved, over the seeds. Infinite if it is not."""

    least: float
    median: float
    most: float


def steps(results: Results, cost: Cost, instances: list[Instance], strategy: str) -> list[Step]:
    by_instance = [
        [
            value if results.run(instance, strategy, seed).result != TIMED_OUT else math.inf
            for seed, value in zip(
                results.seeds, costs(results, cost, instance, strategy), strict=True
            )
        ]
        for instance in instances
    ]
    curves = [sorted(its) for its in zip(*by_instance, strict=True)]
    ranks = zip(*curves, strict=True)
    return [Step(min(its), median_high(its), max(its)) for its in ranks if min(its) < math.inf]


def cactus(results: Results, answer: str, by: str) -> str:
    """`answer` is SAT or UNSAT, and `by` one of COSTS."""
    cost = COSTS[by]
    title = f"{'Satisfiable' if answer == 'SAT' else 'Unsatisfiable'}, by {cost.title}"
    instances = [each for each in results.instances if results.answer(each) == answer]
    if not instances:
        return str(figure("chart", title, "", nothing(f"No formula was found to be {answer}.")))
    curves = {name: steps(results, cost, instances, name) for name in results.strategies}
    finite = [v for curve in curves.values() for step in curve for v in step if v < math.inf]
    bottom = TOP + max(PLOT_HEIGHT, ROW_HEIGHT * len(curves))
    x = drawing.log_axis(finite, LEFT, RIGHT)
    y = drawing.count_axis(len(instances), bottom, TOP)

    def standing(name: str) -> tuple[int, float]:
        medians = [step.median for step in curves[name] if step.median < math.inf]
        return -len(medians), sum(map(math.log, medians))

    series = [
        _series(name, drawing.look(name, results.strategies), curves[name], x, y, place)
        for place, name in enumerate(sorted(curves, key=standing))
    ]
    caption = f"{counted(len(instances), 'formula')}. Further left and higher is better."
    if len(results.seeds) > 1:
        caption += " Lines are the median seed, and bands the range of the seeds."
    caption += " Names go best first; point at one to single it out."
    frame = drawing.frame(x, y, f"{cost.unit} for each formula", "formulas solved")
    chart = drawing.svg(WIDTH, bottom + 46, title, frame, series)
    return str(figure("chart", title, caption, chart))


def _series(name: str, look: Look, curve: list[Step], x: Axis, y: Axis, place: int) -> Markup:
    counted_steps = list(enumerate(curve, 1))
    points = [(x(step.median), y(n)) for n, step in counted_steps if step.median < math.inf]
    outline = [(x(step.least), y(n)) for n, step in counted_steps]
    outline += [(x(step.most), y(n)) for n, step in reversed(counted_steps)]
    marked = points[:: -max(1, math.ceil(len(points) / MOST_MARKERS))]
    left, middle = RIGHT + 12, TOP + ROW_HEIGHT * (place + 0.5)
    return tag(
        f"g.series.{look.colour}",
        line("band", *outline) if outline else "",
        line("curve", *points, stroke_dasharray=look.dashes) if points else "",
        (marker(look.shape, *point) for point in marked),
        line("handle", (left, middle), (WIDTH, middle), stroke_width=ROW_HEIGHT),
        line("curve", (left, middle), (left + 40, middle), stroke_dasharray=look.dashes),
        marker(look.shape, left + 20, middle),
        drawing.label(name, left + 47, middle, "start", 17),
        tabindex=0,
        role="img",
        aria_label=f"{name} solves {len(points)}",
    )
