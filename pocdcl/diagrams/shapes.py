"""A diagram, ready to draw. Positions are centres in pixels, and y grows downward."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

Stroke = Literal["solid", "dashed", "dotted"]
Point = complex  # x + iy
LABEL_SIZE, DETAIL_SIZE = 14, 12
DETAIL_MARGINS = 2  # Left and right of a box's second line, together.
NAME_SIZE, LITERAL_SIZE = 13, 17  # In a level's box: of the level's name, and of its literals.
NAME_WIDTH = 54  # What a level's name and badge take, where the literals follow on the same line.
MAX_ONE_LINE_HEIGHT = 30  # A taller box has two lines.
LABEL_HEIGHT = 14  # Of the name of a group, which stands in its top left corner.
MARGIN, NOTE_HEIGHT = 6, 16
# How wide three fonts are, as a share of `text_width`: DejaVu Sans bold and regular, which are the
# widest that a file is likely to be shown in, and the page's own font.
WIDEST_BOLD_FONT, WIDEST_FONT, PAGE_FONT = 1.03, 0.92, 0.78
SLIM = "abcdefghijklnopqrstuvxyz0123456789 _,.:!γ"  # The characters on which a slim font saves.
VALUES = {1: "saved", -1: "deleted"}  # The roles whose colours a true and a false literal take.
WORD_GAP = 0.34  # Between two literals, as a share of the type's size.


class Word(NamedTuple):
    """A literal in a box. A decision is bold, and one that γ negates is underlined."""

    text: str
    is_decision: bool = False
    in_learnt: bool = False
    value: int = 0  # In a clause's box: 1 is true, and bold green; -1 is false, and grey.


@dataclass
class Box:
    key: str  # What selecting it selects: see notation.Ref.
    x: float
    y: float
    width: float
    height: float
    label: str
    detail: str = ""
    role: str = "plain"  # One of palette.ROLES.
    hint: str = ""
    strong: bool = False
    stacked: bool = False  # Drawn as a pile: it stands for several things.
    words: tuple[Word, ...] = ()  # A level's literals. `detail` then has them as plain text.

    @property
    def centre(self) -> Point:
        return complex(self.x, self.y)

    def contains(self, other: "Box") -> bool:
        """Tell whether the centre of another box lies in this box."""
        return abs(other.x - self.x) < self.width / 2 and abs(other.y - self.y) < self.height / 2


@dataclass
class Arrow:
    source: str
    target: str
    key: str = ""
    stroke: Stroke = "solid"
    role: str = "plain"
    hint: str = ""
    strong: bool = False
    points: list[Point] = field(default_factory=list)  # From border to border: see routing.py.


@dataclass
class Diagram:
    title: str
    nodes: list[Box] = field(default_factory=list)
    arrows: list[Arrow] = field(default_factory=list)
    groups: list[Box] = field(default_factory=list)  # Labelled areas behind the nodes.
    left_out: str = ""

    def outline(self) -> tuple[int, int, int, int]:
        """Return left, top, right and bottom, with a margin and a line for what is left out."""
        points = [point for arrow in self.arrows for point in arrow.points] + [
            box.centre + side * complex(box.width, box.height) / 2
            for box in self.nodes + self.groups
            for side in (-1, 1)
        ]
        xs, ys = [point.real for point in points], [point.imag for point in points]
        left, top = round(min(xs)) - MARGIN, round(min(ys)) - MARGIN
        right = round(max(max(xs), left + text_width(self.left_out, 10))) + MARGIN
        return left, top, right, round(max(ys)) + MARGIN + (NOTE_HEIGHT if self.left_out else 0)


@lru_cache(maxsize=4096)  # Each step measures nearly the same names again.
def text_width(text: str, size: float = LABEL_SIZE) -> float:
    """Estimate a text's width from above, as fonts differ. East Asian characters are square."""
    return size * sum(1.0 if ord(char) > 0x2E7F or char in "MWmw…" else 0.66 for char in text)


@lru_cache(maxsize=4096)
def width_in_font(text: str, font: float) -> float:
    """Estimate a text's width in type of size 1, in one of the fonts above."""
    return sum(text_width(char, font if char in SLIM else max(font, 1)) for char in text)


def line_width(words: Iterable[Word], font: float) -> float:
    """Estimate the width of a level's literals in type of size 1."""
    return sum(width_in_font(word.text, font) + WORD_GAP for word in words) - WORD_GAP


def room_for_words(width: float, height: float) -> float:
    """Return how much of the width of a level's box its literals may take."""
    return width - 6 - (NAME_WIDTH if height <= MAX_ONE_LINE_HEIGHT else 0)


def literal_size(box: Box, font: float) -> float:
    """Return the size of type for a level's literals: the usual one, or the largest that fits."""
    room = room_for_words(box.width, box.height)
    return round(min(LITERAL_SIZE, room / line_width(box.words, font)), 1)


def shortened(text: str, width: float, size: float = LABEL_SIZE) -> str:
    while len(text) > 2 and text_width(text, size) > width:
        text = text.rstrip("…")[:-1] + "…"
    return text
