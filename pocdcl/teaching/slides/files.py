"""Writes slides as one Beamer file and as SVG files, from the same layout."""

import textwrap

from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams import svg, tikz
from pocdcl.diagrams.latex import DEFINITIONS, escaped
from pocdcl.diagrams.palette import ROLES
from pocdcl.diagrams.shapes import WIDEST_BOLD_FONT, WIDEST_FONT, width_in_font
from pocdcl.jobs import Job
from pocdcl.markup import tag
from pocdcl.teaching.slides.layout import HEIGHT, NOTE_SIZE, WIDTH, Note, Pane, Slide, slides_of

NOTE_COLOUR = ROLES["deleted"].light.line
SVG_WIDTH, SVG_HEIGHT = 960, 540
CAPTION_SIZE = 26
MAX_UNBROKEN = 25  # A longer word of a title, such as an address, may be broken after so many.
POINTS_PER_PIXEL = 432 / WIDTH  # A frame's text is 152 mm wide, which is a little over 432 pt.

PREAMBLE = r"""% One frame for each mark. Compile it with pdflatex, or handout.tex to print it.
% The boxes have names: L4 is a level, trail-L4 its part of the trail, c6 a clause, v7 the
% literal of variable 7, and gamma the learnt clause. To point at one, add a line such as
%   \draw[red, very thick, <-] (L4.north) -- +(0,-40) node[above] {look};
% before a frame's \end{tikzpicture}. The unit is about a thousandth of the width, and y grows down.
\documentclass[aspectratio=169]{beamer}
\usepackage{tikz}
\mode<handout>{\usepackage{pgfpages}
  \pgfpagesuselayout{4 on 1}[a4paper, landscape, border shrink=7mm]
  \setbeamertemplate{background}{\tikz\draw[gray] (0,0) rectangle (15.98,8.98);}}
\setbeamersize{text margin left=4mm, text margin right=4mm}
\setbeamertemplate{navigation symbols}{}
\setbeamercolor{frametitle}{fg=black}
\setbeamerfont{frametitle}{series=\bfseries\boldmath}
% A title takes the largest type in which it leaves room for the picture.
\newsavebox{\titlebox}
\newcommand{\settitle}[1]{%
  \sbox{\titlebox}{#1\parbox[t]{\textwidth}{\raggedright\strut\insertframetitle\par}}}
\newcommand{\shrinktitle}[1]{\ifdim\dimexpr\ht\titlebox+\dp\titlebox>35pt\settitle{#1}\fi}
\setbeamertemplate{frametitle}{\settitle{\Large}\shrinktitle{\normalsize}%
  \shrinktitle{\footnotesize}\shrinktitle{\scriptsize}\shrinktitle{\tiny}%
  \vskip4pt\usebox{\titlebox}}"""
HANDOUT = r"""% The frames of slides.tex, four to a sheet of A4. Compile it beside that file.
\PassOptionsToClass{handout}{beamer}
\input{slides}
"""


def files_of(run: Run) -> Job[dict[str, str]]:
    """Return the texts of slides.tex, handout.tex, slide-1.svg and so on, by their names."""
    slides = yield from slides_of(run)
    pictures = {f"slide-{number}.svg": to_svg(slide) for number, slide in enumerate(slides, 1)}
    return {"slides.tex": to_beamer(slides), "handout.tex": HANDOUT, **pictures}


# SVG


def to_svg(slide: Slide) -> str:
    margin = (SVG_WIDTH - WIDTH) / 2
    canvas = tag(
        "g",
        map(_svg_pane, slide.panes),
        map(_svg_note, slide.notes),
        transform=f"translate({margin:g} {SVG_HEIGHT - HEIGHT - 10})",
    )
    lines, size = _caption_lines(slide.caption)
    caption = (
        tag("text.caption", line, x=margin + 6, y=18 + size * (1 + 1.2 * row), font_size=size)
        for row, line in enumerate(lines)
    )
    heading = tag("g", caption, font_weight=700, text_anchor="start")
    return str(svg.document(slide.caption, (0, 0, SVG_WIDTH, SVG_HEIGHT), heading, canvas))


def _caption_lines(caption: str) -> tuple[list[str], float]:
    """Return a caption in one line or two, and the size of type at which they fit."""
    lines, room = [caption], WIDTH - 12
    if CAPTION_SIZE * width_in_font(caption, WIDEST_BOLD_FONT) > room:
        wraps = (textwrap.wrap(caption, width) for width in range(1, len(caption) + 1))
        lines = next(wrapped for wrapped in wraps if len(wrapped) <= 2)
    widest = max(width_in_font(line, WIDEST_BOLD_FONT) for line in lines)
    return lines, round(min(CAPTION_SIZE, room / max(widest, 1)), 1)


def _svg_pane(pane: Pane) -> str:
    shapes = svg.shapes(pane.diagram, lambda key: {"data_key": pane.prefix + key if key else None})
    place = f"translate({pane.origin.real:.1f} {pane.origin.imag:.1f}) scale({pane.scale:.3f})"
    return tag("g", shapes, transform=place, aria_label=pane.diagram.title)


def _svg_note(note: Note) -> str:
    x, y = note.place.real, note.place.imag
    style = {"font_size": _note_size(note), "fill": NOTE_COLOUR, "text_anchor": "start"}
    return tag("text", note.text, x=x, y=y, **style)


def _note_size(note: Note) -> float:
    return round(min(NOTE_SIZE, note.room / max(width_in_font(note.text, WIDEST_FONT), 1)), 1)


# Beamer


def to_beamer(slides: list[Slide]) -> str:
    lines = [
        PREAMBLE,
        DEFINITIONS,
        *tikz.colours(ROLES),
        r"\begin{document}",
        *map(_frame, slides),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _frame(slide: Slide) -> str:
    """Write a slide as a Beamer frame.

    The picture stands at the frame's foot, so that a second line of caption does not move it.
    """
    scale = POINTS_PER_PIXEL / tikz.POINTS_PER_PIXEL
    lines = [
        "",
        r"\begin{frame}[b]",
        rf"\frametitle{{{_title(slide.caption)}}}",
        rf"\begin{{tikzpicture}}[{tikz.OPTIONS}, scale={scale:.4f}, transform shape]",
        rf"\useasboundingbox (0,0) rectangle ({WIDTH},{HEIGHT});",
        *(line for pane in slide.panes for line in _tikz_pane(pane)),
        *map(_tikz_note, slide.notes),
        r"\end{tikzpicture}",
        r"\end{frame}",
    ]
    return "\n".join(lines)


def _title(caption: str) -> str:
    """Write a caption as LaTeX that can be broken into lines, even if it has no spaces."""
    words = (textwrap.wrap(word, MAX_UNBROKEN, break_on_hyphens=False) for word in caption.split())
    return " ".join(r"\allowbreak{}".join(map(escaped, pieces)) for pieces in words)


def _tikz_pane(pane: Pane) -> list[str]:
    return [
        f"% {pane.diagram.title.encode('ascii', 'ignore').decode()}",
        rf"\begin{{scope}}[shift={{{tikz.at(pane.origin)}}}, scale={pane.scale:.3f}]",
        *tikz.shapes(pane.diagram, pane.prefix),
        r"\end{scope}",
    ]


def _tikz_note(note: Note) -> str:
    style = f"anchor=base west, inner sep=0, deletedline, scale={_note_size(note) / NOTE_SIZE:.2f}"
    return rf"\node[{style}] at {tikz.at(note.place)} {{{escaped(note.text)}}};"
