"""The views that share the screen with the large graph. Only the open one is drawn."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import WHAT_IS_LEFT
from components.surface.commands import command
from components.surface.frames.reuse import reused
from components.views.debugger import (
    algorithm,
    analysis,
    branches,
    breakpoints,
    clauses,
    history,
    implications,
    watches,
)
from components.views.debugger.inspector import inspector
from components.views.shared.widgets import tab
from pocdcl.debugger.moment.selection import stored_edge
from pocdcl.markup import Child, tag


class View(NamedTuple):
    draw: Callable[[DebuggerState], Child]
    has_tab: bool = False  # The others are under More.
    needs_server: bool = False  # An exported page leaves it out.
    # Whether it can show a trace, which has no watches, no analysis and no other future.
    shows_traces: bool = False


VIEWS = {
    "clauses": View(clauses.clauses, has_tab=True, shows_traces=True),
    "implications": View(implications.implications, has_tab=True, shows_traces=True),
    "analysis": View(analysis.analysis, has_tab=True),
    "history": View(history.history, has_tab=True),
    "watches": View(watches.watches),
    "branches": View(branches.branches, needs_server=True),
    "algorithm": View(algorithm.algorithm),
    "breakpoints": View(breakpoints.breakpoints, needs_server=True, shows_traces=True),
}
# Views of earlier releases, which lessons and browsers still name, and the view that took each in.
MERGED_VIEWS = {"statistics": "history", "choices": "history", "tree": "branches"}
MAX_TABS = 5  # Up to so many views, as in a lesson, each gets a tab.


def view_named(name: str) -> str:
    """Return today's name of a view that any release stored.

    An unknown name comes back as it is.
    """
    return MERGED_VIEWS.get(name, name)


def _possible(debugger: DebuggerState, names: Sequence[str]) -> list[str]:
    return [name for name in names if VIEWS[name].shows_traces or not debugger.now.recording]


def open_view(debugger: DebuggerState, names: Sequence[str]) -> str:
    """Return the name of the view to show, which is one of `names`.

    A selected edge of Δ brings up the view in which it was made.
    """
    names, wanted = _possible(debugger, names), [view_named(debugger.preferences.tab)]
    if edge := stored_edge(debugger.now, debugger.selected):
        wanted.insert(0, "implications" if edge.cause == "reason" else "watches")
    wanted.append("clauses" if clauses.is_small(debugger.now) else "watches")
    return next((name for name in wanted if name in names), names[0])


def view_panel(debugger: DebuggerState, names: Sequence[str]) -> Markup:
    """Draw one of the views with these names, under their tabs."""
    current = open_view(debugger, names)
    content = reused(_tabs_and_view, debugger, tuple(_possible(debugger, names)), current)
    return tag("section.panel.view", content, inspector(debugger), id="view")


def _tabs_and_view(debugger: DebuggerState, names: tuple[str, ...], current: str) -> Markup:
    bar = _tab_bar(names, current) if len(names) > 1 else tag("h2", current.capitalize())
    sheet = tag("div.sheet", VIEWS[current].draw(debugger), id=current, data_view=current)
    return tag("header", bar) + sheet


@lru_cache(maxsize=64)
def _tab_bar(names: tuple[str, ...], current: str) -> Markup:
    def tabs(some: Sequence[str]) -> Child:
        return (tab(name, show, name == current, VIEWS[name].needs_server) for name in some)

    shown = [name for name in names if VIEWS[name].has_tab or len(names) <= MAX_TABS]
    others, menu = [name for name in names if name not in shown], None
    if others:
        label = current.capitalize() if current in others else "More"
        opener = tag("summary.tab" + (".open" if current in others else ""), label)
        menu = tag("details.menu", opener, tag("div", tabs(others)))
    return tag("nav.tabs", tabs(shown), menu, aria_label="Views")


@command(kind="view")
def show(debugger: DebuggerState, name: str) -> None:
    if name == WHAT_IS_LEFT:  # Only a mark in an exported page asks for this.
        debugger.preferences.open_as_marked(name)
    else:
        debugger.preferences.tab = name
    if debugger.selection("e"):
        debugger.selected = ""
