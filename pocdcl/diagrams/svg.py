"""A diagram as SVG. Its own colours are the light theme's; a page restyles it by class."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from markupsafe import Markup

from pocdcl.diagrams.palette import INK, ROLES
from pocdcl.diagrams.shapes import (
    DETAIL_SIZE,
    LABEL_HEIGHT,
    LABEL_SIZE,
    Arrow,
    Box,
    Diagram,
    Point,
    text_width,
)
from pocdcl.markup import Child, tag

DASHES = {"solid": None, "dashed": "6 4", "dotted": "1.5 4"}
MARGIN = 6
WIDEST_FONT = 1.03  # DejaVu Sans Bold, against `text_width`.

Attributes = Callable[[str], Mapping[str, object]]


def to_svg(
    diagram: Diagram, attributes: Attributes = lambda key: {}, any_font: bool = True
) -> Markup:
    """`attributes` gives more of them for the shape with a key.

    With `any_font`, labels shrink to fit their boxes in the widest font that a reader may have.
    """
    points = [point for arrow in diagram.arrows for point in arrow.points] + [
        complex(box.x, box.y) + side * complex(box.width, box.height) / 2
        for box in diagram.nodes + diagram.groups
        for side in (-1, 1)
    ]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    left, top = round(min(xs)) - MARGIN, round(min(ys)) - MARGIN
    bottom = round(max(ys)) + MARGIN + (16 if diagram.left_out else 0)
    caption = text_width(diagram.left_out, 10) + MARGIN
    width, height = round(max(max(xs) + MARGIN - left, caption)), bottom - top
    return tag(
        "svg.diagram",
        [_group(box, attributes) for box in diagram.groups],
        [_arrow(arrow, attributes) for arrow in diagram.arrows],
        [_node(box, attributes, any_font) for box in diagram.nodes],
        _text(diagram.left_out, left + MARGIN, bottom - 10, 11, text_anchor="start"),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left} {top} {width} {height}",
        width=width,
        style=f"--width:{width}px;--height:{height}px",
        height=height,
        font_family="sans-serif",
        text_anchor="middle",
        role="img",
        aria_label=diagram.title,
    )


def _text(text: Child, x: float, y: float, size: float, **more: object) -> Markup | None:
    if not text:
        return None
    return tag("text", text, x=x, y=y + size * 0.35, font_size=size, fill=INK.line, **more)


def _rectangle(box: Box, **style: object) -> Markup:
    corner = {"x": box.x - box.width / 2, "y": box.y - box.height / 2}
    return tag("rect", **corner, width=box.width, height=box.height, rx=7, **style)


def _group(box: Box, attributes: Attributes) -> Markup:
    line, left, top = ROLES[box.role].light.line, box.x - box.width / 2, box.y - box.height / 2
    outline = {"stroke": line, "stroke_dasharray": "7 4" if box.role == "learnt" else None}
    y = top + LABEL_HEIGHT / 2 + 2
    return tag(
        f"g.group.{box.role}",
        _rectangle(
            box,
            fill=line,
            fill_opacity=0.08 if box.role in ("plain", "learnt") else 0.04,
            **outline if box.role != "plain" else {},
        ),
        _text(
            box.label, left + 6, y, 11, text_anchor="start", font_weight=700 if box.strong else 400
        ),
        **attributes(box.key),
    )


def _arrow(arrow: Arrow, more: Attributes) -> Markup:
    def at(point: Point) -> str:
        return f"{point.real:.1f},{point.imag:.1f}"

    *way, end = arrow.points
    line, back = ROLES[arrow.role].light.line, (way[-1] - end) / (abs(way[-1] - end) or 1)
    head = (end, end + back * (8 + 3.5j), end + back * (8 - 3.5j))
    return tag(
        f"g.arrow.{arrow.role}",
        tag("title", arrow.hint) if arrow.hint else None,
        tag(
            "path",
            d="M" + " ".join(map(at, [*way, end + 2 * back])),
            fill="none",
            stroke=line,
            stroke_width=2.6 if arrow.strong else 1.3,
            stroke_dasharray=DASHES[arrow.stroke],
        ),
        tag("polygon", points=" ".join(map(at, head)), fill=line),
        **more(arrow.key),
    )


def _node(box: Box, attributes: Attributes, any_font: bool) -> Markup:
    (line, fill), _, badge = ROLES[box.role]
    two_lines = bool(box.detail) and box.height > 30
    rest = f" · {box.detail}" if box.detail and not two_lines else None
    size: float = LABEL_SIZE if two_lines and not box.stacked else 12
    if any_font:
        widest = WIDEST_FONT * text_width(f"{box.label} {badge}".strip(), 1)
        size = min(size, round((box.width - 4) / max(widest, 1), 1))
    outline = {
        "fill": fill,
        "stroke": line,
        "stroke_width": 2.4 if box.strong else 1.2,
        "stroke_dasharray": "4 3" if box.role == "deleted" else None,
    }
    # The badge stands inside the box, where no arrow can pass behind it.
    mark = tag("tspan.mark", f" {badge}", fill=line) if badge else None
    y = box.y - 6 if two_lines else box.y
    return tag(
        f"g.node.{box.role}",
        tag("title", box.hint) if box.hint else None,
        _rectangle(replace(box, x=box.x + 2.5, y=box.y - 2.5), **outline) if box.stacked else None,
        _rectangle(box, **outline),
        _text([box.label, mark, rest], box.x, y, size, font_weight=600),
        _text(box.detail, box.x, box.y + 9, DETAIL_SIZE - 0.5) if two_lines else None,
        **attributes(box.key),
    )
