"""The list of lessons and of practice, their addresses, and a place to load one's own lesson."""

import streamlit as st

from components.state.learn import CONFLICTS, EXERCISE, PRACTICE, LearnState
from components.state.visit import Visit
from components.surface import mount
from components.surface.commands import Command, command
from components.views.learn.parts import require_known_parts
from components.views.shared import sheets
from components.views.shared.widgets import button
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.teaching.exercises import generator
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import bundled, parse_lesson
from pocdcl.wording import quote

QUERY_KEYS = "lesson", "page", "exercise", "topic"


def follow_address(visit: Visit) -> None:
    """Go where a new address leads; otherwise make the address say where the visitor is."""
    learn = visit.learn
    query = {k: st.query_params[k] for k in QUERY_KEYS if k in st.query_params}
    if query and query not in (st.session_state.get("lesson_query"), learn.address):
        try:
            _go(learn, query)
        except PocdclError as error:
            visit.tell(str(error), is_error=True)
    # A bare /learn stays bare at first, or the browser would take it for a link.
    elif query != learn.address and (query or learn.name != learn.lesson_names[0]):
        st.query_params.from_dict(query := learn.address)
    st.session_state.lesson_query = query


def _go(learn: LearnState, query: dict[str, str]) -> None:
    if "exercise" in query or "topic" in query:
        number = _number(query.get("exercise", "1"), "exercise", generator.MAX_NUMBER)
        topic = query.get("topic", generator.DEFAULT_TOPIC)
        if topic not in generator.TOPICS:
            raise PocdclError(
                f"There is no topic {quote(topic)}. Try {', '.join(generator.TOPICS)}."
            )
        learn.go_to_exercise(number, topic)
        return
    name = query.get("lesson", learn.name)
    if name == CONFLICTS:
        learn.go_to(name)
    elif name in bundled():
        learn.go_to(name, _number(query.get("page", "1"), "page", len(bundled()[name].pages)) - 1)
    else:
        raise PocdclError(f"There is no lesson {quote(name)}. Try {', '.join(bundled())}.")


def _number(text: str, what: str, most: int) -> int:
    if not (text.isdecimal() and len(text) < 20 and 1 <= int(text) <= most):
        raise PocdclError(f"There is no {what} {quote(text)}. They run from 1 to {most:,}.")
    return int(text)


def choose(visit: Visit) -> None:
    learn = visit.learn
    titles = {name: learn.lessons[name].title for name in learn.lesson_names}
    contents = [
        tag("h2", "Lessons"),
        tag("ol", _entries(learn, titles)),
        _removal("Remove this lesson", "Your file is not touched.", remove_own)
        if learn.is_own
        else None,
        tag("h2", "Practice"),
        tag("ul", _topics(learn), _entries(learn, {CONFLICTS: "The debugger's formula"})),
        _removal("Clear ticks and scores", "In all tabs, and for good.", clear_results),
    ]
    mount.show_panel(
        "lessons", [tag("nav.contents", contents, aria_label="Lessons"), sheets.homework_form()]
    )

    def load(data: bytes) -> Job[None]:
        lesson = parse_lesson(data)
        require_known_parts(lesson)
        warnings = yield from page_setup.check_lesson(lesson)
        yield from learn.open(learn.load_own(lesson), 0)
        if warnings:
            visit.tell(warnings[0], is_error=True)
        visit.sidebar_is_stale = True

    def open_upload() -> None:
        if file := st.session_state.lesson_file:
            visit.tell("")
            visit.queue.replace(load(file.getvalue()))

    own = st.sidebar.expander("Load your own lesson")
    own.file_uploader(
        "A lesson file, in TOML", key="lesson_file", on_change=open_upload, max_upload_size=1
    )


def _removal(label: str, effect: str, action: Command) -> Child:
    """Draw a button that removes something. It takes two presses, since that cannot be undone."""
    confirm = button("Yes, do it", action, style="chip")
    return tag("details.removal", tag("summary", label), tag("p.soft", effect, " ", confirm))


def _entries(learn: LearnState, titles: dict[str, str]) -> Child:
    ticks = learn.gradebook.ticks
    return [
        tag(
            "li",
            button(
                [tag("span", title), tag("b", " ✓") if name in ticks else None],
                pick,
                name,
                aria_current="page" if name == learn.name else None,
            ),
        )
        for name, title in titles.items()
    ]


def _topics(learn: LearnState) -> Child:
    open_topic = learn.practice.topic if learn.name == EXERCISE else None
    return [
        tag(
            "li",
            button(
                topic.label, pick_topic, name, aria_current="page" if name == open_topic else None
            ),
        )
        for name, topic in generator.TOPICS.items()
    ]


@command
def pick_topic(visit: Visit, topic: str) -> Job[None]:
    if topic in generator.TOPICS:
        visit.learn.go_to_exercise(visit.learn.practice.exercise, topic)
        yield from pick(visit, EXERCISE)


@command
def pick(visit: Visit, name: str) -> Job[None]:
    if name in (*visit.learn.lessons, *PRACTICE):
        visit.learn.go_to(name)
        visit.sidebar_is_stale = True
        yield from visit.learn.resume(visit.debugger.run)


@command
def remove_own(visit: Visit) -> None:
    if visit.learn.is_own:
        visit.learn.remove_own()
        visit.sidebar_is_stale = True


@command
def clear_results(visit: Visit) -> None:
    visit.learn.clear_results()
    visit.tell("Your ticks and scores are cleared.")
    visit.sidebar_is_stale = True
