"""The glossary and the keys, which open over any page."""

import tomllib
from functools import cache

from markupsafe import Markup

from pocdcl.debugger.files import examples
from pocdcl.markup import tag

KEYS = {
    "→ ←": "Step and Back",
    "P": "Play or pause",
    "D C N E": "Run to the next decision, conflict or choice, or to the end",
    "Home": "Go to the start",
    "1 to 9": "Choose the first, second… candidate. Tab to its button to preview it",
    "R U": "In Analysis: resolve, undo",
    "PgUp PgDn": "In a lesson: the previous or the next page",
    "Esc": "Stop a long run, or clear the selection",
    "G ?": "The glossary, these keys",
}
NEED_SERVER = ("P",)


@cache
def help_sheets() -> Markup:
    terms = tomllib.loads((examples.FOLDER / "glossary.toml").read_text(encoding="utf-8"))
    return tag("div.pocdcl.help", _sheet("Glossary", "g", terms), _sheet("Keys", "?", KEYS))


def _sheet(title: str, key: str, entries: dict[str, str]) -> list[Markup]:
    name = title.lower()
    close = tag("button.quiet", "✕", popovertarget=name, aria_label="Close", autofocus=True)
    items = (
        tag("div", tag("dt", term), tag("dd", text), data_live=term in NEED_SERVER)
        for term, text in entries.items()
    )
    listing = tag("dl", items)
    return [
        tag("button.quiet", title, popovertarget=name, aria_keyshortcuts=key),
        tag(
            "div",
            tag("header", tag("h2", title), close),
            listing,
            popover=True,
            id=name,
            role="dialog",
            aria_label=title,
        ),
    ]
