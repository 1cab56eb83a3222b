"""A question bank in Moodle XML.

An exercise is one question of the type "embedded answers" (cloze), so that a quiz can draw one at
random for each student. All its parts are in view at once. So each offers every literal or level,
and the figures, which show the answers, are in the feedback.
"""

import base64
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from markupsafe import Markup

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import level_name, plain
from pocdcl.diagrams.svg import to_svg
from pocdcl.engine.settings import DEFAULT_LEARNING
from pocdcl.markup import Child, tag
from pocdcl.teaching.exercises import phrases, tasks
from pocdcl.teaching.exercises.document import html_of
from pocdcl.teaching.exercises.exercise import Exercise, Stretch
from pocdcl.teaching.exercises.pages import Beside, Block, PrintedFigure
from pocdcl.teaching.questions import analysis_questions, choice_questions, step_questions
from pocdcl.teaching.questions.question import Question

MAX_IN_A_ROW = 8
# Every numbered run has two conflicts to analyse. To ask about a third would tell that it has one.
CONFLICTS_ASKED = 2


class Part(NamedTuple):
    prompt: str
    field: str  # In the cloze syntax. Empty if Moodle could not ask it.


def question(name: str, exercise: Exercise, solution: Sequence[Block]) -> Element:
    element = Element("question", type="cloze")
    SubElement(SubElement(element, "name"), "text").text = name
    given = [*tasks.given(exercise), *tasks.directions(exercise), *tasks.rules(exercise)]
    text = SubElement(element, "questiontext", format="html")
    parts = _on_conflict(exercise) if exercise.settings.partial else _on_run(exercise)
    SubElement(text, "text").text = _html(given, text) + "".join(
        f"{_inert(tag('p', tag('b', prompt)))}<div>{field}</div>"
        for prompt, field in parts
        if field
    )
    feedback = SubElement(element, "generalfeedback", format="html")
    SubElement(feedback, "text").text = _html(solution, feedback)
    return element


def bank(category: str, questions: Iterable[Element]) -> str:
    quiz = Element("quiz")
    path = SubElement(SubElement(quiz, "question", type="category"), "category")
    SubElement(path, "text").text = f"$course$/top/{category.replace('/', '//')}"
    quiz.extend(questions)
    indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(quiz, encoding="unicode")}\n'


def _html(blocks: Sequence[Block], holder: Element) -> str:
    """Return the blocks as HTML, whose figures become files of `holder`."""

    def attach(figure: PrintedFigure, room: float) -> Child:
        name = f"figure-{len(holder.findall('file')) + 1}.svg"
        file = SubElement(holder, "file", name=name, path="/", encoding="base64")
        file.text = base64.b64encode(to_svg(figure.diagram).encode()).decode()
        image = '<img src="@@PLUGINFILE@@/{}" alt="{}" style="max-width: 100%; background: white">'
        return Markup(image).format(name, figure.diagram.title)

    # Moodle has no style for two columns, and leaves a table as narrow as it can be.
    flat = (
        b
        for one in blocks
        for b in ([*one.blocks, one.figure] if isinstance(one, Beside) else [one])
    )
    html = str(tag("div", (html_of(block, attach) for block in flat)))
    return _inert(html.replace("<table>", '<table class="table table-sm">'))


def _inert(html: str) -> str:
    """Return `html` with entities for the signs in its text that Moodle would act on.

    A brace would open a field. And each of its emoticons has a bracket or a hyphen, so that the
    clause (y) would become a raised thumb.
    """
    return re.sub(r"(<[^>]*>)|[{()-]", lambda found: found[1] or f"&#{ord(found[0])};", str(html))


# The parts


def _on_run(exercise: Exercise) -> Iterator[Part]:
    asked = exercise.conflicts[:CONFLICTS_ASKED] if exercise.answer else exercise.conflicts
    yield _implied(exercise.first)
    for number, stretch in enumerate(asked, 1):
        now, lead = stretch.end, f"At conflict {number},"
        if exercise.settings.learns:
            yield _learnt(stretch, f"{lead} which literals are in the learnt clause?")
            level, explained = now.backjump_level, choice_questions.target(now)
            wanted = "to jump back to"
        else:
            level, explained = stretch.flip.level, step_questions.flip(now)
            wanted = "whose decision is flipped"
        why = next(plain(option.reason) for option in explained.options if option.correct)
        yield Part(f"{lead} which is the level {wanted}?", _level(now.depth[level], why))
    if end := exercise.answer:
        prompt = "How many conflicts does the run have, counting any that ends it?"
        yield Part(prompt, _number(end.counters.conflicts, "The solution below shows each."))
        yield Part("What is the answer?", _options(["SAT", "UNSAT"], [end.result]))


