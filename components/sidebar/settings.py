"""The strategy, the preset and their options. A change starts the run anew."""

from dataclasses import replace
from typing import Any

import streamlit as st

from components.sidebar import links
from components.sidebar.synced_widget import synced
from components.state.visit import Visit
from pocdcl.debugger.time_travel.run import Run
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
    settings, side = visit.debugger.run.settings, st.sidebar

    def setting(name: str, hint: str) -> dict[str, Any]:
        def change(value: Any) -> None:
            run = visit.debugger.run
            visit.worker.replace(None)
            visit.open(Run(run.formula, replace(run.settings, **{name: value}), run.title))
            links.forget(visit)

        return {"help": hint, **synced(name, getattr(settings, name), change)}

    if with_strategy:
        names = strategy_names()
        index = names.index(settings.strategy)
        side.selectbox("Strategy", names, index, **setting("strategy", STRATEGY_HELP))
    index = PRESETS.index(settings.preset)
    side.radio("Preset", PRESETS, index, horizontal=True, **setting("preset", PRESET_HELP))
    if settings.preset == "glucose":
        hint = "Other than 0, it shuffles the first variable order."
        side.number_input("Seed", 0, MAX_SEED, settings.seed, **setting("seed", hint))
    hint = "Decide each variable the way it was last assigned, under any strategy."
    side.checkbox("Phase saving", settings.phase_saving, **setting("phase_saving", hint))
