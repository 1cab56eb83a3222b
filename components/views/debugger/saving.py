"""The debugger's Share panel: the run as a file or a link, its graphs and its results."""

from collections.abc import Callable

from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.debugger import implications, levels, refutation, traced
from components.views.shared import exporting, links
from components.views.shared.sheets import sheet_buttons
from components.views.shared.toolbar import drop_down, open_panel
from components.views.shared.widgets import button, cells, note, row, table
from pocdcl.debugger.files import downloads, saved_run
from pocdcl.diagrams.dot import to_dot
from pocdcl.diagrams.shapes import Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.diagrams.tikz import to_tikz
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.teaching.slides import files as slides
from pocdcl.wording import counted

GRAPHS: dict[str, Callable[[DebuggerState], Diagram]] = {
    "levels": levels.diagram_of,
    "implications": implications.diagram_of,
}
FORMATS: dict[str, tuple[str, Callable[[Diagram], str]]] = {
    "SVG": ("svg", to_svg),
    "DOT": ("dot", to_dot),
    "TikZ": ("tex", to_tikz),
}
EXERCISES = "share/exercises"  # The part of the panel that makes exercises.


def share(debugger: DebuggerState) -> Child:
    """Draw the Share button, with its panel while that is open."""
    is_exercises = debugger.open_panel == EXERCISES
    return drop_down(
        debugger, "share", "Share", _exercises if is_exercises else lambda: saving(debugger)
    )


def saving(debugger: DebuggerState) -> Child:
    """Draw the controls for every way to take the run, or a part of it, out of the app."""
    result = debugger.now.result
    run = row(
        button("Download the run", save_run, style="primary"),
        links.link_or_button(debugger, lambda: links.link_to(debugger.run), make_link),
        exporting.export_button("debugger"),
    )
    search = row(
        button("Formula", save_formula, hint="The clauses, in DIMACS"),
        button("Trace", save_trace, hint="Every event up to here, as JSON Lines"),
        button("Model", save_model, hint="Once the answer is SAT", disabled=result != "SAT"),
        button(
            "Proof", save_proof, hint="DRAT, once the answer is UNSAT", disabled=result != "UNSAT"
        ),
        button(
            "Core", save_core, hint="The input clauses that UNSAT used", disabled=result != "UNSAT"
        ),
    )
    parts = {
        "Slides": _slides(debugger),
        "Level graph": _formats("Level graph", "levels"),
        "Implications": _formats("Implication graph", "implications"),
        "The search": search,
        "Teaching": button("Exercises on this formula", open_panel, EXERCISES),
    }
    if debugger.now.recording:
        del parts["Teaching"]
        parts["The search"] = traced.way_out("A model, a proof and exercises need our solver.")
    return [
        run,
        note(
            "A download or a link holds the text, the settings, branches, marks and this step. "
            "Upload opens a download again. A web page needs no server."
        ),
        table((), (cells(tag("b", label), buttons) for label, buttons in parts.items())),
    ]


def _slides(debugger: DebuggerState) -> Child:
    if not debugger.run.marks:
        return note("Each slide shows a mark. Go to a moment that you want, and press Mark.")
    return row(
        button("Download slides", save_slides, hint="One ZIP file"),
        note(f"{counted(len(debugger.run.marks), 'slide')}: Beamer, a handout and SVG"),
    )


def _exercises() -> Child:
    back = button("‹ All ways to share", open_panel, "share", style="quiet")
    return [
        row(tag("h2", "Exercises on this formula"), back),
        note("A sheet follows this run's strategy, settings and moves. Practise asks you here."),
        sheet_buttons(),
    ]


def _formats(label: str, graph: str) -> Child:
    return row(
        button(kind, export, graph, kind, aria_label=f"{label} as {kind}") for kind in FORMATS
    )


def file_name(visit: Visit, ending: str) -> str:
    return downloads.file_stem(visit.debugger.run.title) + ending


@command
def save_run(visit: Visit) -> None:
    visit.download(file_name(visit, ".pocdcl.json"), saved_run.to_json(visit.debugger.run))


@command
def save_slides(visit: Visit) -> Job[None]:
    files = yield from slides.files_of(visit.debugger.run)
    visit.download(file_name(visit, "-slides.zip"), downloads.zipped(files))


@command
def make_link(visit: Visit) -> None:
    link = links.link_to(visit.debugger.run)
    links.offer(visit, visit.debugger, link, "run", "Download it instead.")


@command
def export(visit: Visit, graph: str, kind: str) -> None:
    suffix, write = FORMATS[kind]
    name = file_name(visit, f"-{graph}-{visit.debugger.now.step}.{suffix}")
    visit.download(name, write(GRAPHS[graph](visit.debugger)))


@command
def save_formula(visit: Visit) -> None:
    visit.download(file_name(visit, ".cnf"), to_dimacs(visit.debugger.run.formula))


@command
def save_trace(visit: Visit) -> Job[None]:
    visit.download(
        file_name(visit, ".trace.jsonl"), (yield from downloads.trace(visit.debugger.run))
    )


@command
def save_proof(visit: Visit) -> Job[None]:
    visit.download(file_name(visit, ".drat"), (yield from downloads.proof(visit.debugger.run)))


@command
def save_core(visit: Visit) -> Job[None]:
    yield from refutation.find_used(visit.debugger)
    if found := visit.debugger.refutation:
        core = found.core_of(visit.debugger.run.formula)
        visit.download(file_name(visit, ".core.cnf"), to_dimacs(core))


@command
def save_model(visit: Visit) -> None:
    visit.download(file_name(visit, ".model.txt"), downloads.model(visit.debugger.run))
