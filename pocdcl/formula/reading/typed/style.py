"""The habits of a whole text, which settle what a prime, a space or a comma means in it."""

import re
from dataclasses import dataclass

from pocdcl.formula.reading.typed.tokens import (
    BARS,
    LETTER,
    LETTER_OPERATORS,
    STRING,
    Kind,
    Token,
    is_name,
    vocabulary,
)
from pocdcl.formula.reading.typed.typed_text import TypedText

_LETTER = re.compile(LETTER)
_PRODUCT = re.compile(rf"{LETTER}(?:\.?{LETTER}){{1,5}}")
_QUOTED_NOT = re.compile(r"""['"]\s*+(?:[-~!¬]|(?i:not)\b)""")

_WORD = r"(?!(?i:not|or|and|xor|implies|iff)\b)\w(?>_\{[\w,]++\}|\w|\.\w)*+"
_LITERAL = rf"(?:(?<!\w)[-~!¬‾])?{_WORD}"
_LONG_NOT = re.compile(r"(?:\\(?:neg|lnot)(?![A-Za-z])|(?<!\w)¬) *+")
_STRING = re.compile(STRING)
_ONLY_LITERALS = re.compile(rf"(?>[\s,;()\[\]{{}}]++|{_LITERAL})*+")
# "a v b" is no row, but "a v" is.
_SPACED = re.compile(
    r"(?m)[\w}](?<!\b[vVΛ])[ \t]++(?:(?![vVΛ]\b)[-~!¬‾\w]|[vV][ \t]*+$)"
    r"|[-~!¬]v[ \t]++(?!v\b)[-~!¬\w]"
)
_SEPARATOR = re.compile(r"[\w}][ \t]*+([,;])(?=[ \t]*+[-~!¬‾\w])")


@dataclass(frozen=True)
class Style:
    has_names: bool  # Then 0 and 1 are constants.
    has_escaped_braces: bool  # Then sets are written \{a\}, and bare braces only group.
    has_and: bool
    has_or: bool
    has_plus: bool  # Then operands side by side are a product.
    primes_negate: bool
    single_letters: bool  # AB is the product of A and B.
    row_separator: str | None  # What means 'or' where each line is a bare row of literals.


def style_of(text: str, source: TypedText) -> Style:
    words = vocabulary(text)
    kinds = {token.kind for token in words.values()}
    names = {word: token for word, token in words.items() if is_name(token)}
    has_not = any(
        (token.kind is Kind.NOT and word not in BARS) or _QUOTED_NOT.match(word)
        for word, token in words.items()
    )
    has_plus = "+" in words
    has_bars = Kind.PRIME in kinds or any(bar in words for bar in BARS)

    products = _products(names, has_plus)
    single_letters = (
        has_plus
        and has_bars
        and all(word in products or _LETTER.fullmatch(word) for word in names)
        and not any(
            token.word.isalpha() and token.kind is not Kind.NAME for token in words.values()
        )
    )
    for word, letters in products.items():
        product = " ∧ ".join(letters)
        kind, reading = "joined name", f"read {{}} as one name; if it means {product}, write that"
        if single_letters:
            kind, reading = "product", f"read {{}} as {product}, not as one name"
        source.note(kind, names[word].start, names[word].end, reading)
    return Style(
        has_names=bool(names),
        has_escaped_braces=r"\{" in words,
        has_and=Kind.AND in kinds,
        has_or=Kind.OR in kinds or any(letter in words for letter in LETTER_OPERATORS),
        has_plus=has_plus,
        primes_negate=not has_not,
        single_letters=single_letters,
        row_separator=_row_separator(text, list(names), has_not),
    )


def _products(names: dict[str, Token], has_plus: bool) -> dict[str, list[str]]:
    """Return the names that may be letters multiplied, as engineers write RS + T or R.S + T."""
    candidates = {}
    for word in names:
        if (has_plus or "." in word) and _PRODUCT.fullmatch(word):
            letters = _LETTER.findall(word)
            one_case = len({letter[0].isupper() for letter in letters}) == 1
            if one_case and len(set(letters)) == len(letters):
                candidates[word] = letters
    short = {letter for letters in candidates.values() if len(letters) == 2 for letter in letters}

    def is_likely(word: str, letters: list[str]) -> bool:
        known = sum(letter in names or letter in short for letter in letters)
        if not has_plus:
            return word.count(".") == len(letters) - 1 and any(map(names.__contains__, letters))
        is_indexed = all(len(letter) > 1 for letter in letters)
        return 2 * known > len(letters) or is_indexed or (word.isupper() and len(letters) <= 4)

    return {word: letters for word, letters in candidates.items() if is_likely(word, letters)}


def _row_separator(text: str, names: list[str], has_not: bool) -> str | None:
    text = _LONG_NOT.sub("¬", _STRING.sub("x", text))
    has_brackets = any(bracket in text.replace("_{", "") for bracket in "([{")
    if not _ONLY_LITERALS.fullmatch(text) or (has_brackets and not names):
        return None
    # Prose is made of words and spaces too.
    separators = set(_SEPARATOR.findall(re.sub(r"_\{[^{}]*+\}", "", text)))
    has_lines = "\n" in text.strip() or len(separators) > 1  # Then a semicolon ends a row.
    if not (has_not or (has_lines and all(map(_LETTER.fullmatch, names)))):
        return None
    if _SPACED.search(text):
        return " "
    has_v = re.search(r"\w [vV] ", text)
    if has_lines and separators and not has_brackets and not has_v:
        return "," if "," in separators else ";"
    return None
