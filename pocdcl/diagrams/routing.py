"""Leads each arrow around the boxes in its way. An arrow behind a box would read as two arrows.

A route is a short polyline that turns only near the corners of boxes. Its turns are then rounded
by less than the room that it keeps, so the drawn curve misses every box too.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from pocdcl.diagrams.shapes import Arrow, Box, Point

CLEARANCE = 5  # No straight part of a route comes closer to a box.
ROUNDING = 3  # A rounded turn strays no further from its corner.
# Arrows that turn at one corner take these distances from it in turn, so that they stay apart.
LANES = (7.0, 11.0, 14.5)
TURN_COST = 6
# Above 1, the search gives up the very shortest route, and tries far fewer.
HASTE = 1.25
CURVE_STEPS = 4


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


def route(boxes: Sequence[Box], arrows: Sequence[Arrow]) -> None:
    """Set the points of each arrow. Requires gaps of over twice CLEARANCE between the boxes."""
    router = _Router(boxes)
    # Short arrows first: they get the inner lanes, and long ones need not cross them.
    for arrow in sorted(arrows, key=router.distance):
        arrow.points = router.path(arrow)


class _Router:
    def __init__(self, boxes: Sequence[Box]) -> None:
        self.boxes = {box.key: box for box in boxes}
        self.outlines = [_outline(box, CLEARANCE) for box in boxes]
        self.turns = Counter[Corner]()

    def distance(self, arrow: Arrow) -> float:
        return abs(self.boxes[arrow.target].centre - self.boxes[arrow.source].centre)

    def path(self, arrow: Arrow) -> list[Point]:
        source, target = self.boxes[arrow.source], self.boxes[arrow.target]
        corners = self._search(source, target)
        points = [source.centre, *map(self._place, corners), target.centre]
        self.turns.update(corners)
        points[0] = _on_border(source, points[1])
        points[-1] = _on_border(target, points[-2])
        return _rounded(points)

    def _place(self, corner: Corner) -> Point:
        box, lane = self.boxes[corner.key], LANES[self.turns[corner] % len(LANES)]
        return box.centre + complex(
            corner.across * (box.width / 2 + lane), corner.down * (box.height / 2 + lane)
        )

    def _search(self, source: Box, target: Box) -> list[Corner]:
        """A* over corners. A box's corners are tried only once that box has been in the way."""
        others = [each for each in self.outlines if each.key not in (source.key, target.key)]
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
                estimate = length + HASTE * abs(target.centre - end)
                heappush(legs, (estimate, next(order), length, end, [*corners, goal], None))
            for key in blocking:
                if (start, key) not in tried:
                    tried.add((start, key))
                    for corner in (Corner(key, x, y) for x in (-1, 1) for y in (-1, 1)):
                        place = self._place(corner)
                        estimate = length + abs(place - start) + HASTE * abs(target.centre - place)
                        estimate += TURN_COST * self.turns[corner]
                        heappush(legs, (estimate, next(order), length, start, corners, corner))
        raise AssertionError(f"no room for an arrow from {source.key} to {target.key}")


def _outline(box: Box, margin: float) -> Outline:
    across, down = box.width / 2 + margin, box.height / 2 + margin
    return Outline(box.key, box.x - across, box.y - down, box.x + across, box.y + down)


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


def _on_border(box: Box, towards: Point) -> Point:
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
