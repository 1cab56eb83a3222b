"""The debugger's parts, as the debugger and the lessons both arrange them."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.views.debugger.controls import controls
from components.views.debugger.side_panel import side_panel
from components.views.debugger.timeline import timeline
from components.views.shared.level_graph import level_graph
from components.views.shared.narration import narration
from components.views.shared.trail import trail
from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.markup import tag


def head(debugger: DebuggerState) -> Markup:
    debugger.run.look_ahead()
    return tag("div.head", controls(debugger), timeline(debugger), narration(debugger), id="head")


def levels_and_choice(debugger: DebuggerState) -> Markup:
    options = choice.options(debugger.now, debugger.selection("L")) if debugger.spoilers else []
    return tag(
        "div.stage", level_graph(debugger, options), side_panel(debugger, options), id="stage"
    )


def trail_of(debugger: DebuggerState) -> Markup:
    also = levels_to_show(debugger.now, debugger.selected)
    return trail(debugger.now, debugger.spoilers, also, debugger.selection("v"))
