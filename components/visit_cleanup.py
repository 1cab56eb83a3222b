"""Frees a visit once its browser has been gone too long to resume it.

Streamlit would keep it until someone else arrives, and Python until its next full collection.
"""

import ctypes
import gc
import sys
import threading

import streamlit as st

from components.state.visit import Visit

_countdowns: dict[str, threading.Timer] = {}


def note_connection(visit: Visit) -> None:
    _connection(visit.id, visit)


def _count_down(visit: Visit) -> None:
    def free() -> None:
        _countdowns.pop(visit.id, None)
        visit.clear()
        gc.collect()
        # glibc holds on to freed memory until it is asked.
        if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
            trim(0)

    countdown = threading.Timer(st.get_option("server.disconnectedSessionTTL"), free)
    countdown.daemon = True
    _countdowns[visit.id] = countdown
    countdown.start()


@st.cache_resource(scope="session", on_release=_count_down, show_spinner=False)
def _connection(key: str, _visit: Visit) -> Visit:
    """Streamlit calls this once for each connection, and releases the result at its end."""
    if countdown := _countdowns.pop(key, None):
        countdown.cancel()
    return _visit
