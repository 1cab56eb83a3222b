"""The frame of a table or chart, and numbers and names as they are written in one."""

import unicodedata
from collections.abc import Callable

from markupsafe import Markup

from pocdcl.engine.settings import STRATEGIES, title_of
from pocdcl.experiments.outcomes import clock
from pocdcl.experiments.outcomes.results import Instance, Results
from pocdcl.experiments.outcomes.rows import Row
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

SCOPE = "pocdcl-results"
# Both by the value of measures.beyond_spread: 0, 1 or -1.
SIDES = ("", "above", "below")
ARROWS = ("", "▲ ", "▼ ")
_PREFIXES = ("", "k", "M", "G", "T", "P", "E")

# From a run to the command that opens it, for the `data-do` attribute of its point in the app.
Opener = Callable[[Row], str]


def figure(kind: str, title: str, caption: str, *body: Child) -> Markup:
    """A table or chart that stands alone. The stylesheet reaches nothing outside one."""
    heading = tag("figcaption", tag("strong", title), tag("span", caption))
    return tag(f"figure.{SCOPE}.{kind}", heading, body)


def nothing(text: str) -> Markup:
    return tag("p.nothing", text)


def titled(results: Results, title: str) -> str:
    """Add the preset to a title, if the experiment has several."""
    return f"{title}, under {results.preset}" if len(results.presets) > 1 else title


def too_quick(results: Results, kept: list[Instance], among: list[Instance]) -> str:
    """A sentence on the formulas that a figure of times leaves out, if there are any."""
    if len(kept) == len(among):
        return ""
    left_out = "every formula" if not kept else counted(len(among) - len(kept), "formula")
    return (
        f" The clock, which ticks every {1000 * results.tick:.3g} ms, cannot time runs under "
        f"{1000 * clock.FEWEST_TICKS * results.tick:.3g} ms. That leaves out {left_out}: "
        "compare clause checks."
    )


def no_formula(results: Results, among: list[Instance]) -> Markup:
    return nothing(too_quick(results, [], among).strip() or "No formula to compare.")


def point(classes: str, hint: str, run: Row, opener: Opener | None, *marks: Child) -> Markup:
    """The marks that stand for a run."""
    if opener is None:
        return tag(f"g.{classes}", tag("title", hint), marks)
    hint += ". Click to open it in the debugger."
    return tag(
        f"g.{classes}", tag("title", hint), marks, data_do=opener(run), tabindex=0, role="button"
    )


def report_name(strategy: str) -> str:
    """A user's own keeps its whole name, since two files may have functions of one name."""
    return title_of(strategy) if strategy in STRATEGIES else strategy


def quoted(strategy: str) -> str:
    """Quote a strategy's name for a sentence, in which the name's own comma would mislead."""
    return f"“{report_name(strategy)}”"


def multiple(ratio: float) -> str:
    return f"{ratio:.2f}" if 0.01 <= ratio < 100 else compact(ratio)


def number(value: float) -> str:
    """Three significant digits, or more to write a whole number out."""
    if value >= 99.95:
        return f"{value:,.0f}"
    if value >= 0.9995:
        return f"{value:#.3g}"
    return f"{value:.3f}" if value else "0"


def compact(value: float) -> str:
    """Three significant digits, with a metric prefix."""
    for prefix in _PREFIXES:
        if value < 999.5 or prefix == _PREFIXES[-1]:
            break
        value /= 1000
    return f"{number(value)}{prefix}" if prefix else f"{value:.3g}"


def percent(share: float) -> str:
    return f"{share:.1%}"


def shortened(text: str, width: int) -> str:
    """At most about `width` letters wide, for SVG, which cannot wrap. Keeps both ends."""

    def wide(part: str) -> float:
        return sum(map(_letter_width, part))

    shown, keep = text, width // 2
    while wide(shown) > width:
        shown, keep = f"{text[:keep]}…{text[-keep:]}", keep - 1
    return shown


def _letter_width(letter: str) -> float:
    if letter in "WMwm@%" or unicodedata.east_asian_width(letter) == "W":
        return 2
    return 1.5 if letter.isupper() else 1
