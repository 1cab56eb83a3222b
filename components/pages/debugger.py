"""`/`: the debugger."""

from components.pages.frame import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.desk import Desk
from components.state.visit import Visit
from components.surface.commands import call
from components.views import controls, quiz, tabs, workbench
from components.views.widgets import switch
from pocdcl.debugger.selection import related
from pocdcl.markup import Child


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=True)
    serve(view, lambda visit: [visit.desk])


def view(visit: Visit) -> Screen:
    desk = visit.desk
    hint = "At each conflict, predict the candidates, the pick and the deleted levels"
    asking = switch("Quiz me", desk.preferences.ask_first, quiz.ask_first, hint)
    return screen_of(
        desk,
        workbench.head(desk),
        workbench.levels_and_choice(desk),
        workbench.trail_of(desk),
        tabs.tab_bar(desk, tabs.TABS, asking),
        tabs.open_tab(desk, "drawer"),
    )


def screen_of(desk: Desk, *content: Child) -> Screen:
    again = (call(controls.play_on), 1000 // desk.preferences.speed) if desk.playing else None
    return Screen(content, related(desk.now, desk.selected), again)
