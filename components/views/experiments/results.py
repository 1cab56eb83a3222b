"""An experiment's progress, and its tables and charts: the same figures as in report.html."""

from markupsafe import Markup

from components.state.experiments import ExperimentsState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.shared.widgets import button, dropdown, note, row
from pocdcl import experiments
from pocdcl.engine.settings import PAPER_STRATEGIES
from pocdcl.experiments import ANSWERS, COSTS, TABLES, Experiment, Results
from pocdcl.experiments.running.sample import sample
from pocdcl.markup import Child, tag

SECTIONS = ("overview", "by family", "cactus plots", "head to head", "the partial order")
SAMPLE_SEEDS, PAPER_TABLES = 3, 4


def results(state: ExperimentsState) -> Child:
    if state.experiment is None and state.results is None:
        return _welcome()
    found = state.results if state.results and state.results.rows else None
    tabs = (
        button(
            name.capitalize(),
            show,
            name,
            style="tab",
            aria_expanded=str(name == state.section).lower(),
        )
        for name in SECTIONS
    )
    return [
        _status(state, found is not None),
        tag("nav.tabs", tabs),
        tag(
            "div.report-section",
            _section(state, found),
            id=state.section.replace(" ", "-"),
        )
        if found
        else None,
    ]


def _welcome() -> Markup:
    return tag(
        "section.welcome",
        tag("h2", "Does a heuristic hold beyond one formula?"),
        tag(
            "p",
            "An experiment runs formulas under several strategies and seeds, and draws the "
            "paper's tables and plots with the spread over seeds, so that luck "
            "is not read as a result.",
        ),
        button("Run a sample experiment", run_sample, style="primary"),
        note(
            "The sample has generated pipelines, modules and random 3-SAT. Set up your own "
            "in the sidebar, or open the results.csv of a longer “pocdcl bench” there."
        ),
    )


def _status(state: ExperimentsState, has_rows: bool) -> Markup:
    progress_line: Child = tag("span", "Results from a file.")
    if state.experiment:
        progress = state.experiment.progress()
        progress_line = [
            tag("progress", value=progress.done, max=progress.total),
            tag(
                "span",
                f"{progress.done:,} of {progress.total:,} runs, {progress.state}",
                role="status",
            ),
            button("Cancel", cancel) if progress.active else None,
        ]
    files = (
        button(name, download, name, disabled=not has_rows)
        for name in ("report.html", "results.csv")
    )
    return tag(
        "div.controls.status", progress_line, tag("div.row", tag("span.soft", "Download"), files)
    )


def _section(state: ExperimentsState, found: Results) -> Child:
    tables = list(TABLES)
    if state.section == "overview" or not found.instances:
        spreads = [experiments.spread(found, by) for by in COSTS] if found.instances else []
        return [Markup(experiments.overview(found)), _abreast(spreads)]
    if state.section == "cactus plots":
        return _abreast([experiments.cactus(found, a, by) for by in COSTS for a in ANSWERS])
    if state.section == "head to head":
        names = {name: name for name in found.strategies}
        across = state.across if state.across in names else found.baseline
        up = state.up if state.up in names else "po" if "po" in names else found.strategies[-1]
        menus = row(
            dropdown("Compare", names, up, set_up), dropdown("with", names, across, set_across)
        )
        return [menus, _abreast([experiments.scatter(found, across, up, by) for by in COSTS])]
    shown = tables[:PAPER_TABLES] if state.section == "by family" else tables[PAPER_TABLES:]
    return [Markup(experiments.table(found, name)) for name in shown]


def _abreast(figures: list[str]) -> Markup:
    return tag("div.charts", map(Markup, figures))


@command
def run_sample(state: ExperimentsState) -> None:
    state.replace(Experiment(sample(), PAPER_STRATEGIES, seeds=SAMPLE_SEEDS), None)


@command
def poll(state: ExperimentsState) -> None:
    """Every rerun reads the progress; this only asks for one."""


@command
def cancel(state: ExperimentsState) -> None:
    if state.experiment:
        state.experiment.cancel()


@command
def show(state: ExperimentsState, section: str) -> None:
    state.section = section if section in SECTIONS else SECTIONS[0]


@command
def set_across(state: ExperimentsState, name: str) -> None:
    state.across = name


@command
def set_up(state: ExperimentsState, name: str) -> None:
    state.up = name


@command
def download(visit: Visit, name: str) -> None:
    if found := visit.experiments.results:
        is_report = name == "report.html"
        visit.download(
            name, experiments.report_html(found) if is_report else found.to_csv().decode()
        )
