"""A lesson's card: a page's text and question, and the way on."""

import re
import textwrap
from urllib.parse import urlencode

from markupsafe import Markup

from components.state.learn import EXERCISE, PRACTICE, LearnState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.learn import question
from components.views.shared.toolbar import present_button
from components.views.shared.widgets import button, prose
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.teaching.lessons.lesson import Page
from pocdcl.teaching.questions.kinds import topic_of

MAX_TITLE = 64  # Characters of a page's text in the list of pages.


def card(learn: LearnState) -> Markup:
    asking = question.open_question(learn, learn.quiz) if learn.quiz else None
    second = asking if learn.waits_for_answer else _outcome(learn)
    body = tag("div.body", _text(learn), second)
    style = "section.panel.lesson.asks" if learn.quiz else "section.panel.lesson"
    return tag(style, header(learn, _way_on(learn)), body, id="lesson")


def header(learn: LearnState, way_on: Child) -> Markup:
    back = button(
        "Previous page", previous_page, style="quiet", shortcut="PageUp", disabled=learn.page == 0
    )
    return tag(
        "header",
        tag("h2", learn.lesson.title),
        _page_list(learn),
        _practice_score(learn) if learn.name in PRACTICE else None,
        _link(learn) if learn.name == EXERCISE else None,
        present_button(),
        back,
        way_on,
    )


def _page_list(learn: LearnState) -> Markup:
    """Draw the label that says which page is open, and that opens into a list of all pages."""
    pages = learn.lesson.pages
    entries = [
        button(
            [tag("span.soft", index + 1 if index < len(pages) else ""), tag("span", title)],
            open_page,
            index,
            aria_current="page" if index == learn.page else None,
        )
        for index, title in enumerate([*map(_title_of, pages), "Summary"])
    ]
    where = "summary" if learn.at_summary else f"page {learn.page + 1} of {len(pages)}"
    opener = tag("summary.soft", where, title="Go to another page")
    return tag("details.menu.where", opener, tag("div", entries))


def _title_of(page: Page) -> str:
    """Name a page by its question or its first words, without the values of its placeholders."""
    if page.ask:
        return f"Question: {topic_of(page.ask)}"
    words = re.sub(r"(?<!\{)\{[\w.-]+\}", "…", page.text).replace("**", "")
    return textwrap.shorten(words, MAX_TITLE, placeholder=" …")


def _way_on(learn: LearnState) -> Markup:
    if learn.waits_for_answer:
        return button("Skip", next_page, style="quiet", shortcut="PageDown")
    label = "Next page" if learn.page + 1 < len(learn.lesson.pages) else "Summary"
    return button(label, next_page, style="primary", shortcut="PageDown", data_focus=True)


def _practice_score(learn: LearnState) -> Markup:
    asked, right = learn.gradebook.score
    score = f"Score: {right:,} of {asked:,}"
    hint = "Questions that were right at the first try"
    return tag("span.running-score", score, title=hint, data_live=True)


def _link(learn: LearnState) -> list[Markup]:
    return [
        tag("a", href=f"./learn?{urlencode(learn.address)}", id="exercise", hidden=True),
        tag(
            "button.quiet",
            "Copy link",
            type="button",
            data_copy="exercise",
            data_live=True,
            title="Whoever opens it gets this exercise",
        ),
    ]


def _text(learn: LearnState) -> Markup:
    """Draw a page's text. If the run has left the moment that the text is about, say so."""
    remark: Child = None
    if learn.run_place != learn.after_place:
        remark = [
            "You have moved the run since this text. ",
            button("Return", reopen, style="chip"),
        ]
    elif learn.run_place != learn.text_place:
        remark = "The picture has moved on since this text."
    return tag(
        "div.text.past" if remark else "div.text",
        tag("p", prose(learn.text)),
        tag("p.note", remark) if remark else None,
    )


def _outcome(learn: LearnState) -> Markup | None:
    if learn.quiz is None and not learn.after:
        return None
    has_moved = learn.text_place != learn.after_place
    return tag(
        "div.outcome" if learn.run_place == learn.after_place else "div.outcome.past",
        question.right_answer(learn.quiz.question, has_moved) if learn.quiz else None,
        tag("p.after", prose(learn.after)) if learn.after else None,
    )


@command(kind="page")
def next_page(visit: Visit) -> Job[None]:
    learn = visit.learn
    if learn.is_open and not learn.at_summary:
        yield from question.showing_ticks(visit, learn.open(learn.name, learn.page + 1))


@command(kind="page")
def previous_page(visit: Visit) -> Job[None]:
    learn = visit.learn
    if learn.is_open and learn.page > 0:
        yield from learn.open(learn.name, learn.page - 1)


@command(kind="destination")
def open_page(visit: Visit, index: int) -> Job[None]:
    learn = visit.learn
    if learn.is_open and 0 <= index <= len(learn.lesson.pages):
        yield from question.showing_ticks(visit, learn.open(learn.name, index))


@command(kind="move")
def reopen(visit: Visit) -> Job[None]:
    """Go back to the moment that the page is about. A right answer stays given."""
    learn = visit.learn
    if learn.is_open:
        solved = learn.quiz if learn.quiz and learn.quiz.solved else None
        yield from learn.open(learn.name, learn.page)
        if solved:
            yield from learn.answer(solved.question.solution)
