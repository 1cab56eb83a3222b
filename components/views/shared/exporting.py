"""A run, a comparison or a lesson as one HTML file that needs no server."""

from collections.abc import Callable, Hashable
from typing import Literal, NamedTuple

from markupsafe import Markup

from components.state.learn import OWN
from components.state.run_comparison import YOURS
from components.state.visit import Visit
from components.surface.commands import command
from components.surface.frames.copying import copy_of
from components.surface.frames.document import document
from components.surface.frames.exploring import Budget, explore
from components.surface.frames.frame import FrameMaker, OpenRoute
from components.views.shared.glossary import help_sheets
from components.views.shared.widgets import button
from pocdcl.debugger.files.downloads import file_stem
from pocdcl.debugger.moment.notation import solver_name, unusual_learning
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.teaching.comparing import story
from pocdcl.teaching.lessons.lesson import Lesson

HINT = "One HTML file that works without a server: for a course page, a slide or an e-mail"


class Export(NamedTuple):
    """An export holds what the file opens with. Its visit is its own, and no visitor's."""

    visit: Visit
    place_of: Callable[[Visit], Hashable]
    title: str
    subtitle: str

    def write(self, route: FrameMaker, budget: Budget) -> Job[str]:
        frames = yield from explore(route, self.visit, self.place_of, _answers, budget)
        return document(self.title, self.subtitle, frames, help_sheets())


def of_run(run: Run) -> Export:
    """Prepare the export of a run, which opens where the run stands.

    Its reader makes the choices, and meets no breakpoint.
    """
    visit = _visit_of(copy_of(run))
    visit.preferences.all_controls = True
    visit.preferences.open_as_marked("clauses")  # The reader has no sidebar to show the formula.
    visit.debugger.run.breakpoints.clear()
    visit.debugger.run.hand_over(None)
    visit.debugger.is_exported = True
    name = solver_name(run.snapshot)
    subtitle = name if run.snapshot.recording else _subtitle(name, run.settings)
    return Export(visit, _place_and_mark, run.title, subtitle)


def _place_and_mark(visit: Visit) -> Hashable:
    """Identify a place of an export.

    Two marks of one moment are two places, each with its caption.
    """
    run = visit.debugger.run
    return run.place, run.marks.index_at(run.place)


def of_run_against(run: Run, strategy: str) -> Job[Export]:
    visit = _visit_of(run)
    yield from visit.compare_sides((YOURS, strategy))
    return (yield from of_comparison(visit))


def of_comparison(original: Visit) -> Job[Export]:
    visit = copy_of(original)
    compare = yield from visit.compare_run()
    compare.view, compare.selected, compare.open_panel = "levels", "", ""
    both = compare.comparison
    subtitle = _subtitle(" against ".join(story.titles(both)), *(run.settings for run in both.runs))
    title = visit.debugger.run.title
    return Export(visit, lambda visit: visit.compare and visit.compare.place, title, subtitle)


def of_lesson(lesson: Lesson) -> Job[Export]:
    visit = Visit()
    visit.learn.lessons = {OWN: lesson}
    yield from visit.learn.open(OWN, 0)
    return Export(visit, lambda visit: visit.learn.place, lesson.title, "A lesson")


def _subtitle(strategies: str, *sides: Settings) -> str:
    learning = max(map(unusual_learning, sides))  # A side that runs DPLL has none.
    return " · ".join(filter(None, (strategies, f"{sides[0].preset} preset", learning)))


def _answers(visit: Visit) -> list[str]:
    quiz = visit.learn.quiz
    if quiz is None or quiz.solved:
        return []
    return ["\n".join(ticked) for ticked in quiz.question.distinct_answers]


def _visit_of(run: Run) -> Visit:
    visit = Visit()
    visit.open(run)
    visit.tell("")
    return visit


def export_button(route: Literal["debugger", "compare", "learn"], style: str = "") -> Markup:
    return button("Export as a web page", download, route, hint=HINT, style=style)


@command
def download(shown: OpenRoute, route: str) -> Job[None]:
    visit: Visit = shown.state
    if route == "debugger":
        export = of_run(visit.debugger.run)
    elif route == "compare":
        export = yield from of_comparison(visit)
    elif route == "learn":
        export = yield from of_lesson(visit.learn.lesson)
    else:
        raise PocdclError("This page cannot be exported.")
    text = yield from export.write(shown.route, Budget())
    visit.download(f"{file_stem(export.title)}.html", text)
