"""How literals, clauses and levels are written, as text whose parts a view can make clickable."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.settings import DEFAULT_LEARNING, LEARNING_SCHEMES, Settings, label_of
from pocdcl.formula.cnf import Formula
from pocdcl.wording import counted

LONGEST_NAME, MAX_LISTED = 24, 6

T = TypeVar("T")

_NUMBERED = re.compile(r"([^0-9]*)([0-9]+)([^0-9]*)")
WITHOUT = "-without"  # After an edge's key, it selects the edge and asks what breaks without it.
_KEY = re.compile(
    r"([vc][1-9][0-9]{0,9}|L[0-9]{1,15}|e[0-9]{1,15}-[0-9]{1,15})" + f"(?:@([01])|{WITHOUT})?"
)


class Key(NamedTuple):
    """A key names something selectable: the variable v3, clause c7, level L4 or edge e1-8.

    On a page with two runs, @0 or @1 after it says whose it is.
    """

    kind: str = ""  # Its first letter; empty if the text was no key.
    numbers: tuple[int, ...] = ()
    side: int = 0

    @staticmethod
    def parse(text: str) -> "Key":
        if not (found := _KEY.fullmatch(text)):
            return Key()
        name, side = found.groups(default="0")
        return Key(name[0], tuple(map(int, name[1:].split("-"))), int(side))

    def number(self, kind: str) -> int:
        """Return the key's number if the key is of this kind, and otherwise 0."""
        return self.numbers[0] if self.kind == kind else 0

    @property
    def without_side(self) -> str:
        return self.kind + "-".join(map(str, self.numbers))


def side_suffix(side: int) -> str:
    return f"@{side}"


class Ref(NamedTuple):
    """A mention of something selectable, by its `Key`."""

    key: str
    text: str


class More(NamedTuple):
    """This stands for the rest of a list, as in "12 more".

    Its items are made only if a page asks.
    """

    text: str
    size: int
    items: Callable[[], Iterable[str]]
    separator: str = ", "


Text = list[str | Ref | More]
Piece = str | int | Ref | More | Text


def say(template: str, *pieces: Piece) -> Text:
    """Fill each {} of `template` with a piece."""
    first, *rest = template.split("{}")
    text: Text = [first]
    for piece, tail in zip(pieces, rest, strict=True):
        if isinstance(piece, list):
            text += piece
        else:
            text.append(f"{piece:,}" if isinstance(piece, int) else piece)
        text.append(tail)
    return text


def plain(text: Text) -> str:
    return "".join(piece if isinstance(piece, str) else piece.text for piece in text)


def joined(refs: Sequence[Ref], separator: str) -> Text:
    text: Text = [piece for ref in refs for piece in (separator, ref)]
    return text[1:]


def more_of(rest: Sequence[T], name: Callable[[T], str], noun: str = "", gap: str = ", ") -> More:
    """Stand in for the `rest` as "12 more" or "12 more clauses". `gap` goes between the items."""
    text = counted(len(rest), f"more {noun}") if noun else f"{len(rest):,} more"
    return More(text, len(rest), lambda: map(name, rest), gap)


def listed(refs: Sequence[Ref], most: int = MAX_LISTED) -> Text:
    """Write a list as "L1, L2 and L3", or as its first few items "and 12 more"."""
    return listed_as(lambda ref: ref, refs, most)


def listed_as(mention: Callable[[T], Ref], items: Sequence[T], most: int = MAX_LISTED) -> Text:
    """Write a list as `listed` does, but call `mention` only on the items that are shown."""
    if len(items) > most:
        first = joined([mention(item) for item in items[: most - 1]], ", ")
        return say("{} and {}", first, more_of(items[most - 1 :], lambda item: mention(item).text))
    refs = [mention(item) for item in items]
    return say("{} and {}", joined(refs[:-1], ", "), refs[-1]) if len(refs) > 1 else list(refs)


def name_of(settings: Settings) -> str:
    """Return a strategy's name as a student knows it, with phase saving if it is on."""
    return ", ".join(name_parts(settings))


def solver_name(now: Snapshot) -> str:
    """Name what made this moment: one of our strategies, or the solver that wrote a trace."""
    if now.recording:
        return f"Another solver's {name_parts(now.settings)[0]}"
    return name_of(now.settings)


def name_parts(settings: Settings) -> list[str]:
    """Return the name of the algorithm, and then whatever sets this strategy apart."""
    parts = ["CDCL" if settings.learns else "DPLL"]
    if settings.partial:
        parts = ["PO-CDCL", label_of(settings.strategy)]
    return [*parts, "phase saving"] if settings.saves_phases else parts


def unusual_learning(settings: Settings) -> str:
    """Return the learning scheme in words, unless it is the usual one or has no effect."""
    is_usual = settings.learning == DEFAULT_LEARNING or not settings.learns
    return "" if is_usual else f"learning from the {LEARNING_SCHEMES[settings.learning].title}"


def level_key(level: int) -> str:
    return f"L{level}"


def edge_key(lower: int, upper: int) -> str:
    return f"e{lower}-{upper}"


def clause_key(number: int) -> str:
    return f"c{number}"


def level_name(now: Snapshot, level: int) -> str:
    """Return the name of the level with this id at a moment. See `Snapshot.level_number`."""
    number = now.level_number(level)
    return "a level that is not on the trail" if number is None else f"L{number}"


def level_ref(now: Snapshot, level: int) -> Ref:
    return Ref(level_key(level), level_name(now, level))


def level_list(now: Snapshot, levels: Iterable[int]) -> Text:
    return listed_as(lambda level: level_ref(now, level), list(levels))


def edge_ref(now: Snapshot, lower: int, upper: int) -> Ref:
    return Ref(edge_key(lower, upper), f"{level_name(now, lower)} < {level_name(now, upper)}")


def clause_name(formula: Formula, number: int) -> str:
    """Name a clause by its label in the source, or else as c7.

    After ω1 to ω6, ω7 is learnt first.
    """
    labels, last = formula.labels, len(formula)
    if number in labels:
        return labels[number]
    name = f"c{number}"
    if number > last and (series := _NUMBERED.fullmatch(labels.get(last, ""))):
        name = f"{series[1]}{int(series[2]) + number - last}{series[3]}"
    while name in labels.values():
        name += "′"
    return name


def clause_ref(formula: Formula, number: int) -> Ref:
    return Ref(clause_key(number), clause_name(formula, number))


def literal_ref(formula: Formula, literal: int) -> Ref:
    name = formula.names.get(abs(literal)) or str(abs(literal))
    if len(name) > LONGEST_NAME:
        name = f"{name[: LONGEST_NAME // 2]}…{name[1 - LONGEST_NAME // 2 :]}"
    return Ref(f"v{abs(literal)}", f"¬{name}" if literal < 0 else name)


def clause_text(formula: Formula, literals: Sequence[int], most: int = 8) -> Text:
    if not literals:
        return ["the empty clause"]
    shown = literals if len(literals) <= most else literals[: most - 1]
    text = joined([literal_ref(formula, literal) for literal in shown], " ∨ ")
    return ["(", *text, *rest_of_clause(formula, literals[len(shown) :]), ")"]


def rest_of_clause(formula: Formula, rest: Sequence[int]) -> Text:
    """Stand in for the rest of a long clause.

    Without the noun, its count would read as a literal.
    """
    if not rest:
        return []
    return [" ∨ … ", more_of(rest, lambda x: literal_ref(formula, x).text, "literal", " ∨ ")]
