"""The debugger's level graph, with its switches."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.surface.frames.reuse import reused
from components.views.debugger import candidates
from components.views.debugger.welcome import welcome
from components.views.shared import level_graph
from components.views.shared.whole_delta import whole_delta_button
from components.views.shared.widgets import button, switch
from pocdcl.debugger.moment import without_edge
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.diagrams import previews
from pocdcl.diagrams.levels import LevelDiagram, level_diagram
from pocdcl.markup import Child

INVITATION = "Point at an arrow to read why it is there. Select it to see what it guards against."


def diagram_of(debugger: DebuggerState) -> LevelDiagram:
    return _diagram(debugger, debugger.selected)


def _diagram(debugger: DebuggerState, selected: str) -> LevelDiagram:
    return level_diagram(
        debugger.now,
        debugger.placement,
        whole=debugger.preferences.whole_graph,
        also=levels_to_show(debugger.now, selected),
        opened=debugger.moment.opened_group,
        spoilers=debugger.spoilers,
        with_learnt=not debugger.is_resolving,
    )


def level_panel(debugger: DebuggerState) -> Markup:
    """Draw the level graph.

    A selection changes it only to bring in what is hidden, or drop an edge.
    """
    selected = debugger.selected
    if selected and not without_edge.asked_for(debugger.now, selected):
        unselected = reused(_diagram, debugger, "")
        if not (unselected.left_out or unselected.is_folded):
            selected = ""
    return reused(_panel, debugger, selected)


def _panel(debugger: DebuggerState, selected: str) -> Markup:
    diagram, whole = reused(_diagram, debugger, selected), debugger.preferences.whole_graph
    tools: list[Markup | None] = []
    if debugger.moment.opened_group:
        tools.append(button("Fold", open_group, 0, style="quiet"))
    if whole or diagram.left_out or diagram.is_folded:
        tools.append(switch("Show all", whole, show_whole, "Every level and every edge"))
    tools.append(whole_delta_button(debugger.now, diagram))
    return level_graph.panel_of(
        diagram.title, tools, _picture(debugger, diagram, selected), welcome(debugger)
    )


def _picture(debugger: DebuggerState, diagram: LevelDiagram, selected: str) -> Child:
    """Draw the graph with its previews, or else as it would be without the selected edge."""
    now, has_arrows = debugger.now, any(arrow.key for arrow in diagram.arrows)
    caption = INVITATION if now.settings.partial and has_arrows and debugger.spoilers else ""
    # A preview would give away a question's answer, or the γ that Analysis is looking for.
    may_preview = debugger.spoilers and not debugger.is_resolving
    if may_preview and (missing := without_edge.asked_for(now, selected)):
        diagram, may_preview = previews.without_edge(diagram, missing), False
        caption = plain(without_edge.explain_backtrack(now, missing))
    choose = (candidates.choose,) if may_preview else None
    return level_graph.picture(now, diagram, debugger.id, choose, (open_group,), caption=caption)


@command(kind="view")
def show_whole(debugger: DebuggerState, on: bool) -> None:
    debugger.preferences.whole_graph = on


@command(kind="detail")
def open_group(debugger: DebuggerState, level: int) -> None:
    debugger.moment.opened_group = level
