"""Where a student is in the lessons."""

from components.state.compare import CompareState
from components.state.debugger import DebuggerState
from components.state.page import Preferences
from components.state.quiz import Quiz
from pocdcl.debugger.moment.notation import Text
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import Lesson, bundled

OWN = "own"  # The name of the lesson that the visitor loaded.


class LearnState:
    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = dict(bundled())
        self.completed: set[str] = set()
        self.name, self.page = next(iter(self.lessons)), 0
        self.shown: DebuggerState | CompareState | None = None  # None until the page is staged.
        self.text: Text = []
        self.after: Text = []
        self.quiz: Quiz | None = None

    @property
    def lesson(self) -> Lesson:
        return self.lessons[self.name]

    def open(self, name: str, page: int) -> Job[None]:
        lesson = self.lessons[name]
        prepared = yield from page_setup.set_up(lesson, page)
        after = (
            []
            if prepared.question
            else (yield from page_setup.reveal(lesson, page, prepared.subject))
        )
        preferences = Preferences(tab=lesson.pages[page].view)
        goes_on = (name, page) == (self.name, self.page + 1) and not lesson.pages[page].starts_run
        if isinstance(prepared.subject, Run):
            last, self.shown = self.shown, DebuggerState(prepared.subject, preferences)
            self.shown.in_lesson = True
            if goes_on and isinstance(last, DebuggerState):
                self.shown.id, self.shown.grid = last.id, last.grid
        else:
            self.shown = CompareState(prepared.subject, preferences)
        self.name, self.page, self.text, self.after = name, page, prepared.text, after
        self.quiz = Quiz([prepared.question]) if prepared.question else None
        self.shown.locked = self.quiz is not None

    def answer(self, ticked: list[str]) -> Job[None]:
        if self.quiz and self.shown and self.shown.locked:
            subject = (
                self.shown.run if isinstance(self.shown, DebuggerState) else self.shown.comparison
            )
            self.after = yield from page_setup.reveal(self.lesson, self.page, subject)
            self.quiz.ticked, self.shown.locked = ticked, False
