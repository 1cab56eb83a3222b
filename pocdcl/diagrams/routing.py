"""Leads each arrow around the boxes in its way. An arrow behind a box would read as two arrows.

A route is a short polyline that turns only near the corners of boxes. Its turns are then rounded
by less than the room that it keeps, so the drawn curve misses every box too.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from pocdcl.diagrams.shapes import Arrow, Box, Point

CLEARANCE = 5  # No straight part of a route comes closer to a box.
ROUNDING = 3  # A rounded turn strays no further from its corner.
# Arrows that turn at one corner take these distances from it in turn, so that they stay apart.
LANES = (7.0, 11.0, 14.5)
# An arrow that left a box under another's head would seem to have two heads.
HEAD_ROOM = 9
SHIFTS = (0, 6, -6, 12, -12, 18, -18, 26, -26, 36, -36)  # Of an arrow's end, to find that room.
TURN_COST = 6
MANY_BOXES = 30
CURVE_STEPS = 4


Ends = tuple[str, str]  # The keys of an arrow's source and target.


class Shape(NamedTuple):
    key: str
    centre: Point
    width: float
    height: float


class Outline(NamedTuple):
    key: str
    left: float
    top: float
    right: float
    bottom: float


class Corner(NamedTuple):
    key: str
    across: int  # -1 for the left side, 1 for the right.
    down: int


def route(boxes: Sequence[Box], arrows: Sequence[Arrow], beside: Sequence[Arrow] = ()) -> None:
    """Set the points of each arrow. Those `beside` them have theirs already, and keep them.

    Requires gaps of over twice CLEARANCE between the boxes.
    """
    shapes = tuple(Shape(box.key, box.centre, box.width, box.height) for box in boxes)
    wanted = tuple((arrow.source, arrow.target) for arrow in arrows)
    paths = _paths(shapes, wanted, tuple((each.points[0], each.points[-1]) for each in beside))
    for arrow in arrows:
        arrow.points = list(paths[arrow.source, arrow.target])


@lru_cache(maxsize=256)  # Most steps move no box and add no arrow.
def _paths(
    shapes: tuple[Shape, ...], arrows: tuple[Ends, ...], taken: tuple[tuple[Point, Point], ...]
) -> dict[Ends, list[Point]]:
    router = _Router(shapes, taken)
    # Short arrows first: they get the inner lanes, and long ones need not cross them.
    return {ends: router.path(ends) for ends in sorted(arrows, key=router.distance)}


class _Router:
    def __init__(self, shapes: Sequence[Shape], taken: Sequence[tuple[Point, Point]]) -> None:
        self.tails = [tail for tail, _ in taken]
        self.heads = [head for _, head in taken]
        self.boxes = {shape.key: shape for shape in shapes}
        self.outlines = [_outline(shape, CLEARANCE) for shape in shapes]
        self.turns = Counter[Corner]()
        # Above 1, the search gives up the very shortest route, and tries far fewer.
        self.haste = 1.25 if len(shapes) < MANY_BOXES else 2.5

    def distance(self, ends: Ends) -> float:
        return abs(self.boxes[ends[0]].centre - self.boxes[ends[1]].centre)

    def path(self, ends: Ends) -> list[Point]:
        source, target = self.boxes[ends[0]], self.boxes[ends[1]]
        others = [each for each in self.outlines if each.key not in ends]
        corners = self._search(source, target, others)
        points = [source.centre, *map(self._place, corners), target.centre]
        self.turns.update(corners)
        points[0] = _end_on(source, points[1], self.heads, others)
        points[-1] = _end_on(target, points[-2], self.tails, others)
        self.tails.append(points[0])
        self.heads.append(points[-1])
        return _rounded(points)

    def _place(self, corner: Corner) -> Point:
        box, lane = self.boxes[corner.key], LANES[self.turns[corner] % len(LANES)]
        return box.centre + complex(
            corner.across * (box.width / 2 + lane), corner.down * (box.height / 2 + lane)
        )

    def _search(self, source: Shape, target: Shape, others: list[Outline]) -> list[Corner]:
        """A* over corners. A box's corners are tried only once that box has been in the way."""
        order, reached = count(), set[Corner]()
        tried = set[tuple[Point, str]]()
        # A leg to try: from where, after which corners, and to which. None is the target.
        legs: list[tuple[float, int, float, Point, list[Corner], Corner | None]]
        legs = [(0, next(order), 0, source.centre, [], None)]
        while legs:
            _, _, length, start, corners, goal = heappop(legs)
            if goal in reached:
                continue
            end = target.centre if goal is None else self._place(goal)
            blocking = list(_crossed(start, end, others))
            if not blocking:
                if goal is None:
                    return corners
                reached.add(goal)
                length += abs(end - start) + TURN_COST * (1 + self.turns[goal])
                estimate = length + self.haste * abs(target.centre - end)
                heappush(legs, (estimate, next(order), length, end, [*corners, goal], None))
            for key in blocking:
                if (start, key) not in tried:
                    tried.add((start, key))
                    for corner in (Corner(key, x, y) for x in (-1, 1) for y in (-1, 1)):
                        place = self._place(corner)
                        estimate = (
                            length + abs(place - start) + self.haste * abs(target.centre - place)
                        )
                        estimate += TURN_COST * self.turns[corner]
                        heappush(legs, (estimate, next(order), length, start, corners, corner))
        raise AssertionError(f"no room for an arrow from {source.key} to {target.key}")


