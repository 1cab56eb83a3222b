"""What the charts share: axes, frames, and a look for each strategy that is more than a colour."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from pocdcl.engine.settings import STRATEGIES
from pocdcl.experiments.report.figures import compact, report_name, shortened
from pocdcl.markup import Child, tag

MAX_TICKS = 7
COLOURS = 9  # The stylesheet's classes c0 to c8.
GREYS = 2  # The first colours, which are for the total orders.

# Outlines around the origin.
CIRCLE = "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z"
SQUARE = "m-3.2-3.2h6.4v6.4h-6.4z"
DIAMOND = "m0-4.6l4.6 4.6l-4.6 4.6l-4.6-4.6z"
_SHAPES = (
    SQUARE,
    CIRCLE,
    DIAMOND,
    "m0 4.6l4.4-7.6h-8.8z",
    "m0-4.6l4.4 7.6h-8.8z",
    "m-4.6 0l7.6-4.4v8.8z",
    "m4.6 0l-7.6-4.4v8.8z",
    "m-1.3-4.4h2.6v3.1h3.1v2.6h-3.1v3.1h-2.6v-3.1h-3.1v-2.6h3.1z",
    "m-4-4h8l-8 8h8z",
)
_DASHES = ("2 3", None, None, "7 3", "7 3 2 3", "3 3", "11 3", "9 3 2 3 2 3", "1 3")


@dataclass(frozen=True)
class Look:
    colour: str
    shape: str
    dashes: str | None


def look(strategy: str, strategies: list[str]) -> Look:
    """Return a strategy's colour, shape and dashes.

    A built-in one looks the same in every report.
    """
    index = list(dict.fromkeys((*STRATEGIES, *strategies))).index(strategy)
    lap = index // COLOURS
    colour = (index + 7 * lap) % COLOURS
    if (own := index - len(STRATEGIES)) >= 0:
        # A user's own rule takes the hues from the last one down, and never CDCL's greys.
        colour = COLOURS - 1 - own % (COLOURS - GREYS)
    return Look(
        f"c{colour}",
        _SHAPES[(index + lap) % len(_SHAPES)],
        _DASHES[(index + 3 * lap) % len(_DASHES)],
    )


@dataclass(frozen=True)
class Axis:
    """An axis maps values to pixels: it puts `low` at the pixel `start`, and `high` at `end`."""

    low: float
    high: float
    start: float
    end: float
    ticks: dict[float, str]
    logarithmic: bool = True

    def __call__(self, value: float) -> float:
        scale = math.log if self.logarithmic else float
        value = min(max(value, self.low), self.high)
        share = (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))
        return self.start + share * (self.end - self.start)


def log_axis(values: Iterable[float], start: float, end: float) -> Axis:
    """Make a logarithmic axis that spans the positive `values`, with a margin and round ticks."""
    ordered = sorted(values)
    margin = max(1.3, (ordered[-1] / ordered[0]) ** 0.04)
    low, high = ordered[0] / margin, ordered[-1] * margin
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for factors in (
        (1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8),
        (1, 1.5, 2, 3, 5, 7),
        (1, 2, 5),
        (1, 3),
        (1,),
    ):
        ticks = [f * 10.0**power for power in powers for f in factors]
        ticks = [tick for tick in ticks if low <= tick <= high]
        if len(ticks) <= MAX_TICKS:
            break
    ticks = ticks[:: math.ceil(len(ticks) / MAX_TICKS)]
    return Axis(low, high, start, end, {tick: _round_number(tick) for tick in ticks})


def count_axis(most: int, start: float, end: float) -> Axis:
    steps = (factor * 10**power for power in range(9) for factor in (1, 2, 5))
    step = next(step for step in steps if most <= step * MAX_TICKS)
    ticks = {float(tick): f"{tick:,}" for tick in range(step, most + 1, step)}
    return Axis(0, most * 1.05, start, end, ticks, logarithmic=False)


def _round_number(value: float) -> str:
    return re.sub(r"\.0+(?=\D)|(?<=\.\d)0", "", compact(value)) if value >= 1000 else f"{value:g}"


def line(classes: str, *points: tuple[float, float], **attributes: object) -> Markup:
    path = "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
    return tag(f"path.{classes}", d=path, **attributes)


def marker(shape: str, x: float, y: float, classes: str = "marker") -> Markup:
    return tag(f"path.{classes}", d=f"M{x:.1f} {y:.1f}{shape}")


def label(text: str, x: float, y: float, anchor: str, hint: str = "") -> Markup:
    title = tag("title", hint) if hint else ""
    return tag("text.name", text, title, x=x, y=y + 4, text_anchor=anchor)


def short_name(strategy: str) -> str:
    """Return a strategy's name, cut to the width of the longest name of a built-in one."""
    return report_name(strategy) if strategy in STRATEGIES else shortened(strategy, 22)


def strategy_label(strategy: str, x: float, y: float, anchor: str) -> Markup:
    """Draw a strategy's label. Pointing at it gives the name that the command line knows."""
    return label(short_name(strategy), x, y, anchor, hint=strategy)


def x_grid(x: Axis, top: float, bottom: float, title: str) -> list[Markup]:
    parts = [line("axis", (x.start, bottom), (x.end, bottom))]
    for tick, text in x.ticks.items():
        parts.append(line("grid", (x(tick), top), (x(tick), bottom)))
        parts.append(tag("text.tick", text, x=x(tick), y=bottom + 17, text_anchor="middle"))
    middle = (x.start + x.end) / 2
    return [*parts, tag("text.title", title, x=middle, y=bottom + 37, text_anchor="middle")]


def frame(x: Axis, y: Axis, x_title: str, y_title: str) -> list[Markup]:
    parts = []
    for tick, text in y.ticks.items():
        parts.append(line("grid", (x.start, y(tick)), (x.end, y(tick))))
        parts.append(tag("text.tick", text, x=x.start - 7, y=y(tick) + 4, text_anchor="end"))
    upright = f"translate(14 {(y.start + y.end) / 2}) rotate(-90)"
    parts.append(tag("text.title", y_title, transform=upright, text_anchor="middle"))
    return [*parts, *x_grid(x, y.end, y.start, x_title)]


def svg(width: int, height: float, description: str, *children: Child) -> Markup:
    box = f"0 0 {width} {height}"
    return tag("svg", children, viewBox=box, role="group", aria_label=description)
