"""Clauses as lists or sets: [[1, 2], [-1, 3]] or {{a, b}, {¬a, c}}."""

import re

from pocdcl.formula.cnf import Formula, assemble
from pocdcl.formula.messages import Notes
from pocdcl.formula.reading.builder import Builder
from pocdcl.formula.reading.integers import Numbers
from pocdcl.formula.reading.tokens import Kind, Tokens

_LOOKAHEAD = 1000

_INTEGER = rb"-?[1-9][0-9]*+"
_ROW = rb"\[\s*+(?:%b\s*+(?:,\s*+|(?=\])))*+\]" % _INTEGER
_INTEGER_LISTS = re.compile(rb"\s*+\[\s*+(?:%b\s*+(?:,\s*+|(?=\])))*+(\])\s*+" % _ROW)


def parse_integer_lists(text: bytes) -> Formula | None:
    """The formula if `text` is plain JSON, which programs write and which may be large."""
    match = _INTEGER_LISTS.fullmatch(text)
    if not match:
        return None
    numbers = Numbers()
    rows = text[: match.start(1)].translate(bytes.maketrans(b"[,", b"  "))
    numbers.read(rows.replace(b"]", b" 0"), 1)
    numbers.zeros.insert(0, 0)
    return assemble(numbers.literals, numbers.zeros, 0, {}, ())


def is_lists(text: str) -> bool:
    """Whether `text` begins with brackets whose members no logical operator joins."""
    tokens = Tokens(text)
    if not tokens.at(Kind.OPEN):
        return False
    # Round brackets alone also fit "(a)" in textbook notation.
    certain = tokens.word != "("
    for _ in range(_LOOKAHEAD):
        after_variable = tokens.at(Kind.NAME, Kind.NUMBER, Kind.STRING)
        tokens.advance()
        if tokens.at(Kind.OR, Kind.AND) or (after_variable and tokens.word in ("v", "V")):
            return False
        certain |= after_variable and tokens.at(Kind.COMMA, Kind.NUMBER)
    return certain


def parse_lists(text: str, notes: Notes) -> Formula:
    tokens = Tokens(text)
    builder = Builder(tokens)
    if _has_outer_brackets(text):
        bracket, position = tokens.word, tokens.start
        tokens.advance()
        _read_clauses(tokens, builder)
        tokens.close(bracket, position, "a clause in brackets")
        tokens.take(Kind.SEMICOLON)
    else:
        _read_clauses(tokens, builder)
        if len(builder.offsets) == 2 and len(builder.literals) > 1:
            notes.add("there is only one pair of brackets; read its members as one clause")
    if not tokens.at(Kind.END):
        raise tokens.unexpected("nothing more, or keep every clause in brackets like the first")
    return builder.formula(notes)


def _has_outer_brackets(text: str) -> bool:
    tokens = Tokens(text)
    tokens.advance()
    if tokens.take(Kind.CLOSE):
        return tokens.at(Kind.END)
    return tokens.at(Kind.OPEN, Kind.EMPTY_CLAUSE)


def _read_clauses(tokens: Tokens, builder: Builder) -> None:
    while tokens.at(Kind.OPEN, Kind.EMPTY_CLAUSE):
        if not tokens.take(Kind.EMPTY_CLAUSE):
            _read_literals(tokens, builder)
        builder.end_clause()
        tokens.take(Kind.COMMA, Kind.SEMICOLON)


def _read_literals(tokens: Tokens, builder: Builder) -> None:
    bracket, position = tokens.word, tokens.start
    tokens.advance()
    while not tokens.at(Kind.CLOSE, Kind.END):
        if tokens.at(Kind.OPEN):
            raise tokens.error(
                "lists nest past the limit of two levels", "write clauses as [[1, -2], [2]]"
            )
        negated = tokens.take_negations()
        is_number = tokens.at(Kind.NUMBER)
        builder.read_variable(negated)
        # NumPy prints its rows with no commas.
        if not (tokens.take(Kind.COMMA) or is_number):
            break
    tokens.close(bracket, position, "a comma")
