"""Bends arrows around the nodes in their way."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pocdcl.diagrams.shapes import Arrow, Box, Diagram

BENDS = np.array([0, 0.1, -0.1, 0.2, -0.2, 0.3, -0.3, 0.42, -0.42, 0.55, -0.55, 0.7, -0.7])
CLEARANCE = 5
BULGE = 75  # An arrow that strays further than this had better cross a node.

# A point is a complex number, x + iy.
Points = NDArray[np.complex128]


def control_point(start: ArrayLike, end: ArrayLike, bend: ArrayLike) -> Points:
    """Of the quadratic curve that vis-network draws for this roundness; positive bends left."""
    turn = (1 + np.abs(bend)) / 2 * np.exp(-0.5j * np.pi * np.asarray(bend))
    return np.asarray(np.add(start, np.subtract(end, start) * turn))


def _along(start: ArrayLike, via: ArrayLike, end: ArrayLike, samples: int) -> Points:
    """Points on curves, along a new last axis."""
    t = np.linspace(0, 1, samples)
    outer = np.multiply.outer
    return np.asarray(outer(start, (1 - t) ** 2) + outer(via, 2 * t * (1 - t)) + outer(end, t**2))


def route(diagram: Diagram) -> None:
    """Give each arrow the slightest bend among those that cross the fewest nodes."""
    if not diagram.arrows:
        return
    index = {node.key: place for place, node in enumerate(diagram.nodes)}
    x, y, width, height = np.array([(n.x, n.y, n.width, n.height) for n in diagram.nodes]).T
    ends = np.array([(index[arrow.source], index[arrow.target]) for arrow in diagram.arrows])
    start, end = (x + 1j * y)[ends.T][:, :, None]
    points = _along(start, control_point(start, end, BENDS), end, 16)[..., None]
    inside = np.abs(points.real - x) < width / 2 + CLEARANCE
    inside &= np.abs(points.imag - y) < height / 2 + CLEARANCE
    crossed = inside.any(axis=2)  # By arrow, bend and node.
    bulge = np.abs(end - start) * np.abs(BENDS) / 2
    cost = crossed.sum(axis=2) + np.maximum(bulge - BULGE, 0) / 20
    for arrow, best in zip(diagram.arrows, cost.argmin(axis=1), strict=True):
        arrow.bend = float(BENDS[best])


def curve(arrow: Arrow, source: Box, target: Box) -> tuple[complex, complex, complex]:
    """Start, control point and end of the part of an arrow that lies between its two nodes."""
    start, end = complex(source.x, source.y), complex(target.x, target.y)
    via = complex(control_point(start, end, arrow.bend))
    points = _along(start, via, end, 201)

    def outside(box: Box) -> NDArray[np.bool_]:
        beside = np.abs(points.real - box.x) > box.width / 2 + 1
        return np.asarray(beside | (np.abs(points.imag - box.y) > box.height / 2 + 1))

    first, last = int(outside(source).argmax()), 200 - int(outside(target)[::-1].argmax())
    a, b = first / 200, last / 200
    inner = (1 - a) * (1 - b) * start + (a + b - 2 * a * b) * via + a * b * end
    return complex(points[first]), inner, complex(points[last])
