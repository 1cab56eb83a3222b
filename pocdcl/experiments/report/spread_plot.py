"""The spread plot: each strategy's cost beside the baseline's, a mark for each seed."""

from statistics import geometric_mean

from pocdcl.experiments.outcomes.measures import COSTS, beyond_spread, relative_costs
from pocdcl.experiments.outcomes.results import Results
from pocdcl.experiments.report import drawing
from pocdcl.experiments.report.drawing import CIRCLE, line, marker
from pocdcl.experiments.report.figures import (
    ARROWS,
    SIDES,
    figure,
    multiple,
    no_formula,
    quoted,
    titled,
    too_quick,
)
from pocdcl.markup import tag

WIDTH, LEFT, RIGHT, TOP, ROW_HEIGHT = 600, 196, 526, 6, 27


def spread(results: Results, by: str) -> str:
    """`by` is one of COSTS."""
    cost = COSTS[by]
    title = titled(results, f"{cost.title.capitalize()}, seed by seed")
    if not cost.instances(results):
        return str(figure("chart", title, "", no_formula(results, results.instances)))
    ratios = relative_costs(results, cost)
    baseline = ratios[results.baseline]
    x = drawing.log_axis((ratio for its in ratios.values() for ratio in its), LEFT, RIGHT)
    bottom = TOP + ROW_HEIGHT * len(ratios)
    low, high = x(min(baseline)), x(max(baseline))
    parts = [
        tag("rect.luck", x=low, y=TOP, width=high - low, height=bottom - TOP),
        *drawing.x_grid(x, TOP, bottom, f"{cost.title}, as a multiple of the baseline's"),
        line("parity", (x(1), TOP), (x(1), bottom)),
    ]
    for place, (name, its) in enumerate(ratios.items()):
        look, y = drawing.look(name, results.strategies), TOP + ROW_HEIGHT * (place + 0.5)
        side = beyond_spread(its, baseline) if results.seeds_vary else 0
        mean = geometric_mean(its)
        text = f"{ARROWS[side]}{multiple(mean)}×"
        parts.append(
            tag(
                f"g.{look.colour}",
                drawing.strategy_label(name, LEFT - 12, y, "end"),
                line("range", (x(min(its)), y), (x(max(its)), y)),
                (marker(CIRCLE, x(ratio), y) for ratio in its),
                tag(f"text.name.{SIDES[side]}", text, x=WIDTH - 8, y=y + 4, text_anchor="end"),
            )
        )
    caption = (
        "Each mark is one seed's geometric mean over all the formulas, SAT and UNSAT together; "
        f"left is better. The baseline is {quoted(results.baseline)}"
    )
    caption += ", and the shade is its range." if len(baseline) > 1 else "."
    caption += too_quick(results, cost.instances(results), results.instances)
    return str(figure("chart", title, caption, drawing.svg(WIDTH, bottom + 46, title, parts)))
