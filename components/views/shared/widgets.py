"""The small parts that views are made of."""

import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

from markupsafe import Markup

from components.surface.commands import Command, call
from pocdcl.debugger.moment import terms
from pocdcl.debugger.moment.notation import More, Ref, Text
from pocdcl.markup import Child, tag
from pocdcl.teaching.lessons.prose import TERM

T = TypeVar("T")

MAX_OPENED = 500
_KEY_NAMES = {"ArrowLeft": "←", "ArrowRight": "→", "Escape": "Esc"}


def prose(text: Text) -> Markup:
    """Write a text in which literals, clauses, levels and edges can be selected."""
    return tag("span", map(_piece, text))


def _piece(piece: str | Ref | More) -> str:
    if isinstance(piece, str):
        return piece
    return ref(piece) if isinstance(piece, Ref) else more(piece)


def more(rest: More, most: int = MAX_OPENED) -> Markup:
    """Draw the button, such as "12 more", that opens the rest of a list over the page.

    It needs no server and no script, so the items travel with the page.
    """
    items = list(islice(rest.items(), most))
    # Plain text is joined before it is escaped, which is many times quicker.
    gap = Markup(rest.separator) if items and isinstance(items[0], Markup) else rest.separator
    listing = gap.join(items)
    limit = f"The page lists only the first {most:,} of these {rest.size:,}."
    # A new id for a new content closes the list when a step outdates it.
    name = f"more-{zlib.crc32(f'{rest.text}{listing}'.encode(errors='replace')):x}"
    opened = tag("small.soft", limit) if rest.size > most else None, listing
    return tag(
        "span.rest",
        tag("button", rest.text, type="button", popovertarget=name, title="Show them"),
        tag("span", opened, popover=True, id=name, tabindex=0),
    )


def ref(mention: Ref, style: str = "") -> Markup:
    if mention.key == TERM:
        return tag("strong", mention.text)
    if mention.key.startswith(terms.PREFIX):  # page/terms.js explains it from the glossary.
        return tag("span.term", mention.text, aria_describedby=mention.key, tabindex=0)
    return tag(f"span.ref.{style}", mention.text, data_key=mention.key, tabindex=-1)


def button(
    label: Child,
    action: Command,
    *arguments: int | str,
    style: str = "",
    shortcut: str | None = None,
    hint: str = "",
    **attributes: object,
) -> Markup:
    if shortcut:
        hint = f"{hint} (key: {_KEY_NAMES.get(shortcut, shortcut.upper())})".strip()
    return tag(
        f"button.{style}",
        label,
        type="button",
        data_do=call(action, *arguments),
        aria_keyshortcuts=shortcut,
        title=hint or None,
        **attributes,
    )


def tab(name: str, show: Command, is_open: bool, needs_server: bool = False) -> Markup:
    """Draw the button that opens a view. `show` is called with its name."""
    state = {"aria_expanded": str(is_open).lower(), "data_live": needs_server}
    return tag("button.tab", name.capitalize(), type="button", data_do=call(show, name), **state)


def choices(labels: Mapping[Any, str], value: object = None, **attributes: object) -> Markup:
    options = (
        tag("option", text, value=key, selected=key == value) for key, text in labels.items()
    )
    return tag("select", options, **attributes)


def dropdown(label: str, labels: Mapping[Any, str], value: object, action: Command) -> Markup:
    return tag("label", label, choices(labels, value, data_do=call(action)))


def switch(label: str, on: bool, action: Command, hint: str | None = None) -> Markup:
    box = tag("input", type="checkbox", checked=on, data_do=call(action))
    return tag("label", box, label, title=hint)


def text_field(label: str, **attributes: object) -> Markup:
    return tag("input", type="text", aria_label=label, autocomplete="off", **attributes)


def form(action: Command, *fields: Child, submit: str, **attributes: object) -> Markup:
    return tag("form.row", fields, tag("button", submit), data_do=call(action), **attributes)


def row(*children: Child) -> Markup:
    return tag("div.row", children)


def note(*text: Child) -> Markup:
    return tag("p.note", text)


def panel(title: Child, tools: Child, *body: Child, style: str = "") -> Markup:
    return tag(f"section.panel.{style}", tag("header", tag("h2", title), tools), body)


def table(headings: Sequence[str], rows: Iterable[Markup], style: str = "") -> Markup:
    head = tag("thead", tag("tr", (tag("th", heading) for heading in headings)))
    return tag(f"div.scrolls.{style}", tag("table", head, tag("tbody", rows)))


def sorted_by(rows: Iterable[T], measures: Mapping[str, Callable[[T], int]], order: str) -> list[T]:
    """Sort rows by the measure that `order` names. With "-" in front, the largest comes first."""
    measure = measures.get(order.removeprefix("-"))
    return sorted(rows, key=measure, reverse=order.startswith("-")) if measure else list(rows)


def sorting_heading(column: str, label: str, hint: str, order: str, sort: Command | None) -> Markup:
    """Draw a heading whose button sorts by this column; a second press turns the order round.

    The button lies over the label, so an exported page can drop it and keep the heading.
    """
    if sort is None:
        return tag("th", label, title=hint)
    direction = {column: "ascending", f"-{column}": "descending"}.get(order)
    wanted = column if direction == "descending" else f"-{column}"
    sorter = button(None, sort, wanted, style="sort", aria_label=f"Sort by: {label}")
    return tag("th", label, sorter, title=hint, aria_sort=direction)


def cells(*values: Child, style: str = "") -> Markup:
    return tag(f"tr.{style}", (tag("td", value) for value in values))


def bar(value: int, most: int) -> Markup:
    width = f"width:{100 * value / (most or 1):.1f}%"
    number = tag("span", value, style=f"--digits:{len(f'{most:,}')}")
    return tag("span.bar", number, tag("span", tag("i", style=width)))


def badge(role: str, label: Child = None) -> Markup:
    return tag(f"span.badge.{role}", label)


def figures(values: Mapping[str, Child]) -> Markup:
    return tag("dl.figures", (tag("div", tag("dd", v), tag("dt", k)) for k, v in values.items()))
