"""The Breakpoints view."""

from components.state.debugger import DebuggerState
from components.surface.commands import command, whole_number
from components.views.shared.widgets import button, choices, form, note, row, text_field
from pocdcl.debugger.moment.notation import clause_name
from pocdcl.debugger.time_travel.breakpoints import describe
from pocdcl.formula.cnf import Formula
from pocdcl.formula.typed_literals import parse_literal
from pocdcl.markup import Child, tag

MAX_LEARNT_NAMED = 1000
KINDS = {
    "literal": "a literal becoming true",
    "variable": "a variable being assigned",
    "clause": "a clause acting",
    "conflict": "conflict number",
    "candidates": "at least so many candidates",
}


def breakpoints(debugger: DebuggerState) -> Child:
    is_partial = debugger.now.settings.partial
    kinds = {kind: words for kind, words in KINDS.items() if is_partial or kind != "candidates"}
    kind = tag("label", "Pause at", choices(kinds))
    acting = "implies, conflicts or adds an edge" if is_partial else "implies or conflicts"
    return [
        form(add, kind, text_field("Which", size=10, required=True), submit="Add", id="breakpoint"),
        (
            row(
                button("Remove", toggle, *point, style="chip"),
                describe(debugger.now.formula, point),
            )
            for point in debugger.run.breakpoints
        ),
        note(f"Play and every run forward pause there. A clause acts when it {acting}."),
    ]


@command
def add(debugger: DebuggerState, kind: str, typed: str) -> None:
    if kind in ("literal", "variable"):
        value = parse_literal(debugger.now.formula, typed)
        value = value if kind == "literal" else abs(value)
    elif kind == "clause":
        value = _clause_number(debugger.now.formula, typed.strip())
    else:
        value = whole_number(typed)
    if (kind, value) not in debugger.run.breakpoints:
        debugger.run.toggle_breakpoint(kind, value)


def _clause_number(formula: Formula, typed: str) -> int:
    """Return the number of a clause, typed by its name on the page or else by its place."""
    numbers = (*formula.labels, *range(len(formula) + 1, len(formula) + MAX_LEARNT_NAMED))
    named = (number for number in numbers if clause_name(formula, number) == typed)
    return next(named, 0) or whole_number(typed.removeprefix("c"))


@command
def toggle(debugger: DebuggerState, kind: str, value: int) -> None:
    debugger.run.toggle_breakpoint(kind, value)
