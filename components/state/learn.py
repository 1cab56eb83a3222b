"""Where a student is in the lessons and the practice, and how they have done."""

import contextlib
import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, get_args

from components.state.compare import CompareState
from components.state.debugger import DebuggerState
from components.state.gradebook import Gradebook, Mark
from components.state.page import Preferences
from components.state.stored import LargeText, restore_fields
from pocdcl.debugger.moment.notation import Text
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.traces.traced_run import require_our_solver
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.teaching.exercises import generator, practice
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import Lesson, Page, bundled, parse_lesson
from pocdcl.teaching.questions.question import Option, Question

OWN = "own"  # Begins the name of each lesson that the visitor loaded.
MAX_OWN = 20
# The two kinds of practice. Each is a lesson that the app puts together, again and again.
EXERCISE, CONFLICTS = PRACTICE = "exercise", "conflicts"


@dataclass
class Quiz:
    question: Question
    mistake: Option | None = None  # In the last try.
    solved: bool = False


@dataclass
class Practice:
    exercise: int = 1
    topic: str = generator.DEFAULT_TOPIC
    conflict: int = 0  # Of the debugger's formula; 0 until one is found.


class LearnState:
    def __init__(self) -> None:
        self.lessons: dict[str, Lesson] = dict(bundled())
        self.gradebook = Gradebook()
        self.practice = Practice()
        self.name, self.page = next(iter(self.lessons)), 0  # The summary follows the last page.
        self.is_open = False  # Whether what follows is that page's.
        self.shown: DebuggerState | CompareState | None = None  # None on the summary.
        self.text: Text = []
        self.after: Text = []
        self.quiz: Quiz | None = None
        # Where the run stood for the text, and for the text after it.
        self.text_place: Hashable = None
        self.after_place: Hashable = None
        self.refusal = ""  # Why the page could not be opened.
        # Each tab has its own exercise, so these are not in the gradebook.
        self._practice_marks: dict[str, dict[int, Mark]] = {}

    @property
    def lesson(self) -> Lesson:
        return self.lessons[self.name]

    @property
    def lesson_names(self) -> list[str]:
        return [name for name in self.lessons if name not in PRACTICE]

    @property
    def is_own(self) -> bool:
        return self.name.startswith(OWN)

    @property
    def marks(self) -> dict[int, Mark]:
        """The student's marks in the open lesson, by the number of the page."""
        return self._marks_of(self.name)

    def _marks_of(self, name: str) -> dict[int, Mark]:
        return (
            self._practice_marks.get(name, {}) if name in PRACTICE else self.gradebook.marks(name)
        )

    @property
    def at_summary(self) -> bool:
        return self.page == len(self.lesson.pages)

    @property
    def waits_for_answer(self) -> bool:
        return self.quiz is not None and not self.quiz.solved

    @property
    def open_questions(self) -> list[int]:
        return self._open_questions_of(self.name)

    def _open_questions_of(self, name: str) -> list[int]:
        """Return the scored pages that have no right answer yet."""
        marks = self._marks_of(name)
        return [p for p in self.lessons[name].scored_pages if marks.get(p, "wrong") == "wrong"]

    @property
    def run_place(self) -> Hashable:
        return _place_of(_subject_of(self.shown)) if self.shown else None

    @property
    def place(self) -> Hashable:
        mistake = self.quiz.mistake.label if self.quiz and self.quiz.mistake else None
        return self.name, self.page, mistake, self.waits_for_answer, self.run_place

    @property
    def address(self) -> dict[str, str]:
        """The URL query that leads here. It is empty for a lesson that only this visitor has."""
        if self.name == EXERCISE:
            return generator.query_of(self.practice.exercise, self.practice.topic)
        return {} if self.is_own else {"lesson": self.name}

    # Moving

    def go_to(self, name: str, page: int = 0) -> None:
        """Name the lesson and the page to show next. `resume` then opens that page."""
        self.name, self.page = name, page
        self.is_open, self.shown, self.quiz, self.refusal = False, None, None, ""

    def go_to_exercise(self, number: int, topic: str = generator.DEFAULT_TOPIC) -> None:
        if (number, topic) != (self.practice.exercise, self.practice.topic):
            self.practice.exercise, self.practice.topic = number, topic
            self._practice_marks.pop(EXERCISE, None)
        self.go_to(EXERCISE)

    def resume(self, run: Run) -> Job[None]:
        """Open the page that `go_to` or `restore` has named. `run` is the debugger's."""
        try:
            if self.name == EXERCISE:
                self.lessons[EXERCISE] = practice.numbered(
                    self.practice.exercise, self.practice.topic
                )
            elif self.name == CONFLICTS:
                yield from self._take_conflict(run, is_next=False)
            yield from self.open(self.name, min(self.page, len(self.lesson.pages)))
        except PocdclError as error:
            self.refusal = str(error)

    def next_conflict(self, run: Run) -> Job[None]:
        yield from self._take_conflict(run, is_next=True)
        yield from self.open(CONFLICTS, 0)

    def _take_conflict(self, run: Run, is_next: bool) -> Job[None]:
        require_our_solver(run)
        number, last = self.practice.conflict, self.lessons.get(CONFLICTS)
        if last and last.given != run.scenario:
            number = 0  # The debugger has another run by now.
        if is_next or number == 0:
            done = number or max(run.snapshot.counters.conflicts - 1, 0)
            number = yield from practice.conflict_after(run.scenario, done)
            self._practice_marks.pop(CONFLICTS, None)
        self.practice.conflict = 0  # If it cannot be reached, the next try looks afresh.
        self.lessons[CONFLICTS] = yield from practice.at_conflict(run.scenario, number)
        self.practice.conflict = number

    def open(self, name: str, page: int) -> Job[None]:
        lesson = self.lessons[name]
        if page == len(lesson.pages):
            self.go_to(name, page)
            self.is_open = True
            self._tick_if_done(name)
            return
        prepared = yield from page_setup.set_up(lesson, page)
        text_place = _place_of(prepared.subject)
        after: Text = []
        if prepared.question is None:
            after = yield from page_setup.reveal(lesson, page, prepared.subject)
        shown = self._state_of(prepared.subject, name, page)
        shown.locked = prepared.question is not None
        self.go_to(name, page)
        self.is_open, self.shown, self.text, self.after = True, shown, prepared.text, after
        self.quiz = Quiz(prepared.question) if prepared.question else None
        self.text_place, self.after_place = text_place, _place_of(prepared.subject)
        if page == len(lesson.pages) - 1:
            self._tick_if_done(name)  # A lesson with no scored question has only to be read.

    def _state_of(
        self, subject: Run | Comparison, name: str, page: int
    ) -> DebuggerState | CompareState:
        pages = self.lessons[name].pages
        preferences = Preferences(
            tab=pages[page].view, always_shows_watches=_is_about_watches(pages, page)
        )
        shown: DebuggerState | CompareState
        if isinstance(subject, Run):
            shown = DebuggerState(subject, preferences)
            shown.in_lesson = True
        else:
            shown = CompareState(subject, preferences)
            if "history" in (pages[page].show or [pages[page].view]):
                shown.view = "history"
        shown.id = f"{name}-{page}"
        return shown

    # The visitor's own lessons

    def load_own(self, lesson: Lesson) -> str:
        """Add a visitor's own lesson, and return its name.

        It replaces an open lesson of the same title, as the next draft of that one.
        """
        name = _own_name(lesson.source)
        if self.is_own and self.name != name and self.lesson.title == lesson.title:
            self.remove_own()
        if name not in self.lessons and len(self.gradebook.lessons) >= MAX_OWN:
            raise PocdclError(f"The limit is {MAX_OWN} loaded lessons. Remove one first.")
        self.lessons[name] = lesson
        self.gradebook.keep_lesson(name, lesson.source)
        return name

    def remove_own(self) -> None:
        """Remove the visitor's own lesson that is open, and go to the first lesson."""
        self.gradebook.remove_lesson(self.name)
        del self.lessons[self.name]
        self.go_to(self.lesson_names[0])

    # Answering

    def answer(self, ticked: list[str]) -> Job[None]:
        """Judge the options that the student has ticked.

        A wrong answer leaves the run where it is, so that its reason fits the picture.
        """
        quiz, shown = self.quiz, self.shown
        if quiz is None or quiz.solved or shown is None:
            return
        mistake = quiz.question.first_mistake(ticked)
        if mistake is None:
            subject = _subject_of(shown)
            self.after = yield from page_setup.reveal(self.lesson, self.page, subject)
            self.after_place = _place_of(subject)
            quiz.solved, shown.locked = True, False
        quiz.mistake = mistake
        self._mark(is_right=mistake is None)

    def _mark(self, is_right: bool) -> None:
        earlier = self.marks.get(self.page)
        if earlier not in (None, "wrong"):
            return
        mark: Mark = ("later" if earlier else "first") if is_right else "wrong"
        if self.name in PRACTICE:
            self._practice_marks.setdefault(self.name, {})[self.page] = mark
            if earlier is None:
                self.gradebook.count_answer(is_right)
        else:
            self.gradebook.mark(self.name, self.page, mark)
            if self.page in self.lesson.scored_pages:
                self._tick_if_done(self.name)

    def clear_results(self) -> None:
        self.gradebook.clear_results()
        self._drop_uncounted_marks()
        self.go_to(self.name)

    def _drop_uncounted_marks(self) -> None:
        """Let the open exercise count afresh once the score is cleared, in whichever tab."""
        if not self.gradebook.score.asked:
            self._practice_marks.clear()

    def _tick_if_done(self, name: str) -> None:
        if name not in PRACTICE and not self._open_questions_of(name):
            self.gradebook.tick(name)

    # The browser's copy

    def record(self) -> dict[str, Any]:
        return {
            "open": [self.name, self.page],
            "practice": dict(vars(self.practice)),
            "marks": {name: list(marks.items()) for name, marks in self._practice_marks.items()},
            "gradebook": self.gradebook.record(),
        }

    def restore(self, kept: dict[str, Any], by_link: bool) -> None:
        if "gradebook" not in kept:
            kept = _with_gradebook(kept)
        linked, self.practice = self.practice, Practice()
        restore_fields(self.practice, kept["practice"], topic=generator.TOPICS)
        if not 1 <= self.practice.exercise <= generator.MAX_NUMBER:
            self.practice.exercise = 1
        self._practice_marks = {
            name: {page: mark for page, mark in marks if mark in get_args(Mark)}
            for name, marks in kept["marks"].items()
            if name in PRACTICE
        }
        if by_link and self.name == EXERCISE:
            self.go_to_exercise(linked.exercise, linked.topic)
        self.merge(kept["gradebook"], is_own=True)
        name, page = kept["open"]
        if not by_link and name in (*self.lessons, *PRACTICE) and type(page) is int:
            self.go_to(name, max(page, 0))

    def merge(self, entries: Mapping[str, Any], is_own: bool = False) -> None:
        """Take in entries of the gradebook. The open lesson stays, even if a tab has removed it."""
        self.gradebook.merge(entries, is_own)
        self._drop_uncounted_marks()
        sources = self.gradebook.lessons
        for name in self.lesson_names:
            if name.startswith(OWN) and name not in (*sources, self.name):
                del self.lessons[name]
        for name, source in sources.items():
            if name not in self.lessons:
                # One of a later release stays in the browser, for that release.
                with contextlib.suppress(PocdclError):
                    self.lessons[name] = parse_lesson(source.write().encode())
        for name in self.lesson_names:
            if self.lessons[name].scored_pages:
                self._tick_if_done(name)  # Its answers may have been given in several tabs.


