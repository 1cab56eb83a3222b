"""Operators that a name has swallowed, as in RvS, AandB and notA.

Whether such a word is one name shows in the rest of the text: in whether its parts are variables
there, and in whether the operator has another sign there.
"""

import re
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from pocdcl.formula.limits import MAX_NAME_LENGTH
from pocdcl.formula.reading.typed.tokens import (
    LETTER,
    LETTER_OPERATORS,
    STRING,
    Kind,
    Token,
    tokenize,
    vocabulary,
)
from pocdcl.formula.reading.typed.typed_text import TypedText

_SIGNS = {"v": "∨", "or": "∨", "and": "∧", "λ": "∧", "not": "¬"}
_KINDS = {"∨": Kind.OR, "∧": Kind.AND, "¬": Kind.NOT}
_OPERATOR = re.compile(r"(_?(?:[vVΛ]|or|Or|OR|and|And|AND)_?|(?:not|Not|NOT)_?)")
_SHORT = re.compile(rf"{LETTER}|[0-9]++")
# English words and names that look like an operator between letters, as "eve" is e ∨ e.
_ORDINARY_WORDS = frozenset({"note", "notes", "eve", "ivy", "ava", "eva", "avg"})

# No name can stand right before ¬ or right after a bracket, so there the v is an operator.
_LOOSE_V = re.compile(
    rf"""{STRING}
    | (?<![\w\\]) (?P<word> \w+? (?:_\{{[\w,]++\}})? ) [vV] (?= [ ]?[¬~!‾](?!=) | \((?!\w++[,)]) )
    | (?<![\w\\]) (?P<letters> (?>(?:{_SHORT.pattern})[vV])++ ) (?= -[^>] )
    | (?<=[)\]'′]) (?P<leading> [vV] ) (?=\w)""",
    re.VERBOSE,
)
_MAYBE_LOOSE_V = re.compile(r"[vV](?:[ ]?[-¬~!‾(]|(?<=[)\]'′].))")


class _Split(NamedTuple):
    pieces: list[str]  # Operands at even places, which are empty before 'not'; operators at odd.

    @property
    def operands(self) -> list[str]:
        return [piece for piece in self.pieces[::2] if piece]

    @property
    def operators(self) -> list[str]:
        return self.pieces[1::2]

    @property
    def signs(self) -> list[str]:
        return [_SIGNS[piece.strip("_").lower()] for piece in self.operators]

    def spelt(self) -> str:
        """Return the word with signs for its operators, padded to the length that it had."""
        pieces = list(self.pieces)
        pieces[1::2] = map(str.rjust, self.signs, map(len, pieces[1::2]))
        return "".join(pieces)

    def shown(self) -> str:
        return re.sub("([∨∧])", r" \1 ", self.spelt().replace(" ", ""))


def with_operators_apart(text: str, source: TypedText) -> str:
    if not _OPERATOR.search(text):
        return text
    tokens = vocabulary(text)
    kinds = {token.kind for token in tokens.values()}
    apart = _with_loose_v_apart(text, source)
    if apart != text:
        tokens = vocabulary(apart)
    words = {word: token for word, token in tokens.items() if _is_word(token)}

    spellings = {}
    for word, split in _likely_splits(words.keys(), has_loose_v=apart != text).items():
        token = words[word]
        has_own_signs = all(_KINDS[sign] in kinds for sign in split.signs)
        has_underscores = any("_" in operator for operator in split.operators)
        if word[0].isdigit() or not (has_own_signs or has_underscores):
            reading = f"read {{}} as {split.shown()}, not as one name"
            source.note("split", token.start, token.end, reading)
            spellings[word] = split.spelt()
        elif not (has_own_signs and has_underscores):
            reading = f"read {{}} as one name; if it means {split.shown()}, write that"
            source.note("joined name", token.start, token.end, reading)
    return _respelt(apart, spellings)


def _likely_splits(words: Collection[str], has_loose_v: bool) -> dict[str, _Split]:
    splits = {word: split for word in words if (split := _split(word, words))}
    uses = Counter(words)
    uses.update(operand for split in splits.values() for operand in set(split.operands))
    only_letters = all(word in splits or _SHORT.fullmatch(word) for word in words)

    def is_likely(split: _Split) -> bool:
        shared = [uses[operand] > 1 for operand in split.operands]
        if {operator.lower() for operator in split.operators} == {"v"}:
            return any(shared) or only_letters or has_loose_v
        # AorB is no word, but "word" is.
        return all(shared) or split.operands[0].isupper() != split.operators[0].isupper()

    return {word: split for word, split in splits.items() if is_likely(split)}


def _is_word(token: Token) -> bool:
    if token.kind is Kind.OTHER:
        return token.word[0].isdigit()
    return token.kind in (Kind.NAME, Kind.NUMBER) and token.word not in LETTER_OPERATORS


def _with_loose_v_apart(text: str, source: TypedText) -> str:
    def replacement(match: re.Match[str]) -> str:
        if match.lastgroup is None:
            return match[0]
        # In "nav ¬a" the v belongs to the name.
        if match["word"] and text[match.end()] == " " and not _SHORT.fullmatch(match["word"]):
            return match[0]
        source.note("split", match.start(), match.end(), "read the v of {} as 'or'")
        return match[0][:-1] + "∨"

    return _LOOSE_V.sub(replacement, text) if _MAYBE_LOOSE_V.search(text) else text


def _split(word: str, names: Collection[str]) -> _Split | None:
    """Split `word` into operators between `names`, or between letters of one case, if it can be."""
    if len(word) > MAX_NAME_LENGTH or word.lower() in _ORDINARY_WORDS:
        return None
    split = _Split(_OPERATOR.split(word))
    # An operand is missing exactly before each 'not'.
    missing = [operand == "" for operand in split.pieces[::2]]
    if not split.operators or missing != [sign == "¬" for sign in [*split.signs, ""]]:
        return None
    operands = split.operands
    one_sort = len({(operand[0].isupper(), operand[0].isdigit()) for operand in operands}) == 1
    are_letters = one_sort and all(map(_SHORT.fullmatch, operands))
    return split if are_letters or all(operand in names for operand in operands) else None


def _respelt(text: str, spellings: dict[str, str]) -> str:
    if not spellings:
        return text
    parts, position = [], 0
    for token in tokenize(text):
        if token.word in spellings:
            parts += [text[position : token.start], spellings[token.word]]
            position = token.end
    return "".join([*parts, text[position:]])
