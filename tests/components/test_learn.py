"""A student in the lessons and the practice, without a browser."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

from components.pages import learn as learn_page
from components.state.learn import LearnState
from components.state.visit import Visit
from components.surface.commands import call
from components.views.learn import parts
from components.views.shared import sheets
from pocdcl import Formula, PocdclError
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.markup import tag
from pocdcl.teaching.lessons.lesson import bundled, parse_lesson
from tests.components.reloading import reloaded
from tests.formulas import example

VERSION_1 = (Path(__file__).parents[1] / "fixtures" / "lesson-v1.toml").read_text(encoding="utf-8")


class Student:
    def __init__(self, name=None, visit=None):
        self.visit = visit or Visit()
        self.learn = self.visit.learn
        if name:
            self.send(["lessons.pick", name])
        else:
            finish(self.learn.resume(self.visit.debugger.run))

    def send(self, *calls):
        self.visit.serial += 1
        self.visit.queue.receive({"id": [self.visit.serial], "stop": False, "calls": calls})
        while self.visit.queue.busy:
            self.visit.queue.work(lambda: [self.visit, self.learn.shown])

    @property
    def html(self):
        return str(tag("div", learn_page.view(self.visit).content))

    @property
    def text(self):
        return unescape(re.sub("<[^>]*>", "", self.html))

    @property
    def buttons(self):
        found = re.findall(r'<button[^>]* data-do="([^"]*)"[^>]*>([^<]+)<', self.html)
        return {label: json.loads(unescape(sent)) for sent, label in found}

    def press(self, *labels):
        for label in labels:
            self.send(self.buttons[label])

    def answer(self, *labels):
        self.send(["question.answer", "\n".join(labels)])

    def finish_rightly(self):
        while not self.learn.at_summary:
            if self.learn.waits_for_answer:
                self.answer(*self.learn.quiz.question.solution)
            assert "Right." in self.text or not self.learn.quiz
            self.send(["lesson.next_page"])


@pytest.mark.parametrize("name", bundled())
def test_right_answers_earn_the_tick_and_a_full_score(name):
    student, questions = Student(name), len(bundled()[name].scored_pages)
    student.finish_rightly()
    assert student.learn.gradebook.ticks == {name}
    assert f"{questions} of {questions} right at the first try" in student.text
    assert "In short" in student.text and not student.visit.notice


def test_the_tick_needs_no_summary():
    student = Student("propagation")
    for _ in bundled()["propagation"].scored_pages:
        student.press("Next page")
        assert not student.learn.gradebook.ticks
        student.visit.sidebar_is_stale = False
        student.answer(*student.learn.quiz.question.solution)
    assert student.learn.gradebook.ticks == {"propagation"} and student.visit.sidebar_is_stale

    pages = "[[page]]\nexample = 'dense'\ntext = ''\n[[page]]\ntext = ''"
    name = student.learn.load_own(parse_lesson(f"version = 3\ntitle = ''\n{pages}".encode()))
    student.send(["lessons.pick", name])
    assert name not in student.learn.gradebook.ticks
    student.press("Next page")
    assert name in student.learn.gradebook.ticks


def test_a_wrong_answer_gets_its_reason_and_another_try_at_the_same_moment():
    student = Student("candidates")
    student.press("Skip")
    place = student.learn.run_place
    student.answer("L5", "L7", "L8")
    assert "L7 does not depend on L4" in student.text
    student.answer("L5")
    assert "At least one is missing. L8 is the conflict level" in student.text
    assert student.learn.run_place == place and "★" not in student.text
    student.answer("L5", "L8")
    assert student.learn.run_place != place and "The picture has moved on" in student.text

    student.finish_rightly()
    assert "2 of 4 right at the first try" in student.text and not student.learn.gradebook.ticks
    student.press("Back to page 1")
    student.finish_rightly()
    assert "3 of 4 right at the first try" in student.text
    assert student.learn.gradebook.ticks == {"candidates"}


def test_the_list_of_pages_leads_to_each_and_earns_no_tick():
    student = Student("propagation")
    assert "2Question: What a clause forces" in student.text
    student.send(["lesson.open_page", 3])
    assert "page 4 of 5" in student.text and student.learn.waits_for_answer
    student.send(["lesson.open_page", 5], ["lesson.open_page", 6])
    assert student.learn.at_summary and not student.learn.gradebook.ticks


def test_skipping_earns_no_tick_and_no_quick_press_is_lost():
    student = Student("propagation")
    student.send(*[student.buttons["Next page"]] * 4, student.buttons["Previous page"])
    assert "page 4 of 5" in student.text
    student.send(*[["lesson.next_page"]] * 9)
    assert "0 of 3 right" in student.text and not student.learn.gradebook.ticks
    student.send(*[student.buttons["Next lesson"]] * 2)
    assert (student.learn.address, student.learn.page) == ({"lesson": "dpll"}, 1)


def test_a_page_shows_only_its_parts_and_says_when_the_run_has_left_it():
    student = Student("propagation")
    assert set(student.buttons) == {"Previous page", "Next page"}
    assert "<select" not in student.html and "graph" not in student.html
    student.send(*[["lesson.next_page"]] * 4)
    student.press("Step")
    assert "You have moved the run" in student.text
    student.press("Return")
    assert "You have moved the run" not in student.text


def test_a_lesson_of_version_1_has_the_whole_debugger():
    student = Student()
    name = student.learn.load_own(parse_lesson(VERSION_1.encode()))
    student.send(["lessons.pick", name])
    assert {"Step", "Next conflict", "Implications", "History"} <= set(student.buttons)
    student.finish_rightly()
    assert "2 of 2 right" in student.text
    assert reloaded(student.visit).learn.gradebook.ticks == {name}


RELEASED_PARTS = (
    "start step grain play conflict choice end timeline narration levels implications analysis "
    "clauses watches history algorithm statistics candidates trail"
)


@pytest.mark.parametrize("part", RELEASED_PARTS.split())
def test_each_part_that_a_released_lesson_may_name_shows_something(part):
    def html(show):
        page = f"example = 'three-candidates'\ndo = ['conflict']\ntext = ''\nshow = {show}"
        lesson = parse_lesson(f"version = 2\ntitle = ''\n[[page]]\n{page}".encode())
        parts.require_known_parts(lesson)
        student = Student()
        student.send(["lessons.pick", student.learn.load_own(lesson)])
        return student.text

    assert html([part]) != html([])
    if part in RELEASED_PARTS.split()[:8]:
        assert html([part]) != html(["narration"])


@pytest.mark.parametrize(
    ("line", "reason"),
    [("view = 'what if'", "unknown view 'what if'"), ("show = ['trial']", "unknown part 'trial'")],
)
def test_a_part_that_the_app_lacks_is_refused(line, reason):
    lesson = parse_lesson(
        f"version=3\ntitle=''\n[[page]]\nexample='dense'\ntext=''\n{line}".encode()
    )
    with pytest.raises(PocdclError, match=f"Page 1 .* {reason}"):
        parts.require_known_parts(lesson)
    for lesson in bundled().values():
        parts.require_known_parts(lesson)


def test_what_the_first_release_kept_is_restored():
    learn = LearnState()
    kept = {"lesson": ["own", 2, ["analysis", "limits", "own"]], "own_lesson": VERSION_1}
    learn.restore(kept, by_link=False)
    assert (learn.lesson.title, learn.page) == ("My lesson", 2)
    assert learn.gradebook.ticks == {"analysis", "limits", learn.name}
    names = "propagation analysis backjump reason-edges true-watch candidates heuristics limits"
    assert set(names.split()) <= set(bundled())


def test_practice_is_endless_and_keeps_its_score():
    student = Student("exercise")
    student.answer()
    student.finish_rightly()
    student.press("Download the worked solution", "Next exercise")
    assert "<svg" in student.visit.outbox[0]["text"]
    student.answer(*student.learn.quiz.question.solution)
    assert "Score: 7 of 8" in student.text and student.learn.address == {"exercise": "2"}

    again = Student(visit=reloaded(student.visit))
    again.answer(*again.learn.quiz.question.solution)
    assert "exercise 2" in again.text and "Score: 7 of 8" in again.text

    linked = LearnState()
    linked.go_to_exercise(40)
    linked.restore(json.loads(json.dumps(student.learn.record())), by_link=True)
    assert (linked.address, linked.marks) == ({"exercise": "40"}, {})
    assert linked.gradebook.score.right == 7


def test_practice_follows_the_debuggers_formula():
    student = Student("conflicts")
    student.finish_rightly()
    student.visit.open(Run(example("choice-matters"), Settings(), "choice-matters"))
    student.press("Next conflict")
    student.finish_rightly()
    student.press("Next conflict")
    number = student.learn.practice.conflict
    student.finish_rightly()
    student.press("Open in the debugger")
    now = student.visit.debugger.now
    assert now.counters.conflicts == number > 1 and len(now.candidates) > 1

    student.visit.open(Run(Formula([[1]]), Settings()))
    student.send(["lessons.pick", "conflicts"])
    assert "solved without a conflict" in student.text


def test_the_sheet_of_the_open_formula():
    student = Student()
    student.visit.open(Run(example("three-candidates"), Settings()))
    for name in sheets.LABELS:
        student.send(json.loads(call(sheets.download, name)))
    assert [parcel["name"] for parcel in student.visit.outbox] == list(sheets.LABELS)
    assert "That leaves L3, L4 and L6." in student.visit.outbox[1]["text"]
    student.visit.open(Run(Formula([[1, 60]]), Settings()))
    with pytest.raises(PocdclError, match="60 variables"):
        student.send(json.loads(call(sheets.download, "sheet.html")))


@pytest.mark.parametrize("topic", ["cdcl", "true-watch"])
def test_a_topic_lasts_through_its_exercises_and_a_reload(topic):
    student = Student()
    student.send(["lessons.pick_topic", topic])
    student.finish_rightly()
    student.press("Next exercise")
    address = {"exercise": "2", "topic": topic}
    assert student.learn.address == reloaded(student.visit).learn.address == address
    assert f"exercise=2&amp;topic={topic}" in student.html


def test_a_page_whose_graph_marks_literals_of_gamma_also_says_what_gamma_is():
    assert Student("heuristics").text.count("γ = ¬h ∨ ¬a ∨ ¬c ∨ ¬d ∨ ¬f") == 1
    assert "γ = " not in Student("backjump").text  # Its own text has the clause.
