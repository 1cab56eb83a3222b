"""Textbook notation: (a ∨ b) ∧ (¬a ∨ c), in Unicode, ASCII, words or LaTeX."""

from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import MAX_NESTING
from pocdcl.formula.messages import Notes, nothing_to_read
from pocdcl.formula.reading.builder import Builder
from pocdcl.formula.reading.tokens import Kind, Tokens


def parse_textbook(text: str, notes: Notes) -> Formula:
    return _Parser(text, notes).formula()


class _Parser:
    """Recursive descent that builds no tree: a variable adds a literal, an ∧ ends a clause."""

    def __init__(self, text: str, notes: Notes) -> None:
        self._tokens = Tokens(text)
        self._builder = Builder(self._tokens)
        self._notes = notes
        self._caret_noted = False

    def formula(self) -> Formula:
        tokens = self._tokens
        if tokens.at(Kind.END):
            raise nothing_to_read()
        while not tokens.at(Kind.END):
            self._statement()
        return self._builder.formula(self._notes)

    def _statement(self) -> None:
        """An expression, ended by a new line or by punctuation."""
        tokens, builder = self._tokens, self._builder
        before = len(builder.literals)
        self._expression(0)
        builder.end_clause()
        is_bare = len(builder.literals) - before == 1 and tokens.previous not in (")", "]", "}")
        comma = tokens.start
        if tokens.take(Kind.COMMA):
            if is_bare and not (tokens.starts_line() or tokens.at(Kind.END, Kind.OPEN)):
                raise tokens.error("a comma may mean 'or' or 'and'", "write ∨ or ∧", comma)
        elif tokens.word == ".":
            tokens.advance()
            if not (tokens.at(Kind.END) or tokens.starts_line()):
                raise tokens.unexpected("nothing after the full stop")
        elif not (tokens.take(Kind.SEMICOLON) or tokens.at(Kind.END) or tokens.starts_line()):
            if tokens.at(Kind.CLOSE):
                raise tokens.error(f"'{tokens.word}' closes nothing", "remove it")
            raise tokens.unexpected("an operator such as ∨ or |")

    def _expression(self, depth: int) -> None:
        tokens, builder = self._tokens, self._builder
        clauses = len(builder.offsets)
        is_disjunction = False
        self._operand(depth)
        while True:
            position = tokens.start
            if self._take_or():
                is_disjunction = True
            elif self._take_and():
                builder.end_clause()
            else:
                return
            self._operand(depth)
            if is_disjunction and len(builder.offsets) > clauses:
                if depth and tokens.lacks_closing():
                    raise tokens.error("a bracket is never closed", "close it here", position)
                raise tokens.error(
                    "the formula is not in CNF: it has an 'and' inside an 'or'",
                    "put each clause in brackets, or write (a ∧ b) ∨ c as (a ∨ c) ∧ (b ∨ c)",
                    position,
                )

    def _take_or(self) -> bool:
        tokens = self._tokens
        # Where an operator is due, the letter v is one; at the start of a line it is a variable.
        if tokens.kind is Kind.OR or (tokens.word in ("v", "V") and not tokens.starts_line()):
            tokens.advance()
            return True
        return False

    def _take_and(self) -> bool:
        tokens = self._tokens
        if tokens.word == "^" and not self._caret_noted:
            self._notes.add("read '^' as 'and', not as XOR", tokens.line(tokens.start))
            self._caret_noted = True
        # A product of sums needs no sign: (a + b)(c + d).
        is_product = tokens.previous == ")" and tokens.word == "(" and not tokens.starts_line()
        return is_product or tokens.take(Kind.AND)

    def _operand(self, depth: int) -> None:
        tokens = self._tokens
        negated = tokens.take_negations()
        if tokens.kind is Kind.OPEN:
            self._group(depth + 1, negated)
        elif negated or not tokens.take(Kind.EMPTY_CLAUSE):
            if tokens.kind is Kind.STRING:
                raise tokens.error("quotation marks belong in lists only", "remove them")
            self._builder.read_variable(negated)

    def _group(self, depth: int, negated: bool) -> None:
        tokens, builder = self._tokens, self._builder
        bracket, position = tokens.word, tokens.start
        if depth > MAX_NESTING:
            raise tokens.error(f"brackets nest past the limit of {MAX_NESTING}", "remove some")
        literals, clauses = len(builder.literals), len(builder.offsets)
        tokens.advance()
        if tokens.kind is not Kind.CLOSE:
            self._expression(depth)
        tokens.close(bracket, position, "an operator")
        if negated:
            if len(builder.literals) != literals + 1 or len(builder.offsets) != clauses:
                raise tokens.error(
                    "the formula is not in CNF: it negates more than a variable",
                    "write ¬(a ∧ b) as ¬a ∨ ¬b, and ¬(a ∨ b) as ¬a ∧ ¬b",
                    position,
                )
            builder.literals[-1] *= -1
