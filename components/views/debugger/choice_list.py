"""The Choices view: every conflict of the run with several candidates, the widest first."""

from collections.abc import Callable

from components.state.debugger import DebuggerState
from components.state.page import BUDGETS
from components.surface.commands import call, command
from components.views.debugger.controls import to_conflict
from components.views.shared.widgets import button, note, row, sorted_by, sorting_heading
from pocdcl.debugger.exploring.choice_list import Choice, list_choices
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

MAX_ROWS = 40
FIRST_BUDGET = 1000  # Conflicts.
MEASURES: dict[str, Callable[[Choice], int]] = {
    "conflict": lambda choice: choice.conflict,
    "candidates": lambda choice: choice.candidates,
    "difference": lambda choice: choice.difference,
}
HEADINGS = {
    "conflict": ("Conflict", "Its number"),
    "candidates": ("Candidates", "How many levels there are to choose from"),
    "difference": ("They differ by", "Between the fewest and the most literals undone"),
}


def choice_list(debugger: DebuggerState) -> Child:
    found, order = debugger.choice_list, debugger.preferences.choice_order
    if found is None or found.script != debugger.run.branch.script:
        return row(button("List the choices", search, style="primary"), note("of this branch"))
    where = "the run's" if found.is_whole else "the first"
    summary = f"{counted(len(found.choices), 'choice')} in {where} "
    summary += f"{counted(found.conflicts, 'conflict')}."
    further = None
    if not found.is_whole and found.conflicts < max(BUDGETS):
        budget = 10 * found.conflicts
        further = button(f"Look through {budget:,}", search_up_to, budget, style="chip")
    here = debugger.now.counters.conflicts if debugger.now.candidates else 0
    rows = (
        _row(c, c.conflict == here) for c in sorted_by(found.choices, MEASURES, order)[:MAX_ROWS]
    )
    headings = (sorting_heading(name, *HEADINGS[name], order, sort_by) for name in MEASURES)
    table = tag(
        "table.jumps", tag("thead", tag("tr", headings, tag("th", "Undone"))), tag("tbody", rows)
    )
    if len(found.choices) > MAX_ROWS:
        summary += f" The first {MAX_ROWS} in this order:"
    return [
        tag("div.row.spread", tag("p", summary), further),
        tag("div.scrolls.fills", table) if found.choices else None,
    ]


def _row(choice: Choice, is_here: bool) -> Child:
    undone = f"{choice.fewest_undone:,}"
    if choice.difference:
        undone += f" to {choice.most_undone:,}"
    return tag(
        "tr.acting" if is_here else "tr",
        tag(
            "td",
            button(f"Conflict {choice.conflict:,}", to_conflict, choice.conflict, style="chip"),
        ),
        tag("td", choice.candidates),
        tag("td", counted(choice.difference, "literal") if choice.difference else "a tie"),
        tag("td.soft", undone),
        data_do=call(to_conflict, choice.conflict),
        tabindex=-1,
    )


@command
def search(debugger: DebuggerState) -> Job[None]:
    found = debugger.choice_list
    is_stale = found is None or found.script != debugger.run.branch.script
    if is_stale and debugger.now.settings.partial:
        yield from search_up_to(debugger, FIRST_BUDGET)


@command
def search_up_to(debugger: DebuggerState, conflicts: int) -> Job[None]:
    debugger.choice_list = yield from list_choices(debugger.run, min(conflicts, max(BUDGETS)))


@command
def sort_by(debugger: DebuggerState, order: str) -> None:
    debugger.preferences.choice_order = order
