"""Where a formula comes from: the examples, an upload, pasted text or a generator."""

import re
from collections.abc import Callable

import streamlit as st

from components.sidebar import links
from components.sidebar.synced_widget import synced
from components.state.visit import Visit
from pocdcl.debugger.files import examples, saved_run
from pocdcl.debugger.files.opening import open_formula
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.generators import FAMILIES, SEED, Parameter, generate
from pocdcl.formula.messages import counted
from pocdcl.markup import tag

MAX_GENERATED_LITERALS = 1_000_000
MAX_TITLE = 200
PLACEHOLDER = "1 -2 0\n2 3 0\n\nor\n\n(a ∨ ¬b) ∧ (b ∨ c)"


def choose(visit: Visit) -> None:
    sources = {"Examples": _examples, "Upload": _upload, "Paste": _paste, "Generate": _generator}
    with st.sidebar:
        _describe(visit)
        tabs = st.tabs(list(sources), key="source", on_change="rerun")
    # The browser redraws every widget at every step, hidden ones too. So a tab is filled only
    # once it has been opened, and from then on, to keep what was typed in it.
    opened = st.session_state.setdefault("opened_sources", set())
    for tab, (name, source) in zip(tabs, sources.items(), strict=True):
        if tab.open or name in opened:
            opened.add(name)
            with tab:
                source(visit)


def _describe(visit: Visit) -> None:
    run = visit.debugger.run
    size = f"{counted(run.formula.variables, 'variable')}, {counted(len(run.formula), 'clause')}"
    notes = (tag("p.note", f"Repaired: {text}.") for text in run.formula.notes)
    st.html(tag("div.pocdcl.opened", tag("h2", run.title), tag("p.soft", size), notes))
    if visit.previous:
        label = "Reopen the previous run"
        st.button(label, on_click=_reopen, args=(visit,), type="tertiary", icon="↩️")


def _reopen(visit: Visit) -> None:
    links.forget(visit)
    visit.worker.replace(visit.reopen())


def _open(visit: Visit, title: str, read: Callable[[], Formula]) -> None:
    visit.worker.replace(None)
    try:
        visit.open(Run(read(), visit.debugger.run.settings, title[:MAX_TITLE]))
    except PocdclError as error:
        visit.tell(f"Cannot open {title}: {error}", is_error=True)
    else:
        links.forget(visit)


def _examples(visit: Visit) -> None:
    def open_example(name: str | None) -> None:
        if name:
            _open(visit, name, lambda: examples.example(name).formula)

    catalog, current = examples.catalog(), visit.debugger.example
    names = list(catalog)
    st.selectbox(
        "Example",
        names,
        names.index(current.name) if current else None,
        format_func=lambda name: catalog[name].title,
        placeholder="Pick an example",
        label_visibility="collapsed",
        **synced("example", current and current.name, open_example),
    )
    if current:
        st.html(tag("div.pocdcl", tag("p.note", current.watch)))


def _upload(visit: Visit) -> None:
    def reopen(data: bytes) -> Job[None]:
        visit.open((yield from saved_run.from_json(data)))
        links.forget(visit)
        visit.sidebar_is_stale = True

    def open_upload() -> None:
        if file := st.session_state.upload:
            data = file.getvalue()
            if re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"', data):
                visit.worker.replace(reopen(data))
            else:
                _open(visit, file.name, lambda: open_formula(data))

    st.file_uploader("A formula or a saved run", key="upload", on_change=open_upload)


def _paste(visit: Visit) -> None:
    def open_text() -> None:
        _open(visit, "the pasted text", lambda: open_formula(st.session_state.pasted))

    with st.form("paste", border=False):
        label = "DIMACS, textbook notation or a list of lists"
        st.text_area(label, key="pasted", height=170, placeholder=PLACEHOLDER)
        st.form_submit_button("Load", on_click=open_text, type="primary", width="stretch")


def _generator(visit: Visit) -> None:
    name = st.selectbox("Family", list(FAMILIES), format_func=lambda name: FAMILIES[name].title)
    family = FAMILIES[name]
    parameters = (*family.parameters, *[SEED] * family.seeded)

    def open_generated() -> None:
        values = {p.name: st.session_state[f"{name}.{p.name}"] for p in parameters}
        title = f"{name}: " + ", ".join(f"{key}={value:g}" for key, value in values.items())
        _open(visit, title, lambda: generate(name, max_literals=MAX_GENERATED_LITERALS, **values))

    with st.form("generate", border=False):
        st.html(tag("div.pocdcl", tag("p.note", family.summary)))
        for start in range(0, len(parameters), 2):
            for column, parameter in zip(st.columns(2), parameters[start:], strict=False):
                with column:
                    _field(f"{name}.{parameter.name}", parameter)
        st.form_submit_button("Generate", on_click=open_generated, type="primary", width="stretch")


def _field(key: str, parameter: Parameter) -> None:
    label, hint = parameter.name.replace("_", " ").capitalize(), parameter.help
    default, low, high = parameter.default, parameter.low, parameter.high
    if isinstance(default, bool):
        st.checkbox(label, default, key=key, help=hint)
    elif isinstance(default, int):
        st.number_input(label, int(low), int(high), default, key=key, help=hint)
    elif high <= 1:
        st.slider(label, float(low), float(high), default, 0.05, key=key, help=hint)
    else:
        st.number_input(label, float(low), float(high), default, 0.1, key=key, help=hint)
