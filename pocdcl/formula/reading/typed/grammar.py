"""The one grammar of typed formulas, for infix and prefix notation, lists and sets.

formula    = expression {(new line | "," | ";" | ".") expression}
expression = operand {operator operand}
operand    = {not} (variable | constant | group | call) {prime}
group      = open [expression {"," expression}] close  |  open operator {operand} close
call       = operator open expression {"," expression} close
"""

import re
from collections.abc import Sequence

from pocdcl.errors import FormulaError
from pocdcl.formula.expression import FALSE, TRUE, Compound, Expression, joined, negation
from pocdcl.formula.limits import MAX_NESTING
from pocdcl.formula.messages import nothing_to_read
from pocdcl.formula.reading.typed.doubts import SECOND_FORMULA
from pocdcl.formula.reading.typed.lists import Member, Place, listed_formula, note_second_formula
from pocdcl.formula.reading.typed.operators import AND, Operator, applied, by_precedence
from pocdcl.formula.reading.typed.refusals import unexpected
from pocdcl.formula.reading.typed.style import Style
from pocdcl.formula.reading.typed.tokens import (
    BARS,
    BINARY,
    CLOSING,
    LETTER_OPERATORS,
    VARIABLES,
    Kind,
    Token,
    tokenize,
)
from pocdcl.formula.reading.typed.typed_text import TypedText
from pocdcl.formula.reading.typed.variables import Variables

_OPERAND_STARTS = VARIABLES | {Kind.NOT, Kind.OPEN}
_EMPTY_SET = re.compile(r"\s*+(?:\[\s*+\]|\\?\{\s*+\\?\}|∅|\\emptyset|\\varnothing)[\s;]*+")
_QUOTED_NOT = re.compile(r"(?:[-~!¬]|(?i:not)(?=[ (]))\s*+")
_EMPTY_LINE = re.compile(r"\n[ \t]*+\n")
_HEADER = re.compile(r"p cnf [0-9]")


