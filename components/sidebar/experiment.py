"""Sets up an experiment, or opens the results of one."""

import streamlit as st

from components.state.visit import Visit
from pocdcl.engine.settings import PAPER_STRATEGIES, strategy_names
from pocdcl.errors import PocdclError
from pocdcl.experiments import MAX_TIMEOUT, Experiment, load_results
from pocdcl.experiments.running.sample import sample
from pocdcl.formula.cnf import Formula

SAMPLE, OPEN, UPLOADED = SOURCES = ("The sample", "The debugger's formula", "Uploaded files")


def set_up(visit: Visit) -> None:
    side = st.sidebar
    source = side.radio("Formulas", SOURCES)
    files = side.file_uploader("Files", accept_multiple_files=True) if source == UPLOADED else []
    strategies = side.pills(
        "Strategies", strategy_names(), selection_mode="multi", default=PAPER_STRATEGIES
    )
    left, right = side.columns(2)
    seeds = left.number_input("Seeds", 1, 20, 3)
    timeout = right.number_input("Seconds a run", 1, MAX_TIMEOUT, 10)
    try:
        if side.button(
            "Run", type="primary", width="stretch", disabled=source == UPLOADED and not files
        ):
            run = visit.debugger.run
            formulas: list[tuple[str, str, Formula | bytes]] = [
                *(sample() if source == SAMPLE else []),
                *[("open", run.title, run.formula)] * (source == OPEN),
                *(("uploaded", file.name, file.getvalue()) for file in files),
            ]
            visit.experiments.replace(
                Experiment(formulas, strategies, seeds=seeds, timeout=timeout), None
            )
            visit.tell("")
    except PocdclError as error:
        visit.tell(f"Cannot start: {error}.", is_error=True)
    _results_file(visit)


def _results_file(visit: Visit) -> None:
    def load() -> None:
        if file := st.session_state.results_file:
            try:
                visit.experiments.replace(None, load_results(file.getvalue()))
                visit.tell("")
            except PocdclError as error:
                visit.tell(f"Cannot open {file.name}: {error}", is_error=True)

    box = st.sidebar.expander("Open earlier results")
    box.file_uploader("A results.csv", key="results_file", on_change=load)
