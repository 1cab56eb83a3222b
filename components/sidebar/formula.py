"""The open formula, and where another comes from."""

import streamlit as st
from markupsafe import Markup

from components.sidebar import generator
from components.sidebar.recent import recent_runs
from components.state.visit import Visit
from components.surface import mount
from components.surface.commands import call, command
from components.views.editor import editor
from components.views.editor.as_read import size_of
from components.views.shared.widgets import button, note
from pocdcl.debugger.files import examples, new_runs
from pocdcl.debugger.files.draft import Draft
from pocdcl.debugger.files.opening import holds_run
from pocdcl.debugger.files.run_files import run_in
from pocdcl.debugger.files.saved_run import SavedRunError
from pocdcl.engine.settings import Settings
from pocdcl.errors import NotCnfError, PocdclError, ServerFullError
from pocdcl.formula.typed_literals import write_literals
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

SOURCES = {"upload": "Upload a file…", "generate": "Generate…", "recent": "Recent runs…"}
MAX_NOTES, MAX_DECISIONS = 3, 8


def choose(visit: Visit) -> None:
    mount.show_panel("formula", view(visit), editor=editor.editor(visit))
    if visit.sidebar.source == "upload":
        label = "Clauses, a saved run, or a solver's trace"
        st.sidebar.file_uploader(label, key="upload", on_change=_open_upload, args=(visit,))


def view(visit: Visit) -> Child:
    source = visit.sidebar.source
    return [
        _opened(visit),
        _menu(visit),
        recent_runs() if source == "recent" else None,
        # Once opened it is only hidden, which keeps what was typed in it.
        generator.view(visit, hidden=source != "generate") if visit.sidebar.family else None,
    ]


def _opened(visit: Visit) -> Markup:
    run = visit.debugger.run
    notes, decisions = run.formula.notes, run.settings.decisions
    lines: list[Child] = [note(f"Note: {text}.") for text in notes[:MAX_NOTES]]
    if len(notes) > MAX_NOTES:
        lines.append(note(f"The editor shows all {len(notes)} notes."))
    if decisions:
        first = write_literals(run.formula, decisions[:MAX_DECISIONS])
        lines.append(note("Decides first: ", first, "…" if decisions[MAX_DECISIONS:] else None))
    if visit.editor.has_changes and not visit.editor.is_open:
        lines.append(tag("p.note.pending", "The editor holds changes that are not loaded."))
    if visit.storage.is_failing:
        lines.append(tag("p.note.failing", "Storage is blocked or full: a reload loses this run."))
    edit = button(
        "Edit", editor.edit, hint="Change this formula or type your own, and set decisions"
    )
    return tag("div.opened", tag("h2", run.title), tag("p.soft", size_of(run.formula)), edit, lines)


def _menu(visit: Visit) -> Markup:
    current = visit.debugger.example
    is_trace = visit.debugger.now.recording and visit.debugger.run.title == examples.TRACE
    open_name = examples.TRACE if is_trace else current.name if current else ""
    shown = visit.sidebar.source or open_name

    def options(labels: dict[str, str]) -> Child:
        return (
            tag("option", text, value=key, selected=key == shown) for key, text in labels.items()
        )

    titles = {name: example.title for name, example in examples.in_menu().items()}
    titles[examples.TRACE] = examples.TRACE_TITLE
    if current:  # A numbered example is listed while it is open.
        titles[current.name] = current.title
    menu = tag(
        "select",
        tag("option", "Open another…", value="", selected=not shown, hidden=True),
        tag("optgroup", options(SOURCES), label="Your own"),
        tag("optgroup", options(titles), label="Examples"),
        data_do=call(pick_source),
        id="source",
    )
    line = note(examples.TRACE_WATCH) if shown == examples.TRACE else None
    if current and not visit.sidebar.source:
        # Another strategy, preset or order of decisions may make the example's line false.
        is_as_told = visit.debugger.run.settings == Settings()
        line = note(None if is_as_told else "With the default settings: ", current.watch)
    label = tag("label", "Example, or your own file", for_="source")
    return tag("div.source", tag("div.setting", label, menu), line, id="examples")


@command
def pick_source(visit: Visit, name: str) -> None:
    """Act on the menu of formulas. `name` is one of SOURCES, or the name of an example to open."""
    visit.sidebar.source, visit.sidebar_is_stale = name if name in SOURCES else "", True
    if name == "generate" and not visit.sidebar.family:
        visit.sidebar.family = generator.FIRST_FAMILY
    if name not in SOURCES:
        open_example(visit, name)


def open_example(visit: Visit, name: str) -> None:
    visit.open(new_runs.of_example(name, visit.debugger.run.settings))


def _open_upload(visit: Visit) -> None:
    if file := st.session_state.get("upload"):
        visit.queue.replace(open_file(visit, file.name, file.getvalue()))


def open_file(visit: Visit, name: str, data: bytes) -> Job[None]:
    try:
        if holds_run(data):
            visit.open((yield from run_in(data, name)))
            return
        visit.open(new_runs.of_file(data, name, visit.debugger.run.settings))
    except (ServerFullError, SavedRunError):
        raise
    except PocdclError as error:
        text = new_runs.editable_text(data) if isinstance(error, NotCnfError) else ""
        if not text or visit.editor.has_changes:
            raise PocdclError(f"Cannot open {name}: {error}") from None
        # The editor offers to convert it.
        visit.editor.open(visit.debugger.run, Draft(text, name=name))
        visit.sidebar_is_stale = True
