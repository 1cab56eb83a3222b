"""A diagram as SVG. Its own colours are the light theme's; a page restyles it by class."""

from collections.abc import Callable, Mapping

from markupsafe import Markup

from pocdcl.diagrams.palette import INK, ROLES
from pocdcl.diagrams.routing import curve
from pocdcl.diagrams.shapes import DETAIL_SIZE, LABEL_SIZE, Arrow, Box, Diagram
from pocdcl.markup import tag

DASHES = {"solid": None, "dashed": "6 4", "dotted": "1.5 4"}
MARGIN = 12

Attributes = Callable[[str], Mapping[str, object]]


def to_svg(diagram: Diagram, attributes: Attributes = lambda key: {}) -> Markup:
    """`attributes` gives more of them for the shape with a key."""
    nodes = {node.key: node for node in diagram.nodes}
    curves = [curve(arrow, nodes[arrow.source], nodes[arrow.target]) for arrow in diagram.arrows]
    points = [(start + 2 * via + end) / 4 for start, via, end in curves] + [
        complex(box.x, box.y) + side * complex(box.width, box.height) / 2
        for box in diagram.nodes + diagram.groups
        for side in (-1, 1)
    ]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    left, top = round(min(xs)) - MARGIN, round(min(ys)) - MARGIN
    bottom = round(max(ys)) + MARGIN + (16 if diagram.left_out else 0)
    width, height = max(round(max(xs)) + MARGIN - left, 260), bottom - top
    return tag(
        "svg.diagram",
        [_group(box, attributes) for box in diagram.groups],
        [_arrow(a, *path, attributes) for a, path in zip(diagram.arrows, curves, strict=True)],
        [_node(box, attributes) for box in diagram.nodes],
        _text(diagram.left_out, left + MARGIN, bottom - 10, 12, text_anchor="start"),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left} {top} {width} {height}",
        width=width,
        height=height,
        font_family="sans-serif",
        text_anchor="middle",
        role="img",
        aria_label=diagram.title,
    )


def _text(text: str, x: float, y: float, size: float, **more: object) -> Markup | None:
    if not text:
        return None
    return tag("text", text, x=x, y=y + size * 0.35, font_size=size, fill=INK.line, **more)


def _rectangle(box: Box, **style: object) -> Markup:
    corner = {"x": box.x - box.width / 2, "y": box.y - box.height / 2}
    return tag("rect", **corner, width=box.width, height=box.height, rx=7, **style)


def _group(box: Box, attributes: Attributes) -> Markup:
    line, left, top = ROLES[box.role].light.line, box.x - box.width / 2, box.y - box.height / 2
    outline = {"stroke": line, "stroke_dasharray": "7 4" if box.role == "learnt" else None}
    y = box.y if box.role == "plain" else top + 12
    return tag(
        f"g.group.{box.role}",
        _rectangle(
            box,
            fill=line,
            fill_opacity=0.08 if box.role in ("plain", "learnt") else 0.04,
            **outline if box.role != "plain" else {},
        ),
        _text(
            box.label, left + 8, y, 12, text_anchor="start", font_weight=700 if box.strong else 400
        ),
        **attributes(box.key),
    )


def _arrow(arrow: Arrow, start: complex, via: complex, end: complex, more: Attributes) -> Markup:
    def at(point: complex) -> str:
        return f"{point.real:.1f},{point.imag:.1f}"

    line, back = ROLES[arrow.role].light.line, (via - end) / (abs(via - end) or 1)
    head = (end, end + back * (8 + 3.5j), end + back * (8 - 3.5j))
    return tag(
        f"g.arrow.{arrow.role}",
        tag("title", arrow.hint) if arrow.hint else None,
        tag(
            "path",
            d=f"M{at(start)} Q{at(via)} {at(end + 4 * back)}",
            fill="none",
            stroke=line,
            stroke_width=2.6 if arrow.strong else 1.3,
            stroke_dasharray=DASHES[arrow.stroke],
        ),
        tag("polygon", points=" ".join(map(at, head)), fill=line),
        **more(arrow.key),
    )


def _node(box: Box, attributes: Attributes) -> Markup:
    (line, fill), _, badge = ROLES[box.role]
    stacked = bool(box.detail) and box.height > 30
    label = box.label if stacked or not box.detail else f"{box.label} · {box.detail}"
    x, y = box.x + box.width / 2 - 2, box.y - box.height / 2 + 1
    return tag(
        f"g.node.{box.role}",
        tag("title", box.hint) if box.hint else None,
        _rectangle(
            box,
            fill=fill,
            stroke=line,
            stroke_width=2.4 if box.strong else 1.2,
            stroke_dasharray="4 3" if box.role == "deleted" else None,
        ),
        _text(label, box.x, box.y - 6 * stacked, LABEL_SIZE if stacked else 12, font_weight=600),
        _text(box.detail, box.x, box.y + 9, DETAIL_SIZE - 0.5) if stacked else None,
        tag(
            "g.badge",
            tag("circle", cx=x, cy=y, r=7, fill=line),
            tag("text", badge, x=x, y=y + 3.5, font_size=10, fill=INK.fill),
        )
        if badge
        else None,
        **attributes(box.key),
    )
