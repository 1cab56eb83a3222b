"""Checks of a picture, in the form that a graph's `drawn()` gives. They share nothing with the
router: each arrow is walked in small steps."""

from itertools import combinations

import numpy as np


def as_drawn(nodes, arrows):
    return {
        "nodes": [
            {"id": n.key, "x": n.x, "y": n.y, "width": n.width, "height": n.height} for n in nodes
        ],
        "edges": [
            {"from": a.source, "to": a.target, "points": [(p.real, p.imag) for p in a.points]}
            for a in arrows
        ],
    }


def assert_arrows_miss_boxes(drawn):
    """Also that no boxes overlap, and that each arrow begins and ends at its own boxes."""
    boxes = {box["id"]: box for box in drawn["nodes"]}
    for a, b in combinations(boxes.values(), 2):
        assert _gap(a, b["x"], b["y"], b["width"], b["height"]) >= 0, f"{a} overlaps {b}"
    for edge in drawn["edges"]:
        points = np.array(edge["points"])
        share = np.linspace(0, 1, 150)[:, None, None]
        x, y = (points[:-1] * (1 - share) + points[1:] * share).reshape(-1, 2).T
        for name, box in boxes.items():
            if name not in (edge["from"], edge["to"]):
                assert _gap(box, x, y).min() > 0, f"{edge['from']} → {edge['to']} meets {name}"
        assert abs(_gap(boxes[edge["from"]], *points[0])) < 4
        assert abs(_gap(boxes[edge["to"]], *points[-1])) < 4


def _gap(box, x, y, width=0, height=0):
    across = abs(x - box["x"]) - (box["width"] + width) / 2
    return np.maximum(across, abs(y - box["y"]) - (box["height"] + height) / 2)
