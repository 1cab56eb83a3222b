"""The strategy, the preset and their options. A change starts the run anew."""

from dataclasses import asdict, replace

import streamlit as st

from components.sidebar import links
from components.state.visit import Visit
from pocdcl.debugger.run import Run
from pocdcl.engine.settings import MAX_SEED, PRESETS, strategy_names

STRATEGY_HELP = (
    "`to` is classic CDCL, and `to-phase` adds phase saving. The `po` strategies keep a partial "
    "order, and differ in which candidate they pick."
)
PRESET_HELP = (
    "`textbook` decides the lowest variable, true first, so each step can be predicted. "
    "`glucose` adds VSIDS, restarts, minimisation and forgetting."
)


def edit(visit: Visit, with_strategy: bool) -> None:
    def change(name: str) -> None:
        run = visit.desk.run
        visit.worker.replace(None)
        visit.open(
            Run(run.formula, replace(run.settings, **{name: st.session_state[name]}), run.title)
        )
        links.forget(visit)

    settings, side = visit.desk.run.settings, st.sidebar
    st.session_state.update(asdict(settings))
    if with_strategy:
        side.selectbox(
            "Strategy",
            strategy_names(),
            key="strategy",
            help=STRATEGY_HELP,
            on_change=change,
            args=("strategy",),
        )
    side.radio(
        "Preset",
        PRESETS,
        key="preset",
        help=PRESET_HELP,
        horizontal=True,
        on_change=change,
        args=("preset",),
    )
    if settings.preset == "glucose":
        hint = "Other than 0, it shuffles the first variable order."
        side.number_input(
            "Seed", 0, MAX_SEED, key="seed", help=hint, on_change=change, args=("seed",)
        )
    hint = "Decide each variable the way it was last assigned, under any strategy."
    side.checkbox(
        "Phase saving", key="phase_saving", help=hint, on_change=change, args=("phase_saving",)
    )
