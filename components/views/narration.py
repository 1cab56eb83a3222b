"""The sentence on the latest step."""

from markupsafe import Markup

from components.state.desk import Desk
from components.views.widgets import prose
from pocdcl.debugger import breakpoints
from pocdcl.debugger.narration import narrate
from pocdcl.engine.progress import STARTED
from pocdcl.markup import Child, tag


def narration(desk: Desk) -> Markup:
    now = desk.now
    if now.move == STARTED and not desk.in_lesson:
        press = ["Press ", tag("b", "Step"), " to watch the search, or ", tag("b", "Next choice")]
        return sentence("plain", press, " to pick an assertion level yourself.")
    hits = [breakpoints.describe(now.formula, point) for point in desk.run.breakpoints_hit]
    return sentence(
        "answer" if now.result != "UNKNOWN" else "current" if now.conflict is None else "conflict",
        tag("span.pill", f"Breakpoint: {hits[0]}") if hits else None,
        prose(narrate(now, desk.spoilers)),
    )


def sentence(role: str, *text: Child) -> Markup:
    return tag(f"div.narration.{role}", tag("p", text), role="status")
