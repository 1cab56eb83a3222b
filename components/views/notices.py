"""What floats over any page: a message, and the progress of a long job."""

from components.state.visit import Visit
from components.surface.commands import command
from components.views import controls
from components.views.widgets import button
from pocdcl.engine.compiler import COMPILER
from pocdcl.markup import Child, tag


def notices(visit: Visit) -> Child:
    if visit.worker.busy:
        slow = " The engine is still compiling, and will speed up." * (COMPILER.search is None)
        stop = button("Stop", controls.stop, shortcut="Escape", data_stops=True)
        return tag(
            "div.toast.progress",
            tag("p", f"Working: {visit.worker.status}.{slow}"),
            stop,
            id="progress",
        )
    if not visit.notice:
        return None
    return tag(
        "div.toast" + (".error" if visit.notice_is_error else ".passing"),
        tag("p", visit.notice),
        button("✕", dismiss, style="quiet", aria_label="Dismiss"),
        role="alert",
        id=f"notice-{hash(visit.notice)}",
    )


@command
def dismiss(visit: Visit) -> None:
    visit.tell("")
