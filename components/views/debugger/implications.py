"""The implication graph: a view under PO-CDCL, and the large panel under CDCL and DPLL."""

from collections.abc import Iterator
from dataclasses import replace

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.views.shared.trail import MAX_OPENED
from components.views.shared.widgets import badge, more, note, panel
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.notation import Key, More, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.implications import COLUMNS, implication_diagram
from pocdcl.diagrams.shapes import Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.markup import Child, tag

LARGE_PANEL_COLUMNS = 10


def diagram_of(debugger: DebuggerState, resolutions: int | None = None) -> Diagram:
    """Return the graph, with the cut after so many resolutions, or else with that of γ.

    A selection changes it only if it leaves literals out, since the selected ones must then show.
    """
    now = debugger.now
    columns = LARGE_PANEL_COLUMNS if debugger.features_implications else COLUMNS
    diagram = implication_diagram(now, resolutions, "", columns)
    if diagram.left_out and debugger.selected:
        return implication_diagram(now, resolutions, debugger.selected, columns)
    return diagram


def drawing(now: Snapshot, diagram: Diagram, caption: Child = None) -> Child:
    picture = to_svg(
        replace(diagram, left_out=""), lambda key: {"data_key": key or None}, in_page=True
    )
    left_out = [" ", diagram.left_out, " ", _left_out(now, diagram)] if diagram.left_out else None
    return [tag("div.scrolls.fills.drawing", picture), note(caption, left_out)]


def _left_out(now: Snapshot, diagram: Diagram) -> Markup:
    drawn = {Key.parse(node.key).number("v") for node in diagram.nodes} - {0}

    def names() -> Iterator[str]:
        trail = (literal for level in now.levels.values() for literal in level.literals)
        return (literal_ref(now.formula, x).text for x in trail if abs(x) not in drawn)

    return more(More("List them", now.assigned - len(drawn), names, ", "), MAX_OPENED)


def implication_panel(debugger: DebuggerState) -> Markup:
    """Draw the implication graph as the large panel.

    Beside Analysis, its cut follows the resolutions.
    """
    if debugger.now.candidates and debugger.preferences.tab == "analysis":
        body = drawing(debugger.now, diagram_of(debugger, debugger.moment.resolutions))
    else:
        body = implications(debugger)
    sheet = tag("div.sheet", body, data_view="implications", data_step=debugger.now.position)
    return panel("Implication graph", None, sheet, style="large")


def implications(debugger: DebuggerState) -> Child:
    if not debugger.now.assigned and debugger.now.conflict is None:
        return note(
            "Nothing is assigned. As literals are implied, arrows lead to each from its causes."
        )
    diagram = diagram_of(debugger)
    caption: Child = "Arrows lead from causes to what they imply."
    if any(node.role == "learnt" for node in diagram.nodes):
        caption = [
            "Literals marked ",
            badge("learnt"),
            "reach into the cut. Negated, they form the learnt clause.",
        ]
        if resolution.minimized(debugger.now):
            caption = [caption, " Minimising dropped those marked ✕."]
    return drawing(debugger.now, diagram, caption)
