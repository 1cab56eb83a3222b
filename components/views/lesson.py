"""A lesson's page: its text, its question, and the way on."""

from markupsafe import Markup

from components.state.visit import Visit
from components.surface.commands import command
from components.views import quiz
from components.views.widgets import button, prose
from pocdcl.debugger.timeline import Job
from pocdcl.markup import Child, tag


def lesson_card(visit: Visit) -> Markup:
    study = visit.study
    pages, waiting = len(study.lesson.pages), bool(study.desk and study.desk.locked)
    label = "Next page" if study.page + 1 < pages else "Finish the lesson"
    header = tag(
        "header",
        tag("h2", study.lesson.title),
        tag("span.soft", f"page {study.page + 1} of {pages}"),
        button(
            "Previous page",
            turn_to,
            study.page - 1,
            style="quiet",
            shortcut="PageUp",
            disabled=not study.page,
        ),
        button(
            "Skip" if waiting else label,
            turn_to,
            study.page + 1,
            style="quiet" if waiting else "primary",
            shortcut="PageDown",
            data_focus=not waiting,
        ),
    )
    second: Child = quiz.question(study.quiz, answer) if study.quiz else None
    text = tag(
        "div",
        tag("p", prose(study.text)),
        tag("p.after", prose(study.after)) if study.after else None,
    )
    return tag("section.panel.lesson", header, tag("div.body", text, second), id="lesson")


@command
def answer(visit: Visit, ticked: str) -> Job[None]:
    yield from visit.study.answer(ticked.splitlines())


@command
def turn_to(visit: Visit, page: int) -> Job[None]:
    study = visit.study
    if page < len(study.lesson.pages):
        yield from study.open(study.name, max(page, 0))
        return
    study.completed.add(study.name)
    names, done = list(study.lessons), f"You finished “{study.lesson.title}”."
    if following := names[names.index(study.name) + 1 :]:
        yield from study.open(following[0], 0)
        visit.tell(f"{done} This is the next lesson.")
    else:
        visit.tell(f"{done} Now tick “Quiz me” in the debugger, and try any formula.")
    visit.sidebar_is_stale = True
