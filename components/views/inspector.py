"""What the selected literal, clause, level or edge is, and why."""

from markupsafe import Markup

from components.state.desk import Desk, Selection
from components.surface.commands import command
from components.views import breakpoints
from components.views.widgets import button, prose
from pocdcl.debugger import selection
from pocdcl.markup import tag


def inspector(desk: Desk) -> Markup | None:
    if not desk.selected:
        return None
    stop_at = None
    for letter, kind in (("v", "variable"), ("c", "clause")):
        if number := desk.selection(letter):
            label = "Remove" if (kind, number) in desk.run.breakpoints else "Set"
            stop_at = button(f"{label} breakpoint", breakpoints.toggle, kind, number, style="chip")
    return tag(
        "aside.inspector",
        button("✕", select, "", style="quiet close", shortcut="Escape", aria_label="Deselect"),
        (tag("p", prose(line)) for line in selection.describe(desk.now, desk.selected)),
        stop_at,
        id="inspector",
    )


@command
def select(subject: Selection, key: str) -> None:
    subject.selected = key if selection.is_key(key) and key != subject.selected else ""