def _is_about_watches(pages: tuple[Page, ...], index: int) -> bool:
    """Tell whether a page needs the watches.

    Once a lesson has asked about one, all later pages do.
    """
    page = pages[index]
    has_asked = any(earlier.ask == "watch" for earlier in pages[: index + 1])
    return has_asked or page.ask in ("edges", "order") or "watches" in (page.show or ())


def _own_name(source: str) -> str:
    return f"{OWN}-{LargeText.of(source).id[:12]}"


def _with_gradebook(kept: dict[str, Any]) -> dict[str, Any]:
    """Return a stored record in today's form, which has a gradebook.

    Up to version 2, a tab kept everything to itself, and had one loaded lesson, "own".
    """
    name, page, ticks = kept.get("lesson", ("", 0, ()))
    source, marks, practice = (
        kept.get("own_lesson"),
        kept.get("marks", {}),
        kept.get("practice", {}),
    )
    renamed = {OWN: _own_name(source)} if source else {}
    entries: dict[str, Any] = {f"tick:{renamed.get(old, old)}": [1, True] for old in ticks}
    for old in marks.keys() - PRACTICE:
        for marked, mark in marks[old]:
            # Where two old tabs differ, the right answer stays.
            entries[f"mark:{renamed.get(old, old)}:{marked}"] = [1 if mark == "wrong" else 2, mark]
    if source:
        entries[f"lesson:{renamed[OWN]}"] = [1, source]
    if practice.get("asked"):
        # Named for the record, so that a duplicate of the tab does not count again.
        visit = LargeText.of(json.dumps(kept)).id[:8]
        entries[f"score:{visit}"] = [1, [practice["asked"], practice["right"]]]
    place = [renamed.get(name, name), page]
    return {"open": place, "practice": practice, "marks": marks, "gradebook": entries}


def _subject_of(shown: DebuggerState | CompareState) -> Run | Comparison:
    return shown.run if isinstance(shown, DebuggerState) else shown.comparison


def _place_of(subject: Run | Comparison) -> Hashable:
    runs = [subject] if isinstance(subject, Run) else subject.runs
    return tuple(run.place for run in runs)