def _on_conflict(exercise: Exercise) -> Iterator[Part]:
    stretch, now = exercise.first, exercise.first.end
    ids = sorted(now.levels)

    def levels(right: list[int], reasons: Question | None = None, several: bool = True) -> str:
        names = {level: level_name(now, level) for level in ids}
        return _options(list(names.values()), [names[level] for level in right], reasons, several)

    def arrow(lower: int, upper: int) -> str:
        return f"{level_name(now, lower)} → {level_name(now, upper)}"

    yield _implied(stretch)
    pairs = [arrow(*pair) for pair in combinations(list(now.levels)[1:], 2)]
    if 1 < len(pairs) <= 4 * MAX_IN_A_ROW:
        edges = [arrow(edge.lower, edge.upper) for edge in stretch.edges]
        field = _options(sorted(pairs), edges, step_questions.order(now), several=True)
        yield Part("Which edges does Δ have at the conflict? A longer path is no edge.", field)
    yield _learnt(stretch, "Which literals are in the learnt clause?")
    field = levels(stretch.candidates, choice_questions.candidates(now))
    yield Part("Which levels are candidates?", field)
    if exercise.with_watches:
        prompt = "Which would be candidates if Δ had only the edges that implications give?"
        yield Part(prompt, levels(stretch.candidates_by_reasons))
    if exercise.heuristic:
        reasons = choice_questions.pick(now, exercise.heuristic)
        field = levels([exercise.pick.level], reasons, several=False)
        yield Part(f"{tasks.wanted_pick(exercise)} Which is it?", field)
        why = f"CDCL deletes all after {level_name(now, now.backjump_level)}."
        field = _number(choice.undone_by_backjump(now), why)
        yield Part("How many literals would CDCL's backjump undo?", field)


def _implied(stretch: Stretch) -> Part:
    reasons = step_questions.implied(stretch.start, stretch.found)
    field = _literals(stretch, stretch.implied, reasons)
    which = "next" if stretch.start.counters.conflicts else "first"
    return Part(f"Which literals do clauses imply on the way to the {which} conflict?", field)


def _learnt(stretch: Stretch, prompt: str) -> Part:
    is_explained = stretch.end.settings.learning == DEFAULT_LEARNING
    reasons = analysis_questions.learnt(stretch.found, stretch.end) if is_explained else None
    return Part(prompt, _literals(stretch, stretch.end.learnt, reasons))


# The cloze syntax


def _literals(stretch: Stretch, right: list[int], reasons: Question | None) -> str:
    """Write a field that offers each literal in the clauses. No other can be implied or learnt."""
    now = stretch.end
    offered = sorted(
        {x for clause in now.formula.clauses for x in clause}, key=lambda x: (abs(x), -x)
    )
    labels = [phrases.literal(now, x) for x in offered]
    return _options(labels, [phrases.literal(now, x) for x in right], reasons, several=True)


def _options(
    labels: list[str], right: Sequence[str], reasons: Question | None = None, several: bool = False
) -> str:
    """Return a field of options. With `several`, the right ones share the mark.

    A wrong tick then costs as much as a right one earns, or more where the wrong options are the
    fewer, so that ticking every box earns nothing.
    """
    if not right:
        return ""
    fewer = min(len(right), len(labels) - len(right))
    wrong = f"%-{math.ceil(100 / fewer)}%" if several and fewer else ""
    feedback = (
        {o.label: f"#{_escaped(plain(o.reason))}" for o in reasons.options} if reasons else {}
    )
    options = (f"{'=' if x in right else wrong}{_escaped(x)}{feedback.get(x, '')}" for x in labels)
    if len(labels) <= MAX_IN_A_ROW:
        kind = "MULTIRESPONSE_H" if several else "MULTICHOICE_H"
    else:
        kind = "MULTIRESPONSE" if several else "MULTICHOICE_V"
    return f"{{1:{kind}:{'~'.join(options)}}}"


def _number(right: int, feedback: str) -> str:
    return f"{{1:NUMERICAL:={right}:0#{_escaped(feedback)}~*#{_escaped(feedback)}}}"


def _level(right: int, feedback: str) -> str:
    """Return a field that takes a level as our texts write it, or as its number.

    Case does not count.
    """
    answers = [f"={prefix}{right}" for prefix in ("", "L", "L ", "level ", "level L")]
    return f"{{1:SHORTANSWER:{'~'.join(f'{x}#{_escaped(feedback)}' for x in [*answers, '*'])}}}"


def _escaped(text: str) -> str:
    """Escape a text for a cloze field.

    Moodle decodes entities first and \\# after, so `&\\#60;` ends as an entity, and as text.
    """
    return re.sub(r"[<>&~#{}\\=%()-]", lambda found: f"&\\#{ord(found[0])};", text)
