"""A lesson's page: its text, its question, and the way on."""

from markupsafe import Markup

from components.state.visit import Visit
from components.surface.commands import command
from components.views.shared import quiz
from components.views.shared.widgets import button, prose
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.markup import Child, tag


def lesson_card(visit: Visit) -> Markup:
    learn = visit.learn
    pages, waiting = len(learn.lesson.pages), bool(learn.shown and learn.shown.locked)
    label = "Next page" if learn.page + 1 < pages else "Finish the lesson"
    header = tag(
        "header",
        tag("h2", learn.lesson.title),
        tag("span.soft", f"page {learn.page + 1} of {pages}"),
        button(
            "Previous page",
            turn_to,
            learn.page - 1,
            style="quiet",
            shortcut="PageUp",
            disabled=not learn.page,
        ),
        button(
            "Skip" if waiting else label,
            turn_to,
            learn.page + 1,
            style="quiet" if waiting else "primary",
            shortcut="PageDown",
            data_focus=not waiting,
        ),
    )
    second: Child = quiz.question(learn.quiz, answer) if learn.quiz else None
    text = tag(
        "div",
        tag("p", prose(learn.text)),
        tag("p.after", prose(learn.after)) if learn.after else None,
    )
    return tag("section.panel.lesson", header, tag("div.body", text, second), id="lesson")


@command
def answer(visit: Visit, ticked: str) -> Job[None]:
    yield from visit.learn.answer(ticked.splitlines())


@command
def turn_to(visit: Visit, page: int) -> Job[None]:
    learn = visit.learn
    if page < len(learn.lesson.pages):
        yield from learn.open(learn.name, max(page, 0))
        return
    learn.completed.add(learn.name)
    names, done = list(learn.lessons), f"You finished “{learn.lesson.title}”."
    if following := names[names.index(learn.name) + 1 :]:
        yield from learn.open(following[0], 0)
        visit.tell(f"{done} This is the next lesson.")
    else:
        visit.tell(f"{done} Now tick “Quiz me” in the debugger, and try any formula.")
    visit.sidebar_is_stale = True
