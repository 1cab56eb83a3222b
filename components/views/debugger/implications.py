"""The Implications tab."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.views.shared.widgets import badge, note
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.shapes import Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.markup import Child, tag


def diagram_of(debugger: DebuggerState, resolutions: int | None = None) -> Diagram:
    return implication_diagram(debugger.now, resolutions, debugger.selection("v"))


def drawing(diagram: Diagram) -> Markup:
    return tag("div.scrolls.drawing", to_svg(diagram, lambda key: {"data_key": key or None}))


def implications(debugger: DebuggerState) -> Child:
    if not debugger.now.assigned and debugger.now.conflict is None:
        return note(
            "Nothing is assigned. As literals are implied, arrows lead to each from its causes."
        )
    caption: Child = "Arrows lead to each implied literal from the causes in its reason clause."
    if debugger.now.candidates:
        caption = [
            "The literals marked ",
            badge("learnt"),
            "reach into the cut. Negated, they make the learnt clause.",
        ]
    return [drawing(diagram_of(debugger)), note(caption)]
