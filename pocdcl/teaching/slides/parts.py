"""The parts of a slide that are no graphs: γ, the trail and the clauses, each as rows of boxes."""

from collections.abc import Sequence
from math import ceil

from pocdcl.debugger.moment.notation import (
    clause_key,
    clause_name,
    clause_text,
    literal_ref,
    plain,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.level_boxes import ELLIPSIS, ONE_LINE, level_box
from pocdcl.diagrams.palette import FLIPPED
from pocdcl.diagrams.shapes import (
    LITERAL_SIZE,
    NAME_WIDTH,
    WIDEST_FONT,
    Box,
    Diagram,
    Word,
    line_width,
    text_width,
)
from pocdcl.wording import counted

HEIGHT, GAP = ONE_LINE.height + 2, 5
TRAIL_ROWS, MAX_A_LEVEL, FEWEST_A_LEVEL = 2, 30, 3
MAX_IN_LEARNT = 14
MAX_CLAUSES, MAX_IN_CLAUSE = 26, 8


def learnt(now: Snapshot) -> Diagram | None:
    """Draw γ, which shows from the analysis of its conflict to the step in which it is learnt."""
    stored = now.event("learn")
    literals = stored["literals"] if stored else now.learnt
    if not (literals and now.settings.learns):
        return None
    text = plain(clause_text(now.formula, literals, MAX_IN_LEARNT))
    words = (Word(text.removeprefix("(").removesuffix(")")),)
    box = Box("gamma", 0, 0, _width_for(words), HEIGHT, "γ =", role="resolvent", words=words)
    return Diagram("The learnt clause", [box])


def trail(now: Snapshot, width: float) -> Diagram | None:
    """Draw the levels in the trail's order. Where they do not all fit, the newest stay."""
    shape = now.previous or now
    levels = [level.id for level in shape.levels.values() if level.literals]
    if not levels:
        return None
    most = TRAIL_ROWS * int(width // NAME_WIDTH)  # No more boxes than these could fit.
    attempts = [(room, most) for room in range(MAX_A_LEVEL, FEWEST_A_LEVEL, -1)]
    attempts += [(FEWEST_A_LEVEL, kept) for kept in range(most, 0, -1)]
    roles = now.roles()
    for room, kept in attempts:
        boxes = [_trail_box(shape, level, room, roles) for level in levels[-kept:]]
        if kept < len(levels):
            label = f"{ELLIPSIS} {counted(len(levels) - kept, 'level')}"
            boxes.insert(0, Box("earlier", 0, 0, text_width(label), HEIGHT, label))
        if _flow(boxes, width) <= TRAIL_ROWS and all(box.width <= width for box in boxes):
            break
    return Diagram("Trail", boxes)


def _trail_box(shape: Snapshot, level: int, room: int, roles: dict[int, str]) -> Box:
    """Return a level with at most `room` literals: its first one, and its last few."""
    literals, box = shape.levels[level].literals, level_box(shape, level)
    first = _on_trail(shape, literals[0])
    words = [Word(f"{FLIPPED}{first}" if level in shape.flipped_levels else first, level > 0)]
    if len(literals) > room:
        words.append(Word(ELLIPSIS))
    words += [Word(_on_trail(shape, x)) for x in literals[1:][1 - room :]]
    box.words, box.role = tuple(words), roles.get(level, "plain")
    box.width, box.height = _width_for(words), HEIGHT
    return box


def _on_trail(shape: Snapshot, literal: int) -> str:
    """Write a literal of the trail. A pure literal says so, or it would seem to be implied."""
    name = literal_ref(shape.formula, literal).text
    return f"{name} (pure)" if not shape.settings.partial and shape.was_pure(literal) else name


def _flow(boxes: list[Box], width: float) -> int:
    """Place boxes from left to right, in rows of this width; return how many rows they take."""
    left, row = 0.0, 0
    for box in boxes:
        if left and left + box.width > width:
            left, row = 0, row + 1
        box.x, box.y = left + box.width / 2, row * (HEIGHT + GAP)
        left += box.width + GAP
    return row + 1


def clauses(now: Snapshot) -> Diagram | None:
    """Return the clauses with their literals' values, if a slide can hold them.

    `line_up` places them.
    """
    listed = {number: now.clause(number) for number in range(1, MAX_CLAUSES + 2)}
    known = {number: literals for number, literals in listed.items() if literals is not None}
    if not 0 < len(known) <= MAX_CLAUSES or max(map(len, known.values())) > MAX_IN_CLAUSE:
        return None
    return Diagram("Clauses", [_clause_box(now, number, each) for number, each in known.items()])


def line_up(lists: Sequence[Diagram], columns: int) -> None:
    """Place the `clauses` of all slides in the same one or two columns, so that no clause moves."""
    rows = ceil(max(len(diagram.nodes) for diagram in lists) / columns)
    widths = [0.0, 0.0]
    for diagram in lists:
        for index, box in enumerate(diagram.nodes):
            widths[index // rows] = max(widths[index // rows], _width_for(box.words))
    for diagram in lists:
        for index, box in enumerate(diagram.nodes):
            column, row = divmod(index, rows)
            box.width, box.y = widths[column], row * (HEIGHT + GAP)
            box.x = column * (widths[0] + GAP) + box.width / 2


def _clause_box(now: Snapshot, number: int, literals: Sequence[int]) -> Box:
    named = [Word(literal_ref(now.formula, x).text, value=now.value(x)) for x in literals]
    words = tuple(word for each in named for word in (Word("∨"), each))[1:] or (Word("empty"),)
    role = "conflict" if number == now.conflict else "plain"
    name = clause_name(now.formula, number)
    return Box(clause_key(number), 0, 0, _width_for(words), HEIGHT, name, role=role, words=words)


def _width_for(words: Sequence[Word]) -> float:
    return NAME_WIDTH + LITERAL_SIZE * line_width(words, WIDEST_FONT) + 14
