"""A formula under construction, from literals written as names or as numbers."""

import unicodedata
from array import array

from pocdcl.formula.cnf import Formula, assemble, check_size
from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.formula.messages import PAST_VARIABLE_LIMIT, Notes, quote
from pocdcl.formula.names import fault_in_name
from pocdcl.formula.reading.tokens import Kind, Tokens


class Builder:
    """Numbers stand for themselves; names are numbered in order of first use."""

    def __init__(self, tokens: Tokens) -> None:
        self.literals = array("i")
        self.offsets = array("q", [0])
        self._tokens = tokens
        self._variables: dict[str, int] = {}

    def read_variable(self, negated: bool) -> None:
        """Pass the next token, and add its variable to the open clause."""
        tokens = self._tokens
        if tokens.kind is Kind.NAME:
            variable = self._named(tokens.word)
        elif tokens.kind is Kind.NUMBER:
            variable = self._numbered(tokens.word)
        elif tokens.kind is Kind.STRING:
            word = tokens.word[1:-1].strip()
            name = word.lstrip("-~!¬ ")
            negated ^= len(word[: len(word) - len(name)].replace(" ", "")) % 2 == 1
            is_number = name.isascii() and name.isdigit()
            variable = self._numbered(name) if is_number else self._named(name)
        else:
            raise tokens.unexpected("a variable")
        self.literals.append(-variable if negated else variable)
        tokens.advance()

    def end_clause(self) -> None:
        self.offsets.append(len(self.literals))
        check_size(len(self.offsets) - 1, len(self.literals))

    def formula(self, notes: Notes) -> Formula:
        names = dict(enumerate(self._variables, 1))
        return assemble(self.literals, self.offsets, 0, names, notes.told())

    def _named(self, name: str) -> int:
        if variable := self._variables.get(name):
            return variable
        self._refuse_mixture(bool(self.literals) and not self._variables)
        if fault := fault_in_name(name):
            raise self._tokens.error(f"a name {fault}", "choose another")
        if unicodedata.normalize("NFD", name)[1:] == "\u0304":
            raise self._tokens.error("a bar is ambiguous", "write negation as ¬a or !a")
        if len(self._variables) == MAX_VARIABLES:
            raise self._tokens.error(f"{quote(name)} {PAST_VARIABLE_LIMIT}", "use fewer")
        self._variables[name] = len(self._variables) + 1
        return len(self._variables)

    def _numbered(self, digits: str) -> int:
        variable = int(digits.lstrip("0")[:18] or 0)
        if variable == 0:
            raise self._tokens.error("0 is not a variable", "leave it out, or number from 1")
        self._refuse_mixture(bool(self._variables))
        if variable > MAX_VARIABLES:
            raise self._tokens.error(f"{quote(digits)} {PAST_VARIABLE_LIMIT}", "number from 1")
        return variable

    def _refuse_mixture(self, mixed: bool) -> None:
        # In "a ∨ 1" the number may be the constant true, or the variable that a is numbered as.
        if mixed:
            raise self._tokens.error("names and numbers are mixed", "use one or the other")
