"""A diagram as a TikZ picture, laid out as on the page."""

import re
from collections.abc import Iterable

from pocdcl.diagrams.latex import DEFINITIONS, escaped
from pocdcl.diagrams.palette import ROLES
from pocdcl.diagrams.shapes import (
    MARGIN,
    MAX_ONE_LINE_HEIGHT,
    NAME_WIDTH,
    VALUES,
    WIDEST_FONT,
    Arrow,
    Box,
    Diagram,
    Word,
    literal_size,
)

POINTS_PER_PIXEL = 0.75
SHARE_OF_HEIGHT = 0.8  # Of a page's text, which leaves room for a frame's title or a caption.
# In points, since a slide's base font is larger than an article's and the boxes are not.
LABEL_FONT, DETAIL_FONT = r"\fontsize{9}{11}\selectfont", r"\fontsize{7}{8}\selectfont"
OPTIONS = rf"x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, >=stealth, font=\sffamily{LABEL_FONT}"
# TikZ's own dotted line is as thin as a hair. These are round dots, as on the page.
STROKES = {
    "solid": "solid",
    "dashed": "dashed",
    "dotted": "line width=1.2pt, line cap=round, dash pattern=on 0pt off 2.6pt",
}


def to_tikz(diagram: Diagram) -> str:
    """Write a document whose page is the picture. It needs only a small TeX install."""
    width, height = _size(diagram)
    paper = f"paperwidth={width + 2:.0f}pt, paperheight={height + 2:.0f}pt, hmargin=0pt, top=0pt"
    lines = [
        "% For a Beamer frame or a paper, copy the tikzpicture. It needs \\usepackage{tikz},",
        "% and shrinks to fit the line and the page.",
        r"\documentclass{article}",
        rf"\usepackage[{paper}, textheight={height / SHARE_OF_HEIGHT + 2:.0f}pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
        picture(diagram),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def picture(diagram: Diagram) -> str:
    """Write a tikzpicture that defines what it uses. It has no #, which Beamer would refuse."""
    left, top, right, bottom = diagram.outline()
    drawn = shapes(diagram)
    width, height = _size(diagram)
    room = rf"\linewidth/{width + 1:.0f}, {SHARE_OF_HEIGHT}*\textheight/{height:.0f}"
    whole = f"{at(complex(left, top))} rectangle {at(complex(right, bottom))}"
    lines = [
        rf"\begin{{tikzpicture}}[{OPTIONS}]",
        *([DEFINITIONS] if any(r"\codepoint" in shape for shape in drawn) else []),
        *colours(_roles(diagram)),
        rf"\pgfmathsetmacro{{\shrink}}{{min(1, {room})}}",
        rf"\useasboundingbox[scale=\shrink] {whole};",
        r"\begin{scope}[transform canvas={scale=\shrink}]",
        *drawn,
        r"\end{scope}",
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def shapes(diagram: Diagram, prefix: str = "") -> list[str]:
    """Write a diagram's groups, arrows and boxes. Each box is a node, whose name has `prefix`."""
    drawn = [
        *map(_group, diagram.groups),
        *map(_arrow, diagram.arrows),
        *(_node(box, prefix) for box in diagram.nodes),
    ]
    if diagram.left_out:
        left, _, _, bottom = diagram.outline()
        corner, note = at(complex(left + MARGIN, bottom - 10)), escaped(diagram.left_out)
        drawn.append(rf"\node[anchor=west, inner sep=0] at {corner} {{{DETAIL_FONT} {note}}};")
    return drawn


def _size(diagram: Diagram) -> tuple[float, float]:
    left, top, right, bottom = diagram.outline()
    return (right - left) * POINTS_PER_PIXEL, (bottom - top) * POINTS_PER_PIXEL


def _roles(diagram: Diagram) -> set[str]:
    parts: list[Box | Arrow] = [*diagram.groups, *diagram.arrows, *diagram.nodes]
    roles = {part.role for part in parts}
    if any(word.in_learnt for box in diagram.nodes for word in box.words):
        roles.add("learnt")
    return roles


def colours(roles: Iterable[str]) -> list[str]:
    """Define each role's two colours, such as `candidateline` and `candidatefill`."""
    return [
        rf"\definecolor{{{role}{part}}}{{HTML}}{{{colour[1:].upper()}}}"
        for role in sorted(roles)
        for part, colour in ROLES[role].light._asdict().items()
    ]


def _group(box: Box) -> str:
    dashed = ", dashed" if box.role == "learnt" else ""
    corner = at(box.centre - complex(box.width, box.height) / 2)
    name = f"{DETAIL_FONT} {escaped(box.label)}"
    return (
        rf"\draw[{box.role}line, rounded corners{dashed}] {_rectangle(box)};" + "\n"
        rf"\node[anchor=north west, inner sep=2pt] at {corner} {{{name}}};"
    )


def _arrow(arrow: Arrow) -> str:
    way = " -- ".join(map(at, arrow.points))
    return rf"\draw[->, {arrow.role}line, {STROKES[arrow.stroke]}] {way};"


def _node(box: Box, prefix: str) -> str:
    style = f"{box.role}line, fill={box.role}fill, rounded corners"
    if box.strong:
        style += ", thick"
    if box.role == "deleted":
        style += ", dashed"
    width, height = box.width * POINTS_PER_PIXEL, box.height * POINTS_PER_PIXEL
    style += f", draw, inner sep=0, minimum width={width:.1f}pt, minimum height={height:.1f}pt"
    lines = [rf"\node[{style}] at {at(box.centre + 2.5 - 2.5j)} {{}};"] if box.stacked else []
    # Under a total order, a level's label is its depth and so differs from its key.
    node_name = box.label if box.key[:1] == "L" and re.fullmatch(r"L\d+", box.label) else box.key
    lines.append(rf"\node[{style}] ({prefix}{node_name}) at {at(box.centre)} {{}};")
    name = escaped(box.label)
    if badge := ROLES[box.role].badge:
        name += rf" \textcolor{{{box.role}line}}{{{escaped(badge)}}}"
    return "\n".join([*lines, *(_level_texts if box.words else _texts)(box, name)])


def _texts(box: Box, name: str) -> list[str]:
    if box.detail:
        gap = r"\\[-2pt]" if box.height > MAX_ONE_LINE_HEIGHT else r"\quad"
        name += f"{gap}{{{DETAIL_FONT} {escaped(box.detail)}}}"
    return [rf"\node[align=center, black] at {at(box.centre)} {{{name}}};"]


def _level_texts(box: Box, name: str) -> list[str]:
    """Write a level's name, and its literals in larger type under it or after it."""
    size = literal_size(box, WIDEST_FONT) * POINTS_PER_PIXEL
    # TeX's standard fonts come in a few sizes only, and would round any other one up or down.
    literals = rf"\scalebox{{{size / 9:.2f}}}{{{' '.join(map(_word, box.words))}}}"
    anchor, places = "base", [box.centre - 7j, box.centre + 13j]
    if box.height <= MAX_ONE_LINE_HEIGHT:
        left = box.centre - box.width / 2 + 5j
        anchor, places = "base west", [left + 7, left + NAME_WIDTH]
    return [
        rf"\node[anchor={anchor}, inner sep=0, black] at {at(place)} {{{text}}};"
        for place, text in zip(places, (name, literals), strict=True)
    ]


def _word(word: Word) -> str:
    text = escaped(word.text)
    if word.is_decision or word.value > 0:
        text = rf"{{\bfseries\boldmath {text}}}"
    if word.value:
        return rf"\textcolor{{{VALUES[word.value]}line}}{{{text}}}"
    return rf"\textcolor{{learntline}}{{\underline{{{text}}}}}" if word.in_learnt else text


def at(point: complex) -> str:
    """Write a point as a coordinate."""
    return f"({point.real:.1f},{point.imag:.1f})"


def _rectangle(box: Box) -> str:
    half = complex(box.width, box.height) / 2
    return f"{at(box.centre - half)} rectangle {at(box.centre + half)}"
