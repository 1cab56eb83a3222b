"""What floats over any page: a message, and the progress of a long job."""

from components.state.visit import Visit
from components.surface.commands import command
from components.views.debugger import controls
from components.views.shared.widgets import button
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.own_heuristics import LOADED_FILES
from pocdcl.markup import Child, tag
from pocdcl.wording import listed

PATIENT_SLICES = 12


def notices(visit: Visit) -> Child:
    if visit.queue.busy:
        stop = button("Stop", controls.stop, shortcut="Escape", data_stops=True)
        return tag(
            "div.toast.progress",
            tag("p", f"Working: {visit.queue.status}. {_why_slow(visit)}"),
            stop,
            id="progress",
        )
    if not visit.notice:
        return _changed_files(visit)
    return tag(
        "div.toast" + (".error" if visit.notice_is_error else ".passing"),
        tag("p", visit.notice),
        button("✕", dismiss, style="quiet", aria_label="Dismiss"),
        role="alert",
        id=f"notice-{hash(visit.notice)}",
    )


def _changed_files(visit: Visit) -> Child:
    """Draw a lasting notice if a heuristic's Python file has been edited since it was loaded."""
    names = sorted(_changed_names() - visit.dismissed_files)
    if not names:
        return None
    text = (
        f"{listed(names)} {'has' if len(names) == 1 else 'have'} changed since the app started, "
        "and the app still runs the old code. To load the new code, stop the app with Ctrl-C and "
        "run the same command again."
    )
    close = button("✕", dismiss_files, style="quiet", aria_label="Dismiss")
    return tag("div.toast", tag("p", text), close, role="status", id="changed", data_live=True)


def _changed_names() -> set[str]:
    return {file.path.name for file in list(LOADED_FILES.values()) if file.has_changed}


def _why_slow(visit: Visit) -> str:
    if COMPILER.search is None:
        return "The engine is still compiling, and will speed up."
    run = visit.debugger.run
    if run.is_running and visit.queue.slices > PATIENT_SLICES and run.settings.preset == "textbook":
        return "The glucose preset may need far fewer conflicts."
    return ""


@command
def dismiss(visit: Visit) -> None:
    visit.tell("")


@command
def dismiss_files(visit: Visit) -> None:
    visit.dismissed_files |= _changed_names()
