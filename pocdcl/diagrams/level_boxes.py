"""What a level's box says: its decision first, then its literals in γ, then whatever fits.

A box only ever shows literals as they stand on the trail. One whose negation is in the learnt
clause γ is marked and not negated, or the variable would seem to have flipped at the conflict.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pocdcl.debugger.moment.notation import level_ref, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.palette import FLIPPED
from pocdcl.diagrams.shapes import (
    LITERAL_SIZE,
    PAGE_FONT,
    Box,
    Word,
    line_width,
    room_for_words,
)

MAX_IN_HINT = 12
MAX_WORDS = 10  # No box has room for more literals than this.
SMALLEST_SIZE = 11  # The type shrinks this far to hold the decision and the literals in γ.
ELLIPSIS = "…"


class BoxSize(NamedTuple):
    width: float
    height: float


TWO_LINES = BoxSize(80, 42)  # The level's name stands over its literals.
ONE_LINE = BoxSize(180, 23)  # The name stands before them, so that a long chain can be stacked.


def level_box(
    snapshot: Snapshot, level: int, with_learnt: bool = True, size: BoxSize = TWO_LINES
) -> Box:
    """Return a level's box with its words, but with neither a place nor a role."""
    literals, name = snapshot.levels[level].literals, level_ref(snapshot, level)
    in_learnt = [-x for x in snapshot.learnt_by_level.get(level, ())] if with_learnt else []
    box = Box(name.key, 0, 0, *size, name.text)
    box.hint = f"{name.text} holds {_names(snapshot, literals) or 'no literals'}."
    if in_learnt:
        box.hint += f" γ negates {_names(snapshot, in_learnt)}."
    if level in snapshot.flipped_levels:
        box.hint += " Its decision is flipped: the other value has failed."
    if literals:
        box.words = _words(snapshot, level, in_learnt, room_for_words(*size))
        box.detail = " ".join(word.text for word in box.words)
    elif level == 0:
        box.detail = "below every level"
    return box


def _names(snapshot: Snapshot, literals: Sequence[int]) -> str:
    names = ", ".join(literal_ref(snapshot.formula, x).text for x in literals[:MAX_IN_HINT])
    more = len(literals) - MAX_IN_HINT
    return f"{names} and {more:,} more" if more > 0 else names


def _words(snapshot: Snapshot, level: int, in_learnt: list[int], room: float) -> tuple[Word, ...]:
    """Return the literals that fit in the room, in the order in which they matter."""
    literals = snapshot.levels[level].literals
    decision = literals[:1] if level else ()
    first = dict.fromkeys([*decision, *in_learnt])
    words = [
        Word(literal_ref(snapshot.formula, literal).text, literal in decision, literal in in_learnt)
        for literal in list(dict.fromkeys([*first, *literals[:MAX_WORDS]]))[:MAX_WORDS]
    ]
    if level in snapshot.flipped_levels:
        words[0] = words[0]._replace(text=f"{FLIPPED}{words[0].text}")
    return _fitted(tuple(words), len(first), len(words) < len(literals), room)


@lru_cache(maxsize=1024)  # Most boxes hold the same after a step.
def _fitted(words: tuple[Word, ...], urgent: int, has_more: bool, room: float) -> tuple[Word, ...]:
    """Return as many words as fit. The type may shrink for the first ones, which are `urgent`.

    An ellipsis stands for the rest. It is marked if a literal that γ negates is among them.
    """

    def line(count: int) -> tuple[Word, ...]:
        rest = [Word(ELLIPSIS, in_learnt=count < urgent)] if has_more or count < len(words) else []
        return (*words[:count], *rest)

    for count in range(len(words), 0, -1):
        size = SMALLEST_SIZE if count <= urgent else LITERAL_SIZE
        if size * line_width(line(count), PAGE_FONT) <= room:
            return line(count)
    return _cut_short(line(1), room)


def _cut_short(words: tuple[Word, ...], room: float) -> tuple[Word, ...]:
    """Shorten the first word, whose name is too long for the box even in the smallest type."""
    first, *rest = words
    while len(first.text) > 2 and SMALLEST_SIZE * line_width((first, *rest), PAGE_FONT) > room:
        first = first._replace(text=first.text.rstrip(ELLIPSIS)[:-1] + ELLIPSIS)
    return (first, *rest)
