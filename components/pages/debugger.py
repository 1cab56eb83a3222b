"""`/`: the debugger."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import call
from components.views.debugger import controls, layout
from pocdcl.debugger.moment.selection import related
from pocdcl.markup import Child


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=True)
    serve(view, lambda visit: [visit.debugger])


def view(visit: Visit) -> Screen:
    debugger = visit.debugger
    return screen_of(
        debugger, layout.head(debugger), layout.stage(debugger), layout.trail_of(debugger)
    )


def screen_of(debugger: DebuggerState, *content: Child) -> Screen:
    next_move = call(controls.play_on), 1000 // debugger.preferences.speed
    lit = related(debugger.now, debugger.selected)
    return Screen(content, lit, next_move if debugger.playing else None)
