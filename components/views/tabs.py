"""The tabs. Only the open one is drawn."""

from collections.abc import Callable, Iterable

from markupsafe import Markup

from components.state.desk import Desk
from components.surface.commands import command
from components.views import (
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
from components.views.widgets import button
from pocdcl.markup import Child, tag

TABS: dict[str, Callable[[Desk], Child]] = {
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


def tab_bar(desk: Desk, names: Iterable[str], *extra: Child) -> Markup:
    counts = {"branches": len(desk.run.branches), "breakpoints": len(desk.run.breakpoints)}
    tabs = (
        button(
            [
                name.capitalize(),
                tag("small", counts[name]) if counts.get(name, 0) > (name == "branches") else None,
            ],
            toggle,
            name,
            style="tab",
            aria_expanded=str(name == desk.preferences.tab).lower(),
        )
        for name in names
    )
    return tag("nav.tabs", tabs, extra, aria_label="Views")


def open_tab(desk: Desk, style: str) -> Markup | None:
    name = desk.preferences.tab
    if name not in TABS:
        return None
    return tag(f"section.sheet.{style}", TABS[name](desk), id=name.replace(" ", "-"))


@command
def toggle(desk: Desk, name: str) -> None:
    desk.preferences.tab = "" if name == desk.preferences.tab else name
