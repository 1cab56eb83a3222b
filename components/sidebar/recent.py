"""The list of recent runs. The browser holds them, so live/sidebar.js fills it."""

from markupsafe import Markup

from components.views.shared.widgets import note
from pocdcl.markup import tag

KEPT = (
    "This browser keeps a run with your own text, decisions, choices, marks or breakpoints until "
    "you remove it. Of the others, it keeps the last 10."
)


def recent_runs() -> Markup:
    lines = (tag(f"span.{name}") for name in ("title", "preview", "details", "changes", "time"))
    row = tag(
        "li",
        tag("button.reopen", lines),
        tag("button.quiet.ask", "✕", aria_label="Remove from the list"),
        tag("div.row", tag("button.remove", "Remove for good"), tag("button.keep", "Keep")),
    )
    return tag(
        "div.source",
        tag("ul", id="recent-runs"),
        note(KEPT),
        tag("ul", row, id="recent-run", hidden=True),
        id="recent",
    )
