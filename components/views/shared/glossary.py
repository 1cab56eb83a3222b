"""The glossary and the keys, which open over any page."""

import tomllib
from functools import cache

from markupsafe import Markup

from pocdcl.debugger.files import examples
from pocdcl.debugger.moment.terms import term_key
from pocdcl.markup import tag
from pocdcl.version import VERSION

KEYS = {
    "→ ←": "Step and Back",
    "P": "Play or pause",
    "D C N E": "Run to the next decision, conflict or choice, or to the end",
    "Home": "Go to the start",
    "1 to 9": "Choose the first, second… candidate. Tab to any level's box to preview it",
    "Tab ↑ ↓": "Go to a level, a literal or a clause. Enter selects it, or chooses a candidate",
    "R U": "In Analysis: resolve, undo",
    "M": "Mark this moment",
    "PgUp PgDn": "The previous or the next mark, or page of a lesson. With no marks: Back and Step",
    "S": "Present: fill the screen with the page, or go back",
    "Esc": "Stop a long run, or clear the selection",
    "G ?": "This help",
}
NEED_SERVER = ("P", "M")
INTRODUCTION = (
    "A word with a dotted line under it explains itself: point at it, tap it, or reach it with "
    "Tab. All such terms are also here, by topic."
)


@cache
def glossary() -> dict[str, dict[str, str]]:
    """Return the meaning of each term, by topic."""
    return tomllib.loads((examples.FOLDER / "glossary.toml").read_text(encoding="utf-8"))


@cache
def help_sheets() -> Markup:
    """Draw the button Help, and the sheet that it opens."""
    close = tag("button.quiet", "✕", popovertarget="help", aria_label="Close", autofocus=True)
    keys = (
        tag("div", tag("dt", key), tag("dd", text), data_live=key in NEED_SERVER)
        for key, text in KEYS.items()
    )
    sheet = tag(
        "div",
        tag("header", tag("h2", "Glossary"), close),
        tag("p.soft", INTRODUCTION),
        tag("div", (_topic(*topic) for topic in glossary().items()), id="glossary"),
        tag("header", tag("h2", "Keys")),
        tag("dl", keys, id="keys"),
        tag("p.soft", f"This is pocdcl {VERSION}."),
        popover=True,
        id="help",
        role="dialog",
        aria_label="Help",
    )
    return tag(
        "div.pocdcl.help",
        tag("button.quiet", "Help", popovertarget="help", aria_keyshortcuts="?"),
        tag("button", "Glossary", popovertarget="help", aria_keyshortcuts="g", hidden=True),
        sheet,
    )


def _topic(title: str, meanings: dict[str, str]) -> Markup:
    """Draw a topic, folded. A term in a sentence finds its meaning here by the id."""
    entries = (
        tag("div", tag("dt", term), tag("dd", meaning, id=term_key(term)))
        for term, meaning in meanings.items()
    )
    summary = tag("summary", tag("b", title), " ", tag("span.soft", " · ".join(meanings)))
    return tag("details", summary, tag("dl", entries), name="topic")
