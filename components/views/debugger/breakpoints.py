"""The Breakpoints view."""

from components.state.debugger import DebuggerState
from components.surface.commands import command, whole_number
from components.views.shared.widgets import button, choices, form, note, row, text_field
from pocdcl.debugger.time_travel.breakpoints import describe
from pocdcl.formula.typed_literals import parse_literal
from pocdcl.markup import Child, tag

KINDS = {
    "literal": "a literal becoming true",
    "variable": "a variable being assigned",
    "clause": "a clause acting",
    "conflict": "conflict number",
    "candidates": "at least so many candidates",
}


def breakpoints(debugger: DebuggerState) -> Child:
    kind = tag("label", "Pause at", choices(KINDS))
    return [
        form(add, kind, text_field("Which", size=10, required=True), submit="Add", id="breakpoint"),
        (
            row(
                button("Remove", toggle, *point, style="chip"),
                describe(debugger.now.formula, point),
            )
            for point in debugger.run.breakpoints
        ),
        note(
            "Play and every run forward pause there. "
            "A clause acts when it implies, conflicts or adds an edge."
        ),
    ]


@command
def add(debugger: DebuggerState, kind: str, typed: str) -> None:
    if kind in ("literal", "variable"):
        value = parse_literal(debugger.now.formula, typed)
        value = value if kind == "literal" else abs(value)
    else:
        value = whole_number(typed.strip().removeprefix("c"))
    if (kind, value) not in debugger.run.breakpoints:
        debugger.run.toggle_breakpoint(kind, value)


@command
def toggle(debugger: DebuggerState, kind: str, value: int) -> None:
    debugger.run.toggle_breakpoint(kind, value)
