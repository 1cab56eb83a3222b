"""What going back to a level, or the lack of an edge, would do to the level graph. No box moves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.choice import MeasuredCandidate
from pocdcl.debugger.moment.going_back import (
    IllegalBacktrack,
    explain_candidate,
    explain_illegal,
    illegal_backtracks,
)
from pocdcl.debugger.moment.notation import edge_key, level_key, plain
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.moment.without_edge import MissingEdge
from pocdcl.diagrams.levels import LevelDiagram, appearance
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import Arrow

MAX_NEW_EDGES = 10


@dataclass(frozen=True)
class Preview:
    """The level graph as it would be after one backtrack."""

    is_legal: bool
    deletes: list[int]
    saves: list[int]  # The levels that it keeps, and that CDCL would delete.
    boxes: dict[str, tuple[str, str]]  # Each box's role and second line, by its key.
    arrows: list[Arrow]  # The new edges.
    caption: str


def previews_of(now: Snapshot, diagram: LevelDiagram) -> dict[int, Preview]:
    """Map each candidate, and every other level that has a box of its own, to its preview."""
    if not now.candidates:
        return {}
    drawn = [diagram.members[box.key][0] for box in diagram.nodes if not box.stacked]
    return {
        **{one.level: _illegal(now, diagram, one) for one in illegal_backtracks(now, drawn)},
        **{one.candidate.level: preview(now, diagram, one) for one in choice.options(now)},
    }


def preview(now: Snapshot, diagram: LevelDiagram, option: MeasuredCandidate) -> Preview:
    """Preview the choice of a candidate."""
    fates = dict.fromkeys(option.deletes, "deleted") | dict.fromkeys(option.saves, "saved")
    boxes = {node.key: node for node in diagram.nodes}
    arrows = []
    if target := boxes.get(level_key(option.candidate.level)):
        sources = [boxes[key] for key in map(level_key, option.adds) if key in boxes]
        sources.sort(key=lambda source: abs(source.centre - target.centre))
        arrows = [Arrow(box.key, target.key, role="candidate") for box in sources[:MAX_NEW_EDGES]]
        route(diagram.nodes, arrows, beside=diagram.arrows)
    caption = plain(explain_candidate(now, option))
    if len(arrows) < len(option.adds):
        caption += f" Edges drawn: {len(arrows)} of {len(option.adds):,}."
    return Preview(True, option.deletes, option.saves, _looks(diagram, fates), arrows, caption)


def _illegal(now: Snapshot, diagram: LevelDiagram, backtrack: IllegalBacktrack) -> Preview:
    fates = dict.fromkeys(backtrack.deletes, "deleted") | {backtrack.level: "illegal"}
    caption = plain(explain_illegal(now, backtrack))
    return Preview(False, backtrack.deletes, [], _looks(diagram, fates), [], caption)


def without_edge(diagram: LevelDiagram, missing: MissingEdge) -> LevelDiagram:
    """Return the diagram with an edge struck out, and with the backtrack that would do harm."""
    edge, fates = missing.edge, dict.fromkeys(missing.deletes, "deleted")
    if missing.target is not None:
        fates |= {missing.target: "candidate", edge.upper: "illegal"}
    looks, key = _looks(diagram, fates), edge_key(edge.lower, edge.upper)
    nodes = [
        replace(box, role=looks[box.key][0], detail=looks[box.key][1]) for box in diagram.nodes
    ]
    arrows = [replace(each, role="illegal") if each.key == key else each for each in diagram.arrows]
    return replace(diagram, nodes=nodes, arrows=arrows, marks={box.role for box in nodes})


def _looks(diagram: LevelDiagram, fates: Mapping[int, str]) -> dict[str, tuple[str, str]]:
    """Return each box's look. A box that the backtrack leaves alone looks as it did."""
    return {
        box.key: (box.role, box.detail)
        if fates.keys().isdisjoint(diagram.members[box.key])
        else appearance(diagram, box, fates)
        for box in diagram.nodes
    }
