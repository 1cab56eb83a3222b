"""What a newcomer reads where the level graph is still empty."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.shared.widgets import button
from pocdcl.markup import tag


def welcome(debugger: DebuggerState) -> Markup | None:
    now = debugger.now
    if now.tick or now.recording or debugger.in_lesson or not now.settings.partial:
        return None
    return tag(
        "div.welcome",
        tag(
            "p",
            tag("b", "PO-CDCL"),
            " is a way to solve SAT formulas that remembers which decisions depend on which, "
            "so after a conflict it has a choice of where to go back.",
        ),
        tag("p.soft", "Each decision will open a level here."),
        button("New to this? Start with the lessons", to_lessons, data_live=True),
        id="welcome",
    )


@command
def to_lessons(visit: Visit) -> None:
    visit.destination = "learn"
