"""A question to predict the answer to, and then the reasons."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.quiz import Quiz
from components.surface.commands import Command, call, command
from components.views.shared.widgets import button, prose
from pocdcl.debugger.moment.notation import plain
from pocdcl.markup import Child, tag

MOST_REASONS = 2


def question(quiz: Quiz, action: Command, *more: Child) -> Markup:
    """`action` gets the labels of the ticked options, one a line."""
    asked, ticked = quiz.questions[0], quiz.ticked
    boxes = [
        tag(
            "label.answer" + ("" if ticked is None else ".right" if option.correct else ".not"),
            tag(
                "input",
                type="checkbox" if asked.several else "radio",
                name="answer",
                value=option.label,
                required=not asked.several,
                checked=option.label in (ticked or ()),
                disabled=ticked is not None,
            ),
            option.label,
        )
        for option in asked.options
    ]
    how = tag("span.soft", " Tick all that apply.") if asked.several and ticked is None else None
    check = tag("button.primary", "Check", data_focus=True) if ticked is None else None
    return tag(
        "form.question",
        tag("p", tag("b", prose(asked.prompt)), how),
        tag("div.row", boxes, check),
        None if ticked is None else _feedback(quiz, ticked),
        more,
        data_do=call(action),
        data_answers=True,
        id=f"question-{id(asked)}",
    )


def _feedback(quiz: Quiz, ticked: list[str]) -> Markup:
    asked = quiz.questions[0]
    mistakes = asked.mistakes(ticked)
    solution = ", ".join(asked.solution) or "none of them"
    explained = mistakes or [option for option in asked.options if option.correct][:1]
    reasons = {plain(option.reason): option for option in explained}
    told, untold = list(reasons.values())[:MOST_REASONS], list(reasons.values())[MOST_REASONS:]
    verdict = tag("span.pill", "Not quite.") if mistakes else tag("span.pill.won", "Right.")
    rest = f"Look again at {', '.join(option.label for option in untold)} too." * bool(untold)
    return tag(
        "div.feedback",
        tag("p", verdict, tag("b", f"The answer: {solution}. ") if mistakes else None, rest),
        (tag("p", prose(option.reason)) for option in told),
        role="status",
    )


def at_conflict(quiz: Quiz) -> Markup:
    answered = quiz.ticked is not None
    label, style = ("Go on", "primary") if answered else ("Skip", "quiet")
    return question(quiz, answer, button(label, go_on, style=style, data_focus=answered))


@command
def answer(debugger: DebuggerState, ticked: str) -> None:
    if debugger.quiz:
        debugger.quiz.ticked = ticked.splitlines()


@command
def go_on(debugger: DebuggerState) -> None:
    if quiz := debugger.quiz:
        quiz.questions, quiz.ticked = quiz.questions[1:], None


@command
def ask_first(debugger: DebuggerState, on: bool) -> None:
    debugger.preferences.ask_first = on
