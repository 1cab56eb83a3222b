"""The level graph: Δ with dependants above, summarised around the conflict if it is large."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import islice

import networkx as nx

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.narration import explain_edge
from pocdcl.debugger.moment.notation import edge_ref, level_ref, literal_ref, plain
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.grid import Grid
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import DETAIL_SIZE, Arrow, Box, Diagram, shortened, text_width
from pocdcl.formula.messages import counted

WIDTH, HEIGHT, COLUMN, ROW = 70, 38, 94, 62
MOST_LEVELS, MOST_LAYERS, MOST_IN_CHAIN, MOST_ARROWS = 30, 8, 20, 45


def level_diagram(
    snapshot: Snapshot,
    grid: Grid,
    *,
    reduced: bool = False,
    also: Sequence[int] = (),
    spoilers: bool = True,
) -> Diagram:
    """After a backtrack, the levels that it deleted are still drawn, as ghosts."""
    shape = snapshot.previous or snapshot
    order = _shown_order(shape, [snapshot.current_level, *also])
    covers = nx.transitive_reduction(order)
    levels = sorted(order, key=shape.depth.__getitem__)
    if shape.settings.partial:
        cells = grid.layered({level: list(order.predecessors(level)) for level in levels})
    else:
        cells = grid.chained(levels)

    roles = snapshot.roles(spoilers)
    floor = (grid.columns - 1) * COLUMN
    diagram = Diagram("Levels (Δ)" if shape.settings.partial else "Levels (total order)")
    diagram.nodes = [Box("L0", floor / 2, ROW - 12, floor + WIDTH, 22, "L0")] + [
        Box(level_ref(level).key, cell.column * COLUMN, -cell.row * ROW, WIDTH, HEIGHT, f"L{level}")
        for level, cell in cells.items()
    ]
    for level, node in zip([0, *cells], diagram.nodes, strict=True):
        node.role = roles.get(level, "plain")
        _describe(node, shape, level)

    direct = [
        (lower, upper) for upper in levels for lower in shape.parents[upper] if lower in cells
    ]
    crowded = not reduced and len(direct) > MOST_ARROWS
    pairs = set(covers.edges) | set(() if reduced or crowded else direct)
    diagram.arrows = _arrows(shape, pairs, roles)
    route(diagram)

    notes = []
    if hidden := len(shape.levels) - 1 - len(levels):
        notes.append(f"{hidden:,} of {len(shape.levels) - 1:,} levels")
    if crowded and (implied := len(set(direct) - pairs)):
        notes.append(f"{counted(implied, 'edge')} implied by others")
    diagram.left_out = f"Left out: {' and '.join(notes)}." if notes else ""
    return diagram


def added_arrows(diagram: Diagram, options: Sequence[choice.Option]) -> list[Arrow]:
    """The edges that each option would add between the diagram's levels."""
    keys = {node.key for node in diagram.nodes}
    arrows = [
        Arrow(source, target, f"new {source} {target}", role="candidate", bend=0.2)
        for option in options
        if (target := level_ref(option.candidate.level).key) in keys
        for lower in option.adds
        if (source := level_ref(lower).key) in keys
    ]
    if len(arrows) <= 2 * MOST_ARROWS:
        route(Diagram("", diagram.nodes, arrows))
    return arrows


def _shown_order(snapshot: Snapshot, first: list[int]) -> "nx.DiGraph[int]":
    """The order among as many levels as can be read, taking the most telling first."""
    current = snapshot.current_level
    ranked = dict.fromkeys(
        [
            current,
            *(level for level in first if level in snapshot.levels),
            *snapshot.picks.values(),
            *(candidate.level for candidate in reversed(snapshot.candidates)),
            *reversed(choice.levels_of_learnt(snapshot) if snapshot.candidates else []),
            *islice(reversed(snapshot.levels), MOST_LEVELS),
        ]
    )
    levels = [level for level in ranked if level][:MOST_LEVELS]
    below = snapshot.below(levels)
    order: nx.DiGraph[int] = nx.DiGraph()
    order.add_nodes_from(levels)
    order.add_edges_from(
        (lower, upper)
        for upper in levels
        for bit, lower in enumerate(levels)
        if below[upper] >> bit & 1
    )

    def layers(size: int) -> int:
        height: dict[int, int] = {}
        for level in sorted(levels[:size], key=snapshot.depth.__getitem__):
            height[level] = 1 + max((height.get(low, 0) for low in order.pred[level]), default=0)
        return max(height.values())

    if snapshot.settings.partial:
        fitting = bisect_right(range(1, len(levels) + 1), MOST_LAYERS, key=layers)
    else:
        fitting = MOST_IN_CHAIN
    order.remove_nodes_from(levels[fitting:])
    return order


def _describe(node: Box, snapshot: Snapshot, level: int) -> None:
    literals = snapshot.levels[level].literals
    names = [literal_ref(snapshot.formula, literal).text for literal in literals[:12]]
    listing = ", ".join(names) + (f" and {len(literals) - 12:,} more" * (len(literals) > 12))
    node.hint = f"{node.label}: {listing or 'no literals'}"
    if level == 0:
        node.detail = "below every level" + f" · {counted(len(literals), 'literal')}" * bool(names)
    elif not snapshot.settings.partial:
        node.detail = f"depth {snapshot.depth[level]}"
    elif text_width(" ".join(names), DETAIL_SIZE) <= WIDTH:
        node.detail = " ".join(names)
    elif len(literals) > 4:
        node.detail = counted(len(literals), "literal")
    else:
        node.detail = shortened(" ".join(names), WIDTH, DETAIL_SIZE)


def _arrows(snapshot: Snapshot, pairs: set[tuple[int, int]], roles: dict[int, str]) -> list[Arrow]:
    stored = {
        (edge.lower, upper): edge
        for upper in {upper for _, upper in pairs}
        for edge in snapshot.edges_into(upper)
    }
    arrows = []
    for lower, upper in sorted(pairs):
        name = edge_ref(lower, upper)
        arrow = Arrow(level_ref(lower).key, level_ref(upper).key, name.key)
        if edge := stored.get((lower, upper)):
            arrow.stroke = "solid" if edge.cause == "reason" else "dashed"
            arrow.hint = plain(explain_edge(snapshot, edge))
        elif lower in snapshot.parents[upper]:
            arrow.hint = f"{name.text}: CDCL puts each level above the one before, related or not."
        else:
            arrow.stroke, arrow.hint = "dotted", f"{name.text}, by way of levels that are left out."
        if roles.get(upper) == "deleted":
            arrow.role = "deleted"
        arrows.append(arrow)
    return arrows