def _outline(box: Shape, margin: float) -> Outline:
    across, down = box.width / 2 + margin, box.height / 2 + margin
    x, y = box.centre.real, box.centre.imag
    return Outline(box.key, x - across, y - down, x + across, y + down)


def _crossed(start: Point, end: Point, outlines: Sequence[Outline]) -> Iterator[str]:
    """A segment meets a rectangle unless an axis, or the segment's own line, separates them."""
    x, y, dx, dy = start.real, start.imag, end.real - start.real, end.imag - start.imag
    low_x, high_x = sorted((x, end.real))
    low_y, high_y = sorted((y, end.imag))
    for key, left, top, right, bottom in outlines:
        if left < high_x and right > low_x and top < high_y and bottom > low_y:
            off_line = dx * (top + bottom - 2 * y) - dy * (left + right - 2 * x)
            if abs(off_line) < abs(dx) * (bottom - top) + abs(dy) * (right - left):
                yield key


def _end_on(box: Shape, towards: Point, avoid: list[Point], others: list[Outline]) -> Point:
    """Where a line from `towards` meets the box: if it can, with room from the points to avoid."""
    straight = _on_border(box, towards)
    sideways = 1j * (towards - box.centre) / abs(towards - box.centre)
    obstacles = [_outline(box, 0), *others]
    for shift in SHIFTS:
        end = _on_border(box, straight + shift * sideways)
        has_room = all(abs(end - point) >= HEAD_ROOM for point in avoid)
        if has_room and (shift == 0 or not list(_crossed(end, towards, obstacles))):
            return end
    return straight


def _on_border(box: Shape, towards: Point) -> Point:
    way = towards - box.centre
    overshoot = max(abs(way.real) / (box.width / 2 + 1), abs(way.imag) / (box.height / 2 + 1))
    return box.centre + way / overshoot


def _rounded(points: list[Point]) -> list[Point]:
    """Each turn becomes a piece of a parabola."""
    curve = [points[0]]
    for (before, corner), after in zip(pairwise(points), points[2:], strict=False):
        room = min(abs(before - corner), abs(after - corner)) / 2
        if room < 1:
            curve.append(corner)
            continue
        back, on = (before - corner) / abs(before - corner), (after - corner) / abs(after - corner)
        reach = min(room, 4 * ROUNDING / max(abs(back + on), 0.01))
        for step in range(CURVE_STEPS + 1):
            t = step / CURVE_STEPS
            curve.append(corner + reach * (back * (1 - t) ** 2 + on * t**2))
    return [*curve, points[-1]]
