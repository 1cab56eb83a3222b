"""Scores: heuristics that are written as text, such as `max(2*parents - size)`.

A score gives each candidate a number, which is a sum of whole multiples of its measures. It picks
the candidate with the most of that under `max`, and with the least under `min`. A tie goes to the
newest level. The text is read by this grammar and never run, so it may come from anyone:

    score = ("min" | "max") "(" term {sign term} ")"
    term  = [sign] ([weight ["*"]] measure | measure "*" weight)
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from pocdcl.engine.candidate import Candidate
from pocdcl.errors import PocdclError
from pocdcl.wording import listed, quote

# The measures, which are named as the attributes of a Candidate, and what each means.
MEASURES = {
    "level": "its number, which is higher for a newer level",
    "position": "its place among the levels on the trail",
    "size": "how many literals it holds",
    "parents": "how many levels lie directly below it, not counting L0",
    "undos": "how many literals a backtrack to it undoes",
    "saved": "how many literals after it on the trail that backtrack keeps",
    "new_dependencies": "how many edges that backtrack adds to Δ",
}
MAX_LENGTH = 200  # Characters.
MAX_WEIGHT = 1_000_000  # Compiled, a sum has 64 bits. This leaves 40 of them for a measure.

_TOKEN = re.compile(r"[0-9][0-9.]*|[^\W0-9]\w*|\S")
_SIGNS = {"+": 1, "-": -1, "−": -1, "–": -1}
_TIMES = ("*", "×", "·")
_MEANT_AS_SCORE = re.compile(rf"[()*]|\A\s*(min|max|{'|'.join(MEASURES)})\b", re.IGNORECASE)


class Term(NamedTuple):
    """One measure of a score, and the whole number that it is multiplied by."""

    weight: int
    measure: str


@dataclass(frozen=True)
class Score:
    """A score that has been read. Its terms keep their order, and name each measure once."""

    takes_most: bool
    terms: tuple[Term, ...]

    def __str__(self) -> str:
        """Write the score in its standard spelling, which is its name as a strategy."""
        text = ""
        for weight, measure in self.terms:
            if text:
                text += " - " if weight < 0 else " + "
            elif weight < 0:
                text += "-"
            text += measure if abs(weight) == 1 else f"{abs(weight)}*{measure}"
        return f"{'max' if self.takes_most else 'min'}({text})"

    @property
    def measures(self) -> tuple[str, ...]:
        """The measures that the score names."""
        return tuple(term.measure for term in self.terms)

    @property
    def weights(self) -> dict[str, int]:
        """Each measure's weight, with the signs turned so that the highest sum always wins."""
        return {measure: weight if self.takes_most else -weight for weight, measure in self.terms}

    def of(self, candidate: Candidate) -> int:
        """Return the sum between the score's brackets, for this candidate."""
        return sum(weight * measure_of(candidate, measure) for weight, measure in self.terms)

    def pick(self, candidates: Iterable[Candidate]) -> Candidate:
        """Return the candidate that the search takes under this score."""
        sign = 1 if self.takes_most else -1
        return max(candidates, key=lambda candidate: (sign * self.of(candidate), candidate.level))


def measure_of(candidate: Candidate, measure: str) -> int:
    """Return the value of one of MEASURES.

    A candidate lists its parents, and a score counts them.
    """
    return len(candidate.parents) if measure == "parents" else int(getattr(candidate, measure))


def is_meant_as_score(name: object) -> bool:
    """Tell whether a strategy's name is a score or an attempt at one, and not FILE.py:function."""
    if not isinstance(name, str):
        return False
    source, _, function = name.rpartition(":")
    return bool(_MEANT_AS_SCORE.search(name)) and not (source and function.isidentifier())


def read_score(text: str) -> Score:
    """Read a score. Raises PocdclError with the column of a mistake, and the measures' names."""
    if len(text) > MAX_LENGTH:
        raise PocdclError(f"the score {quote(text)} is past the limit of {MAX_LENGTH} characters")
    return _Reader(text).score()


class _Reader:
    """A reader takes the tokens of one score from left to right.

    Past the last, the token is empty.
    """

    def __init__(self, text: str) -> None:
        self._text = text.strip()
        found = [(match[0], match.start() + 1) for match in _TOKEN.finditer(self._text)]
        self._tokens = iter([*found, ("", len(self._text) + 1)])
        self._token, self._column = next(self._tokens)

    def score(self) -> Score:
        takes_most = self._take(("min", "max"), "min or max") == "max"
        self._take(("(",), "'('")
        weights: dict[str, int] = {}
        sign = 1
        while True:
            column = self._column
            weight, measure = self._term()
            weights[measure] = weights.get(measure, 0) + sign * weight
            if abs(weights[measure]) > MAX_WEIGHT:
                self._refuse(f"the weight of {measure} is past the limit of {MAX_WEIGHT:,}", column)
            after = self._take((*_SIGNS, ")"), "'+', '-' or ')'")
            if after == ")":
                break
            sign = _SIGNS[after]
        if self._token:
            self._refuse(f"expected nothing after ')', not {quote(self._token)}", self._column)
        return Score(takes_most, tuple(Term(weight, name) for name, weight in weights.items()))

    def _term(self) -> Term:
        sign = _SIGNS[self._advance()] if self._token in _SIGNS else 1
        if self._token[:1].isdigit():
            weight = self._weight()
            if self._token in _TIMES:
                self._advance()
            return Term(sign * weight, self._take(MEASURES, "a measure"))
        measure = self._take(MEASURES, "a measure")
        if self._token not in _TIMES:
            return Term(sign, measure)
        self._advance()
        return Term(sign * self._weight(), measure)

    def _weight(self) -> int:
        if not (self._token.isascii() and self._token.isdigit()):
            self._refuse_token("a whole number")
        return int(self._advance())

    def _take(self, allowed: Iterable[str], expected: str) -> str:
        """Pass the present token, which must be an allowed one in upper or lower case."""
        if self._token.lower() not in allowed:
            self._refuse_token(expected)
        return self._advance().lower()

    def _advance(self) -> str:
        token = self._token
        self._token, self._column = next(self._tokens)
        return token

    def _refuse_token(self, expected: str) -> NoReturn:
        found = quote(self._token) if self._token else "the end"
        self._refuse(f"expected {expected}, not {found}", self._column)

    def _refuse(self, cause: str, column: int) -> NoReturn:
        raise PocdclError(
            f"in the score {quote(self._text)}, column {column}: {cause}. A score is written like "
            f"min(size) or max(2*parents - size), and its measures are {listed(list(MEASURES))}"
        )
