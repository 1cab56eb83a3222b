"""A diagram as SVG, for a file or for the page.

A file has the light theme's colours on white, and labels that fit in the widest likely font.
In the page the style sheets give the colours, by each shape's role, and the font is known.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache

from markupsafe import Markup

from pocdcl.diagrams.palette import INK, ROLES
from pocdcl.diagrams.shapes import (
    LABEL_HEIGHT,
    LABEL_SIZE,
    MARGIN,
    Arrow,
    Box,
    Diagram,
    Point,
    Stroke,
    text_width,
)
from pocdcl.markup import Child, tag

DASHES = {"solid": None, "dashed": "6 5", "dotted": "0.1 4"}
# Against `text_width`: DejaVu Sans, bold and regular, and the page's own font.
WIDEST_BOLD_FONT, WIDEST_FONT, PAGE_FONT = 1.03, 0.92, 0.78
SLIM = "abcdefghijklnopqrstuvxyz0123456789 _,.:!γ"
PILE_SHIFT = 2.5
MAX_CACHED = 1024  # Most boxes and arrows look the same after a step.

Attributes = Callable[[str], Mapping[str, object]]


def to_svg(
    diagram: Diagram, attributes: Attributes = lambda key: {}, in_page: bool = False
) -> Markup:
    """`attributes` gives more of them for the shape with a key. In the page, boxes take focus."""
    left, top, right, bottom = diagram.outline()
    width, height = right - left, bottom - top

    def tooltip(shape: Box | Arrow) -> Markup | None:
        return tag("title", shape.hint) if shape.hint else None

    return tag(
        "svg.diagram",
        [_group(box, attributes(box.key)) for box in diagram.groups],
        [arrow(each, in_page, attributes(each.key), tooltip(each)) for each in diagram.arrows],
        [node(box, in_page, attributes(box.key), tooltip(box)) for box in diagram.nodes],
        _text(diagram.left_out, 11, bottom - 10, x=left + MARGIN, text_anchor="start"),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left} {top} {width} {height}",
        width=width,
        style=f"--width:{width}px;--height:{height}px" if in_page else f"background:{INK.fill}",
        height=height,
        fill=INK.line,
        stroke_linecap="round",
        font_family="sans-serif",
        text_anchor="middle",
        role="group" if in_page else "img",
        aria_label=diagram.title,
    )


def node(box: Box, in_page: bool, attributes: Mapping[str, object], *more: Child) -> Markup:
    """A box is drawn around the origin and then moved, so one attribute says where it is."""
    size = box.width, box.height
    look = _box(box.label, box.detail, box.role, size, box.strong, box.stacked, in_page)
    place = f"translate({box.x:.6g} {box.y:.6g})"
    focus = {"role": "button", "tabindex": 0} if in_page else {}
    return tag(f"g.node.{box.role}", *more, look, transform=place, **{**focus, **attributes})


def arrow(shape: Arrow, in_page: bool, attributes: Mapping[str, object], *more: Child) -> Markup:
    colour = None if in_page else ROLES[shape.role].light.line
    look = _line(tuple(shape.points), shape.stroke, shape.strong, colour)
    return tag(f"g.arrow.{shape.role}", *more, look, **attributes)


def _text(text: Child, size: float, y: float, style: str = "", **more: object) -> Markup | None:
    """`y` is the middle of the line."""
    if not text:
        return None
    return tag(f"text.{style}", text, y=round(y + size * 0.35, 1), font_size=size, **more)


def _fitting(text: str, size: float, width: float, font: float) -> float:
    """`size`, or the largest at which the text still fits. A slim font saves only on `SLIM`."""
    needed = sum(text_width(char, font if char in SLIM else max(font, 1)) for char in text)
    return round(min(size, width / max(needed, 1)), 1)


def _rectangle(centre: Point, width: float, height: float, **style: object) -> Markup:
    corner = {"x": centre.real - width / 2, "y": centre.imag - height / 2}
    return tag("rect", **corner, width=width, height=height, rx=7, **style)


def _group(box: Box, attributes: Mapping[str, object]) -> Markup:
    line, left, top = ROLES[box.role].light.line, box.x - box.width / 2, box.y - box.height / 2
    outline = {"stroke": line, "stroke_dasharray": "7 4" if box.role == "learnt" else None}
    y, weight = top + LABEL_HEIGHT / 2 + 2, 700 if box.strong else 400
    return tag(
        f"g.group.{box.role}",
        _rectangle(
            box.centre,
            box.width,
            box.height,
            fill=line,
            fill_opacity=0.08 if box.role in ("plain", "learnt") else 0.04,
            **outline if box.role != "plain" else {},
        ),
        _text(box.label, 11, y, x=left + 6, text_anchor="start", font_weight=weight),
        **attributes,
    )


@lru_cache(maxsize=MAX_CACHED)
def _line(points: tuple[Point, ...], stroke: Stroke, strong: bool, colour: str | None) -> Markup:
    def listed(*points: Point) -> str:
        return " ".join(f"{round(point.real, 1):g},{round(point.imag, 1):g}" for point in points)

    *way, end = points
    back = (way[-1] - end) / (abs(way[-1] - end) or 1)
    line = tag(
        "path",
        d="M" + listed(*way, end + 3.5 * back),
        fill="none",
        stroke=colour,
        stroke_width=2.4 if strong else 2 if stroke == "dotted" else 1.4,
        stroke_dasharray=DASHES[stroke],
    )
    head = listed(end, end + back * (8 + 3.5j), end + back * (8 - 3.5j))
    return line + tag("polygon", points=head, fill=colour)


@lru_cache(maxsize=MAX_CACHED)
def _box(
    label: str,
    detail: str,
    role: str,
    size: tuple[float, float],
    strong: bool,
    stacked: bool,
    in_page: bool,
) -> Markup:
    width, height = size
    line, fill = (None, None) if in_page else ROLES[role].light
    badge = ROLES[role].badge
    two_lines = bool(detail) and height > 30
    font: float = LABEL_SIZE if two_lines and not stacked else 12
    if not in_page:
        font = _fitting(f"{label} {badge}".strip(), font, width - 4, WIDEST_BOLD_FONT)
    detail_font = _fitting(detail, height / 3, width - 6, PAGE_FONT if in_page else WIDEST_FONT)
    outline = {
        "fill": fill,
        "stroke": line,
        "stroke_width": 2.4 if strong else 1.8 if badge else 1.2,
        "stroke_dasharray": "3 4.5" if role == "deleted" else None,
    }
    # The badge stands inside the box, where no arrow can pass behind it.
    mark = tag("tspan.mark", f" {badge}", fill=line) if badge else None
    beside = tag("tspan", f" · {detail}", font_weight=400) if detail and not two_lines else None
    name = [label, mark, beside]
    parts = [
        _rectangle(PILE_SHIFT * (1 - 1j), width, height, **outline) if stacked else None,
        _rectangle(0, width, height, **outline),
        _text(
            name,
            font,
            2 - height / 4 if two_lines else 0,
            "label" if two_lines else "",
            font_weight=700,
        ),
        _text(detail, detail_font, 7.5, "detail") if two_lines else None,
    ]
    return Markup().join(filter(None, parts))
