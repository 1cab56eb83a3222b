"""Follows `?example=NAME` and `?run=…`, once each."""

import streamlit as st

from components.state.visit import Visit
from pocdcl.debugger.files import examples, saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.settings import Settings


def follow(visit: Visit) -> None:
    link = {key: st.query_params[key] for key in ("example", "run") if key in st.query_params}
    if link and link != visit.link:
        visit.worker.replace(_open(visit, link))
    visit.link = link


def forget(visit: Visit) -> None:
    """The address no longer says what is open."""
    if visit.link:
        st.query_params.clear()


def _open(visit: Visit, link: dict[str, str]) -> Job[None]:
    if "run" in link:
        visit.open((yield from saved_run.from_link(link["run"])))
    else:
        example = examples.example(link["example"])
        visit.open(Run(example.formula, Settings(), example.name))
    visit.sidebar_is_stale = True
