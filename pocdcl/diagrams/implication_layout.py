"""Lays out an implication graph: one level in a band, the others around it, and the cut."""

from dataclasses import replace
from itertools import groupby, pairwise
from statistics import fmean

import networkx as nx

from pocdcl.debugger.moment.notation import Ref, level_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import LABEL_HEIGHT, Arrow, Box, Diagram, text_width

HEIGHT, NARROWEST, GAP, LANE = 34, 44, 21, 42
PADDING, HEADING = 5, 17  # Of the area of a level, around its literals and above them.
FAR = 10_000  # Wider than any row.
ROW = 7  # More literals than this go in two rows, above the band and below it.


def _line_up(boxes: list[Box], left: float) -> float:
    """Return where the next box could begin."""
    for box in boxes:
        box.x = left + box.width / 2
        left += box.width + GAP
    return left


def _area(level: Ref, boxes: list[Box], above: float = HEADING, below: float = PADDING) -> Box:
    left = min((box.x - box.width / 2 for box in boxes), default=0) - PADDING
    right = max((box.x + box.width / 2 for box in boxes), default=NARROWEST) + PADDING
    top = min((box.y for box in boxes), default=0) - HEIGHT / 2 - above
    bottom = max((box.y for box in boxes), default=0) + HEIGHT / 2 + below
    key, name = level
    return Box(key, (left + right) / 2, (top + bottom) / 2, right - left, bottom - top, name)


def place_band(
    nodes: dict[int, Box], causes: dict[int, list[int]], band: list[int], level: Ref
) -> Box:
    """One column for each literal, in trail order: so each resolution moves the cut by one."""
    _line_up([nodes[literal] for literal in band], 0)
    for before, literal in pairwise(band):
        in_chain = [cause for cause in causes[literal] if cause in band] == [before]
        nodes[literal].y = nodes[before].y if in_chain else LANE - nodes[before].y
    area = _area(level, [nodes[literal] for literal in band], HEADING + 4, PADDING + 4)
    area.width += 8
    return area


def place_around(
    snapshot: Snapshot,
    nodes: dict[int, Box],
    causes: dict[int, list[int]],
    around: list[int],
    band: Box,
) -> list[Box]:
    """Each level goes in a row above the band or below it, near the literals that it implies."""
    blocks = {level: list(block) for level, block in groupby(around, snapshot.level_of)}

    def pull(level: int) -> float:
        implied = [x for x in causes if x not in around and set(causes[x]) & set(blocks[level])]
        return fmean([nodes[literal].x for literal in implied] or [0])

    # Levels that imply literals of each other share a row, so that no arrow need cross the band.
    linked: nx.Graph[int] = nx.Graph()
    linked.add_nodes_from(blocks)
    linked.add_edges_from(
        (snapshot.level_of(literal), snapshot.level_of(cause))
        for literal in around
        for cause in causes[literal]
        if cause in around
    )
    families = [sorted(f, key=snapshot.depth.__getitem__) for f in nx.connected_components(linked)]

    def size(levels: list[int]) -> int:
        return sum(len(blocks[level]) for level in levels)

    if any(size(family) > max(ROW + 1, 0.6 * len(around)) for family in families):
        families = [[level] for level in blocks]
    rows: tuple[list[int], list[int]] = [], []
    for family in families:
        is_above = len(around) <= ROW or 2 * size(rows[0]) + size(family) <= len(around)
        rows[0 if is_above else 1].extend(family)
    reach = band.height / 2 + HEIGHT / 2 + 10
    areas = []
    for row, y in zip(rows, (band.y - reach - PADDING, band.y + reach + HEADING), strict=True):
        # Levels that imply literals of each other keep the trail's order.
        if not any(causes[literal] for level in row for literal in blocks[level]):
            row.sort(key=pull)
        boxes = [nodes[literal] for level in row for literal in blocks[level]]
        width = sum(box.width + GAP for box in boxes) - GAP
        _line_up(boxes, band.x - width / 2)
        for box in boxes:
            box.y = y
        areas += [
            _area(level_ref(snapshot, level), [nodes[x] for x in blocks[level]]) for level in row
        ]
    return areas


def cut_of(band: Box, conflict_side: list[Box]) -> Box:
    left = min(node.x - node.width / 2 for node in conflict_side) - GAP / 2
    right = band.x + band.width / 2 - 4
    return Box("", (left + right) / 2, band.y, right - left, band.height - 8, "cut", role="learnt")


def cut_around(node: Box) -> Box:
    """A piece of the conflict side that lies outside the band."""
    return Box("", node.x, node.y, node.width + 7, node.height + 7, "", role="learnt")


def route_arrows(diagram: Diagram, band: Box, cut: Box | None) -> None:
    """Arrows miss the groups' names too, and go around an area in which they have no end."""
    names = []
    for index, group in enumerate(diagram.groups):
        width = text_width(group.label, 8)
        left, top = group.x - group.width / 2 + 7, group.y - group.height / 2 + 2
        names.append(Box(f"name {index}", left + width / 2, top + LABEL_HEIGHT / 2, width, 1, ""))

    def lead(arrows: list[Arrow], boxes: list[Box]) -> None:
        route([*boxes, *names], arrows, beside=[a for a in diagram.arrows if a.points])

    # An arrow within a row keeps away from the band, to leave room for those that enter it.
    rows = {node.key: node.y for node in diagram.nodes if not band.contains(node)}
    lead(
        [a for a in diagram.arrows if a.source in rows and rows[a.source] == rows.get(a.target)],
        [
            *(node for node in diagram.nodes if node.key in rows),
            replace(band, key="area", width=FAR, height=band.height + 2 * HEADING),
        ],
    )
    for area in filter(None, (band, cut)):
        inside = {node.key for node in diagram.nodes if area.contains(node)}
        passing = [
            a for a in diagram.arrows if not a.points and inside.isdisjoint((a.source, a.target))
        ]
        # The rows are too close to the band for an arrow to keep its full distance from both.
        height = area.height - 12 if area is band else area.height
        obstacle = replace(area, key="area", width=area.width - 10, height=height)
        lead(passing, [*(n for n in diagram.nodes if n.key not in inside), obstacle])
    lead([arrow for arrow in diagram.arrows if not arrow.points], diagram.nodes)
