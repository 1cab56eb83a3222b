"""Literals as people type them into a field: `¬x1`, `-3`, `x7=1`, and lists of those."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property

from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.names import likeness_key, spelling_key
from pocdcl.formula.reading.typed.clauses import parse_typed_literal
from pocdcl.formula.reading.typed.markup import without_markup
from pocdcl.formula.reading.typed.typed_text import TypedText
from pocdcl.wording import quote

_NOT_BEFORE = re.compile(r"[-−–¬~∼!]\s*|not\s+|\\(?:neg|lnot)(?![a-z])\s*", re.IGNORECASE)
_GETS = r":?=|[←→↦]|:(?=\s)|\\(?:gets|to|leftarrow|rightarrow|mapsto)(?![a-z])"
_VALUE_AFTER = re.compile(rf"(.*?[^\s:])\s*(?:{_GETS})\s*(\S+)")
_VALUES = dict.fromkeys(("1", "t", "true", "⊤", r"\top"), 1)
_VALUES |= dict.fromkeys(("0", "f", "false", "⊥", r"\bot"), -1)
# A variable and its value in brackets: (x7, 0), ⟨x7, true⟩ or (x7 = 0).
_PAIR = re.compile(r"(?<!\w)[(⟨]\s*((?>[^\s(){},=]|\{[\w, ]*\})+)\s*[,=]\s*([\w⊤⊥\\]+)\s*[)⟩]")
# A comma within P(a, b) or x_{1,2} belongs to the name.
_SEPARATORS = re.compile(r"(?:[,;\n\v∧&](?![^(){}]*[)}]))+")
_MARKUP = re.compile(r"[$`\\]")
# A word with the negations before it and the value after it, either of which may stand apart.
_WORD = re.compile(
    rf"(?:{_NOT_BEFORE.pattern}|\\(?:bar|overline)\s+)*"
    rf"(?>(?!{_GETS})\S)+(?:\s*(?:{_GETS})\s*\S+)?|\S+",
    re.IGNORECASE,
)
_PRIMES = ("'", "′", "’")
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"), (r"\{", r"\}"), ("⟨", "⟩"))
_MAX_DIGITS, _MAX_NAMED, _LONGEST_LITERAL = 12, 4, 400


class UnknownVariableError(PocdclError):
    name = ""


def parse_literal(formula: Formula, typed: str) -> int:
    """Read one literal. A bare number means what the page shows, never a hidden numbering."""
    return _Variables(formula).literal(typed)


def parse_literals(formula: Formula, typed: str, *, by_number: bool = False) -> tuple[int, ...]:
    """Read a list, with commas, semicolons, new lines or spaces between its literals.

    With `by_number`, a bare number is the solver's own, even where that variable has a name.
    """
    return tuple(map(_Variables(formula, by_number).literal, words_of(formula, typed)))


def words_of(formula: Formula, typed: str) -> list[str]:
    """Return the text of each literal in a list."""
    variables = _Variables(formula)
    words: list[str] = []
    for part in map(str.strip, _SEPARATORS.split(_bare_list(typed, variables.by_name))):
        # A name may have spaces in it.
        words += [part] if variables.is_literal(part) else _WORD.findall(part)
    # A zero may end the list, as in DIMACS. But in `x7, 0` it may be meant as the value.
    may_be_value = len(words) == 2 and words[0][:1].isalpha()
    if len(words) > 1 and words[-1] == "0" and not (may_be_value or variables.is_literal("0")):
        words.pop()
    return words


def _bare_list(typed: str, names: Collection[str]) -> str:
    """Return a list without what a course prints around it: `$\\{(x_7, 0)\\}$.` becomes `x_7=0`."""

    def assignment(pair: re.Match[str]) -> str:
        variable, value = pair.groups()
        is_two_literals = value in names or (
            pair[0] == text and value == "1" and variable.isdigit()
        )
        is_assignment = value.lower() in _VALUES and not (is_two_literals or pair[0] in names)
        gap = " " if text.startswith(("(", "⟨"), pair.end()) else ""  # As in (a, 0)(b, 1).
        return f"{variable}={value}{gap}" if is_assignment else pair[0]

    text = typed.strip()
    if text in names:
        return text
    if _MARKUP.search(text) and not any(map(_MARKUP.search, names)):
        text = without_markup(TypedText(text)).strip()
    if not any(name.endswith(".") for name in names):
        text = text.removesuffix(".").rstrip()
    text = _PAIR.sub(assignment, text)
    for opening, closing in _BRACKETS:
        if text.startswith(opening) and text.endswith(closing):
            return text.removeprefix(opening).removesuffix(closing)
    return text


def write_literals(formula: Formula, literals: Iterable[int], negation: str = "¬") -> str:
    """Write a list of literals as text, with whole names."""
    names = formula.names
    return ", ".join(
        (negation if literal < 0 else "") + names.get(abs(literal), str(abs(literal)))
        for literal in literals
    )


def order_of_names(formula: Formula) -> tuple[int, ...]:
    """List the variables as x1, x2, x10, unnamed ones last; empty if that is their own order."""
    names = formula.names
    named = sorted(names, key=lambda variable: _sorting_key(names[variable]))
    return () if named == list(range(1, len(named) + 1)) else tuple(named)


def _sorting_key(name: str) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", spelling_key(name).casefold())
    # Text stands at the even places and numbers at the odd ones, so like meets like.
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], name


class _Variables:
    def __init__(self, formula: Formula, by_number: bool = False) -> None:
        self._formula = formula
        self._by_number = by_number
        self.by_name = {name: variable for variable, name in formula.names.items()}

    def is_literal(self, typed: str) -> bool:
        try:
            self.literal(typed)
        except PocdclError:
            return False
        return True

    def literal(self, typed: str) -> int:
        text, sign = typed.strip(), 1
        if len(text) > _LONGEST_LITERAL:
            raise self._unknown(text)
        while text not in self.by_name and (negation := _NOT_BEFORE.match(text)):
            text, sign = text[negation.end() :], -sign
        if text not in self.by_name and (assignment := _VALUE_AFTER.fullmatch(text)):
            text, value = assignment.groups()
            if value.lower() not in _VALUES:
                raise PocdclError(f"In {quote(typed)}, the value must be 1 or 0, true or false.")
            sign *= _VALUES[value.lower()]
        if variable := self._variable(text if text in self.by_name else text.removeprefix("+")):
            return sign * variable
        # Any other spelling is for the formula's own grammar: x̄1, a', Not(a), \alpha.
        if text.endswith(_PRIMES) and any(name.endswith(_PRIMES) for name in self.by_name):
            raise self._unknown(text)  # In this formula a prime is a part of a name.
        name, inner_sign = parse_typed_literal(text) or (text, 1)
        if variable := self._variable(name):
            return sign * inner_sign * variable
        raise self._unknown(name)

    def _variable(self, text: str) -> int | None:
        if self._by_number and text.isdecimal():
            return int(text)
        if text in self.by_name:
            return self.by_name[text]
        if self._is_unnamed(text):
            return int(text)
        if text.isdecimal():
            found = self._by_subscript.get(text.lstrip("0"), [])
        else:
            alike = self._by_likeness.get(likeness_key(text), [])
            found = [name for name in alike if spelling_key(name) == spelling_key(text)] or alike
        if len(found) == 1:
            return self.by_name[found[0]]
        if found:
            options = " or ".join(found[:_MAX_NAMED])
            raise PocdclError(f"{quote(text)} may mean {options}. Type the name as it is shown.")
        # Textbooks write x3 for variable 3 of a formula that has only numbers.
        if not self.by_name and self._is_unnamed(number := likeness_key(text).removeprefix("x")):
            return int(number)
        return None

    def _is_unnamed(self, digits: str) -> bool:
        if not digits.isdecimal() or len(digits) > _MAX_DIGITS:
            return False
        variable = int(digits)
        return 1 <= variable <= self._formula.variables and variable not in self._formula.names

    @cached_property
    def _by_likeness(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self.by_name:
            names.setdefault(likeness_key(name), []).append(name)
        return names

    @cached_property
    def _by_subscript(self) -> dict[str, list[str]]:
        """The variables' names by their subscripts, so that x7 is found under 7."""
        names: dict[str, list[str]] = {}
        for name in self.by_name:
            if match := re.fullmatch(r"[^0-9]+([0-9]+)", likeness_key(name)):
                names.setdefault(match[1].lstrip("0"), []).append(name)
        return names

    def _unknown(self, text: str) -> UnknownVariableError:
        if self.by_name:
            first = sorted(self.by_name, key=_sorting_key)[:_MAX_NAMED]
            wanted = f"a name such as {', '.join(first)}"
        else:
            wanted = f"a number from 1 to {self._formula.variables:,}"
        error = UnknownVariableError(
            f"{quote(text)} is no variable here. Type {wanted}, with - in front for its negation."
        )
        error.name = text
        return error
