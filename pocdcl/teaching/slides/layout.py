"""Arranges a slide for each mark. Every slide has the same canvas and the same areas on it.

The level graph is on the left. On the right are the clauses or the implication graph. Under that
stands γ, and the trail runs along the bottom.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import name_parts, plain, solver_name
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.marks import MAX_CAPTION, Mark
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.levels import LevelDiagram, level_diagram, placement_at
from pocdcl.diagrams.palette import FLIPPED, ROLES, role_names
from pocdcl.diagrams.shapes import MARGIN, Diagram, Point
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job, labelled
from pocdcl.teaching.slides import parts
from pocdcl.teaching.slides.fixed_places import FixedPlacement, order_drawn, placement_for

NO_MARKS = (
    "This run has no marks, and each slide shows one. In the debugger, go to a moment that you "
    "want on a slide and press Mark"
)
WIDTH, HEIGHT = 920, 440  # Of the canvas, which is a slide without its caption.
# Where the level graph's area ends on the right. A total order is a narrow chain.
PARTIAL_ORDER_END, CHAIN_END = 470, 250
LEARNT_HEIGHT, FOOT_HEIGHT, TRAIL_START = 38, 18, 42
NOTE_SIZE = 13
MAX_SCALE = 1.6
GUTTER = 14  # Between the level graph's area and what stands beside it.
ARROWS_NOTE = "Each arrow points to the dependent level, even sideways."
VIEWS_WITH_IMPLICATIONS = ("implications", "analysis")


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def size(self) -> Point:
        return complex(self.right - self.left, self.bottom - self.top)


class Pane(NamedTuple):
    """A pane is a diagram on the canvas. Its point p is drawn at `origin + scale * p`."""

    diagram: Diagram
    origin: Point
    scale: float
    prefix: str = ""  # Goes before its boxes' names, which must differ from the level graph's.


class Note(NamedTuple):
    """A line of small text, placed by the left end of its baseline."""

    text: str
    place: Point
    room: float  # The width that it may take.


@dataclass
class Slide:
    caption: str
    panes: list[Pane] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


class _Content(NamedTuple):
    """What one slide shows, before it is given its place on the canvas."""

    caption: str
    levels: LevelDiagram
    clauses: Diagram | None
    implications: Diagram | None
    learnt: Diagram | None
    trail: Diagram | None
    foot: str


def slides_of(run: Run) -> Job[list[Slide]]:
    """Return a slide for each mark.

    Each moment is computed twice, since all at once may not fit.
    """
    if not run.marks:
        raise PocdclError(f"{NO_MARKS}.")
    orders = []
    for mark in run.marks:
        orders.append(order_drawn((yield from _snapshot(run, mark))))
    placement, contents = placement_for(orders), []
    for mark in run.marks:
        now = yield from _snapshot(run, mark)
        contents.append(_content(now, mark, level_diagram(now, placement), _who_searches(run)))
        if not isinstance(placement, FixedPlacement):
            placement = placement_at(now, placement)
    return _arranged(contents, PARTIAL_ORDER_END if run.settings.partial else CHAIN_END)


def _snapshot(run: Run, mark: Mark) -> Job[Snapshot]:
    job = run.timeline.snapshot(Branch(mark.branch, mark.script), mark.tick)
    return (yield from labelled(f"finding step {mark.step:,}", job))


def _who_searches(run: Run) -> str:
    """Name the solver. Its heuristic is left out if another, or the user, made a choice."""
    kinds = {act.kind for mark in run.marks for act in mark.script}
    if kinds & {"choose", "heuristic"} and not run.settings.lean:
        return name_parts(run.settings)[0]
    return solver_name(run.snapshot)


def _wants_implications(now: Snapshot, view: str) -> bool:
    """Tell whether the implication graph should take the place of the clauses.

    It is CDCL's main picture, but only the clauses can show why a literal is pure.
    """
    is_cdcl = now.settings.learns and not now.settings.partial
    return view in VIEWS_WITH_IMPLICATIONS or (is_cdcl and not now.event("pure"))


def _content(now: Snapshot, mark: Mark, levels: LevelDiagram, solver: str) -> _Content:
    """Gather what a mark's slide shows. A mark with no caption takes the narration as one."""
    clauses = None if _wants_implications(now, mark.view) and now.assigned else parts.clauses(now)
    implications = implication_diagram(now) if now.assigned and not clauses else None
    foot = [solver, f"step {now.position}"]
    if now.result != "UNKNOWN":
        foot.append(now.result)
    return _Content(
        mark.caption or textwrap.shorten(plain(narrate(now)), MAX_CAPTION, placeholder=" …"),
        levels,
        clauses,
        implications,
        parts.learnt(now),
        parts.trail(now, WIDTH - TRAIL_START - 2 * MARGIN),
        " · ".join([*foot, *_legend(now, levels)]),
    )


