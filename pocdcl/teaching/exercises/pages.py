"""The parts of a printable document, and where its pages break.

Neither a browser nor LaTeX can be asked how high a part will be. So heights are estimated from
above, for the widest usual font, and every page is given no more than fits. Lengths are in mm.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pocdcl.diagrams.shapes import Diagram

WIDTH, HEIGHT = 180, 236  # Below a page's heading. It fits both A4 and Letter.
GAP, GUTTER = 1.6, 4  # Between blocks, and between columns.
LINE, SMALL_LINE, ROW_RULE = 4.1, 3.4, 0.3
EM, SMALL_EM, BOLD = 3.18, 2.83, 1.15
NARROW, WIDE = " fijlrtI.,:;'()!", "MWmw@%"
PER_PIXEL = 0.24
FIGURE_HEIGHT = 70
SHRINKINGS = (1, 0.85, 0.7, 0.55)  # Of that, and of the room to write, if it saves a page.


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # Set in bold before the text.
    space: float = 0  # The least room to write in below it. It grows to fill the page.


@dataclass(frozen=True)
class PrintedTable:
    headings: list[str]  # Without any, it is a plain grid.
    rows: list[list[str]]
    widths: list[float]  # Shares of the line.
    is_small: bool = False


@dataclass(frozen=True)
class PrintedFigure:
    diagram: Diagram
    caption: str
    max_height: float = FIGURE_HEIGHT

    @cached_property
    def pixels(self) -> tuple[float, float]:
        left, top, right, bottom = self.diagram.outline()
        return right - left, bottom - top

    def size(self, room: float) -> tuple[float, float]:
        width, height = self.pixels
        scale = min(PER_PIXEL, room / width, self.max_height / height)
        return width * scale, height * scale


@dataclass(frozen=True)
class Beside:
    """Text on the left of a figure."""

    blocks: list[Paragraph | PrintedTable]
    figure: PrintedFigure
    share: float  # Of the line, for the text.

    @property
    def widths(self) -> tuple[float, float]:
        return WIDTH * self.share, WIDTH * (1 - self.share) - GUTTER


Block = Paragraph | PrintedTable | PrintedFigure | Beside


@dataclass(frozen=True)
class Section:
    """A section is a part of a sheet that starts a new page."""

    heading: str
    blocks: Sequence[Block]
    title: str = ""  # Opposite the heading. Without one, that is the place for a student's name.


def pages_of(section: Section) -> list[Section]:
    tries = (_filled([_shrunk(b, share) for b in section.blocks]) for share in SHRINKINGS)
    pages = next(tries)
    if len(pages) > 1:
        pages = min(pages, *tries, key=len)
    return [
        replace(section, blocks=blocks, heading=section.heading + (", continued" if place else ""))
        for place, blocks in enumerate(pages)
    ]


def _shrunk(block: Block, share: float) -> Block:
    match block:
        case Paragraph():
            return replace(block, space=round(block.space * share))
        case PrintedFigure():
            return replace(block, max_height=block.max_height * share)
        case Beside(_, figure):
            return replace(block, figure=replace(figure, max_height=figure.max_height * share))
    return block


def _filled(blocks: list[Block]) -> list[list[Block]]:
    pages: list[list[Block]] = [[]]
    left = float(HEIGHT)
    for block in _unstacked(blocks):
        while isinstance(block, PrintedTable) and _height(block) > max(left, HEIGHT / 3):
            count = _rows_within(block, left) or int(not pages[-1])
            if count:
                pages[-1].append(replace(block, rows=block.rows[:count]))
            block, left = replace(block, rows=block.rows[count:]), HEIGHT
            pages.append([])
        if _height(block) > left and pages[-1]:
            pages.append([])
            left = HEIGHT
        pages[-1].append(block)
        left -= _height(block)
    return pages


def _unstacked(blocks: list[Block]) -> Iterator[Block]:
    """Long text is not squeezed beside a figure, where no page could break it."""
    for block in blocks:
        if isinstance(block, Beside) and _height(block) > HEIGHT / 2:
            yield from (*block.blocks, block.figure)
        else:
            yield block


def _rows_within(table: PrintedTable, room: float) -> int:
    room -= _height(replace(table, rows=[]))
    for count, row in enumerate(table.rows):
        room -= _row_height(table, row, WIDTH)
        if room < 0:
            return count
    return len(table.rows)


def _height(block: Block, width: float = WIDTH) -> float:
    match block:
        case Paragraph(text, lead, space):
            indent = BOLD * _ems(f"{lead} ") if lead else 0
            return GAP + space + LINE * _lines(text, width / EM, indent)
        case PrintedTable(headings, rows):
            return GAP + sum(_row_height(block, row, width) for row in (headings, *rows) if row)
        case PrintedFigure(_, caption):
            return GAP + block.size(width)[1] + 1 + SMALL_LINE * _lines(caption, width / SMALL_EM)
        case Beside(blocks, figure):
            left, right = block.widths
            return max(sum(_height(one, left) for one in blocks), _height(figure, right))


def _row_height(table: PrintedTable, row: list[str], width: float) -> float:
    line, em = (SMALL_LINE, SMALL_EM) if table.is_small else (LINE, EM)
    rooms = ((width * share - 1) / em for share in table.widths)
    return ROW_RULE + line * max(map(_lines, row, rooms))


def _lines(text: str, room: float, used: float = 0) -> int:
    """`room` is a line's width, of which the first has `used` some. Both are in ems."""
    lines = 1
    for width in map(_ems, text.split(" ")):
        if used and used + width > room:
            lines, used = lines + 1, 0
        lines += max(math.ceil(width / room) - 1, 0)  # A word that is longer than a line.
        used += width % room + _ems(" ")
    return lines


def _ems(text: str) -> float:
    def of(character: str) -> float:
        if character in NARROW:
            return 0.37
        if character in WIDE or ord(character) > 0x2E7F:
            return 1
        return 0.64 if character.islower() or character.isdigit() else 0.8

    return sum(map(of, text))


def fitted(headings: list[str], rows: list[list[str]]) -> PrintedTable:
    """A small table, each column as wide as its content needs."""
    widths = [
        max(BOLD * _ems(heading), *map(_ems, cells)) + 0.8
        for heading, *cells in zip(headings, *rows, strict=True)
    ]
    return PrintedTable(headings, rows, [width / sum(widths) for width in widths], is_small=True)


def grid(items: list[str]) -> PrintedTable:
    """Short items in as many columns as fit, row by row."""
    widest = EM * max(map(_ems, items)) + GUTTER
    count = max(1, min(4, int(WIDTH / widest)))
    padded = items + [""] * (-len(items) % count)
    rows = [padded[first : first + count] for first in range(0, len(padded), count)]
    return PrintedTable([], rows, [1 / count] * count)
