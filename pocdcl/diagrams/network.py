"""Whole Δ: every level and every edge as a pyvis network, to drag, zoom and select in."""

from collections import defaultdict
from collections.abc import Iterator
from importlib import resources
from importlib.resources.abc import Traversable
from itertools import count
from math import ceil, sqrt
from pathlib import Path
from statistics import fmean
from typing import Any

from pyvis.network import Network
from pyvis.node import Node

from pocdcl.bundle import licence_comment
from pocdcl.debugger.moment.notation import clause_name
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.level_boxes import level_box
from pocdcl.diagrams.network_options import NetworkOptions
from pocdcl.diagrams.palette import ROLES, role_names
from pocdcl.diagrams.placement import COLUMNS, Placement
from pocdcl.diagrams.shapes import Point
from pocdcl.errors import PocdclError
from pocdcl.markup import tag
from pocdcl.wording import counted

PAGE = Path(__file__).with_name("network_page")
VIS = resources.files("pyvis").joinpath("lib/vis-9.1.2")
COLUMN, ROW = 126, 76
MAX_LEVELS, MAX_EDGES = 10_000, 200_000  # Beyond these, a browser's tab hangs.
CAUSES = {"reason": "A reason edge", "true-watch": "A true-watch edge"}
OPTIONS = {
    "physics": {"enabled": False},
    "layout": {"improvedLayout": False},
    "interaction": {"zoomSpeed": 0.5, "keyboard": {"enabled": True, "bindToWindow": False}},
    "nodes": {
        "borderWidth": 1.5,
        "margin": 7,
        "widthConstraint": {"minimum": 62},
        "font": {"face": "system-ui, sans-serif"},  # vis drops the quotes that other names need.
    },
    "edges": {"smooth": {"enabled": False}, "width": 1.3, "arrows": {"to": {"scaleFactor": 0.6}}},
}
# Straight, an arrow over several rows would hide under the short ones, and behind their boxes.
CURVE = {"enabled": True, "type": "curvedCW", "roundness": 0.22}


class LevelNetwork(Network):  # type: ignore[misc]
    """A pyvis network with a page of our own, which needs no connection and shows in a notebook."""

    def __init__(self, heading: str) -> None:
        super().__init__(directed=True, heading=heading, cdn_resources="in_line")
        self.set_template_dir(str(PAGE), "page.html")
        self.options = NetworkOptions(OPTIONS)
        scripts = [_in_ascii(VIS / "vis-network.min.js"), _in_ascii(PAGE / "page.js")]
        self.templateEnv.globals.update(scripts=scripts, palette=ROLES, licence=licence_comment())
        self.templateEnv.globals["vis_styles"] = lambda: _in_ascii(VIS / "vis-network.css")
        self.prep_notebook()

    def set_options(self, options: str) -> None:
        """Add to the options, where pyvis would replace them all. They may ask for its panel."""
        super().set_options(options)
        self.conf = bool(self.options.get("configure"))

    def add_level(self, level: int, label: str, **options: object) -> None:
        """Add a new level's box. `add_node` would first search all the others for it."""
        node = Node(level, "box", label, **options).options
        self.nodes.append(node)
        self.node_ids.append(level)
        self.node_map[level] = node

    def _repr_html_(self) -> str:
        style = f"width:{self.width};height:{self.height};border:0"
        page = {"srcdoc": self.generate_html(), "sandbox": "allow-scripts"}
        return str(tag("iframe", title=self.heading, style=style, **page))


def network_name(snapshot: Snapshot) -> str:
    return "Whole Δ" if snapshot.settings.partial else "All levels"


