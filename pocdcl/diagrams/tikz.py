"""A diagram as a LaTeX document with one TikZ picture, laid out as on the page."""

from dataclasses import replace

from pocdcl.diagrams import latex
from pocdcl.diagrams.latex import escaped
from pocdcl.diagrams.palette import ROLES
from pocdcl.diagrams.shapes import Box, Diagram

# What a document needs before it can hold a picture.
DEFINITIONS = "\n".join(
    [
        latex.DEFINITIONS,
        *(
            rf"\definecolor{{{name}{part}}}{{HTML}}{{{colour[1:].upper()}}}"
            for name, role in ROLES.items()
            for part, colour in role.light._asdict().items()
        ),
    ]
)


def to_tikz(diagram: Diagram) -> str:
    lines = [
        r"\documentclass[tikz,border=4pt]{standalone}",
        r"\begin{document}",
        DEFINITIONS,
        picture(diagram),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def picture(diagram: Diagram) -> str:
    lines = [r"\begin{tikzpicture}[x=0.75pt, y=-0.75pt, >=stealth, font=\sffamily\small]"]
    for box in diagram.groups:
        dashed = ", dashed" if box.role == "learnt" else ""
        lines.append(rf"\draw[{box.role}line, rounded corners{dashed}] {_rectangle(box)};")
        corner = _at(complex(box.x - box.width / 2, box.y - box.height / 2))
        style = r"anchor=north west, inner sep=2pt, font=\sffamily\scriptsize"
        lines.append(rf"\node[{style}] at {corner} {{{escaped(box.label)}}};")
    for arrow in diagram.arrows:
        style = f"->, {arrow.role}line, {arrow.stroke}"
        lines.append(rf"\draw[{style}] {' -- '.join(map(_at, arrow.points))};")
    for box in diagram.nodes:
        style = f"{box.role}line, fill={box.role}fill, rounded corners"
        if box.strong:
            style += ", thick"
        if box.role == "deleted":
            style += ", dashed"
        text = escaped(box.label)
        if badge := ROLES[box.role].badge:
            text += rf" {{\scriptsize\color{{{box.role}line}}{escaped(badge)}}}"
        if box.detail:
            gap = r"\\[-2pt]" if box.height > 30 else r"\quad"
            text += rf"{gap}{{\scriptsize {escaped(box.detail)}}}"
        if box.stacked:
            behind = replace(box, x=box.x + 2.5, y=box.y - 2.5)
            lines.append(rf"\draw[{style}] {_rectangle(behind)};")
        lines.append(rf"\draw[{style}] {_rectangle(box)};")
        lines.append(rf"\node[align=center] at {_at(complex(box.x, box.y))} {{{text}}};")
    if diagram.left_out:
        note = escaped(diagram.left_out)
        lines.append(rf"\node[below] at (current bounding box.south) {{{note}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _at(point: complex) -> str:
    return f"({point.real:.1f},{point.imag:.1f})"


def _rectangle(box: Box) -> str:
    centre, half = complex(box.x, box.y), complex(box.width, box.height) / 2
    return f"{_at(centre - half)} rectangle {_at(centre + half)}"
