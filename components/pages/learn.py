"""`/learn`: lessons that drive the real debugger."""

from components.pages.debugger import screen_of
from components.pages.serving import Screen, current_visit, serve
from components.sidebar import lessons
from components.state.compare import CompareState
from components.state.visit import Visit
from components.views.compare import comparison
from components.views.debugger import layout, tabs
from components.views.learn.lesson import lesson_card
from pocdcl.markup import tag
from pocdcl.teaching.lessons.lesson import VIEWS


def page() -> None:
    visit = current_visit()
    lessons.choose(visit)
    if visit.learn.shown is None and not visit.worker.busy:
        visit.worker.replace(visit.learn.open(visit.learn.name, visit.learn.page))
    serve(view, lambda visit: [visit.learn.shown])


def view(visit: Visit) -> Screen:
    shown = visit.learn.shown
    if shown is None:
        return Screen(tag("p.note", "Pick a lesson in the sidebar."))
    if isinstance(shown, CompareState):
        return Screen(
            [lesson_card(visit), comparison.head(shown), comparison.sides(shown)], [shown.selected]
        )
    main = tabs.open_tab(shown, "inset") or layout.levels_and_choice(shown)
    return screen_of(
        shown,
        lesson_card(visit),
        layout.head(shown),
        main,
        layout.trail_of(shown),
        tabs.tab_bar(shown, VIEWS),
    )
