"""The History view: a row for each of the latest conflicts or for each choice, and the totals."""

from collections.abc import Callable
from typing import NamedTuple

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import BUDGETS
from components.surface.commands import call, command
from components.views.debugger import what_if
from components.views.debugger.controls import to_conflict
from components.views.debugger.totals import totals
from components.views.shared import history as shared
from components.views.shared.widgets import button, choices, note, row, table
from pocdcl.debugger.exploring.choice_list import Choice, ChoiceList, list_choices
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

MAX_CHOICES = 40
FIRST_BUDGET = 1000  # Conflicts.


class Listing(NamedTuple):
    """One order in which the choices of the whole run can be listed."""

    label: str
    key: Callable[[Choice], int]


LISTINGS = {
    "conflict": Listing("All choices, in order", lambda choice: choice.conflict),
    "candidates": Listing("All choices, most candidates first", lambda choice: -choice.candidates),
    "difference": Listing("All choices, most unequal first", lambda choice: -choice.difference),
}


def history(debugger: DebuggerState) -> Child:
    rows: Child
    if debugger.listing:
        rows = _choices(debugger, LISTINGS[debugger.listing])
    else:
        jump = None if debugger.locked else to_backtrack
        rows = shared.history(debugger.run, jump, ahead=debugger.spoilers)
    has_tools = debugger.now.settings.partial and not debugger.in_lesson
    return [_tools(debugger) if has_tools else None, rows, totals(debugger)]


def _tools(debugger: DebuggerState) -> Markup:
    labels = {"": "The latest conflicts"} | {name: one.label for name, one in LISTINGS.items()}
    menu = choices(labels, debugger.listing, data_do=call(set_listing), aria_label="Rows")
    now, look_back = debugger.now, None
    if now.counters.multi_candidate_conflicts and len(now.candidates) < 2:
        hint = "Go back to it, and try each candidate"
        look_back = button("Was the last choice good?", what_if.try_each, style="chip", hint=hint)
    return tag("div.row.spread.history-tools", menu, look_back, data_live=True)


def _choices(debugger: DebuggerState, listing: Listing) -> Child:
    found = _current_list(debugger)
    if found is None:
        again = button("List its choices", search_up_to, FIRST_BUDGET)
        return tag("div.fills", row(note("This branch has not been looked through."), again))
    where = "the run's" if found.is_whole else "the first"
    summary = f"{counted(len(found.choices), 'choice')} in {where} "
    summary += f"{counted(found.conflicts, 'conflict')}."
    if len(found.choices) > MAX_CHOICES:
        summary += f" The first {MAX_CHOICES} in this order:"
    further = None
    if not found.is_whole and found.conflicts < max(BUDGETS):
        budget = 10 * found.conflicts
        further = button(f"Look through {budget:,}", search_up_to, budget, style="chip")
    here = debugger.now.counters.conflicts if debugger.now.candidates else 0
    shown = sorted(found.choices, key=listing.key)[:MAX_CHOICES]
    rows = (_choice(choice, choice.conflict == here) for choice in shown)
    headings = ("Conflict", "Candidates", "Literals that they undo", "Taken")
    return [tag("div.row.spread", note(summary), further), table(headings, rows, "fills jumps")]


def _choice(choice: Choice, is_here: bool) -> Markup:
    undone = f"{choice.fewest_undone:,}"
    undone += f" to {choice.most_undone:,}" if choice.difference else " each"
    opening = button(f"Conflict {choice.conflict:,}", to_conflict, choice.conflict, style="chip")
    return tag(
        "tr.acting" if is_here else "tr",
        (tag("td", value) for value in (opening, choice.candidates, undone, f"L{choice.level}")),
        data_do=call(to_conflict, choice.conflict),
        tabindex=-1,
    )


def _current_list(debugger: DebuggerState) -> ChoiceList | None:
    found = debugger.choice_list
    return found if found and found.script == debugger.run.branch.script else None


@command
def set_listing(debugger: DebuggerState, name: str) -> Job[None]:
    """List the choices in the order of LISTINGS[name], or else show the latest conflicts."""
    debugger.listing = name if name in LISTINGS else ""
    if debugger.listing and _current_list(debugger) is None:
        yield from search_up_to(debugger, FIRST_BUDGET)


@command
def search_up_to(debugger: DebuggerState, conflicts: int) -> Job[None]:
    debugger.choice_list = yield from list_choices(debugger.run, min(conflicts, max(BUDGETS)))


@command(kind="jump")
def to_backtrack(debugger: DebuggerState, conflict: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.to_conflict(conflict, ticks_after=1)
