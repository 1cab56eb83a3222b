"""HTML and SVG in which all text is escaped, and numbers as the report writes them."""

import unicodedata
from collections.abc import Iterable

from markupsafe import Markup, escape

Child = str | Iterable["Child"]
SCOPE = "pocdcl-results"
_PREFIXES = ("", "k", "M", "G", "T", "P", "E")


def tag(name: str, classes: str = "", /, *children: Child, **attributes: object) -> Markup:
    """Children that are plain strings are text. In attributes' names, `_` stands for `-`."""
    named = {"class": classes or None} | attributes
    written = "".join(
        f' {key.replace("_", "-")}="{escape(round(value, 1) if type(value) is float else value)}"'
        for key, value in named.items()
        if value is not None
    )
    return Markup(f"<{name}{written}>{_joined(children)}</{name}>")


def _joined(child: Child) -> str:
    return escape(child) if isinstance(child, str) else "".join(map(_joined, child))


def piece(kind: str, title: str, caption: str, *body: Child) -> Markup:
    """A table or chart that stands alone. The stylesheet reaches nothing outside one."""
    heading = tag("figcaption", "", tag("strong", "", title), tag("span", "", caption))
    return tag("figure", f"{SCOPE} {kind}", heading, body)


def nothing(text: str) -> Markup:
    return tag("p", "nothing", text)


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
