"""Finds what can be pressed in a frame. exported/live_controls.js removes the rest from view.

A frame is searched as text, which is many times quicker than parsing it. That is exact because
`markup.tag` writes every attribute as `name="value"`, and escapes each `"`, `<` and `>` in values
and in text. So nothing that a user types can look like a tag or an attribute.
"""

import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import unescape
from itertools import chain
from typing import NamedTuple

from components.surface.commands import kind_of
from components.surface.frames.frame import Call

SELECT = "inspector.select"  # What input.js calls for an element with a `data-key`.

_ATTRIBUTE = re.compile(r' ([\w:-]+)="([^"]*)"')
_KEY = re.compile(r' data-key="([^"]+)"')
_LOOK = re.compile(r' data-look="([^"]+)"')
_OPTION = re.compile(r'<option[^>]* value="([^"]*)"')


class _Control(NamedTuple):
    """An element that sends a call when it is pressed or changed."""

    element: str  # Such as "button".
    attributes: Mapping[str, str]
    call: Call


def with_shortcuts(html: str) -> list[Call]:
    """Return the calls of the buttons that a key can press."""
    return [
        control.call
        for control, _ in _controls(html)
        if "aria-keyshortcuts" in control.attributes and "disabled" not in control.attributes
    ]


def calls_in(html: str) -> list[Call]:
    """Return every call that can be made without a form or the server, each once."""
    # Most of a frame's blocks stand in many other frames too, and no control spans two of them.
    blocks = [_calls_in_block(block) for block in _without_live_parts(html).split("<div")]
    presses = chain.from_iterable(block[0] for block in blocks)
    selections = chain.from_iterable(block[1] for block in blocks)
    return list(dict.fromkeys(chain(presses, selections)))


@lru_cache(maxsize=256)
def _calls_in_block(block: str) -> tuple[list[Call], list[Call]]:
    """Return the calls of the controls after a `<div`, and those that select its mentions."""
    html = f"<div{block}"
    presses = [
        call
        for control, end in _controls(html)
        if "disabled" not in control.attributes and kind_of(str(control.call[0]))
        for call in _calls_of(control, html, end)
    ]
    return presses, [(SELECT, unescape(key)) for key in dict.fromkeys(_KEY.findall(html))]


def answering(html: str, answers: list[str]) -> list[Call]:
    """Return the calls with which a question's form would send these answers."""
    forms = (control for control, _ in _controls(html) if "data-answers" in control.attributes)
    return [(*form.call, answer) for form in forms for answer in answers]


def position_in(html: str) -> tuple[str, int] | None:
    """Return the command and the value of the field that jumps to a position, if there is one."""
    for control, _ in _controls(html):
        name, value = str(control.call[0]), control.attributes.get("value", "")
        if control.element == "input" and kind_of(name) == "jump" and value.isdecimal():
            return name, int(value)
    return None


def look_in(html: str) -> Call | None:
    """Return the call that opens the view which this place asks for, as a mark does."""
    found = _LOOK.search(html)
    return tuple(json.loads(unescape(found[1]))) if found else None


def _controls(html: str) -> Iterator[tuple[_Control, int]]:
    """Yield each control, with the place in `html` at which its opening tag ends."""
    end = 0
    while (found := html.find(' data-do="', end)) >= 0:
        start, end = html.rfind("<", 0, found), html.index(">", found)
        yield _control(html[start + 1 : end]), end


@lru_cache(maxsize=512)
def _control(opening_tag: str) -> _Control:
    attributes = {name: unescape(value) for name, value in _ATTRIBUTE.findall(opening_tag)}
    call = tuple(json.loads(attributes["data-do"]))
    return _Control(opening_tag.partition(" ")[0], attributes, call)


def _calls_of(control: _Control, html: str, end: int) -> list[Call]:
    """Return the control's call with each value that it can add, as input.js would send them."""
    match control.element, control.attributes.get("type"):
        case "input", "checkbox":
            return [(*control.call, "checked" not in control.attributes)]
        case "input", "radio":
            return [(*control.call, control.attributes["value"])]
        case "select", _:
            values = _OPTION.findall(html, end, html.index("</select>", end))
            return [(*control.call, unescape(value)) for value in values]
        case "input" | "form", _:
            return []
    return [control.call]


def _without_live_parts(html: str) -> str:
    """Return `html` without the elements that are marked `data-live`, and without their content."""
    kept, end = [], 0
    while (found := html.find(' data-live="', end)) >= 0:
        start = html.rfind("<", 0, found)
        kept.append(html[end:start])
        end = _end_of_element(html, start)
    return "".join([*kept, html[end:]])


def _end_of_element(html: str, start: int) -> int:
    """Find the end of the element that opens at `start`, which may hold others of its name."""
    name, depth = html[start + 1 : html.index(" ", start)], 0
    for found in re.compile(rf"</?{name}(?: [^>]*|/)?>").finditer(html, start):
        if found[0].startswith("</"):
            depth -= 1
        elif not found[0].endswith("/>"):
            depth += 1
        if depth == 0:
            return found.end()
    raise ValueError(f"The frame's <{name}> is never closed.")
