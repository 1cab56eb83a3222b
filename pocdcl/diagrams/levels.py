"""The level graph: Δ with dependants above. At a conflict it shows why the candidates are such."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import networkx as nx

from pocdcl.debugger.moment.narration import explain_edge
from pocdcl.debugger.moment.notation import (
    edge_ref,
    level_key,
    level_list,
    level_name,
    plain,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams import folding
from pocdcl.diagrams.folding import Group
from pocdcl.diagrams.level_boxes import ONE_LINE, TWO_LINES, BoxSize, level_box
from pocdcl.diagrams.palette import fate_counts
from pocdcl.diagrams.placement import (
    COLUMNS,
    SMALLEST_ORDER,
    Cell,
    Placement,
    around_candidates,
    extent,
)
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import Arrow, Box, Diagram
from pocdcl.wording import counted

GAP = 18  # Between two columns of boxes.
ROW_PITCH = {TWO_LINES: 63, ONE_LINE: 36}  # From the middle of a box to that of the one above it.
ROOT_Y = 45.5  # Level 0 is at one height in every diagram, so that two can stand side by side.
ROOT_GAP = 13  # Between level 0 and the lowest row.
MARGIN = 16  # Room for arrows that go around the outer boxes.
# With more edges than this, those that others imply are left out.
FEW_EDGES, MAX_EDGES_ON_REQUEST = 10, 120
MAX_IN_COLUMN = 16  # A longer chain, which only Show all draws, winds its way up.


@dataclass
class LevelDiagram(Diagram):
    members: dict[str, list[int]] = field(default_factory=dict)  # The levels in each box.
    bounds: tuple[float, float, float, float] = (0, 0, 0, 0)  # Left, top, right, bottom.
    marks: set[str] = field(default_factory=set)  # For a legend: the roles shown, and "flipped".

    @property
    def is_folded(self) -> bool:
        return any(node.stacked for node in self.nodes)


def level_diagram(
    snapshot: Snapshot,
    placement: Placement,
    *,
    whole: bool = False,
    also: Sequence[int] = (),
    opened: int = 0,
    spoilers: bool = True,
    with_learnt: bool = True,
) -> LevelDiagram:
    """Draw the levels of a moment. Those that a backtrack has just deleted are still drawn.

    `whole` asks for every level and edge, `also` are levels to show with their edges, and
    `opened` is a level whose group is open. `with_learnt` marks the literals that γ negates.
    """
    shape = snapshot.previous or snapshot
    also = [level for level in also if level in shape.levels]
    is_folded = _is_folded(shape, whole, spoilers)
    if is_folded:
        levels, groups = folding.folded(shape, [snapshot.current_level, *also], opened)
    else:
        levels, groups = folding.readable_levels(shape, [snapshot.current_level, *also], whole), []
    order = folding.order_among(shape, levels)
    notes = []
    if is_folded:
        order.remove_edges_from(list(order.in_edges(shape.current_level)))
        notes.append(f"edges into the conflict's {level_name(shape, shape.current_level)}")
        if groups:
            notes.append("most edges of folded levels")
    elif hidden := len(shape.levels) - 1 - len(levels):
        notes.append(f"{hidden:,} of {len(shape.levels) - 1:,} levels")

    pairs, implied = _pairs_to_draw(snapshot, order, whole, also)
    if implied:
        notes.append(counted(implied, "implied edge"))
    diagram = LevelDiagram("Levels (Δ)" if shape.settings.partial else "Levels (a total order)")
    diagram.left_out = f"Left out: {'; '.join(notes)}." if notes else ""
    diagram.arrows = [*_arrows(shape, pairs), *_group_arrows(shape, groups)]
    size = TWO_LINES if shape.settings.partial else ONE_LINE
    diagram.nodes = [level_box(shape, level, with_learnt, size) for level in order]
    for level, node in zip(order, diagram.nodes, strict=True):
        node.hint += f" {_dependencies(shape, level)}"
    diagram.nodes += [_group_box(shape, group, size) for group in groups]
    diagram.members = {level_key(level): [level] for level in (0, *order)}
    diagram.members |= {group.key: group.levels for group in groups}

    if is_folded:
        cells = _folded_cells(shape, diagram)
        columns, rows = extent(cells.values(), SMALLEST_ORDER if size is TWO_LINES else (1, 1))
    else:
        placement = _placed(shape, order, placement, whole)
        cells = {level_key(level): cell for level, cell in placement.cells.items()}
        columns, rows = placement.columns, placement.rows
    floor = BoxSize(columns * (size.width + GAP) - GAP, ONE_LINE.height)
    diagram.nodes.insert(0, level_box(shape, 0, with_learnt, floor))
    _place(diagram, cells, size, columns, rows)
    route(diagram.nodes, diagram.arrows)

    roles = snapshot.roles(spoilers)
    for node in diagram.nodes:
        node.role, node.detail = appearance(diagram, node, roles)
    deleted = {node.key for node in diagram.nodes if node.role == "deleted"}
    for arrow in diagram.arrows:
        if arrow.target in deleted:
            arrow.role = "deleted"
    diagram.marks = {node.role for node in diagram.nodes}
    if any(roles.get(level) == "saved" for group in groups for level in group.levels):
        diagram.marks.add("saved")
    if not shape.flipped_levels.isdisjoint(levels):
        diagram.marks.add("flipped")
    return diagram


def placement_at(
    snapshot: Snapshot,
    before: Placement,
    *,
    whole: bool = False,
    also: Sequence[int] = (),
    spoilers: bool = True,
) -> Placement:
    """Return where `level_diagram` puts the boxes. Given to the next diagram, it keeps them put."""
    shape = snapshot.previous or snapshot
    if _is_folded(shape, whole, spoilers):
        return before
    wanted = [snapshot.current_level, *(level for level in also if level in shape.levels)]
    order = folding.order_among(shape, folding.readable_levels(shape, wanted, whole))
    return _placed(shape, order, before, whole)


def _is_folded(snapshot: Snapshot, whole: bool, spoilers: bool) -> bool:
    return spoilers and not whole and folding.needs_folding(snapshot)


def appearance(diagram: LevelDiagram, box: Box, roles: Mapping[int, str]) -> tuple[str, str]:
    """Return a box's role and second line. A group whose levels fare differently counts them."""
    found = [roles.get(level, "plain") for level in diagram.members[box.key]]
    if len(set(found)) == 1:
        return found[0], box.detail
    marks = fate_counts(found)
    if "saved" in found and "deleted" not in found:
        return "plain", f"all kept {marks[0]}"
    if len(marks) == 1:
        return "plain", f"{marks[0]} of them"
    return "plain", " ".join(marks) or box.detail