def _legend(now: Snapshot, graph: LevelDiagram) -> list[str]:
    """Explain the signs in the level graph."""
    names = role_names(now.settings.partial)
    signs = [f"{ROLES[role].badge} {name}" for role, name in names.items() if role in graph.marks]
    if "flipped" in graph.marks:
        signs.append(f"{FLIPPED} flipped")
    words = [word for box in graph.nodes for word in box.words]
    if any(word.is_decision for word in words):
        signs.append("bold in a level: its decision")
    if any(word.in_learnt for word in words):
        signs.append("underlined: negated in γ")
    if any(arrow.stroke == "dashed" for arrow in graph.arrows):
        signs.append("dashed arrow: a true watch")
    return signs


def _all_rise(graph: LevelDiagram) -> bool:
    """Tell whether each level stands above those that it depends on, as it does in the debugger."""
    heights = {box.key: box.y for box in graph.nodes}
    return all(heights[arrow.target] < heights[arrow.source] for arrow in graph.arrows)


def _arranged(contents: list[_Content], divide: float) -> list[Slide]:
    """Put the contents on slides.

    The level graphs share one scale and origin, as do the clauses.
    """
    trails = [each.trail for each in contents if each.trail]
    trail_top = HEIGHT - FOOT_HEIGHT - (_around(trails).size.imag if trails else 0)
    learnt_top = trail_top - LEARNT_HEIGHT
    beside = Area(divide + GUTTER, 0, WIDTH, learnt_top)
    graphs = [each.levels for each in contents]
    levels_bottom = trail_top if all(map(_all_rise, graphs)) else trail_top - 2 * NOTE_SIZE
    levels = _fitted(graphs, Area(0, 0, divide, levels_bottom))
    if lists := [each.clauses for each in contents if each.clauses]:
        _line_up_largest(lists, beside)
    slides = []
    for number, each in enumerate(contents, 1):
        slide = Slide(each.caption, [Pane(each.levels, *levels)])
        foot = f"{number}/{len(contents)} · {each.foot}"
        slide.notes.append(Note(foot, complex(MARGIN, HEIGHT - 3), WIDTH - MARGIN))
        if not _all_rise(each.levels):
            place = complex(MARGIN, levels_bottom + NOTE_SIZE)
            slide.notes.append(Note(ARROWS_NOTE, place, divide - MARGIN))
        if each.clauses:
            slide.panes.append(Pane(each.clauses, *_fitted(lists, beside)))
        if each.implications:
            slide.panes.append(Pane(each.implications, *_fitted([each.implications], beside)))
        if each.learnt:
            under = Area(beside.left, learnt_top, WIDTH, trail_top)
            slide.panes.append(Pane(each.learnt, *_fitted([each.learnt], under)))
        if each.trail:
            left, top, _, _ = each.trail.outline()
            origin = complex(TRAIL_START - left, trail_top - top)
            slide.panes.append(Pane(each.trail, origin, 1, "trail-"))
            slide.notes.append(Note("Trail", complex(MARGIN, trail_top + 24), TRAIL_START))
        slides.append(slide)
    return slides


def _line_up_largest(lists: list[Diagram], area: Area) -> None:
    """Put the clauses in one column, unless two would let them be drawn larger."""
    scales = {}
    for columns in (1, 2):
        parts.line_up(lists, columns)
        _, scales[columns] = _fitted(lists, area)
    parts.line_up(lists, max(scales, key=scales.__getitem__))


def _around(diagrams: Sequence[Diagram]) -> Area:
    """Return the smallest area that holds each of the diagrams."""
    lefts, tops, rights, bottoms = zip(*(diagram.outline() for diagram in diagrams), strict=True)
    return Area(min(lefts), min(tops), max(rights), max(bottoms))


def _fitted(diagrams: Sequence[Diagram], area: Area) -> tuple[Point, float]:
    """Return the origin and the scale that put all these diagrams in the middle of an area."""
    content = _around(diagrams)
    size, room = content.size, area.size
    scale = min(MAX_SCALE, room.real / size.real, room.imag / size.imag)
    corner = complex(area.left, area.top) + (room - scale * size) / 2
    return corner - scale * complex(content.left, content.top), scale
