"""The level graph in the page. The scripts in frontend/src/graph/ frame it and move it."""

from collections import defaultdict
from collections.abc import Container, Mapping
from dataclasses import replace

from markupsafe import Markup

from components.surface.commands import Command, call
from components.views.shared.trail import levels_in_view
from components.views.shared.widgets import panel
from pocdcl.debugger.moment.notation import level_key, level_name
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams import svg
from pocdcl.diagrams.level_boxes import ELLIPSIS
from pocdcl.diagrams.levels import LevelDiagram
from pocdcl.diagrams.palette import FLIPPED, ROLES, role_names
from pocdcl.diagrams.previews import Preview, previews_of
from pocdcl.diagrams.shapes import Arrow, Box
from pocdcl.markup import Child, tag

# A command and its first arguments. A level is added as the last one.
LevelCommand = tuple[Command, *tuple[int | str, ...]]

INVITATION = "Why not another level? Point at any level, or tap it, to try going back to it."
PREVIEW_ROLE_NAMES = {
    "deleted": "deleted",
    "saved": "kept, unlike in CDCL",
    "illegal": "not allowed",
}
# What a box's colour and badge say. The hint of a level of γ says so already.
ROLE_SENTENCES = {
    "current": "It is the current level.",
    "conflict": "It has the conflict.",
    "candidate": "It is a candidate.",
    "deleted": "The backtrack deletes it.",
    "saved": "The backtrack keeps it, unlike CDCL's.",
    "illegal": "Without the edge, the backtrack would keep it.",
}


def panel_of(title: Child, tools: Child, *body: Child) -> Markup:
    fit = tag("button.quiet.fit", "Fit", type="button", title="Undo zoom and pan")
    return panel(title, [fit, tools], body, style="levels")


def picture(
    now: Snapshot,
    diagram: LevelDiagram,
    run_id: str,
    choose: LevelCommand | None = None,
    open_group: LevelCommand | None = None,
    scope: str = "",
    caption: str = "",
) -> Child:
    """Draw the graph, with its legend and a line for sentences under it.

    With `choose`, every level can be previewed at a conflict, and a candidate can be clicked.
    `scope` ends the keys of its levels and edges, where two runs share a page. The `caption`
    stands under the graph while there is nothing to preview, and nothing is pointed at.
    """
    previews = previews_of(now, diagram) if choose else {}
    controls: dict[str, dict[str, str]] = {}
    if choose and previews:
        caption = INVITATION
        controls = _preview_controls(now, previews, choose)
    if open_group:
        for key in (box.key for box in diagram.nodes if box.stacked):
            controls[key] = {"data_do": call(*open_group, diagram.members[key][0])}

    # By id, not by place on the trail: boxes then keep their order, and the focus, at each step.
    boxes = sorted(diagram.nodes, key=lambda box: diagram.members[box.key][0])
    layers = tag(
        "g.camera",
        tag("g.arrows", (_arrow(arrow, scope) for arrow in diagram.arrows), aria_hidden="true"),
        tag("g.boxes", (_box(now, box, scope, controls.get(box.key, {})) for box in boxes)),
    )
    graph = tag(
        "div.graph",
        tag("svg.diagram", layers, role="group", aria_label=diagram.title),
        tag("template", tag("svg", _previewed_shapes(diagram, previews))) if previews else None,
        id=f"graph{scope}",
        data_run=run_id,
        data_step=now.position,
        data_bounds=" ".join(f"{side:g}" for side in diagram.bounds),
    )
    under = tag(
        "footer.under-graph",
        _legend(now, diagram),
        _preview_legend(previews) if previews else None,
        tag("p.caption", tag("span.sentence", caption), tag("small", diagram.left_out)),
        tag("p.tip", id=f"tip{scope}"),  # The script writes here about what is pointed at.
        id=f"under-graph{scope}",
    )
    return [graph, under]


def _preview_controls(
    now: Snapshot, previews: Mapping[int, Preview], choose: LevelCommand
) -> dict[str, dict[str, str]]:
    """Return the attributes by which each box is previewed and, if it is a candidate, chosen."""
    in_view = {*levels_in_view(now), *previews}
    controls = {}
    for level, found in previews.items():
        key = level_key(level)
        controls[key] = {"data_preview": key, "aria_description": found.caption}
        if found.is_legal and not now.recording:
            controls[key]["data_do"] = call(*choose, level)
        else:  # The trail knows only what the candidates delete.
            deleted = (level_key(each) for each in found.deletes if each in in_view)
            controls[key]["data_deletes"] = " ".join(deleted)
    return controls


