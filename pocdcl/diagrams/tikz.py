"""A diagram as a LaTeX document with one TikZ picture, laid out as on the page."""

from pocdcl.diagrams.palette import ROLES
from pocdcl.diagrams.routing import curve
from pocdcl.diagrams.shapes import Box, Diagram

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_ESCAPES = str.maketrans(
    {char: "\\" + char for char in "#$%&_{}"}
    | {char: f"{{{char}}}" for char in "-`'[]"}  # They would form ligatures or options.
    | {chr(0x2080 + digit): f"$_{digit}$" for digit in range(10)}
    | {c: f"$\\{name}$" for c, name in zip("αβγδεζηθικλμνξπρστυφχψω", _GREEK.split(), strict=True)}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "¬": r"$\neg$",
        "·": r"$\cdot$",
        "…": r"\dots{}",
        "★": r"$\star$",
        "✓": r"$\surd$",
        "✕": r"$\times$",
    }
)


def to_tikz(diagram: Diagram) -> str:
    lines = [
        "% Names beyond Latin and small Greek letters need LuaLaTeX and a font that has them.",
        r"\documentclass[tikz,border=4pt]{standalone}",
        r"\begin{document}",
    ]
    for name, role in ROLES.items():
        for part, colour in role.light._asdict().items():
            lines.append(rf"\definecolor{{{name}{part}}}{{HTML}}{{{colour[1:].upper()}}}")
    lines.append(r"\begin{tikzpicture}[x=0.75pt, y=-0.75pt, >=stealth, font=\sffamily\small]")
    for box in diagram.groups:
        dashed = ", dashed" if box.role == "learnt" else ""
        lines.append(rf"\draw[{box.role}line, rounded corners{dashed}] {_rectangle(box)};")
        corner = _at(complex(box.x - box.width / 2, box.y - box.height / 2))
        lines.append(rf"\node[anchor=north west] at {corner} {{{_escaped(box.label)}}};")
    nodes = {node.key: node for node in diagram.nodes}
    for arrow in diagram.arrows:
        start, via, end = curve(arrow, nodes[arrow.source], nodes[arrow.target])
        controls = f"{_at((start + 2 * via) / 3)} and {_at((end + 2 * via) / 3)}"
        style = f"->, {arrow.role}line, {arrow.stroke}"
        lines.append(rf"\draw[{style}] {_at(start)} .. controls {controls} .. {_at(end)};")
    for box in diagram.nodes:
        style = f"{box.role}line, fill={box.role}fill, rounded corners" + ", thick" * box.strong
        text = _escaped(f"{box.label} {ROLES[box.role].badge}".strip())
        if box.detail:
            gap = r"\\[-2pt]" if box.height > 30 else r"\quad"
            text += rf"{gap}{{\scriptsize {_escaped(box.detail)}}}"
        lines.append(rf"\draw[{style}] {_rectangle(box)};")
        lines.append(rf"\node[align=center] at {_at(complex(box.x, box.y))} {{{text}}};")
    if diagram.left_out:
        lines.append(rf"\node[below] at (current bounding box.south) {{{diagram.left_out}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", r"\end{document}", ""])


def _escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def _at(point: complex) -> str:
    return f"({point.real:.1f},{point.imag:.1f})"


def _rectangle(box: Box) -> str:
    centre, half = complex(box.x, box.y), complex(box.width, box.height) / 2
    return f"{_at(centre - half)} rectangle {_at(centre + half)}"
