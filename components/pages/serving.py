"""What every page shares: the visit, and the loop from commands to HTML."""

import logging
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import streamlit as st

from components import startup, visit_cleanup
from components.state.visit import Visit
from components.surface import mount
from components.surface.commands import call
from components.views.shared import browser_storage
from components.views.shared.glossary import help_sheets
from components.views.shared.notices import notices
from pocdcl.errors import PocdclError
from pocdcl.markup import Child, tag


class Screen(NamedTuple):
    content: Child
    lit: Sequence[str] = ()  # The keys to highlight.
    timed_command: tuple[str, int] | None = None  # A command to send after so many milliseconds.


def current_visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state.visit = startup.new_visit()
    visit: Visit = st.session_state.visit
    visit_cleanup.note_connection(visit)
    return visit


def serve(view: Callable[[Visit], Screen], subjects: Callable[[Visit], Sequence[object]]) -> None:
    """Commands act on the first of the `subjects` that is of the type they ask for."""
    mount.load_library(help_sheets())
    current_visit().sidebar_is_stale = False
    _surface(view, subjects)


@st.fragment
def _surface(
    view: Callable[[Visit], Screen], subjects: Callable[[Visit], Sequence[object]]
) -> None:
    visit = current_visit()
    try:
        visit.worker.work(lambda: [visit, *subjects(visit)])
    except PocdclError as error:
        visit.tell(str(error), is_error=True)
    except Exception as error:
        logging.getLogger("pocdcl").exception("a command failed")
        visit.tell(f"That failed with {type(error).__name__}. The run is kept.", is_error=True)
    if visit.destination or visit.sidebar_is_stale:
        st.rerun()

    screen, busy = view(visit), visit.worker.busy
    visit.serial += 1
    outbox, visit.outbox = visit.outbox, []
    data = {
        "visit": visit.id,
        "serial": visit.serial,
        "acknowledged": visit.worker.acknowledged,
        "html": tag("div", notices(visit), tag("div.page", screen.content, id="page", inert=busy)),
        "lit": screen.lit,
        "busy": busy,
        "timed_command": screen.timed_command,
        "outbox": outbox,
        "record": None if busy else browser_storage.record(visit),
    }
    mount.show(data, _receive)


def _receive(batch: dict[str, Any]) -> None:
    visit = current_visit()
    # A notice has been read once the visitor does something; the browser's own calls don't count.
    own = call(browser_storage.send_formula), call(browser_storage.set_aside)
    if any(f'["{sent[0]}"]' not in own for sent in batch["calls"]):
        visit.tell("")
    visit.worker.receive(batch)
