"""An experiment's progress, and its tables and charts: the same pieces as in report.html."""

from markupsafe import Markup

from components.state.lab import Lab
from components.state.visit import Visit
from components.surface.commands import command
from components.views.widgets import button, dropdown, note, row
from pocdcl import experiments
from pocdcl.engine.settings import PAPER_STRATEGIES
from pocdcl.experiments import ANSWERS, COSTS, TABLES, Experiment, Results
from pocdcl.experiments.sample import sample
from pocdcl.markup import Child, tag

SECTIONS = ("overview", "by family", "cactus plots", "head to head", "the partial order")
SAMPLE_SEEDS, PAPER_TABLES = 3, 4


def results(lab: Lab) -> Child:
    if lab.experiment is None and lab.results is None:
        return _welcome()
    found = lab.results if lab.results and lab.results.rows else None
    tabs = (
        button(
            name.capitalize(),
            show,
            name,
            style="tab",
            aria_expanded=str(name == lab.section).lower(),
        )
        for name in SECTIONS
    )
    return [
        _status(lab, found is not None),
        tag("nav.tabs", tabs),
        tag("div.pieces", _section(lab, found), id=lab.section.replace(" ", "-"))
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


def _status(lab: Lab, has_rows: bool) -> Markup:
    state: Child = tag("span", "Results from a file.")
    if lab.experiment:
        progress = lab.experiment.progress()
        state = [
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
    return tag("div.controls.status", state, tag("div.row", tag("span.soft", "Download"), files))


def _section(lab: Lab, found: Results) -> Child:
    tables = list(TABLES)
    if lab.section == "overview" or not found.instances:
        spreads = [experiments.spread(found, by) for by in COSTS] if found.instances else []
        return [Markup(experiments.overview(found)), _abreast(spreads)]
    if lab.section == "cactus plots":
        return _abreast([experiments.cactus(found, a, by) for by in COSTS for a in ANSWERS])
    if lab.section == "head to head":
        names = {name: name for name in found.strategies}
        across = lab.across if lab.across in names else found.baseline
        up = lab.up if lab.up in names else "po" if "po" in names else found.strategies[-1]
        menus = row(
            dropdown("Compare", names, up, set_up), dropdown("with", names, across, set_across)
        )
        return [menus, _abreast([experiments.scatter(found, across, up, by) for by in COSTS])]
    shown = tables[:PAPER_TABLES] if lab.section == "by family" else tables[PAPER_TABLES:]
    return [Markup(experiments.table(found, name)) for name in shown]


def _abreast(pieces: list[str]) -> Markup:
    return tag("div.charts", map(Markup, pieces))


@command
def run_sample(lab: Lab) -> None:
    lab.replace(Experiment(sample(), PAPER_STRATEGIES, seeds=SAMPLE_SEEDS), None)


@command
def poll(lab: Lab) -> None:
    """Every rerun reads the progress; this only asks for one."""


@command
def cancel(lab: Lab) -> None:
    if lab.experiment:
        lab.experiment.cancel()


@command
def show(lab: Lab, section: str) -> None:
    lab.section = section if section in SECTIONS else SECTIONS[0]


@command
def set_across(lab: Lab, name: str) -> None:
    lab.across = name


@command
def set_up(lab: Lab, name: str) -> None:
    lab.up = name


@command
def download(visit: Visit, name: str) -> None:
    if found := visit.lab.results:
        is_report = name == "report.html"
        visit.download(
            name, experiments.report_html(found) if is_report else found.to_csv().decode()
        )
