"""Gives one panel the whole stage."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import Preferences
from components.surface.commands import command
from components.views.shared.widgets import button


def enlarge_button(preferences: Preferences, panel: str) -> Markup:
    if preferences.enlarged == panel:
        return button("Show all panels", enlarge, "", style="enlarge")
    hint = "Enlarge the level graph" if panel == "levels" else "Enlarge the view"
    return button(
        "",
        enlarge,
        panel,
        style="quiet enlarge icon",
        hint=hint,
        aria_label=hint,
        data_live=panel == "view",
    )


@command(kind="view")
def enlarge(debugger: DebuggerState, panel: str) -> None:
    debugger.preferences.enlarged = panel
