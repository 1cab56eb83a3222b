"""Puts the surface on the page, as a few Streamlit components that live/app.js takes over."""

import secrets
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from markupsafe import Markup

from components.surface import assets
from pocdcl.markup import Child, tag

OnBatch = Callable[[dict[str, Any]], None]


@cache
def _sources() -> dict[str, str]:
    return {
        "scripts": assets.app_scripts(),
        "styles": assets.app_styles(),
        "bridge": assets.script("live/bridge.js"),
    }


def load_library(static: Markup, is_loaded: bool) -> None:
    """The scripts, the styles, and HTML that never changes. The browser keeps them."""
    if is_loaded:
        st.empty()  # So that the elements after it keep their places.
        return
    library = _component("library", "scripts")
    library(key="library", data={"styles": _sources()["styles"], "html": static})


def take_repeats(on_batch: OnBatch) -> None:
    """Call it outside the fragment: a batch that had no answer comes here, and runs the script."""
    _bridge("script", "script", {}, on_batch)


def show(answer: dict[str, Any], on_batch: OnBatch) -> None:
    _bridge("surface", "answer", answer, on_batch)


def send_ahead(frames: dict[str, Any]) -> None:
    """An element of its own, so that an answer does not wait for the frames that follow it."""
    _bridge("ahead", "ahead", frames)


def show_panel(name: str, content: Child, editor: Markup | None = None) -> None:
    """Show a panel in the sidebar.

    That works only when the whole script runs: see `Visit.sidebar_is_stale`.
    """
    # The id lets the browser draw each panel once.
    panel = {"id": secrets.token_hex(8), "html": tag("div", content), "editor": editor}
    with st.sidebar:
        _bridge(f"panel-{name}", f"panel-{name}", panel)


def _bridge(key: str, part: str, data: dict[str, Any], on_batch: OnBatch | None = None) -> None:
    def received() -> None:
        if on_batch and (batch := st.session_state[key].get("batch")):
            on_batch(batch)

    callbacks: dict[str, Any] = {"on_batch_change": received} if on_batch else {}
    _component(key, "bridge")(key=key, data=data | {"part": part}, **callbacks)


def _component(name: str, source: str) -> Callable[..., object]:
    return st.components.v2.component(f"pocdcl_{name}", js=_sources()[source], isolate_styles=False)
