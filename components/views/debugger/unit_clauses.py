"""Buttons that let a unit clause imply its literal next, or a false one be the conflict."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.shared.widgets import button
from pocdcl.debugger.moment.clause_table import ClauseRow, ClauseTable
from pocdcl.debugger.moment.notation import clause_name, literal_ref
from pocdcl.engine.structures.progress import PROPAGATING
from pocdcl.jobs import Job

MAX_OFFERED, MAX_SEARCHED = 6, 1000  # Clauses. In a larger formula, Clauses has a filter.


def offer(
    debugger: DebuggerState, clause: ClauseRow | None, with_name: bool = False
) -> Markup | None:
    """Draw the button that lets a clause come next, or return None if it may not."""
    now = debugger.now
    if clause is None or clause.state not in ("unit", "false") or not _may_pick(debugger):
        return None
    name = clause_name(now.formula, clause.number)
    if clause.state == "false":
        label, hint = "conflict", f"Let {name} be the conflict"
    else:
        free = next(literal for literal in clause.literals if not now.value(literal))
        label = f"imply {literal_ref(now.formula, free).text}"
        hint = f"Let {name} {label} next"
    return button(
        f"{name}: {label}" if with_name else label,
        propagate,
        clause.number,
        style="chip pick",
        hint=hint,
        aria_label=f"{name}: {label}",
        data_live=True,
    )


def offers(debugger: DebuggerState) -> list[Markup | None]:
    """Draw a button for each clause that may come next, if there are few of them."""
    if not _may_pick(debugger) or len(debugger.now.formula) > MAX_SEARCHED:
        return []
    table = ClauseTable(debugger.now)
    numbers = sorted([*table.matching("unit").tolist(), *table.matching("false").tolist()])
    if len(numbers) > MAX_OFFERED:
        return []
    return [offer(debugger, table.row(number), with_name=True) for number in numbers]


def _may_pick(debugger: DebuggerState) -> bool:
    """Tell whether the user may pick the next clause.

    A lesson's text tells of the solver's own order, and a trace has no other.
    """
    now = debugger.now
    return now.progress.stage == PROPAGATING and not (debugger.in_lesson or now.recording)


@command
def propagate(debugger: DebuggerState, clause: int) -> Job[None]:
    debugger.playing = False
    # A second press can arrive after the clause was used.
    if offer(debugger, ClauseTable(debugger.now).row(clause)):
        yield from debugger.run.propagate(clause)
