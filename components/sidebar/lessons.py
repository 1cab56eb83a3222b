"""The list of lessons, and a place to load one's own."""

import streamlit as st

from components.sidebar.mirror import mirror
from components.state.study import OWN
from components.state.visit import Visit
from pocdcl.debugger.timeline import Job
from pocdcl.teaching import staging
from pocdcl.teaching.lesson import parse_lesson


def choose(visit: Visit) -> None:
    study = visit.study

    def label(name: str) -> str:
        # Streamlit reads a label as Markdown, so a visitor's own title stays out of it.
        number = list(study.lessons).index(name) + 1
        title = "Your own lesson" if name == OWN else f"{number}\\. {study.lessons[name].title}"
        return title + " ✓" * (name in study.completed)

    def open_chosen(name: str) -> None:
        visit.tell("")
        visit.worker.replace(study.open(name, 0))
        study.name, study.page, study.desk = name, 0, None

    def load(data: bytes) -> Job[None]:
        lesson = parse_lesson(data)
        yield from staging.rehearse(lesson)
        study.lessons[OWN] = lesson
        study.completed.discard(OWN)
        yield from study.open(OWN, 0)
        visit.sidebar_is_stale = True

    def open_upload() -> None:
        if file := st.session_state.lesson_file:
            visit.tell("")
            visit.worker.replace(load(file.getvalue()))

    names = list(study.lessons)
    chosen = mirror("lesson", study.name, open_chosen, list(map(label, names)))
    st.sidebar.radio("Lessons", names, names.index(study.name), format_func=label, **chosen)
    own = st.sidebar.expander("Load your own lesson")
    own.file_uploader(
        "A lesson file, in TOML", key="lesson_file", on_change=open_upload, max_upload_size=1
    )
