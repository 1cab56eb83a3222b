"""Names that may not have been meant as variables of their own. Each is read as one, and told."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pocdcl.formula.names import likeness_key, spelling_key
from pocdcl.formula.reading.typed.tokens import LETTER
from pocdcl.wording import quote

SECOND_FORMULA = "this looks like a second formula; joined it to the first by 'and'"
NO_PAIRS = "write literals as in [[a, -b], [b]], not as pairs of a name and a value"
# ¬, ∨ and ∧ as the Symbol font has them, or as Windows-1252 shows their UTF-8.
PASTED_SIGN = re.compile(r"^Ø\w[0-9₀-₉]*+$|(?:^|\w)[ÚÙ](?:\w|$)|[ˉ˜]|^Â$|âˆ")
PASTED_MEND = "if a negation or an operator was lost in pasting, write ¬, ∨ or ∧"

_CONSTANTS = {"T": "true", "F": "false", "tt": "true", "ff": "false"}
_LETTER = re.compile(LETTER)
_BASE = r"([A-Za-z0-9α-ω].*?)"
# What is left of ¬ or of a bar when it is pasted in the wrong font, or spelt in another way.
_MARKED = re.compile(
    rf"""[^A-Za-z0-9]{{1,3}}{_BASE} | {_BASE}(?:[^A-Za-z0-9₀-₉⁰-⁹¹²³'′)}}\]]|\^\{{c\}})
    | \W?\w++[({{]{_BASE}[)}}]""",
    re.VERBOSE,
)
_AFFIXED = re.compile(
    rf"(?:\\?(?i:neg|l?not|non?)[_ ]|(?i:neg)|not(?=[A-Z])|n_?|N(?=[a-z])){_BASE}"
    rf"|{_BASE}(?:_?(?i:bar)|_(?i:neg|not|n))"
)
_ANY_LETTER = (re.compile(r"[A-Za-z]_?(.+)"), re.compile(r"(.+?)_?[A-Za-z]"))
_ROW_IN_NAME = re.compile(r"[,;](?!.*[)}\]])|\\n|\s(?:[-~!¬|&∨∧]|v\s)|^[0-9]++\s")


class Doubt(NamedTuple):
    kind: str
    variable: int
    reading: str


class Doubts:
    """The doubts about a formula's names, at most one of each kind.

    `lone` counts how often a variable stands as a whole line or as a table's first row.
    """

    def __init__(
        self,
        names: Mapping[int, str],
        literals: ArrayLike,
        offsets: ArrayLike,
        lone: Mapping[int, int],
    ) -> None:
        self._names = names
        self._known = set(names.values())
        self._by_spelling = {spelling_key(name): variable for variable, name in names.items()}
        self._literals = np.asarray(literals, np.int32)
        self._offsets = np.asarray(offsets, np.int64)
        self._lone = lone

    def __iter__(self) -> Iterator[Doubt]:
        yield from self._alike()
        yield from self._constants()
        yield from self._lost_signs()
        yield from self.stray_words()

    def _alike(self) -> Iterator[Doubt]:
        alike: dict[str, int] = {}
        for variable, name in self._names.items():
            other = alike.setdefault(likeness_key(name), variable)
            if other != variable and not self._share_a_clause(other, variable):
                reading = (
                    f"read {quote(name)} and {quote(self._names[other])} as two variables; "
                    "if they are one, spell them alike"
                )
                yield Doubt("alike", variable, reading)
                return

    def _share_a_clause(self, one: int, other: int) -> bool:
        """Tell whether a clause has both variables. Its author then knows that they are two."""
        clauses, starts = self._clauses_by_variable
        of_one, of_other = (clauses[starts[each] : starts[each + 1]] for each in (one, other))
        return bool(np.isin(of_one, of_other).any())

    @cached_property
    def _clauses_by_variable(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The clause of every literal, sorted by variable, and where each variable's begin."""
        variables = np.abs(self._literals)
        order = np.argsort(variables)
        clauses = np.searchsorted(self._offsets, order, side="right")
        return clauses, np.searchsorted(variables[order], np.arange(len(self._names) + 2))

    def _constants(self) -> Iterator[Doubt]:
        others = self._known - _CONSTANTS.keys()
        # Among other capitals, T alone is the letter after S.
        is_pair = {"T", "F"} <= self._known and not {"E", "S"} & others
        if others and (is_pair or not any(name[0].isupper() for name in others)):
            for variable, name in self._names.items():
                if constant := _CONSTANTS.get(name):
                    reading = f"read '{name}' as a variable; for the constant, write {constant}"
                    yield Doubt("constant name", variable, reading)

    def _lost_signs(self) -> Iterator[Doubt]:
        negated = set(np.unique(-self._literals[self._literals < 0]).tolist())
        lacks_negation = not negated and len(self._literals) >= len(self._offsets)
        for variable, name in self._names.items():
            if name.isascii() and name[0].isalpha() and name[1:].isdigit():
                continue  # The usual x17, of which there may be very many.
            forms = (unicodedata.normalize(form, name) for form in ("NFD", "NFKD"))
            base = self._known_one(_inner(_MARKED, form) for form in forms)
            # Letters are weak evidence, as in NT beside T. Nobody negates a negation.
            if not base and variable not in negated:
                base = self._known_one([inner := _inner(_AFFIXED, name), inner.lower()])
            if not base and lacks_negation:
                base = self._known_one(_inner(form, name) for form in _ANY_LETTER)
            if base and not self._share_a_clause(base, variable):
                other = self._names[base]
                mend = f"if it is {quote(other)} or its negation, write {other} or ¬{other}"
            elif PASTED_SIGN.search(name) or (lacks_negation and name[0] == "Ø"):
                mend = PASTED_MEND
            elif _ROW_IN_NAME.search(name) or (" " in name and self._known & set(name.split())):
                mend = "if it holds several literals, leave out its quotes"
            else:
                continue
            yield Doubt("lost sign", variable, f"read {quote(name)} as one variable; {mend}")
            return

    def _known_one(self, names: Iterable[str]) -> int | None:
        """Return the variable of the first of these names that the formula has."""
        variables = (self._by_spelling.get(spelling_key(name)) for name in names)
        return next(filter(None, variables), None)

    def stray_words(self) -> Iterator[Doubt]:
        """Yield doubts about a word that only stands on its own, as a heading or a label does."""
        words = self._lone.keys() & self._names.keys()
        if not words:
            return
        uses = np.bincount(np.abs(self._literals), minlength=len(self._names) + 1)
        strays = {word for word in words if uses[word] == self._lone[word]}
        shapes = {_shape(name) for variable, name in self._names.items() if variable not in strays}
        for variable in sorted(strays):
            if shapes and _shape(name := self._names[variable]) not in shapes:
                reading = (
                    f"read {quote(name)} as a variable; if it is a heading or markup, remove it"
                )
                yield Doubt("stray word", variable, reading)


def _inner(form: re.Pattern[str], name: str) -> str:
    match = form.fullmatch(name)
    return match[match.lastindex or 0] if match else ""


def _shape(name: str) -> tuple[bool, bool]:
    """Tell whether a name is one letter, and whether it begins with a capital."""
    return _LETTER.fullmatch(name) is not None, name[0].isupper()
