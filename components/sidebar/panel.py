"""Puts HTML in the sidebar; surface/scripts/sidebar.js shows it and sends its commands.

A panel is sent only when the whole script runs, which `visit.sidebar_is_stale` asks for.
"""

import streamlit as st
from markupsafe import Markup

from components.state.visit import Visit
from pocdcl.markup import Child, tag

# The library of scripts may load before or after this.
_BRIDGE = """export default function (component) {
  (window.pocdclPanels ??= new Map()).set(component.key, component);
  window.pocdclShowPanel?.(component);
}"""


def show(visit: Visit, name: str, *content: Child, editor: Markup | None = None) -> None:
    visit.sidebar.serial += 1
    serial = f"{visit.id}-{visit.sidebar.serial}"
    data = {"serial": serial, "html": tag("div", content), "editor": editor}
    with st.sidebar:
        panel = st.components.v2.component("pocdcl_panel", js=_BRIDGE, isolate_styles=False)
        panel(key=f"panel-{name}", data=data)
