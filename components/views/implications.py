"""The Implications tab."""

from markupsafe import Markup

from components.state.desk import Desk
from components.views.widgets import badge, note
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.shapes import Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.markup import Child, tag


def diagram_of(desk: Desk, resolutions: int | None = None) -> Diagram:
    return implication_diagram(desk.now, resolutions, desk.selection("v"))


def drawing(diagram: Diagram) -> Markup:
    return tag("div.scrolls.drawing", to_svg(diagram, lambda key: {"data_key": key or None}))


def implications(desk: Desk) -> Child:
    if not desk.now.assigned and desk.now.conflict is None:
        return note(
            "Nothing is assigned. As literals are implied, arrows lead to each from its causes."
        )
    caption: Child = "Arrows lead to each implied literal from the causes in its reason clause."
    if desk.now.candidates:
        caption = [
            "The literals marked ",
            badge("learnt"),
            "reach into the cut. Negated, they make the learnt clause.",
        ]
    return [drawing(diagram_of(desk)), note(caption)]
