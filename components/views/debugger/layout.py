"""The debugger's screen: the controls, then a graph beside a view and the next move."""

from collections.abc import Collection, Sequence

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.frames.reuse import reused
from components.views.debugger import (
    candidates,
    controls,
    implications,
    levels,
    marks,
    saving,
    tabs,
    traced,
)
from components.views.debugger.next_move import next_move
from components.views.debugger.timeline import timeline
from components.views.shared.candidate_table import ROOMY
from components.views.shared.narration import narration
from components.views.shared.toolbar import toolbar
from components.views.shared.trail import ONE_ROW, TWO_ROWS, trail
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.markup import Child, tag


def head(debugger: DebuggerState, parts: Collection[str] = controls.PARTS) -> Markup:
    """Draw the control bar and the narration. `parts` names its controls, among controls.PARTS."""
    return reused(_head, debugger, frozenset(parts))


def _head(debugger: DebuggerState, parts: frozenset[str]) -> Markup:
    debugger.run.look_ahead()
    slider = timeline(debugger) if "timeline" in parts else None
    tools = None if debugger.in_lesson else toolbar(marks.mark_button(), saving.share(debugger))
    bar = tag("div.controls", controls.controls(debugger, parts), slider, tools)
    caption = None if debugger.in_lesson else marks.caption_line(debugger)
    return tag("div.head", bar, caption, narration(debugger), id="head")


def stage(debugger: DebuggerState, views: Sequence[str] = tuple(tabs.VIEWS)) -> Markup:
    """Draw the large graph, one of `views`, and the candidates or else the next move."""
    if debugger.features_implications:
        graph, style = reused(implications.implication_panel, debugger), "div.stage.classic"
        views = [name for name in views if name != "implications"]
    else:
        graph, style = levels.level_panel(debugger), "div.stage"
    view = tabs.view_panel(debugger, views)
    return tag(style, graph, tag("div.side", _side(debugger, view), id="side"), id="stage")


def _side(debugger: DebuggerState, view: Markup) -> Child:
    """Draw the open view, and the panel in which the user can act on the search."""
    if isinstance(debugger.run, TracedRun):
        return view, traced.trace_panel(debugger.run)
    backtrack = reused(candidates.choice_panel, debugger)
    # Only the table of candidates comes first. The other panels change height from step to step,
    # which would make a view under them jump.
    is_table = backtrack and debugger.now.settings.partial
    return (backtrack, view) if is_table else (view, backtrack or reused(next_move, debugger))


def trail_of(debugger: DebuggerState) -> Markup:
    """Draw the trail, in which the selected variable and levels are sure to be in view."""
    also = tuple(levels_to_show(debugger.now, debugger.selected))
    return reused(_trail, debugger, also, debugger.selection("v"))


def _trail(debugger: DebuggerState, also: tuple[int, ...], variable: int) -> Markup:
    width = ONE_ROW if len(debugger.now.candidates) > ROOMY else TWO_ROWS  # A tall table needs it.
    # Under PO-CDCL, the candidates stay on the page while Analysis looks for γ.
    with_learnt = debugger.now.settings.partial or not debugger.is_resolving
    return trail(
        debugger.now, debugger.spoilers, also, variable, width=width, with_learnt=with_learnt
    )
