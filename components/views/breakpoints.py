"""The Breakpoints tab."""

from components.state.desk import Desk
from components.surface.commands import command, whole_number
from components.views.widgets import button, choices, form, note, row, text_field
from pocdcl.debugger.breakpoints import describe
from pocdcl.debugger.selection import parse_literal
from pocdcl.markup import Child, tag

KINDS = {
    "literal": "a literal becoming true",
    "variable": "a variable being assigned",
    "clause": "a clause acting",
    "conflict": "conflict number",
    "candidates": "at least so many candidates",
}


def breakpoints(desk: Desk) -> Child:
    kind = tag("label", "Pause at", choices(KINDS))
    return [
        form(add, kind, text_field("Which", size=10, required=True), submit="Add", id="breakpoint"),
        (
            row(button("Remove", toggle, *point, style="chip"), describe(desk.now.formula, point))
            for point in desk.run.breakpoints
        ),
        note(
            "Play and every run forward pause there. "
            "A clause acts when it implies, conflicts or adds an edge."
        ),
    ]


@command
def add(desk: Desk, kind: str, typed: str) -> None:
    if kind in ("literal", "variable"):
        value = parse_literal(desk.now.formula, typed)
        value = value if kind == "literal" else abs(value)
    else:
        value = whole_number(typed.strip().removeprefix("c"))
    if (kind, value) not in desk.run.breakpoints:
        desk.run.toggle_breakpoint(kind, value)


@command
def toggle(desk: Desk, kind: str, value: int) -> None:
    desk.run.toggle_breakpoint(kind, value)
