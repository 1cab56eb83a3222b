"""What a list means: literals make a clause, and clauses or other formulas a conjunction."""

from collections.abc import Sequence
from typing import NamedTuple

from pocdcl.formula.expression import FALSE, TRUE, Compound, Expression, joined
from pocdcl.formula.reading.typed.doubts import NO_PAIRS, SECOND_FORMULA
from pocdcl.formula.reading.typed.operators import AND, OR
from pocdcl.formula.reading.typed.tokens import Kind, Token
from pocdcl.formula.reading.typed.typed_text import TypedText
from pocdcl.wording import quote


class Member(NamedTuple):
    """A member is what stands between the commas of a list."""

    expression: Expression
    first: Token
    has_operator: bool  # Other than 'not'.
    height: int  # How deep lists nest in it.
    is_bracketed: bool  # Whether it begins with a bracket that a reader of the text would see.

    @property
    def is_literal(self) -> bool:
        return isinstance(self.expression, int) and not (self.has_operator or self.height)

    @property
    def is_bare(self) -> bool:
        return self.is_literal and not self.is_bracketed

    @property
    def is_list_of_lists(self) -> bool:
        return self.height > 1 and not self.has_operator

    @property
    def is_conjunction(self) -> bool:
        whole = self.expression
        return isinstance(whole, Compound) and whole.connective is AND and whole != TRUE


class Place(NamedTuple):
    """The tokens around a list."""

    before: Token  # The bracket itself, if the text begins with it.
    bracket: Token
    after: Token
    outer: Token | None  # The bracket that holds it, as the first one in {frozenset({a, b})}.


def listed_formula(members: Sequence[Member], place: Place, source: TypedText) -> Expression:
    before, bracket, after, outer = place
    parts = [member.expression for member in members]
    for member in members:
        is_word = member.first.kind in (Kind.TRUE, Kind.FALSE, Kind.NUMBER)
        if is_word and member.expression in (TRUE, FALSE):
            raise source.error(member.first.start, "a constant stands in a list", NO_PAIRS)
    bare = [member.first for member in members if member.is_bare]
    if len(bare) == len(members):
        if members and before is bracket and after.kind is Kind.END:
            reading = "there is only one pair of brackets; read its members as one clause"
            source.note("one list", bracket.start, bracket.end, reading)
        return joined(OR, parts, bracket.start)
    # In a list of lists the brackets alone make the clauses, however a literal is spelt.
    has_siblings = before.kind in (Kind.COMMA, Kind.CLOSE) or after.kind in (Kind.COMMA, Kind.OPEN)
    is_inner = outer is not None and outer.word != "("
    if (has_siblings or is_inner) and all(member.is_literal for member in members):
        return joined(OR, parts, bracket.start)
    note_second_formula(members, source)
    if formulas := [member.first for member in members if member.has_operator]:
        if has_siblings and is_inner and bare:
            mend = "write only literals there, or leave out the inner brackets"
            raise source.error(formulas[0].start, "an operator stands in a clause's list", mend)
        reading = "read a list of formulas as joined by 'and'"
        source.note("formulas", bracket.start, bracket.end, reading)
    elif bare:
        problem = f"{quote(bare[0].word)} stands alone among clauses in brackets"
        raise source.error(bare[0].start, problem, "put it in brackets too")
    elif outer and (before.word in ("[", ",") or before.word == bracket.word != "("):
        problem = "lists nest past the limit of two levels"
        raise source.error(bracket.start, problem, "write clauses as [[1, -2], [2]]")
    elif bracket.word == r"\{" and all(member.is_literal for member in members):
        reading = "read each member as a clause; if they are one, leave out their own brackets"
        source.note("units", bracket.start, bracket.end, reading)
    return joined(AND, parts, bracket.start)


def note_second_formula(
    members: Sequence[Member], source: TypedText, has_and: bool = False
) -> None:
    """Add a note if the text seems to hold more than one formula.

    A list of clauses is a whole formula, so whatever stands beside it is another. So is a
    conjunction beside another, or beside a line with no operator, such as a heading.
    """
    wholes = [n for n, each in enumerate(members) if each.is_list_of_lists or each.is_conjunction]
    if wholes and len(members) > 1:
        second = members[wholes[0] or 1].first
        has_stray = has_and and second.starts_line and not all(m.has_operator for m in members)
        if members[wholes[0]].is_list_of_lists or wholes[1:] or has_stray:
            source.note("second formula", second.start, second.end, SECOND_FORMULA)
