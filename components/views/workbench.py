"""The debugger's parts, as the debugger and the lessons both arrange them."""

from markupsafe import Markup

from components.state.desk import Desk
from components.views.controls import controls
from components.views.level_graph import level_graph
from components.views.narration import narration
from components.views.side_panel import side_panel
from components.views.timeline import timeline
from components.views.trail import trail
from pocdcl.debugger import choice
from pocdcl.debugger.selection import levels_to_show
from pocdcl.markup import tag


def head(desk: Desk) -> Markup:
    desk.run.look_ahead()
    return tag("div.head", controls(desk), timeline(desk), narration(desk), id="head")


def levels_and_choice(desk: Desk) -> Markup:
    options = choice.options(desk.now, desk.selection("L")) if desk.spoilers else []
    return tag("div.stage", level_graph(desk, options), side_panel(desk, options), id="stage")


def trail_of(desk: Desk) -> Markup:
    also = levels_to_show(desk.now, desk.selected)
    return trail(desk.now, desk.spoilers, also, desk.selection("v"))
