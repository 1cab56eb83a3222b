"""Tabs that share ticks, marks, scores and loaded lessons."""

import json
import random
from pathlib import Path

import pytest

from components.state import browser_storage
from components.state.gradebook import Gradebook
from components.state.learn import MAX_OWN, LearnState
from components.state.visit import Visit
from pocdcl import PocdclError
from pocdcl.jobs import finish
from pocdcl.teaching.lessons.lesson import bundled, parse_lesson
from tests.components.test_learn import Student

FIXTURES = Path(__file__).parents[1] / "fixtures"
LESSON = (FIXTURES / "lesson-v1.toml").read_text(encoding="utf-8")


def sent(gradebook):
    return json.loads(json.dumps(gradebook.record(), default=lambda text: text.write()))


def exchange(*students):
    for student in students:
        for other in students:
            other.learn.merge(sent(student.learn.gradebook))


def test_tabs_that_seldom_hear_of_each_other_lose_nothing():
    rng, tabs, stored = random.Random(0), [Gradebook() for _ in range(3)], {}
    ticks, answers = set(), []

    def store(tab):
        stored.update({k: e for k, e in sent(tab).items() if e[0] > stored.get(k, [0])[0]})

    for number in range(300):
        tab = rng.choice(tabs)
        if rng.random() < 0.2:
            tab.tick(str(number))
            ticks.add(str(number))
        answers.append(rng.random() < 0.5)
        tab.count_answer(answers[-1])
        if rng.random() < 0.3:
            store(tab)
        if rng.random() < 0.1:
            tab.merge(stored)
    for tab in tabs:
        store(tab)
    for tab in (*tabs, Gradebook()):
        tab.merge(stored)
        assert (tab.ticks, tab.score) == (ticks, (len(answers), sum(answers)))


def test_the_last_right_answer_earns_the_tick_in_whichever_tab():
    one, other = Student("true-watch"), Student("true-watch")
    one.answer("The watch stays")
    other.press("Skip", "Next page")
    other.answer("L2")
    assert not one.learn.gradebook.ticks and not other.learn.gradebook.ticks
    exchange(one, other)
    assert one.learn.gradebook.ticks == other.learn.gradebook.ticks == {"true-watch"}

    one.send(["summary.start_again"])
    exchange(other, one)
    assert (other.learn.marks, other.learn.gradebook.ticks) == ({}, {"true-watch"})
    other.send(["lessons.clear_results"])
    exchange(one, other)
    assert not one.learn.gradebook.ticks


def test_after_clearing_the_open_exercise_counts_again_in_every_tab():
    students = Student("exercise"), Student("exercise")
    for student in students:
        student.answer()
    exchange(*students)
    students[0].send(["lessons.clear_results"])
    exchange(*students)
    for student in students:
        finish(student.learn.resume(student.visit.debugger.run))
        student.answer(*student.learn.quiz.question.solution)
        assert "Score: 1 of 1" in student.text


def test_each_tab_keeps_its_loaded_lesson_and_a_new_draft_replaces_the_open_one():
    def load(student, text):
        student.send(["lessons.pick", student.learn.load_own(parse_lesson(text.encode()))])

    def sources(student):
        return {
            student.learn.lessons[n].source for n in student.learn.lesson_names[len(bundled()) :]
        }

    one, other = Student(), Student()
    load(one, LESSON)
    load(other, LESSON + "# another")
    exchange(one, other)
    assert sources(one) == sources(other) == {LESSON, LESSON + "# another"}
    load(one, LESSON + "# next draft")
    exchange(one, other)
    assert sources(other) == {LESSON + "# next draft", LESSON + "# another"}
    other.send(["lessons.remove_own"])
    exchange(one, other)
    assert sources(one) == {LESSON + "# next draft"}
    with pytest.raises(PocdclError, match=f"limit is {MAX_OWN} loaded lessons"):
        for number in range(MAX_OWN):
            one.learn.load_own(parse_lesson(LESSON.replace("My", str(number)).encode()))


def test_version_2_is_taken_over_once_however_many_tabs_hold_it():
    kept = {
        "lesson": ["own", 1, ["dpll"]],
        "own_lesson": LESSON,
        "marks": {"own": [[0, "later"]], "limits": [[0, "wrong"]], "exercise": [[0, "first"]]},
        "practice": {"exercise": 4, "conflict": 0, "asked": 9, "right": 7},
    }
    old, duplicate, new = LearnState(), LearnState(), LearnState()
    for tab in (old, duplicate):
        tab.restore(kept, by_link=False)
        new.merge(sent(tab.gradebook))
    assert (old.lesson.title, old.page, old.marks) == ("My lesson", 1, {0: "later"})
    old.go_to_exercise(4)
    assert old.marks == {0: "first"}
    assert (new.gradebook.ticks, new.gradebook.score) == ({"dpll"}, (9, 7))
    assert new.gradebook.marks("limits") == {0: "wrong"}
    assert new.lessons[new.lesson_names[-1]].source == LESSON


def test_version_3_reaches_its_tab_and_a_new_one():
    text = (FIXTURES / "browser-v3.json").read_text(encoding="utf-8")
    texts = json.loads(text)["indexedDB"]["stores"]["texts"]
    kept = json.loads(text, object_hook=lambda value: texts.get(value.get("large_text"), value))
    entries = kept["localStorage"]["pocdcl-gradebook"]["entries"]
    record = kept["sessionStorage"]["pocdcl-visit"] | {"shared": entries}
    old, new = Visit(), Visit()
    finish(browser_storage.restore(old, json.dumps(record), by_link=False))
    browser_storage.share(new, json.dumps(entries))
    assert (old.notice, old.learn.lesson.title, old.learn.page) == ("", "My second lesson", 1)
    for learn in (old.learn, new.learn):
        assert (learn.gradebook.ticks, learn.gradebook.score) == ({"true-watch"}, (1, 1))
        assert learn.gradebook.marks("true-watch") == {0: "first", 2: "later"}
        assert learn.lesson_names[-1] == old.learn.name


def test_a_damaged_entry_spares_the_others():
    learn = LearnState()
    damaged = {"tick:a": 3, "mark:a:b": [1, "first"], "score:a": [1, [1]], "lesson:own-a": [1, "["]}
    learn.merge({**damaged, "tick:dpll": [1, True]})
    assert (learn.gradebook.ticks, learn.gradebook.score) == ({"dpll"}, (0, 0))
    assert learn.lesson_names == list(bundled()) and learn.gradebook.marks("a") == {}
