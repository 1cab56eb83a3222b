"""The tabs. Only the open one is drawn."""

from collections.abc import Callable, Iterable

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import (
    algorithm,
    analysis,
    branches,
    breakpoints,
    clauses,
    implications,
    saving,
    statistics,
    what_if,
)
from components.views.shared.widgets import button
from pocdcl.markup import Child, tag

TABS: dict[str, Callable[[DebuggerState], Child]] = {
    "implications": implications.implications,
    "analysis": analysis.analysis,
    "clauses": clauses.clauses,
    "algorithm": algorithm.algorithm,
    "statistics": statistics.statistics,
    "what if": what_if.what_if,
    "branches": branches.branches,
    "breakpoints": breakpoints.breakpoints,
    "save": saving.saving,
}


def tab_bar(debugger: DebuggerState, names: Iterable[str], *extra: Child) -> Markup:
    counts = {"branches": len(debugger.run.branches), "breakpoints": len(debugger.run.breakpoints)}
    tabs = (
        button(
            [
                name.capitalize(),
                tag("small", counts[name]) if counts.get(name, 0) > (name == "branches") else None,
            ],
            toggle,
            name,
            style="tab",
            aria_expanded=str(name == debugger.preferences.tab).lower(),
        )
        for name in names
    )
    return tag("nav.tabs", tabs, extra, aria_label="Views")


def open_tab(debugger: DebuggerState, style: str) -> Markup | None:
    name = debugger.preferences.tab
    if name not in TABS:
        return None
    return tag(f"section.sheet.{style}", TABS[name](debugger), id=name.replace(" ", "-"))


@command
def toggle(debugger: DebuggerState, name: str) -> None:
    debugger.preferences.tab = "" if name == debugger.preferences.tab else name
