"""An experiment's progress, and its tables and charts: the same figures as in report.html."""

from collections.abc import Iterable

from markupsafe import Markup

from components.state.experiments import SECTIONS, ExperimentsState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.experiments.points import opener
from components.views.experiments.set_up import set_up
from components.views.shared.widgets import button, dropdown, note, row, tab
from pocdcl import experiments
from pocdcl.debugger.time_travel.run import Run
from pocdcl.experiments import ANSWERS, COSTS, ORDER_TABLES, PAPER_TABLES, Results, report_name
from pocdcl.markup import Child, tag

LEFT_OUT = "These runs are of the debugger's formula alone, without {}. Compare keeps to your run."


def page(state: ExperimentsState, open_run: Run, scores: Iterable[str] = ()) -> Child:
    """Draw the set-up, which offers these `scores` too, or else a section of the results."""
    if state.results is None:
        return set_up(state, open_run, scores)
    tabs = (tab(name, show, name == state.section) for name in SECTIONS)
    if state.section == "set-up":
        body = set_up(state, open_run, scores)
    else:
        section = _section(state, state.results)
        caveat = note(LEFT_OUT.format(state.left_out)) if state.left_out else None
        body = tag("div.report-section", caveat, section, id=state.section.replace(" ", "-"))
    return [_status(state, state.results), tag("nav.report-tabs", tabs), body]


def _status(state: ExperimentsState, found: Results) -> Markup:
    line: Child
    if state.experiment:
        progress = state.experiment.progress()
        line = [
            tag("progress", value=progress.done, max=progress.total),
            tag(
                "span",
                f"{progress.done:,} of {progress.total:,} runs, {progress.state}",
                role="status",
            ),
            button("Cancel", cancel) if progress.active else None,
        ]
    elif state.is_from_file:
        line = tag("span", "Results from a file.")
    elif state.is_complete:
        line = tag("span", "The results of your last experiment.")
    else:
        line = tag("span", "Your last experiment stopped early. Run, under Set-up, resumes it.")
    files = (
        button(name, download, name, disabled=not found.rows)
        for name in ("report.html", "results.csv")
    )
    return tag("div.row.status", line, row(tag("span.soft", "Download"), files))


def _section(state: ExperimentsState, found: Results) -> Child:
    by_preset = [each for each in found.by_preset() if each.instances]
    if state.section == "overview" or not by_preset:
        spreads = (experiments.spread(each, by) for by in COSTS for each in by_preset)
        caution = None if state.is_complete or not found.rows else note("From the runs so far:")
        return [caution, Markup(experiments.overview(found)), _abreast(spreads)]
    if state.section == "cactus plots":
        return _abreast(
            experiments.cactus(each, answer, by, opener)
            for by in COSTS
            for answer in ANSWERS
            for each in by_preset
        )
    if state.section == "head to head":
        return _head_to_head(state, by_preset)
    shown = PAPER_TABLES if state.section == "by family" else ORDER_TABLES
    return [Markup(experiments.table(each, name)) for name in shown for each in by_preset]


def _head_to_head(state: ExperimentsState, by_preset: list[Results]) -> Child:
    first = by_preset[0]
    names = {name: report_name(name) for name in first.strategies}
    usual = "po" if "po" in names else first.strategies[-1]
    across = state.across if state.across in names else first.baseline
    up = state.up if state.up in names else usual
    menus = row(
        dropdown("Compare", names, up, set_upright), dropdown("with", names, across, set_across)
    )
    plots = (
        experiments.scatter(each, across, up, by, opener)
        for by in COSTS
        for each in by_preset
        if across in each.strategies and up in each.strategies
    )
    return [menus, _abreast(plots)]


def _abreast(figures: Iterable[str]) -> Markup:
    return tag("div.report-charts", map(Markup, figures))


@command
def poll(state: ExperimentsState) -> None:
    """Do nothing but cause a rerun, since every rerun reads the experiment's progress."""


@command
def cancel(state: ExperimentsState) -> None:
    if state.experiment:
        state.experiment.cancel()


@command
def show(state: ExperimentsState, section: str) -> None:
    if section in SECTIONS:
        state.section = section


@command
def set_across(state: ExperimentsState, name: str) -> None:
    state.across = name


@command
def set_upright(state: ExperimentsState, name: str) -> None:
    state.up = name


@command
def download(visit: Visit, name: str) -> None:
    if found := visit.experiments.results:
        is_report = name == "report.html"
        visit.download(
            name, experiments.report_html(found) if is_report else found.to_csv().decode()
        )
