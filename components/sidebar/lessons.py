"""The list of lessons, and a place to load one's own."""

import streamlit as st

from components.sidebar.synced_widget import synced
from components.state.learn import OWN
from components.state.visit import Visit
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import parse_lesson


def choose(visit: Visit) -> None:
    learn = visit.learn

    def label(name: str) -> str:
        # Streamlit reads a label as Markdown, so a visitor's own title stays out of it.
        number = list(learn.lessons).index(name) + 1
        title = "Your own lesson" if name == OWN else f"{number}\\. {learn.lessons[name].title}"
        return title + " ✓" * (name in learn.completed)

    def open_chosen(name: str) -> None:
        visit.tell("")
        visit.worker.replace(learn.open(name, 0))
        learn.name, learn.page, learn.shown = name, 0, None

    def load(data: bytes) -> Job[None]:
        lesson = parse_lesson(data)
        yield from page_setup.check_lesson(lesson)
        learn.lessons[OWN] = lesson
        learn.completed.discard(OWN)
        yield from learn.open(OWN, 0)
        visit.sidebar_is_stale = True

    def open_upload() -> None:
        if file := st.session_state.lesson_file:
            visit.tell("")
            visit.worker.replace(load(file.getvalue()))

    names = list(learn.lessons)
    chosen = synced("lesson", learn.name, open_chosen, list(map(label, names)))
    st.sidebar.radio("Lessons", names, names.index(learn.name), format_func=label, **chosen)
    own = st.sidebar.expander("Load your own lesson")
    own.file_uploader(
        "A lesson file, in TOML", key="lesson_file", on_change=open_upload, max_upload_size=1
    )
