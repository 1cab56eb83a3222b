"""The buttons at the right end of the control bar, and the panels that drop down from them."""

from collections.abc import Callable

from markupsafe import Markup

from components.state.page import PageState
from components.surface.commands import command
from components.views.shared.widgets import button
from pocdcl.markup import Child, tag


def toolbar(*tools: Child) -> Markup:
    """Draw the toolbar, which holds `tools` and then the button Present."""
    return tag("div.toolbar", tools, present_button(), id="toolbar")


def present_button() -> Markup:
    """Draw the button Present.

    The browser alone works it and picks its label: see page/presenting.js.
    """
    return tag(
        "button.presents",
        tag("span", "Present"),
        tag("span", "Leave"),
        type="button",
        data_presents=True,
        aria_keyshortcuts="s",
        title="Fill the screen with this page, or go back (key: S)",
    )


def drop_down(page: PageState, name: str, label: str, draw: Callable[[], Child]) -> Markup:
    """Draw a button that opens a panel over the page.

    Only an open panel is drawn, so a step is quick. The panel is open while `page.open_panel` is
    `name`, or `name/part` for one of its parts. The button closes it again, as do Escape and a
    click beside it (see page/drop_downs.js).
    """
    is_open = page.open_panel.partition("/")[0] == name
    opener = button(
        label,
        open_panel,
        "" if is_open else name,
        shortcut="Escape" if is_open else None,
        aria_expanded=str(is_open).lower(),
    )
    panel = tag("section", draw(), aria_label=label, data_view=name) if is_open else None
    return tag("div.drop-down", opener, panel, id=name, data_live=True)


@command
def open_panel(page: PageState, name: str) -> None:
    """Open this panel in place of any other. An empty name closes the open one."""
    page.open_panel = name
