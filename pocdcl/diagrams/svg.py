"""A diagram as SVG, for a file or for the page.

A file has the light theme's colours on white, and labels that fit in the widest likely font.
In the page the style sheets give the colours, by each shape's role, and the font is known.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache

from markupsafe import Markup

from pocdcl.diagrams.palette import INK, ROLES
from pocdcl.diagrams.shapes import (
    DETAIL_MARGINS,
    DETAIL_SIZE,
    LABEL_HEIGHT,
    LABEL_SIZE,
    LITERAL_SIZE,
    MARGIN,
    MAX_ONE_LINE_HEIGHT,
    NAME_SIZE,
    NAME_WIDTH,
    PAGE_FONT,
    VALUES,
    WIDEST_BOLD_FONT,
    WIDEST_FONT,
    Arrow,
    Box,
    Diagram,
    Point,
    Stroke,
    Word,
    literal_size,
    width_in_font,
)
from pocdcl.markup import Child, tag

DASHES = {"solid": None, "dashed": "6 5", "dotted": "0.1 4"}
PILE_SHIFT = 2.5
MAX_CACHED = 1024  # Most boxes and arrows look the same after a step.

Attributes = Callable[[str], Mapping[str, object]]


def to_svg(
    diagram: Diagram, attributes: Attributes = lambda key: {}, in_page: bool = False
) -> Markup:
    """Write a diagram as SVG. `attributes` gives further attributes for the shape with a key."""
    drawn = shapes(diagram, attributes, in_page)
    return document(diagram.title, diagram.outline(), drawn, in_page=in_page)


def shapes(diagram: Diagram, attributes: Attributes, in_page: bool = False) -> Child:
    """Write a diagram's groups, arrows and boxes, to be put into a `document`."""

    def tooltip(shape: Box | Arrow) -> Markup | None:
        return tag("title", shape.hint) if shape.hint else None

    note = None
    if diagram.left_out:
        left, _, _, bottom = diagram.outline()
        note = _text(diagram.left_out, 11, bottom - 10, x=left + MARGIN, text_anchor="start")
    return [
        [_group(box, attributes(box.key)) for box in diagram.groups],
        [arrow(each, in_page, attributes(each.key), tooltip(each)) for each in diagram.arrows],
        [node(box, in_page, attributes(box.key), tooltip(box)) for box in diagram.nodes],
        note,
    ]


def document(
    title: str, outline: tuple[int, int, int, int], *content: Child, in_page: bool = False
) -> Markup:
    """Write the `svg` element, which shows `content` between left, top, right and bottom."""
    left, top, right, bottom = outline
    width, height = right - left, bottom - top
    # The ground is a shape, since not every program that opens an SVG file paints a CSS background.
    ground = tag("rect", x=left, y=top, width=width, height=height, fill=INK.fill)
    return tag(
        "svg.diagram",
        None if in_page else ground,
        content,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"{left} {top} {width} {height}",
        width=width,
        style=f"--width:{width}px;--height:{height}px" if in_page else None,
        height=height,
        fill=INK.line,
        stroke_linecap="round",
        font_family="sans-serif",
        text_anchor="middle",
        role="group" if in_page else "img",
        aria_label=title,
        # Without this, rsvg drops the spaces between the parts of a label.
        **{"xml:space": None if in_page else "preserve"},
    )


def node(box: Box, in_page: bool, attributes: Mapping[str, object], *more: Child) -> Markup:
    """Draw a box around the origin and then move it, so that one attribute says where it is."""
    size = box.width, box.height
    look = _box(box.label, box.detail, box.words, box.role, size, box.strong, box.stacked, in_page)
    place = f"translate({box.x:.6g} {box.y:.6g})"
    focus = {"role": "button", "tabindex": 0} if in_page else {}
    return tag(f"g.node.{box.role}", *more, look, transform=place, **{**focus, **attributes})


def arrow(shape: Arrow, in_page: bool, attributes: Mapping[str, object], *more: Child) -> Markup:
    colour = None if in_page else ROLES[shape.role].light.line
    look = _line(tuple(shape.points), shape.stroke, shape.strong, colour)
    return tag(f"g.arrow.{shape.role}", *more, look, **attributes)


def _text(text: Child, size: float, y: float, style: str = "", **more: object) -> Markup | None:
    """Write a line of text whose middle is at the height `y`."""
    if not text:
        return None
    return tag(f"text.{style}", text, y=round(y + size * 0.35, 1), font_size=size, **more)


