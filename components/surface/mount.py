"""Puts the surface on the page. Its scripts and styles travel once, apart from each step's HTML."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from markupsafe import Markup

from components.surface import assets

_KEY = "surface"


@cache
def _sources() -> dict[str, str]:
    return {
        "js": assets.app_scripts(),
        "css": assets.app_styles(),
        "bridge": assets.script("live/bridge.js"),
    }


def load_library(static: Markup) -> None:
    """`static` is HTML that never changes."""
    sources = _sources()
    st.components.v2.component(
        "pocdcl_library",
        html=str(static),
        css=sources["css"],
        js=sources["js"],
        isolate_styles=False,
    )(key="library")


def show(data: dict[str, Any], on_batch: Callable[[dict[str, Any]], None]) -> None:
    def received() -> None:
        if batch := st.session_state[_KEY].get("batch"):
            on_batch(batch)

    _bridge("pocdcl_surface")(key=_KEY, data=data, on_batch_change=received)


def send_ahead(data: dict[str, Any]) -> None:
    """An element of its own, so that an answer does not wait for the frames that follow it."""
    _bridge("pocdcl_ahead")(key="ahead", data=data)


def _bridge(name: str) -> Callable[..., object]:
    return st.components.v2.component(name, js=_sources()["bridge"], isolate_styles=False)
