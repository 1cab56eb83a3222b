"""Numbers the variables: numbers stand for themselves, and names go in order of first use."""

import re
from array import array
from collections import Counter

import numpy as np
from numpy.typing import ArrayLike

from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.formula.messages import PAST_VARIABLE_LIMIT
from pocdcl.formula.names import fault_in_name, spelling_key
from pocdcl.formula.reading.typed.doubts import Doubts
from pocdcl.formula.reading.typed.tokens import Token
from pocdcl.formula.reading.typed.typed_text import TypedText
from pocdcl.wording import quote

_FILE_NAME = re.compile(r"(?i).+\.(?:cnf|dimacs|txt|tex|json|gz|bz2|xz)")


class Variables:
    def __init__(self, source: TypedText) -> None:
        self.count = 0
        self.names: dict[int, str] = {}
        self.lone: Counter[int] = Counter()  # See Doubts.
        self.places = array("q")  # Of every use, in a text that has labels.
        self._source = source
        self._by_spelling: dict[str, int] = {}
        self._starts: dict[int, int] = {}
        self._with_arguments = 0  # The first variable like P(a).

    def named(self, name: str, token: Token) -> int:
        if variable := self._by_spelling.get(name):
            if self.names[variable] != name:
                self._note_spelling(variable, token)
            return variable
        self._refuse_mixture(self.count > len(self.names), token)
        if fault := fault_in_name(name):
            raise self._source.error(token.start, f"a name {fault}", "choose another")
        key = spelling_key(name)
        if variable := self._by_spelling.get(key):
            self._note_spelling(variable, token)
        else:
            variable = self._new(name, token)
        self._by_spelling[name] = self._by_spelling[key] = variable
        return variable

    def numbered(self, digits: str, token: Token) -> int:
        whole, point, _ = digits.partition(".")
        variable = int(whole.lstrip("0")[:18] or 0)
        if variable == 0:
            mend = "leave it out, or number from 1"
            raise self._source.error(token.start, "0 is not a variable", mend)
        self._refuse_mixture(bool(self.names), token)
        if variable > MAX_VARIABLES:
            problem = f"{quote(digits)} {PAST_VARIABLE_LIMIT}"
            raise self._source.error(token.start, problem, "number from 1")
        if point:
            self._source.note("point", token.start, token.end, "read {} as a whole number")
        self.count = max(self.count, variable)
        return variable

    def note_doubts(self, literals: ArrayLike, offsets: ArrayLike) -> None:
        for doubt in Doubts(self.names, literals, offsets, self.lone):
            self._note(*doubt)
        if variable := self._with_arguments:
            reading = f"read {quote(self.names[variable])} as the name of one variable"
            if np.min(literals, initial=0) == 0:
                reading += "; nothing is negated, so write ¬ for any negation"
            self._note("lost sign", variable, reading)

    def _new(self, name: str, token: Token) -> int:
        if self.count == MAX_VARIABLES:
            raise self._source.error(
                token.start, f"{quote(name)} {PAST_VARIABLE_LIMIT}", "use fewer"
            )
        self.count += 1
        self.names[self.count] = name
        self._starts[self.count] = token.start
        if name.endswith(")") and name == token.word:
            self._with_arguments = self._with_arguments or self.count
        elif _FILE_NAME.fullmatch(name):
            self._note("file", self.count, f"read {quote(name)} as a variable, not as a file")
        return self.count

    def _note(self, kind: str, variable: int, reading: str) -> None:
        """Voice a suspicion about a variable's name, at its first use."""
        line, column = self._source.place(self._starts[variable])
        self._source.notes.add(reading, line, column, kind=kind, is_repair=False)

    def _note_spelling(self, variable: int, token: Token) -> None:
        reading = f"read {{}} as another spelling of {quote(self.names[variable])}"
        self._source.note("spelling", token.start, token.end, reading)

    def _refuse_mixture(self, mixed: bool, token: Token) -> None:
        # In "a ∨ 2" the number may be a variable of its own, or the one that a name is given.
        if mixed:
            mend = "use one or the other, and remove any count or line number"
            raise self._source.error(token.start, "names and numbers are mixed", mend)
