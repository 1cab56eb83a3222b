"""Brings a real run to the moment that a lesson's page is about."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pocdcl.debugger.files import examples
from pocdcl.debugger.files.opening import open_formula
from pocdcl.debugger.moment.notation import Text
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import TARGETS, Run
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.typed_literals import parse_literal
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.comparison import END, Comparison
from pocdcl.teaching.lessons.lesson import Lesson, LessonError, Page
from pocdcl.teaching.lessons.prose import filled
from pocdcl.teaching.questions.kinds import ON_A_COMPARISON, ON_A_RUN
from pocdcl.teaching.questions.question import Question
from pocdcl.wording import counted, quote

MOVES = (
    "step N, check N, back N, decision, conflict, conflict N, choice, end, decide LITERAL, "
    "choose LEVEL"
)
COUNTING_MOVES = ("step", "check", "back", "conflict")
STRATEGY = "po"  # Unless a page names one.


@dataclass
class PreparedPage:
    subject: Run | Comparison
    text: Text
    question: Question | None


def set_up(lesson: Lesson, index: int) -> Job[PreparedPage]:
    """Prepare a page from the start of its run, so that nothing the student did can matter."""
    first = max((i for i in range(index + 1) if lesson.pages[i].starts_run), default=0)
    with _on_page(index):
        subject, page = (yield from _subject(lesson, lesson.pages[first])), lesson.pages[index]
        moves = [move for past in lesson.pages[first:index] for move in (*past.do, *past.then)]
        for move in (*moves, *page.do):
            yield from _move(subject, move)
        return (yield from _prepared(lesson, page, subject))


def reveal(lesson: Lesson, index: int, subject: Run | Comparison) -> Job[Text]:
    """Make the moves that show a prepared page's answer; return the text that goes with it."""
    with _on_page(index):
        for move in lesson.pages[index].then:
            yield from _move(subject, move)
        return filled(lesson.pages[index].after, subject, lesson.is_lenient)


def check_lesson(lesson: Lesson) -> Job[list[str]]:
    """Play every page, so that a fault shows when the lesson is loaded and not in class.

    A move that the run is too short for is such a fault. Earlier releases accepted it, so in a
    lesson of their versions it only adds to the warnings that this returns.
    """
    warnings: list[str] = []

    def play(moves: Sequence[str]) -> Job[None]:
        for move in moves:
            if lack := (yield from _move_and_find_lack(subject, move)):
                problem = f"the move {quote(move)} cannot be made: {lack}"
                if not lesson.lets_moves_fall_short:
                    raise PocdclError(problem)
                warnings.append(f"On page {index + 1}, {problem}.")

    for index, page in enumerate(lesson.pages):
        with _on_page(index):
            if index == 0 or page.starts_run:
                subject = yield from _subject(lesson, page)
            yield from play(page.do)
            prepared = yield from _prepared(lesson, page, subject)
            if not lesson.is_lenient:
                _refuse_slips(page, prepared)
            yield from play(page.then)
            filled(page.after, subject, lesson.is_lenient)
        yield f"checked page {index + 1} of the lesson"
    return warnings


def _prepared(lesson: Lesson, page: Page, subject: Run | Comparison) -> Job[PreparedPage]:
    question = (yield from _question(subject, page.ask)) if page.ask else None
    return PreparedPage(subject, filled(page.text, subject, lesson.is_lenient), question)


def _refuse_slips(page: Page, prepared: PreparedPage) -> None:
    """Refuse moves and questions that can be played, but that no author means."""
    for move in (*page.do, *page.then):
        name, number = _parsed(move)
        if name in COUNTING_MOVES and number is not None and number < 1:
            raise PocdclError(f"the move {quote(move)} must count from 1")
    if page.against == (page.strategy or STRATEGY):
        raise PocdclError(
            f"it compares {page.against} with itself; `against` needs another strategy"
        )
    if prepared.question and not prepared.question.options:
        raise PocdclError(f"the question {quote(page.ask)} has no options here; ask it elsewhere")


@contextlib.contextmanager
def _on_page(index: int) -> Iterator[None]:
    try:
        yield
    except PocdclError as error:
        raise LessonError.on_page(index + 1, str(error)) from None


def _subject(lesson: Lesson, page: Page) -> Job[Run | Comparison]:
    if lesson.given and not page.starts_run:
        return (yield from Run.of(lesson.given, "practice"))
    formula = examples.example(page.example).formula if page.example else open_formula(page.formula)
    settings = Settings(page.strategy or STRATEGY, page.preset or "textbook")
    if page.against:
        return Comparison.of_strategies(formula, settings, (settings.strategy, page.against))
    return Run(formula, settings, page.example or "lesson")


def _parsed(phrase: str) -> tuple[str, int | None]:
    found = re.fullmatch(r"\s*([a-z]+)(?:\s+L?(-?[0-9]{1,9}))?\s*", phrase)
    return (found[1], int(found[2]) if found[2] else None) if found else ("", None)


