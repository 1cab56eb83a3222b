"""The level graph: a diagram turned into pyvis nodes and edges, for graph.js to draw."""

import json
from collections.abc import Sequence

from markupsafe import Markup
from pyvis.network import Network

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.debugger import candidates
from components.views.shared.widgets import badge, panel, switch
from pocdcl.debugger.moment.choice import Option
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.diagrams import levels
from pocdcl.diagrams.grid import Grid
from pocdcl.diagrams.shapes import Diagram
from pocdcl.markup import Child, tag

MARGIN = 34  # Room for arrows that bend around the outer columns.


def diagram_of(debugger: DebuggerState) -> Diagram:
    return levels.level_diagram(
        debugger.now,
        debugger.grid,
        reduced=debugger.preferences.reduced,
        also=levels_to_show(debugger.now, debugger.selected),
        spoilers=debugger.spoilers,
    )


def level_graph(debugger: DebuggerState, options: Sequence[Option]) -> Markup:
    diagram, partial = diagram_of(debugger), debugger.now.settings.partial
    hint = "Show only the edges that no other path implies"
    tools = switch("Reduced", debugger.preferences.reduced, set_reduced, hint) if partial else None
    drawing = graph(diagram, debugger.grid, debugger.id, debugger.now.position, options)
    return graph_panel(diagram.title, diagram, tools, drawing, legend(partial))


def graph_panel(title: Child, diagram: Diagram, tools: Child, *body: Child) -> Markup:
    fit = tag("button.quiet", "Fit", type="button", data_fit=True, title="Undo zoom and pan")
    left_out = tag("span.left-out", diagram.left_out, title=diagram.left_out)
    return panel(title, [left_out, tools, fit], body, style="levels")


def graph(
    diagram: Diagram, grid: Grid, run_id: str, position: str, options: Sequence[Option] = ()
) -> Markup:
    network = Network(directed=True, cdn_resources="remote")
    clicks = {f"L{o.candidate.level}": call(candidates.choose, o.candidate.level) for o in options}
    for node in diagram.nodes:
        look = {"extent": [node.width, node.height], "detail": node.detail, "role": node.role}
        hint = node.hint + ". Click to choose it." * (node.key in clicks)
        place = {"x": node.x, "y": node.y}
        network.add_node(
            node.key, node.label, "custom", **place, **look, hint=hint, do=clicks.get(node.key)
        )
    added = levels.added_arrows(diagram, options)
    for arrow in (*diagram.arrows, *added):
        line = {"stroke": arrow.stroke, "role": arrow.role, "bend": arrow.bend}
        network.add_edge(arrow.source, arrow.target, id=arrow.key, hint=arrow.hint, **line)
    edges = [{k: v for k, v in edge.items() if k != "arrows"} for edge in network.edges]
    new_edges = edges[len(diagram.arrows) :]
    side, top = levels.WIDTH / 2 + MARGIN, (1 - grid.rows) * levels.ROW - levels.HEIGHT
    in_view = {int(node.key[1:]) for node in diagram.nodes}
    data = {
        "run": run_id,
        "step": position,
        "nodes": network.nodes,
        "edges": edges[: len(diagram.arrows)],
        "frame": [-side, top, (grid.columns - 1) * levels.COLUMN + side, levels.ROW + 6],
        "previews": {
            f"L{option.candidate.level}": {
                "deletes": [f"L{level}" for level in option.deletes if level in in_view],
                "saves": [f"L{level}" for level in option.saves if level in in_view],
                "adds": [edge for edge in new_edges if edge["to"] == f"L{option.candidate.level}"],
            }
            for option in options
        },
    }
    return tag("div.graph", data_graph=json.dumps(data), role="img", aria_label=diagram.title)


def legend(partial: bool) -> Markup:
    roles = ("current", "conflict", "candidate", "deleted", "saved")
    lines = {"solid": "reason", "dashed": "true watch"} if partial else {"solid": "comes after"}
    return tag(
        "footer.legend",
        (badge(role, role) for role in roles),
        (tag(f"span.line.{stroke}", label) for stroke, label in lines.items()),
    )


@command
def set_reduced(debugger: DebuggerState, on: bool) -> None:
    debugger.preferences.reduced = on
