"""After Load or a change of strategy, one press leads to the conflict that was being looked at."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.compare import CompareState
from components.state.debugger import DebuggerState
from components.state.page import PageState
from components.surface.commands import command
from components.views.shared.widgets import button
from pocdcl.debugger.time_travel.run import Run
from pocdcl.jobs import Job


def offer(page: PageState, runs: Sequence[Run]) -> Markup | None:
    """Draw "Go to conflict N" for a page at its start.

    If its `runs` end sooner, the button leads to their last conflict.
    """
    number = page.earlier_conflict
    if not number:
        return None
    for run in runs:
        run.look_ahead()
    if all(run.branch.result != "UNKNOWN" for run in runs):
        number = min(number, max(run.branch.totals.conflicts for run in runs))
    if not number:
        return None
    return button(f"Go to conflict {number:,}", go_to, number, style="chip", data_live=True)


@command
def go_to(page: PageState, conflict: int) -> Job[None]:
    if isinstance(page, DebuggerState):
        yield from page.run.to_conflict(conflict)
    elif isinstance(page, CompareState):
        yield from page.move(page.comparison.go_to(conflict, backtracked=False))
