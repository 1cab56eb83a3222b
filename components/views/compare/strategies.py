"""Every strategy on the open formula, as a table and a chart; and the way into the debugger."""

from dataclasses import replace

from markupsafe import Markup

from components.state.compare import CompareState
from components.state.visit import Visit
from components.surface.commands import call, command
from components.views.shared.outcomes import budget, outcome_table
from components.views.shared.widgets import button, choices, note, row
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.settings import require_one_of, strategy_names
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparing.comparison import every_strategy


def side_tools(visit: Visit, index: int) -> Child:
    names = {name: name for name in strategy_names()}
    label = f"{('Left', 'Right')[index]} strategy"
    return [
        choices(
            names, visit.strategies[index], data_do=call(set_strategy, index), aria_label=label
        ),
        button("Debug", debug_side, index, style="quiet", hint="Open this moment in the debugger"),
    ]


def strategies(compare: CompareState) -> Markup:
    rows = [
        (
            tag("b", name),
            outcome,
            button("Debug", debug, name, style="chip", aria_label=f"Debug {name}"),
        )
        for name, outcome in compare.outcomes.items()
    ]
    cut = any(outcome.result == "UNKNOWN" for outcome in compare.outcomes.values())
    results = (
        [
            outcome_table("Strategy", rows),
            note("The budget cut the unfinished ones short.") if cut else None,
        ]
        if rows
        else None
    )
    return tag(
        "section",
        row(button("Run all strategies", run_all, shortcut="a"), budget(compare)),
        tag("div.sheet.drawer", results, id="all-strategies") if rows else None,
        id="strategies",
    )


@command
def set_strategy(visit: Visit, index: int, name: str) -> None:
    require_one_of("strategy", name, strategy_names())
    visit.strategies = (visit.strategies[0], name) if index else (name, visit.strategies[1])


@command
def run_all(compare: CompareState) -> Job[None]:
    both = compare.comparison
    compare.outcomes = yield from every_strategy(
        both.formula, both.settings, compare.preferences.budget
    )


@command
def debug(visit: Visit, strategy: str) -> None:
    visit.open(_run_of(visit, strategy))
    visit.destination = "debugger"


@command
def debug_side(visit: Visit, index: int) -> Job[None]:
    now = visit.compare.comparison.snapshots[bool(index)]
    run = _run_of(visit, now.settings.strategy)
    yield from run.jump(now.tick, "ticks")
    visit.open(run)
    visit.destination = "debugger"


def _run_of(visit: Visit, strategy: str) -> Run:
    run = visit.debugger.run
    return Run(run.formula, replace(run.settings, strategy=strategy), run.title)
