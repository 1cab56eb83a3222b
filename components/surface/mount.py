"""Puts the surface on the page. Its scripts and styles travel once, apart from each step's HTML."""

from collections.abc import Callable
from functools import cache
from importlib import resources
from pathlib import Path
from typing import Any

import streamlit as st
from markupsafe import Markup

from pocdcl.diagrams.palette import ROLES
from pocdcl.experiments import STYLESHEET

_HERE = Path(__file__).parent
_KEY = "surface"


def _scripts() -> list[Path]:
    """They share one scope. surface.js starts the page, so it comes last."""
    paths = [path for path in (_HERE / "scripts").glob("*.js") if path.stem != "bridge"]
    return sorted(paths, key=lambda path: (path.stem == "surface", path.stem))


@cache
def _sources() -> dict[str, str]:
    def read(*paths: Path) -> str:
        return "\n".join(path.read_text(encoding="utf-8") for path in paths)

    vis = resources.files("pyvis").joinpath("lib/vis-9.1.2/vis-network.min.js")
    colours = "".join(
        f".{name}{{--line:var(--{name});--fill:var(--{name}-fill);--badge:'{role.badge}'}}"
        f":root{{--{name}:light-dark({role.light.line},{role.dark.line});"
        f"--{name}-fill:light-dark({role.light.fill},{role.dark.fill})}}"
        for name, role in ROLES.items()
    )
    return {
        "js": vis.read_text(encoding="utf-8") + "\n;" + read(*_scripts()),
        "css": colours + read(*sorted((_HERE / "styles").glob("*.css"))) + STYLESHEET,
        "bridge": read(_HERE / "scripts" / "bridge.js"),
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

    st.components.v2.component("pocdcl_surface", js=_sources()["bridge"], isolate_styles=False)(
        key=_KEY, data=data, on_batch_change=received
    )
