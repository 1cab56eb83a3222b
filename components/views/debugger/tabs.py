"""The views that share the screen with the large graph. Only the open one is drawn."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import (
    algorithm,
    analysis,
    branches,
    breakpoints,
    choice_list,
    choice_tree,
    clauses,
    history,
    implications,
    statistics,
    watches,
    what_if,
)
from components.views.debugger.enlarging import enlarge_button
from components.views.debugger.inspector import inspector
from components.views.shared.widgets import tab
from pocdcl.debugger.moment.selection import stored_edge
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag


class View(NamedTuple):
    draw: Callable[[DebuggerState], Child]
    has_tab: bool = False  # The others are under More.
    part_of: str = ""  # The view whose tab it shares.
    needs_server: bool = False  # An exported page leaves it out.
    on_opening: Callable[[DebuggerState], Job[None]] | None = None
    part_label: str = ""
    needs_choices: bool = False  # CDCL and DPLL leave it out.


VIEWS = {
    "clauses": View(clauses.clauses, has_tab=True),
    "watches": View(watches.watches),
    "implications": View(implications.implications, has_tab=True),
    "analysis": View(analysis.analysis),
    "history": View(history.history),
    "what if": View(
        what_if.what_if,
        has_tab=True,
        needs_server=True,
        part_label="This choice",
        needs_choices=True,
    ),
    "choices": View(
        choice_list.choice_list,
        part_of="what if",
        needs_server=True,
        on_opening=choice_list.search,
        part_label="All choices",
        needs_choices=True,
    ),
    "tree": View(choice_tree.choice_tree, part_of="what if", needs_server=True, needs_choices=True),
    "branches": View(branches.branches, part_of="what if", needs_server=True),
    "algorithm": View(algorithm.algorithm),
    "statistics": View(statistics.statistics),
    "breakpoints": View(breakpoints.breakpoints, needs_server=True),
}
MAX_TABS = 5  # Up to so many views, as in a lesson, each gets a tab.
FEWEST_TABS = 3  # Where views with a tab are left out, the first of the others get one.


def open_view(debugger: DebuggerState, names: Sequence[str]) -> str:
    """A selected edge of Δ brings up the view in which it was made."""
    wanted = [debugger.preferences.tab]
    if edge := stored_edge(debugger.now, debugger.selected):
        wanted.insert(0, "implications" if edge.cause == "reason" else "watches")
    wanted.append("clauses" if clauses.is_small(debugger.now) else "watches")
    return next((name for name in wanted if name in names), names[0])


def view_panel(debugger: DebuggerState, names: Sequence[str], with_tools: bool = True) -> Markup:
    """One of the views with these names, under their tabs."""
    current = open_view(debugger, names)

    main = VIEWS[current].part_of if VIEWS[current].part_of in names else current
    bar = _tab_bar(names, main) if len(names) > 1 else tag("h2", current.capitalize())
    tools = enlarge_button(debugger, "view") if with_tools else None
    name = current.replace(" ", "-")
    sheet = tag("div.sheet", VIEWS[current].draw(debugger), id=name, data_view=name)
    header, parts = tag("header", bar, tools), _parts(names, main, current)
    return tag("section.panel.view", header, parts, sheet, inspector(debugger), id="view")


def _tab_bar(names: Sequence[str], current: str) -> Markup:
    def tabs(some: Sequence[str]) -> Child:
        return (tab(name, show, name == current, VIEWS[name].needs_server) for name in some)

    names = [name for name in names if VIEWS[name].part_of not in names]
    with_tab = [name for name in names if VIEWS[name].has_tab or len(names) <= MAX_TABS]
    shown = [*with_tab, *(name for name in names if name not in with_tab)]
    shown = shown[: max(len(with_tab), FEWEST_TABS)]
    others, menu = [name for name in names if name not in shown], None
    if others:
        label = current.capitalize() if current in others else "More"
        opener = tag("summary.tab" + (".open" if current in others else ""), label)
        menu = tag("details.menu", opener, tag("div", tabs(others)))
    return tag("nav.tabs", tabs(shown), menu, aria_label="Views")


def _parts(names: Sequence[str], main: str, current: str) -> Markup | None:
    parts = [name for name in names if main in (name, VIEWS[name].part_of)]
    tabs = (tab(name, show, name == current, label=VIEWS[name].part_label) for name in parts)
    return tag("nav.parts", tabs, aria_label=main.capitalize()) if len(parts) > 1 else None


@command(kind="view")
def show(debugger: DebuggerState, name: str) -> Job[None]:
    debugger.preferences.tab = name
    if debugger.selection("e"):
        debugger.selected = ""
    if name in VIEWS and (prepare := VIEWS[name].on_opening):
        yield from prepare(debugger)
