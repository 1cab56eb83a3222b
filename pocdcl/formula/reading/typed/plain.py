"""A quick way through the long, regular CNFs that programs print, such as (a | ~b) & (c | d).

It takes only texts that the grammar would read in the same way, with no doubt about a name.
For any other it returns None, so those doubts and every error stay with the grammar.
"""

import re
from array import array
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula, assemble, check_size
from pocdcl.formula.limits import MAX_NAME_LENGTH
from pocdcl.formula.messages import Notes
from pocdcl.formula.reading.typed.doubts import SECOND_FORMULA, Doubts

MAX_NAMES = 250_000  # More would take memory that only the grammar's way has reserved.
_NAME = rf"[A-Za-z]\w{{0,{MAX_NAME_LENGTH}}}+\b"
_LONE_WORD = re.compile(rb"(?m)^ *+(\w++) *+$")


class _Notation(NamedTuple):
    whole: re.Pattern[bytes]
    literal: re.Pattern[bytes]  # Its groups are the negation, the name, and an 'or' after it.
    conjunction: re.Pattern[bytes]  # A line with an 'and', up to the next formula or clause.


def _notation(negation: str, either: str, both: str) -> _Notation:
    literal = rf"(?>{negation})?+(?!{both}){_NAME}"
    bare = rf"{literal}(?> *+(?:{either}) *+{literal})*+"
    bracketed = rf"\( *+{bare} *+\)"
    conjunct = rf"(?:{bracketed}|{literal})"
    conjunction = rf"{conjunct}(?>[ \n]*+(?:{both})[ \n]*+{conjunct})++"
    line = rf"(?>{conjunction}|{bracketed}|{bare})"
    return _Notation(
        re.compile(rf"[ \n]*+(?>{line} *+(?:\n[ \n]*+|\Z))++".encode()),
        re.compile(rf"(?:{both})|({negation})?({_NAME})( *+(?:{either}))?".encode()),
        re.compile(rf"(?m)^ *+{conjunction}[ \n]*(?:^|\Z)".encode()),
    )


_NOTATIONS = (
    _notation(r"¬|[-~!]", r"∨|\|\|?+", r"∧|&&?+"),
    _notation(r"not ", r"or\b(?= )", r"and\b(?= )"),
    _notation(r"\\(?:neg|lnot) ", r"\\(?:lor|vee)\b", r"\\(?:land|wedge)\b"),
)


def parse_plain(text: bytes, by_grammar: Callable[[bytes], Formula]) -> Formula | None:
    notation = next((each for each in _NOTATIONS if each.whole.fullmatch(text)), None)
    if notation is None:
        return None
    variables: dict[bytes, int] = {}
    literals, offsets = array("i"), array("q", [0])
    for match in notation.literal.finditer(text):
        negation, name, goes_on = match.groups()
        if name:
            variable = variables.setdefault(name, len(variables) + 1)
            if variable > MAX_NAMES:
                return None
            literals.append(-variable if negation else variable)
            if not goes_on:
                offsets.append(len(literals))
    names = {variable: name.decode() for name, variable in variables.items()}
    lone = Counter(variables[word] for word in _LONE_WORD.findall(text) if word in variables)
    # These two doubts come from the clauses, and all others from the names alone.
    is_doubtful = min(literals) > 0 or any(Doubts(names, literals, offsets, lone).stray_words())
    if is_doubtful or not _are_beyond_doubt(names, by_grammar):
        return None
    notes = Notes()
    if whole := notation.conjunction.search(text):
        second = whole.start() if text[: whole.start()].strip() else whole.end()
        if second < len(text):
            if not notation.conjunction.search(text, whole.end()):
                return None  # The grammar judges the lines beside a single conjunction.
            notes.add(SECOND_FORMULA, text.count(b"\n", 0, second) + 1, is_repair=False)
    check_size(len(offsets) - 1, len(literals))
    return assemble(literals, offsets, len(names), names, notes.told())


def _are_beyond_doubt(names: dict[int, str], by_grammar: Callable[[bytes], Formula]) -> bool:
    """Tell whether the grammar takes each name for a variable of its own.

    It does not take RvS or true so, nor x1 beside x_1.
    """
    try:
        units = by_grammar("\n".join(f"({name})" for name in names.values()).encode())
    except FormulaError:
        return False
    return not units.notes and units.names == names
