"""Widgets that show a value which can also change elsewhere: by a link, a file or a lesson."""

import secrets
from collections.abc import Callable
from typing import Any

import streamlit as st


def synced(
    name: str, value: object, on_change: Callable[[Any], None], labels: object = None
) -> dict[str, Any]:
    """The key and callback for a widget whose default is `value`.

    When the value changes elsewhere, the widget is replaced. If it were only set, the browser
    could send its old value with the next press, and that would read as the visitor's choice.
    The browser knows an option by its label, so new `labels` replace the widget too.
    """
    widgets = st.session_state.setdefault("synced_widgets", {})
    key, old_labels = widgets.get(name, ("", None))
    if not key or st.session_state.get(key, ...) != value or labels != old_labels:
        key = f"{name}-{secrets.token_hex(4)}"
        widgets[name] = key, labels

    def changed() -> None:
        if widgets[name][0] == key:  # A press can still come with the state of a replaced widget.
            on_change(st.session_state[key])

    return {"key": key, "on_change": changed}
