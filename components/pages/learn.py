"""`/learn`: lessons that drive the real debugger."""

from components.pages.debugger import screen_of
from components.pages.frame import Screen, current_visit, serve
from components.sidebar import lessons
from components.state.desk import CompareDesk
from components.state.visit import Visit
from components.views import comparison, tabs, workbench
from components.views.lesson import lesson_card
from pocdcl.markup import tag
from pocdcl.teaching.lesson import VIEWS


def page() -> None:
    visit = current_visit()
    lessons.choose(visit)
    if visit.study.desk is None and not visit.worker.busy:
        visit.worker.replace(visit.study.open(visit.study.name, visit.study.page))
    serve(view, lambda visit: [visit.study.desk])


def view(visit: Visit) -> Screen:
    desk = visit.study.desk
    if desk is None:
        return Screen(tag("p.note", "Pick a lesson in the sidebar."))
    if isinstance(desk, CompareDesk):
        return Screen(
            [lesson_card(visit), comparison.head(desk), comparison.sides(desk)], [desk.selected]
        )
    shown = tabs.open_tab(desk, "inset") or workbench.levels_and_choice(desk)
    return screen_of(
        desk,
        lesson_card(visit),
        workbench.head(desk),
        shown,
        workbench.trail_of(desk),
        tabs.tab_bar(desk, VIEWS),
    )
