"""What stands in for our solver's controls while another solver's trace is open."""

from markupsafe import Markup

from components.state.visit import Visit
from components.surface.commands import command
from components.views.shared.widgets import button, note, panel, row
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.markup import tag

WHY = "A trace cannot be changed. Moves by hand and the other views need our solver."


def trace_panel(run: TracedRun) -> Markup:
    """Draw the panel that says how the trace ends, and that leads to our own solver."""
    verdict = run.verdict
    title = verdict.message.removesuffix(".")
    if not verdict.valid:
        title = f"Line {verdict.line} of this trace breaks a rule"
    notes = note("Note: ", "; ".join(verdict.notes)) if verdict.notes else None
    return panel(title, None, tag("div.body", way_out(WHY), notes), style="action")


def way_out(why: str) -> Markup:
    """Draw the line on why something is absent, with the button that brings it."""
    opening = button("Run our solver on this formula", run_our_solver)
    return tag("div", row(tag("span.soft", why), opening), data_live=True)


@command
def run_our_solver(visit: Visit) -> None:
    if isinstance(run := visit.debugger.run, TracedRun):
        visit.open(run.under_our_solver())
