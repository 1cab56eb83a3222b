"""The frame of a table or chart, and numbers and names as they are written in one."""

import unicodedata

from markupsafe import Markup

from pocdcl.markup import Child, tag

SCOPE = "pocdcl-results"
# Both by the value of measures.beyond_spread: 0, 1 or -1.
SIDES = ("", "above", "below")
ARROWS = ("", "▲ ", "▼ ")
_PREFIXES = ("", "k", "M", "G", "T", "P", "E")


def figure(kind: str, title: str, caption: str, *body: Child) -> Markup:
    """A table or chart that stands alone. The stylesheet reaches nothing outside one."""
    heading = tag("figcaption", tag("strong", title), tag("span", caption))
    return tag(f"figure.{SCOPE}.{kind}", heading, body)


def nothing(text: str) -> Markup:
    return tag("p.nothing", text)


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
        return sum(
            2 if c in "WMwm@%" or unicodedata.east_asian_width(c) == "W" else 1 + c.isupper() / 2
            for c in part
        )

    shown, keep = text, width // 2
    while wide(shown) > width:
        shown, keep = f"{text[:keep]}…{text[-keep:]}", keep - 1
    return shown
