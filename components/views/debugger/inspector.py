"""What the selected literal, clause, level or edge is, and why."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import PageState
from components.surface.commands import command
from components.views.debugger import breakpoints, resolutions, unit_clauses
from components.views.shared.widgets import button, prose
from pocdcl.debugger.moment import selection, without_edge
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.moment.notation import WITHOUT, Key
from pocdcl.markup import Child, tag


def inspector(debugger: DebuggerState) -> Markup | None:
    if not debugger.selected:
        return None
    stop_at = None
    for letter, kind in (("v", "variable"), ("c", "clause")):
        if number := debugger.selection(letter):
            label = "Remove" if (kind, number) in debugger.run.breakpoints else "Set"
            stop_at = button(f"{label} breakpoint", breakpoints.toggle, kind, number, style="chip")
    clause = debugger.selection("c")
    pick = unit_clauses.offer(debugger, ClauseTable(debugger.now).row(clause)) if clause else None
    conflict = resolutions.conflict_of(debugger.now, clause)
    is_past = 0 < conflict <= debugger.now.counters.conflicts and debugger.now.settings.learns
    return tag(
        "aside.inspector",
        button("✕", select, "", style="quiet close", shortcut="Escape", aria_label="Deselect"),
        _description(debugger),
        [pick, " "] if pick else None,
        stop_at,
        [" ", resolutions.conflict_button(conflict, "Go to its conflict")]
        if is_past and not debugger.in_lesson
        else None,
        id="inspector",
    )


def _description(debugger: DebuggerState) -> Child:
    """Describe the selection. An edge can be thought away, unless a question is waiting."""
    now, key = debugger.now, debugger.selected.removesuffix(WITHOUT)
    lines, offer = selection.describe(now, key), None
    if debugger.spoilers and selection.stored_edge(now, key):
        missing = without_edge.asked_for(now, debugger.selected)
        if missing:
            backtrack = without_edge.explain_backtrack(now, missing)
            lines = [[*backtrack, " ", *without_edge.explain_harm(now, missing)]]
        wanted, state = (key, "true") if missing else (key + WITHOUT, "false")
        offer = button("Without this edge", select, wanted, style="without", aria_pressed=state)
    return [tag("div", (tag("p", prose(line)) for line in lines), role="status"), offer]


@command(kind="view")
def select(subject: PageState, key: str) -> None:
    subject.selected = key if Key.parse(key).kind and key != subject.selected else ""
