"""Builds HTML and SVG. Whatever is not Markup already is escaped, so users' text stays text."""

from collections.abc import Iterable
from functools import cache, lru_cache
from html import escape
from typing import TypeAlias

from markupsafe import Markup

Child: TypeAlias = "str | int | Iterable[Child] | None"
_VOID = ("input", "br")


def tag(selector: str, /, *children: Child, **attributes: object) -> Markup:
    """Build an element, as in `tag("p.note", text, data_key=key)`.

    None and False leave a child or an attribute out.
    """
    name, opening = _opening(selector)
    for key, value in attributes.items():
        if value is not None and value is not False:
            text = f"{value:.6g}" if isinstance(value, float) else "" if value is True else value
            opening += f' {_attribute_name(key)}="{escape(str(text))}"'
    html = f"{opening}/>" if name in _VOID else f"{opening}>{_flat(children)}</{name}>"
    return str.__new__(Markup, html)  # Markup() only adds checks, at a tenth of a view's time.


def html_document(title: str, style: str, *body: Child, policy: str = "", comment: str = "") -> str:
    """Return a whole HTML file. `style` is our own CSS, and `comment` an HTML comment for its top.

    `policy` is a Content-Security-Policy, which says what the page may load and run.
    """
    head = tag(
        "head",
        Markup('<meta charset="utf-8">'),
        Markup('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        Markup(f'<meta http-equiv="Content-Security-Policy" content="{policy}">' if policy else ""),
        tag("title", title),
        tag("style", Markup(style)),
    )
    lines = ("<!doctype html>", comment, tag("html", head, tag("body", body), lang="en"))
    return "".join(f"{line}\n" for line in lines if line)


@lru_cache(maxsize=1024)
def _opening(selector: str) -> tuple[str, str]:
    name, *classes = selector.split(".")
    names = " ".join(filter(None, classes))
    return name, f'<{name} class="{escape(names)}"' if names else f"<{name}"


@cache
def _attribute_name(key: str) -> str:
    return key.rstrip("_").replace("_", "-")


def _flat(child: Child) -> str:
    if isinstance(child, str):
        return child if isinstance(child, Markup) else escape(child)
    if child is None or child is False:
        return ""
    return f"{child:,}" if isinstance(child, int) else "".join(map(_flat, child))