def _move_and_find_lack(subject: Run | Comparison, move: str) -> Job[str]:
    """Make a move. If the run has no such step, conflict or choice to go to, return why not."""
    if isinstance(subject, Run):
        before = subject.snapshot
        yield from _move(subject, move)
        return _lack_in_run(move, before, subject.snapshot)
    conflict = subject.conflict
    yield from _move(subject, move)
    return _lack_in_comparison(move, conflict, subject)


def _lack_in_run(move: str, before: Snapshot, now: Snapshot) -> str:
    """Say why a move from `before` to `now` has fallen short, or nothing if it has not."""
    name, number = _parsed(move)
    count, conflicts = number or 1, now.counters.conflicts
    if name == "back":
        return f"the run is only at step {before.step:,}" if count > before.step else ""
    if name == "conflict" and number:
        return f"the run has only {counted(conflicts, 'conflict')}" if conflicts < number else ""
    has_ended = now.result != "UNKNOWN"
    # The last conflict of a refutation is never analysed, so the move to it ends the run.
    is_last_conflict = now.result == "UNSAT" and before.result == "UNKNOWN"
    falls_short = {
        "step": now.step < before.step + count,
        "check": now.tick < before.tick + count,
        "conflict": has_ended and not is_last_conflict,
        "choice": has_ended,
        "decision": has_ended,
    }
    return f"the run ends before that, at step {now.step:,}" if falls_short.get(name) else ""


def _lack_in_comparison(move: str, conflict: int, both: Comparison) -> str:
    """Say why a move of two runs has fallen short. They stood at `conflict` before the move."""
    name, count = _parsed(move)
    if name == "step" and both.conflict < conflict + (count or 1):
        return "both runs end before that"
    return "the two runs never differ" if name == "difference" and not both.at_difference else ""


def _move(subject: Run | Comparison, move: str) -> Job[None]:
    match subject, *_parsed(move):
        case Comparison() as both, "step", count:
            yield from both.go_to(both.conflict + (count or 1))
        case Comparison() as both, "end", None:
            yield from both.go_to(END)
        case Comparison() as both, "difference", None:
            yield from both.to_difference()
        case Comparison(), _, _:
            raise PocdclError(
                f"unknown move {quote(move)}; with `against`: step N, difference, end"
            )
        case Run() as run, "step", count:
            yield from run.jump(run.snapshot.step + (count or 1))
        case Run() as run, "back", count:
            yield from run.jump(run.snapshot.step - (count or 1))
        case Run() as run, "check", count:
            yield from run.jump(run.snapshot.tick + (count or 1), "ticks")
        case Run() as run, "conflict", int(number):
            yield from run.to_conflict(number)
        case Run() as run, str(target), None if target in TARGETS:
            yield from run.run_until(TARGETS[target])
        case Run() as run, _, _ if move.startswith("decide "):
            yield from run.decide(_literal(run.formula, move.removeprefix("decide ").strip()))
        case Run() as run, "choose", int(level):
            run.choose(level)
        case _:
            raise PocdclError(f"unknown move {quote(move)}; the moves are {MOVES}")
    yield move


def _literal(formula: Formula, written: str) -> int:
    """Read a lesson's literal.

    A number that is no name means that variable, even if it has a name.
    """
    found = re.fullmatch(r"([-−¬~!]?)\s*(\d{1,11})", written)
    names = formula.names.values()
    is_number = found and written not in names and found[2] not in names
    if found and is_number and 1 <= int(found[2]) <= formula.variables:
        return -int(found[2]) if found[1] else int(found[2])
    return parse_literal(formula, written)


def _question(subject: Run | Comparison, ask: str) -> Job[Question]:
    if isinstance(subject, Comparison):
        if ask not in ON_A_COMPARISON:
            known = ", ".join(ON_A_COMPARISON)
            raise PocdclError(
                f"unknown question {quote(ask)}; with `against` there is only {known}"
            )
        ends = Comparison.of_strategies(subject.formula, subject.settings, subject.strategies)
        yield from ends.go_to(END)
        return ON_A_COMPARISON[ask].pose(*ends.snapshots)
    name, *words = ask.split() or [""]
    kind, level = ON_A_RUN.get(name), _parsed(ask)[1]
    if kind and kind.argument == "HEURISTIC" and len(words) == 1:
        return kind.pose(subject.snapshot, words[0])
    if kind and kind.argument == "LEVEL" and level is not None:
        return kind.pose(subject.snapshot, level)
    if kind and not kind.argument and not words:
        later = [(yield from kind.later(subject))] if kind.later else []
        return kind.pose(subject.snapshot, *later)
    known = ", ".join(f"{name} {kind.argument}".strip() for name, kind in ON_A_RUN.items())
    raise PocdclError(f"unknown question {quote(ask)}; the questions are {known}")