def _fitting(text: str, size: float, width: float, font: float) -> float:
    """Return `size`, or else the largest size of type at which the text fits the width."""
    return round(min(size, width / max(width_in_font(text, font), 1)), 1)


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
        _text(box.label, DETAIL_SIZE, y, x=left + 6, text_anchor="start", font_weight=weight),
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
    words: tuple[Word, ...],
    role: str,
    size: tuple[float, float],
    strong: bool,
    stacked: bool,
    in_page: bool,
) -> Markup:
    """Draw a box around the origin. It takes a `Box` apart, so that the result can be cached."""
    box = Box("", 0, 0, *size, label, detail, role, stacked=stacked, words=words)
    line, fill = (None, None) if in_page else ROLES[role].light
    badge = ROLES[role].badge
    outline = {
        "fill": fill,
        "stroke": line,
        "stroke_width": 2.4 if strong else 1.8 if badge else 1.2,
        "stroke_dasharray": "3 4.5" if role == "deleted" else None,
    }
    # The badge stands inside the box, where no arrow can pass behind it.
    name = [label, tag("tspan.mark", f" {badge}", fill=line) if badge else None]
    parts = [
        _rectangle(PILE_SHIFT * (1 - 1j), box.width, box.height, **outline) if stacked else None,
        _rectangle(0, box.width, box.height, **outline),
        *(_level_texts if words else _texts)(box, name, in_page),
    ]
    return Markup().join(filter(None, parts))


def _texts(box: Box, name: Child, in_page: bool) -> list[Markup | None]:
    """Write a bold label, with a lesser detail under it or beside it."""
    two_lines = bool(box.detail) and box.height > MAX_ONE_LINE_HEIGHT
    if two_lines and not box.stacked:
        least, most = LABEL_SIZE, LITERAL_SIZE
    else:
        least = most = NAME_SIZE
    beside = f" · {box.detail}" if box.detail and not two_lines else ""
    whole = f"{box.label} {ROLES[box.role].badge}".strip() + beside
    if in_page:  # A box is made wide enough for the page's font at the least size.
        size = max(_fitting(whole, most, box.width - 4, WIDEST_FONT), least)
    else:
        size = _fitting(whole, most, box.width - 4, WIDEST_BOLD_FONT)
    if not two_lines:
        rest = tag("tspan", beside, font_weight=400) if beside else None
        return [_text([name, rest], size, 0, font_weight=700)]
    font = PAGE_FONT if in_page else WIDEST_FONT
    detail_size = _fitting(box.detail, DETAIL_SIZE, box.width - DETAIL_MARGINS, font)
    return [
        _text(name, size, 1 - box.height / 4, "label", font_weight=700),
        _text(box.detail, detail_size, box.height / 4, "detail"),
    ]


def _level_texts(box: Box, name: Child, in_page: bool) -> list[Markup | None]:
    """Write a level's name in small type, and its literals in large type under it or after it."""
    literals = Markup(" ").join(_word(word, in_page) for word in box.words)
    size = literal_size(box, PAGE_FONT if in_page else WIDEST_BOLD_FONT)
    if box.height > MAX_ONE_LINE_HEIGHT:
        return [_text(name, NAME_SIZE, -11, "label"), _text(literals, size, 7, "detail")]
    left, room = -box.width / 2, NAME_WIDTH - 8
    whole = f"{box.label} {ROLES[box.role].badge}"
    name_size = _fitting(whole, NAME_SIZE, room, PAGE_FONT if in_page else WIDEST_FONT)
    return [
        _text(name, name_size, 0, "name", x=left + 7, text_anchor="start"),
        _text(literals, size, -1, "literals", x=left + NAME_WIDTH, text_anchor="start"),
    ]


def _word(word: Word, in_page: bool) -> str:
    if word.value:
        weight = 700 if word.value > 0 else None
        return tag(
            "tspan", word.text, font_weight=weight, fill=ROLES[VALUES[word.value]].light.line
        )
    if not (word.is_decision or word.in_learnt):
        return word.text
    return tag(
        "tspan.negated" if word.in_learnt else "tspan",
        word.text,
        font_weight=700 if word.is_decision else None,
        text_decoration="underline" if word.in_learnt else None,
        fill=ROLES["learnt"].light.line if word.in_learnt and not in_page else None,
    )
