"""`/`: the debugger."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import call
from components.views.debugger import controls, layout, tabs
from components.views.shared import quiz
from components.views.shared.widgets import switch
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
    hint = "At each conflict, predict the candidates, the pick and the deleted levels"
    asking = switch("Quiz me", debugger.preferences.ask_first, quiz.ask_first, hint)
    return screen_of(
        debugger,
        layout.head(debugger),
        layout.levels_and_choice(debugger),
        layout.trail_of(debugger),
        tabs.tab_bar(debugger, tabs.TABS, asking),
        tabs.open_tab(debugger, "drawer"),
    )


def screen_of(debugger: DebuggerState, *content: Child) -> Screen:
    timed_command = (
        (call(controls.play_on), 1000 // debugger.preferences.speed) if debugger.playing else None
    )
    return Screen(content, related(debugger.now, debugger.selected), timed_command)
