"""Where a student is in the lessons."""

from components.state.desk import CompareDesk, Desk, Preferences
from components.state.quiz import Quiz
from pocdcl.debugger.notation import Text
from pocdcl.debugger.run import Run
from pocdcl.debugger.timeline import Job
from pocdcl.teaching import staging
from pocdcl.teaching.lesson import Lesson, bundled

OWN = "own"  # The name of the lesson that the visitor loaded.


class Study:
    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = dict(bundled())
        self.completed: set[str] = set()
        self.name, self.page = next(iter(self.lessons)), 0
        self.desk: Desk | CompareDesk | None = None  # None until the page is staged.
        self.text: Text = []
        self.after: Text = []
        self.quiz: Quiz | None = None

    @property
    def lesson(self) -> Lesson:
        return self.lessons[self.name]

    def open(self, name: str, page: int) -> Job[None]:
        lesson = self.lessons[name]
        scene = yield from staging.stage(lesson, page)
        after = [] if scene.question else (yield from staging.reveal(lesson, page, scene.subject))
        preferences = Preferences(tab=lesson.pages[page].view)
        goes_on = (name, page) == (self.name, self.page + 1) and not lesson.pages[page].starts_run
        if isinstance(scene.subject, Run):
            last, self.desk = self.desk, Desk(scene.subject, preferences)
            self.desk.in_lesson = True
            if goes_on and isinstance(last, Desk):
                self.desk.id, self.desk.grid = last.id, last.grid
        else:
            self.desk = CompareDesk(scene.subject, preferences)
        self.name, self.page, self.text, self.after = name, page, scene.text, after
        self.quiz = Quiz([scene.question]) if scene.question else None
        self.desk.locked = self.quiz is not None

    def answer(self, ticked: list[str]) -> Job[None]:
        if self.quiz and self.desk and self.desk.locked:
            subject = self.desk.run if isinstance(self.desk, Desk) else self.desk.comparison
            self.after = yield from staging.reveal(self.lesson, self.page, subject)
            self.quiz.ticked, self.desk.locked = ticked, False