def _box(now: Snapshot, box: Box, scope: str, control: Mapping[str, str]) -> Markup:
    sentences = ROLE_SENTENCES
    if not now.settings.partial:
        sentences = {**sentences, "candidate": "The backjump goes to it."}
    role = f" {sentences[box.role]}" if box.role in sentences and not box.stacked else ""
    attributes = {
        "data_id": box.key,
        "data_key": None if box.stacked else box.key + scope,
        "aria_expanded": "false" if box.stacked else None,
    }
    return svg.node(box, True, {**attributes, **control}, tag("title", box.hint + role))


def _arrow(arrow: Arrow, scope: str) -> Markup:
    key = arrow.key + scope if arrow.key else None
    ends = {"data_from": arrow.source, "data_to": arrow.target}
    return svg.arrow(arrow, True, {**ends, "data_key": key, "data_hint": arrow.hint})


def _previewed_shapes(diagram: LevelDiagram, previews: Mapping[int, Preview]) -> list[Markup]:
    """Draw the new arrows, and each other look of a box once. `data-for` names their previews."""
    shapes = [
        svg.arrow(
            replace(arrow, strong=True),
            True,
            {"data_from": arrow.source, "data_to": arrow.target, "data_for": level_key(level)},
        )
        for level, found in previews.items()
        for arrow in found.arrows
    ]
    for box in diagram.nodes:
        looks: dict[tuple[str, str], list[str]] = defaultdict(list)
        for level, found in previews.items():
            looks[found.boxes[box.key]].append(level_key(level))
        looks.pop((box.role, box.detail), None)
        for (role, detail), keys in looks.items():
            attributes = {"data_id": box.key, "data_for": " ".join(keys)}
            shapes.append(svg.node(replace(box, role=role, detail=detail), True, attributes))
    return shapes


def _legend(now: Snapshot, diagram: LevelDiagram) -> Markup:
    """Explain the signs that are in the picture now, with its own literals as the examples."""
    words = [word for box in diagram.nodes for word in box.words if word.text != ELLIPSIS]
    negated = next((word for word in words if word.in_learnt), None)
    decisions = (word for word in words if word.is_decision)
    decision = min(decisions, key=lambda word: word.in_learnt, default=None)
    return tag(
        "p.legend",
        _badges(role_names(now.settings.partial), diagram.marks),
        tag("span", tag("span.negated", negated.text), " is negated in γ") if negated else None,
        tag("span", tag("b", decision.text), " is a decision") if decision else None,
        tag("span", f"{FLIPPED} flipped") if "flipped" in diagram.marks else None,
        (tag(f"span.line.{stroke}", label) for stroke, label in _strokes(now, diagram).items()),
    )


def _preview_legend(previews: Mapping[int, Preview]) -> Markup:
    """Explain the signs that previews add. While one is shown, this replaces the other legend."""
    roles = {"deleted" if found.is_legal else "illegal" for found in previews.values()}
    roles |= {"saved" for found in previews.values() if found.saves}
    has_arrows = any(found.arrows for found in previews.values())
    return tag(
        "p.legend.of-preview",
        _badges(PREVIEW_ROLE_NAMES, roles),
        tag("span.line.candidate", "new edge") if has_arrows else None,
    )


def _badges(names: Mapping[str, str], roles: Container[str]) -> list[Markup]:
    """Write the badge and the name of each of the `roles`."""
    return [
        tag("span", tag(f"i.{role}", ROLES[role].badge), f" {name}")
        for role, name in names.items()
        if role in roles
    ]


def _strokes(now: Snapshot, diagram: LevelDiagram) -> dict[str, str]:
    """Name each kind of arrow that is drawn. One edge is put into words, as an example."""
    examples = {arrow.stroke: arrow for arrow in reversed(diagram.arrows)}

    def in_words(arrow: Arrow) -> str:
        [lower], [upper] = diagram.members[arrow.source], diagram.members[arrow.target]
        return f"{level_name(now, upper)} depends on {level_name(now, lower)}"

    labels = {}
    if now.settings.partial and (solid := examples.get("solid")):
        labels["solid"] = in_words(solid)
    if dashed := examples.get("dashed"):
        labels["dashed"] = "true watch" if labels else f"{in_words(dashed)} by a true watch"
    if "dotted" in examples:
        labels["dotted"] = "a path"
    return labels