def level_network(snapshot: Snapshot, spoilers: bool = True) -> LevelNetwork:
    """Return all of Δ at this moment as a network, with the levels' ids as the ids of its nodes.

    An edge that others imply is `hidden` until one of its levels is selected.
    """
    shape, roles = snapshot.previous or snapshot, snapshot.roles(spoilers)
    levels, edges = len(shape.levels) - 1, sum(map(len, shape.parents.values()))
    size = f"{counted(levels, 'level')} and {counted(edges, 'edge')}"
    if levels > MAX_LEVELS or edges > MAX_EDGES:
        raise PocdclError(
            f"Δ has {size} now. A browser can draw up to {MAX_LEVELS:,} levels and "
            f"{MAX_EDGES:,} edges."
        )
    network = LevelNetwork(f"{network_name(shape)} at step {snapshot.position}: {size}")
    places, names = _places(shape), role_names(shape.settings.partial)
    for level, place in places.items():
        box, role = level_box(shape, level), roles.get(level, "plain")
        label = f"{box.label} {ROLES[role].badge}".strip()
        words = {"name": box.label, "title": box.hint, "role": names.get(role)}
        position = {"x": round(place.real * COLUMN), "y": round(-place.imag * ROW)}
        network.add_level(level, f"{label}\n{box.detail}", group=role, **words, **position)
    # `add_edge` would search the list of nodes for both ends of each edge.
    network.edges.extend(_edges(shape, places))
    return network


def _edges(snapshot: Snapshot, places: dict[int, Point]) -> Iterator[dict[str, Any]]:
    below = snapshot.below(snapshot.levels)
    for upper, parents in snapshot.parents.items():
        indirectly_below = 0
        for parent in parents:
            indirectly_below |= below[parent]
        stored = {edge.lower: edge for edge in snapshot.edges_into(upper)}
        for lower in parents:
            edge: dict[str, Any] = {"from": lower, "to": upper, "arrows": "to"}
            if lower in stored:
                cause, clause = stored[lower].cause, stored[lower].clause
                edge["title"] = f"{CAUSES[cause]}, by {clause_name(snapshot.formula, clause)}"
                edge["dashes"] = cause != "reason"
            if indirectly_below >> snapshot.depth[lower] & 1:
                edge["hidden"] = True
            if (places[upper] - places[lower]).imag > 1:
                edge["smooth"] = dict(CURVE)
            yield edge


def _places(snapshot: Snapshot) -> dict[int, Point]:
    """Return each level's column and row, in the trail's order. Dependants are in higher rows."""
    parents = {level: lower for level, lower in snapshot.parents.items() if level}
    width = max(COLUMNS, ceil(1.2 * sqrt(len(parents))))
    if snapshot.settings.partial:
        places = _layered(parents, width)
    else:
        cells = Placement().chained(list(parents), width).cells
        places = {level: complex(*cell) for level, cell in cells.items()}
    middle = fmean([place.real for place in places.values()] or [0])
    floor = min((place.imag for place in places.values()), default=0) - 1
    return {0: complex(middle, floor)} | {level: places[level] for level in parents}


def _layered(parents: dict[int, tuple[int, ...]], width: int) -> dict[int, Point]:
    """Give each level of a partial order its place.

    Levels without any edge go under all the others, where no arrow can seem to touch them.
    """
    has_dependants = set[int]().union(*parents.values())
    loose = [level for level in parents if not parents[level] and level not in has_dependants]
    row_of: dict[int, int] = {}
    rows: dict[int, list[int]] = defaultdict(list)
    for level, lower in parents.items():
        if lower or level in has_dependants:
            lowest = 1 + max((row_of[parent] for parent in lower), default=-1)
            row_of[level] = next(row for row in count(lowest) if len(rows[row]) < width)
            rows[row_of[level]].append(level)
    for index, level in enumerate(loose):
        rows[-1 - index // width].append(level)

    places: dict[int, Point] = {}
    for row, levels in sorted(rows.items()):
        wanted = {x: fmean([places[low].real for low in parents[x]] or [0]) for x in levels}
        places |= {level: complex(column, row) for level, column in _spread(wanted).items()}
    return places


def _spread(wanted: dict[int, float]) -> dict[int, float]:
    """Move the wanted columns a column apart, keeping their order and their middle."""
    columns, last = {}, -float("inf")
    for level in sorted(wanted, key=wanted.__getitem__):
        columns[level] = last = max(wanted[level], last + 1)
    shift = fmean(wanted.values()) - fmean(columns.values())
    return {level: column + shift for level, column in columns.items()}


def _in_ascii(file: Traversable) -> str:
    """Return a script or a style sheet in ASCII, since pyvis saves in the system's encoding."""
    return file.read_text(encoding="utf-8").encode("ascii", "backslashreplace").decode()