class Parser:
    def __init__(self, text: str, source: TypedText, style: Style) -> None:
        self.variables = Variables(source)
        self._text = text
        self._source = source
        self._style = style
        self._tokens = tokenize(text, single_letters=style.single_letters)
        self.token = self.previous = next(self._tokens)
        self._following = next(self._tokens, self.token)
        self._brackets: list[Token] = []  # Those that are open.
        self._height = 0  # Of the member that is being read.
        self._operators_passed = 0
        self._has_calls = False

    def formula(self) -> Expression:
        if not self._text.strip():
            raise nothing_to_read()
        if _EMPTY_SET.fullmatch(self._text):
            return TRUE
        paragraph, listings = self.token, set()  # The paragraphs in which clauses share a line.
        statements = [self._statement()]
        while self.token.kind is not Kind.END:
            if not self.token.starts_line:
                listings.add(paragraph)
                if len(listings) > 1:
                    self._note("second formula", paragraph, SECOND_FORMULA)
            elif self._at_paragraph():
                paragraph = self.token
            statements.append(self._statement())
        if self._style.row_separator in (",", ";") and statements[0].has_operator:
            self._count_lone(statements[0])  # It may hold the columns' headings.
        note_second_formula(statements, self._source, self._style.has_and)
        return joined(AND, [statement.expression for statement in statements])

    def _at_paragraph(self) -> bool:
        """Tell whether an empty line, and no separator, stands before the next token."""
        gap = self._source.text[self.previous.end : self.token.start]
        return self.previous.word not in (",", ";") and _EMPTY_LINE.search(gap) is not None

    def _advance(self) -> Token:
        self.previous, self.token = self.token, self._following
        self._following = next(self._tokens, self.token)
        return self.previous

    def _take(self, *kinds: Kind) -> bool:
        found = self.token.kind in kinds
        if found:
            self._advance()
        return found

    def _note(self, kind: str, token: Token, reading: str) -> None:
        self._source.note(kind, token.start, token.end, reading)

    def _statement(self) -> Member:
        """Read an expression that is ended by a new line or by punctuation."""
        member = self._member()
        end = self.token
        if self._take(Kind.COMMA):
            goes_on = not (self.token.starts_line or self.token.kind in (Kind.END, Kind.OPEN))
            if member.is_bare and goes_on:
                if not (self._style.has_or or self._style.row_separator):
                    raise self._error(end, "a comma may mean 'or' or 'and'", "write ∨ or ∧")
                self._note("comma", end, "read {} as 'and', not as 'or'")
        elif end.word == "." and not end.starts_line:
            self._advance()
        elif end.kind is Kind.SEMICOLON:
            while self._take(Kind.SEMICOLON):  # OCaml ends with two.
                pass
        elif not (end.kind is Kind.END or end.starts_line):
            if end.kind is Kind.CLOSE:
                raise self._error(end, f"'{end.word}' closes nothing", "remove it")
            raise self._unexpected("an operator such as ∨ or ∧")
        if member.is_bare:
            self._count_lone(member)
        return member

    def _count_lone(self, member: Member) -> None:
        row = member.expression
        parts = row.parts if isinstance(row, Compound) else [row]
        literals = [part for part in parts if isinstance(part, int)]
        if min(literals, default=0) > 0:
            self.variables.lone.update(literals)

    def _member(self) -> Member:
        first, before, outer_height = self.token, self._operators_passed, self._height
        self._height = 0
        is_bracketed = first.kind is Kind.OPEN and not self._belongs_to_command(first)
        expression = self._expression()
        has_operator = self._operators_passed > before
        member = Member(expression, first, has_operator, self._height, is_bracketed)
        self._height = max(outer_height, member.height)
        return member

    def _expression(self) -> Expression:
        operands, operators = [self._operand()], []
        while operator := self._operator():
            self._operators_passed += 1
            operators.append(operator)
            operands.append(self._operand())
        return by_precedence(operands, operators, self._source) if operators else operands[0]

    def _operator(self) -> Operator | None:
        """Pass the operator that comes next, if one does. It may be left unwritten."""
        token = self.token
        if token.kind in BINARY:
            if token.starts_line and self._has_calls and self._at_call():
                return None  # Or(a, b), one on each line.
            if token.word == "^":
                self._note("caret", token, "read {} as 'and', not as XOR")
            return Operator(token.kind, self._advance().start)
        if token.starts_line or token.kind is Kind.CLOSE:
            return None
        if self._style.row_separator and self._in_row():
            return self._row_operator()
        if token.word in LETTER_OPERATORS:
            return Operator(LETTER_OPERATORS[token.word], self._advance().start)
        if token.word == "." and self._following.kind in _OPERAND_STARTS:
            if self._following.starts_line:
                return None
            self._note("dot", token, "read {} as 'and'")
            return Operator(Kind.AND, self._advance().start)
        return Operator(Kind.AND, token.start) if self._at_factor() else None

    def _in_row(self) -> bool:
        if self.previous.kind not in VARIABLES:
            return False
        if self._style.row_separator != " ":
            following = self._following
            goes_on = following.kind in _OPERAND_STARTS and not following.starts_line
            return self.token.word == self._style.row_separator and goes_on
        return self.token.kind in VARIABLES or self.token.kind is Kind.NOT

    def _row_operator(self) -> Operator | None:
        between = {",": "commas", ";": "semicolons"}.get(self.token.word, "spaces")
        self._take(Kind.COMMA, Kind.SEMICOLON)
        self._note("rows", self.token, f"read the {between} between literals as 'or', not as 'and'")
        following = self._following
        if self.token.word == "0" and (following.starts_line or following.kind is Kind.END):
            self._advance()  # As in DIMACS.
            return None
        return Operator(Kind.OR, self.token.start)

    def _at_factor(self) -> bool:
        """Tell whether a product goes on without a sign: (a + b)(c + d), a(b + c) or a'b."""
        previous, token = self.previous, self.token
        if previous.kind is Kind.CLOSE and token.kind is Kind.OPEN:
            if self._height > 1:
                self._note("second formula", token, SECOND_FORMULA)
            elif self._style.has_and and not self._style.has_plus:  # As in (a) (p ∨ q) ∧ r.
                reading = "joined adjacent brackets by 'and'; if one is a label, remove it"
                self._note("adjacent brackets", token, reading)
            return True
        if not self._style.has_plus or token.kind not in _OPERAND_STARTS or token.word == "-":
            return False
        if token.start > previous.end and not self._style.single_letters:
            return False
        self._note("factor", token, "read operands that stand side by side as joined by 'and'")
        return True

    def _operand(self) -> Expression:
        first, negations = self.token, 0
        while self.token.kind is Kind.NOT:
            if self.token.word in BARS:
                self._note("bar", self.token, "read a bar as negation")
            negations += 1
            if negations > MAX_NESTING:
                problem = f"negations nest past the limit of {MAX_NESTING}"
                raise self._error(self.token, problem, "remove some")
            self._advance()
        height, operand = self._height, self._primary()
        if negations and isinstance(operand, int):
            self._height = height  # The braces of \overline{a} or ¬{a} make no list.
        while self.token.kind is Kind.PRIME:
            self._note("prime", self._advance(), "read a prime as negation, not as part of a name")
            negations += 1
        return negation(operand, first.start) if negations % 2 else operand

    def _primary(self) -> Expression:
        token = self.token
        if token.kind in VARIABLES:
            return self._variable()
        if token.kind is Kind.OPEN:
            return self._group()
        if self._take(Kind.EMPTY_CLAUSE, Kind.EMPTY_SET):
            return FALSE
        if self._take(Kind.TRUE, Kind.FALSE):
            return self._constant(token, token.kind is Kind.TRUE)
        if self._at_call():
            return self._call()
        raise self._unexpected("a variable")

    def _constant(self, token: Token, value: bool) -> Expression:
        if value:
            self._note("true", token, "read {} as the constant true, and simplified")
            return TRUE
        self._note("false", token, "read {} as the constant false, and simplified")
        return FALSE

    def _variable(self) -> Expression:
        token = self._advance()
        if token.word in ("0", "1") and self._style.has_names and not self._style.row_separator:
            return self._constant(token, token.word == "1")
        if self._source.labels or self._source.trailing_labels:
            self.variables.places.append(token.start)
        if token.kind is Kind.STRING:
            return self._quoted(token)
        if token.kind is Kind.NUMBER:
            return self.variables.numbered(token.word, token)
        name = token.word
        while not self._style.primes_negate and self._take(Kind.PRIME):
            name += "'"
            self._note_primed_name(token._replace(end=self.previous.end))
        return self.variables.named(name, token)

    def _note_primed_name(self, token: Token) -> None:
        reading = "read {} as a name of its own; for negation, write ¬ in front"
        self._note("primed name", token, reading)

    def _quoted(self, token: Token) -> Expression:
        name, negations = token.word[1:-1].strip(), 0
        if _HEADER.search(name):
            raise self._error(token, "DIMACS stands in quotes", "give it alone, line by line")
        while (sign := _QUOTED_NOT.match(name)) and negations <= MAX_NESTING:
            name, negations = name[sign.end() :], negations + 1
            if sign[0][0].isalpha():
                self._note("quoted not", token, "read {} as a negation, not as one name")
        if negations and re.fullmatch(r"\(\w++\)", name):
            name = name[1:-1]
        if len(name) > 1 and name[-1] in "'′":
            if self._style.primes_negate:
                self._note(
                    "prime", token, "read the prime of {} as negation, not as part of a name"
                )
                name, negations = name[:-1], negations + 1
            else:
                self._note_primed_name(token)
        if name.lower() in ("true", "false", "not", "neg", "or", "and"):
            self._note(
                "keyword as name", token, "read {} as a variable's name, since it is in quotes"
            )
        if name.isascii() and name.isdigit():
            variable = self.variables.numbered(name, token)
        else:
            variable = self.variables.named(name, token)
        return -variable if negations % 2 else variable

    def _at_call(self) -> bool:
        token, following = self.token, self._following
        is_function = token.kind is Kind.FUNCTION or (token.kind in BINARY and token.word.isalpha())
        return is_function and following.kind is Kind.OPEN and following.start == token.end

    def _call(self) -> Expression:
        function = self._advance()
        self._has_calls = True
        brackets = [self._open()]
        if self.token.word == "[":  # Z3 takes a list as well.
            brackets.append(self._open())
        arguments = []
        while self.token.kind not in (Kind.CLOSE, Kind.END):
            arguments.append(self._expression())
            if not self._take(Kind.COMMA):
                break
        for bracket in reversed(brackets):
            self._close(bracket, "a comma")
        return self._applied(function, arguments)

    def _applied(self, function: Token, arguments: list[Expression]) -> Expression:
        self._operators_passed += function.word.lower() != "neg"
        return applied(function, arguments, self._source)

    def _group(self) -> Expression:
        before, bracket = self.previous, self._open()
        if self.token.kind in BINARY and not self._at_call():
            function, arguments = self._advance(), []
            while self.token.kind not in (Kind.CLOSE, Kind.END):
                arguments.append(self._operand())
                self._take(Kind.COMMA)
            self._close(bracket, "an operand")
            return self._applied(function, arguments)
        members, by_semicolon = [], set()
        while self.token.kind not in (Kind.CLOSE, Kind.END):
            members.append(self._member())
            if not (self._take(Kind.COMMA, Kind.SEMICOLON) or self._at_next_member(members)):
                break
            if members[-1].is_bare:
                by_semicolon.add(self.previous.kind is Kind.SEMICOLON)
        if len(by_semicolon) > 1:  # As in [1 -2; 2 3].
            problem = "a list has semicolons and other separators"
            raise self._error(bracket, problem, "put each clause in brackets, as in [[1, -2], [2]]")
        ends_with_comma = self.previous.kind is Kind.COMMA
        self._close(bracket, "an operator, a comma")
        if len(members) != 1 or ends_with_comma or self._is_list_of(members[0], bracket):
            height = 1 + max((member.height for member in members), default=0)
            self._height = max(self._height, height)
        if len(members) == 1:
            return members[0].expression
        outer = self._brackets[-1] if self._brackets else None
        if before is outer and outer.word == "(" and self.token.word == ")":
            outer = self._brackets[-2] if len(self._brackets) > 1 else outer
        return listed_formula(members, Place(before, bracket, self.token, outer), self._source)

    def _is_list_of(self, only: Member, bracket: Token) -> bool:
        """Tell whether brackets make a list of their only member, as in [a] and {¬a}.

        They merely group it in (¬a), [a ∨ b], \\mathbf{¬a} and ['not', 'a'].
        """
        first = only.first
        is_quoted_not = first.kind is Kind.NOT and self._source.text[first.start - 1] in "'\""
        is_latex_brace = bracket.word == "{" and self._style.has_escaped_braces
        is_grouping = bracket.word == "(" or is_latex_brace or self._belongs_to_command(bracket)
        return not (is_grouping or only.has_operator or is_quoted_not)

    def _belongs_to_command(self, bracket: Token) -> bool:
        """Tell whether this brace opens the argument of a LaTeX command, as in \\mathbf{¬a}."""
        source = self._source
        return source.text[bracket.start] == "{" and bool(source.command_before(bracket.start))

    def _at_next_member(self, members: Sequence[Member]) -> bool:
        """Tell whether a list goes on without a comma, as in NumPy or in bracketed lines."""
        if self.token.kind not in _OPERAND_STARTS:
            return False
        if members[-1].is_bare:
            return self.previous.kind is Kind.NUMBER and members[0].is_bare
        return self.token.starts_line

    def _open(self) -> Token:
        self._brackets.append(self.token)
        if len(self._brackets) > MAX_NESTING:
            problem = f"brackets nest past the limit of {MAX_NESTING}"
            raise self._error(self.token, problem, "remove some")
        return self._advance()

    def _close(self, bracket: Token, wanted: str) -> None:
        closing = CLOSING[bracket.word]
        if self.token.kind is Kind.END:
            raise self._error(bracket, f"'{bracket.word}' is never closed", f"add '{closing}'")
        if self.token.word != closing:
            raise self._unexpected(f"{wanted} or '{closing}'")
        self._brackets.pop()
        self._advance()

    def _error(self, token: Token, problem: str, mend: str) -> FormulaError:
        return self._source.error(token.start, problem, mend)

    def _unexpected(self, wanted: str) -> FormulaError:
        in_lists = [bracket.word for bracket in self._brackets[:2]] == ["[", "["]
        return unexpected(self._source, self.previous, self.token, wanted, in_lists)