def _pairs_to_draw(
    snapshot: Snapshot, order: "nx.DiGraph[int]", whole: bool, also: Sequence[int]
) -> tuple[set[tuple[int, int]], int]:
    """Return the pairs of levels that get an arrow, and how many implied edges are left out."""
    parents = (snapshot.previous or snapshot).parents
    direct = {(lower, upper) for lower, upper in order.edges if lower in parents[upper]}
    pairs = folding.covers(order)
    if len(direct) <= (MAX_EDGES_ON_REQUEST if whole else FEW_EDGES):
        return pairs | direct, 0
    added = {(e["lower"], e["upper"]) for e in snapshot.events if e["event"] == "depend"}
    pairs |= {pair for pair in direct if pair in added or not set(pair).isdisjoint(also)}
    return pairs, len(direct - pairs)


def _placed(
    snapshot: Snapshot, order: "nx.DiGraph[int]", before: Placement, whole: bool
) -> Placement:
    width = max(COLUMNS, round(len(order) ** 0.5) + 1) if whole else COLUMNS
    if snapshot.settings.partial:
        return before.layered({level: list(order.predecessors(level)) for level in order}, width)
    return before.chained(list(order), 1 if len(order) <= MAX_IN_COLUMN else width // 2)


def _folded_cells(snapshot: Snapshot, diagram: LevelDiagram) -> dict[str, Cell]:
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from([level_key(snapshot.current_level), *(node.key for node in diagram.nodes)])
    graph.add_edges_from((arrow.source, arrow.target) for arrow in diagram.arrows)
    candidates = [level_key(candidate.level) for candidate in snapshot.candidates]
    return around_candidates(graph, [key for key in candidates if key in graph])


def _place(
    diagram: LevelDiagram, cells: Mapping[str, Cell], size: BoxSize, columns: int, rows: int
) -> None:
    """Put each box in its cell, and level 0 under all of them."""
    root, *others = diagram.nodes
    column, row = size.width + GAP, ROW_PITCH[size]
    lowest = ROOT_Y - (size.height + root.height) / 2 - ROOT_GAP
    for node in others:
        node.x, node.y = cells[node.key].column * column, lowest - cells[node.key].row * row
    floor = (columns - 1) * column
    root.x, root.y = floor / 2, ROOT_Y
    side, top = size.width / 2 + MARGIN, lowest + (1 - rows) * row - size.height / 2 - MARGIN
    diagram.bounds = (-side, top, floor + side, root.y + root.height / 2 + 4)


def _dependencies(snapshot: Snapshot, level: int) -> str:
    """Say which levels lie directly below a level, also where their arrows are left out."""
    lower = plain(level_list(snapshot, sorted(snapshot.parents[level])))
    if snapshot.settings.partial:
        return f"It depends on {lower or 'no other level'}."
    return f"It comes after {lower or level_name(snapshot, 0)}."


def _group_box(snapshot: Snapshot, group: Group, size: BoxSize) -> Box:
    label = counted(len(group.levels), "level")
    hint = f"{plain(level_list(snapshot, group.levels))}. {group.hint}."
    return Box(group.key, 0, 0, *size, label, group.detail, hint=hint, stacked=True)


def _group_arrows(snapshot: Snapshot, groups: Sequence[Group]) -> list[Arrow]:
    arrows = []
    for group in groups:
        for level in filter(None, group.above):
            hint = f"Each of these levels depends on {level_name(snapshot, level)}."
            arrows.append(Arrow(level_key(level), group.key, stroke="dotted", hint=hint))
        for level in group.below:
            hint = f"{level_name(snapshot, level)} depends on each of these levels."
            arrows.append(Arrow(group.key, level_key(level), stroke="dotted", hint=hint))
    return arrows


def _arrows(snapshot: Snapshot, pairs: set[tuple[int, int]]) -> list[Arrow]:
    stored = {
        (edge.lower, upper): edge
        for upper in {upper for _, upper in pairs}
        for edge in snapshot.edges_into(upper)
    }
    arrows = []
    for lower, upper in sorted(pairs):
        name = edge_ref(snapshot, lower, upper)
        arrow = Arrow(level_key(lower), level_key(upper), name.key)
        if edge := stored.get((lower, upper)):
            arrow.stroke = "solid" if edge.cause == "reason" else "dashed"
            arrow.hint = plain(explain_edge(snapshot, edge))
        elif lower in snapshot.parents[upper]:
            arrow.hint = f"{name.text}: a total order puts each level above the one before."
        else:
            arrow.stroke, arrow.hint = "dotted", f"{name.text}, by way of other levels."
        arrows.append(arrow)
    return arrows
