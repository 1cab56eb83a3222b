"""Builds HTML and SVG. Whatever is not Markup already is escaped, so users' text stays text."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from markupsafe import Markup

Child: TypeAlias = "str | int | Iterable[Child] | None"
VOID = ("input", "br")


def tag(selector: str, /, *children: Child, **attributes: object) -> Markup:
    """`tag("p.note", text, data_key=key)`. None and False leave a child or an attribute out."""
    name, *classes = selector.split(".")
    parts = [name]
    for key, value in {"class": " ".join(filter(None, classes)) or None, **attributes}.items():
        if value is not None and value is not False:
            text = f"{value:.6g}" if isinstance(value, float) else "" if value is True else value
            parts.append(f'{key.rstrip("_").replace("_", "-")}="{escape(str(text))}"')
    opening = f"<{' '.join(parts)}>"
    return Markup(opening if name in VOID else f"{opening}{_flat(children)}</{name}>")


def _flat(child: Child) -> str:
    if child is None or child is False:
        return ""
    if isinstance(child, str):
        return child if isinstance(child, Markup) else escape(child)
    return f"{child:,}" if isinstance(child, int) else "".join(map(_flat, child))
