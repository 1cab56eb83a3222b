"""Turns a typed text into its clauses: as they are written, or converted on request."""

from array import array
from collections.abc import Iterable
from itertools import count

from pocdcl.errors import FormulaError, NotCnfError
from pocdcl.formula.cnf import Formula, assemble, check_size
from pocdcl.formula.conversion import Conversion
from pocdcl.formula.expression import Compound, Connective, Expression, literal_count, members
from pocdcl.formula.limits import MAX_FILLER, MAX_NESTING, MAX_VARIABLES
from pocdcl.formula.messages import PAST_VARIABLE_LIMIT, error_at
from pocdcl.formula.names import likeness_key
from pocdcl.formula.reading.typed.grammar import Parser
from pocdcl.formula.reading.typed.joined_words import with_operators_apart
from pocdcl.formula.reading.typed.labels import Conjunct, clause_labels
from pocdcl.formula.reading.typed.layout import without_layout
from pocdcl.formula.reading.typed.markup import without_markup
from pocdcl.formula.reading.typed.style import style_of
from pocdcl.formula.reading.typed.typed_text import TypedText
from pocdcl.formula.reading.typed.variables import Variables
from pocdcl.wording import counted

_NOT_CNF = {
    Connective.NOT: (
        "it negates more than a variable",
        "write ¬(a ∧ b) as ¬a ∨ ¬b, and ¬(a ∨ b) as ¬a ∧ ¬b",
    ),
    Connective.AND: (
        "it has an 'and' inside an 'or'",
        "put each clause in brackets, or write (a ∧ b) ∨ c as (a ∨ c) ∧ (b ∨ c)",
    ),
    Connective.IMPLIES: ("it has an implication", "write a → b as ¬a ∨ b"),
    Connective.IFF: ("it has an equivalence", "write a ↔ b as (¬a ∨ b) ∧ (a ∨ ¬b)"),
    Connective.XOR: ("it has an XOR", "write a XOR b as (a ∨ b) ∧ (¬a ∨ ¬b)"),
}
_PROBE_MARGIN = 1 << 12


def parse_typed(text: str, to_cnf: bool) -> Formula:
    source = TypedText(text)
    try:
        cleaned = _cleaned(source)
        parser = Parser(cleaned, source, style_of(cleaned, source))
        return _Clauses(source, parser.variables).formula(parser.formula(), to_cnf)
    except RecursionError:
        raise FormulaError(
            f"brackets and operators nest past the limit of {MAX_NESTING}; remove some"
        ) from None


def parse_typed_literal(text: str) -> tuple[str, int] | None:
    """Read `text` as one literal, if it is one: its variable's name or number, and its sign."""
    source = TypedText(text)
    try:
        cleaned = without_markup(source)
        parser = Parser(cleaned, source, style_of(cleaned, source))
        literal = parser.formula()
    except (FormulaError, RecursionError):
        return None
    if not isinstance(literal, int):
        return None
    return parser.variables.names.get(abs(literal), str(abs(literal))), 1 if literal > 0 else -1


def refuse_early_fault(head: str) -> None:
    """Raise if a long text that begins with `head` cannot be read, however it goes on."""
    source = TypedText(head)
    text = _cleaned(source)
    certain = len(head) - _PROBE_MARGIN
    filler_start = len(text[:certain].rstrip())
    if certain - filler_start > MAX_FILLER:
        raise error_at(
            source.place(filler_start)[0],
            "what follows is only comments, markup or white space, past the limit of "
            f"{MAX_FILLER // 1024} KiB in a row; remove it, or write DIMACS with a header",
        )
    parser = Parser(text, source, style_of(text, source))
    try:
        parser.formula()
    except FormulaError:
        is_near_cut = parser.token.start > len(source.text) - _PROBE_MARGIN
        is_endless_word = len(parser.previous.word) > _PROBE_MARGIN
        if is_endless_word or not is_near_cut:
            raise


def _cleaned(source: TypedText) -> str:
    return with_operators_apart(without_layout(without_markup(source), source), source)


class _Clauses:
    def __init__(self, source: TypedText, variables: Variables) -> None:
        self._source = source
        self._variables = variables
        self._literals = array("i")
        self._offsets = array("q", [0])

    def formula(self, expression: Expression, to_cnf: bool) -> Formula:
        conversion = Conversion(self._variables.count)
        # If a constant has swallowed variables, the others' places are not known.
        places = self._variables.places
        has_places = bool(places) and len(places) == literal_count(expression)
        conjuncts, passed = [], 0
        for conjunct in members(expression, Connective.AND):
            first = len(self._offsets)
            parts = list(members(conjunct, Connective.OR))
            literals = [part for part in parts if isinstance(part, int)]
            if len(literals) == len(parts):
                self._add([literals])
            elif to_cnf:
                self._add(conversion.clauses(conjunct))
            else:
                raise self._not_cnf(next(part for part in parts if isinstance(part, Compound)))
            if has_places and (size := literal_count(conjunct)):
                conjuncts.append(Conjunct(places[passed], range(first, len(self._offsets))))
                passed += size
        if conversion.variables > MAX_VARIABLES:
            raise FormulaError(f"the converted formula {PAST_VARIABLE_LIMIT}")
        self._variables.note_doubts(self._literals, self._offsets)
        helpers = self._helper_names(conversion)
        self._tell(conversion, list(helpers.values()))
        names = self._variables.names | helpers
        labels = clause_labels(self._source, conjuncts, names.values())
        notes = self._source.notes.told()
        return assemble(self._literals, self._offsets, conversion.variables, names, notes, labels)

    def _add(self, clauses: Iterable[Iterable[int]]) -> None:
        for clause in clauses:
            self._literals.extend(clause)
            self._offsets.append(len(self._literals))
        check_size(len(self._offsets) - 1, len(self._literals))

    def _not_cnf(self, part: Compound) -> NotCnfError:
        problem, mend = _NOT_CNF[part.connective]
        error = self._source.error(part.position, f"the formula is not in CNF: {problem}", mend)
        return NotCnfError(*error.args, line=error.line, column=error.column)

    def _helper_names(self, conversion: Conversion) -> dict[int, str]:
        """Name a conversion's helpers t1, t2 and so on, or by another stem if those are taken."""
        if not conversion.helpers:
            return {}
        stems = {likeness_key(name).rstrip("0123456789") for name in self._variables.names.values()}
        stem = next(stem for stem in _stems() if stem not in stems)
        first = self._variables.count
        return {first + number: f"{stem}{number}" for number in range(1, conversion.helpers + 1)}

    def _tell(self, conversion: Conversion, helpers: list[str]) -> None:
        clauses = counted(len(self._offsets) - 1, "clause")
        if helpers:
            span = helpers[0] if len(helpers) == 1 else f"{helpers[0]} to {helpers[-1]}"
            self._source.notes.add(
                f"converted to {clauses} by Tseitin's method, with "
                f"{counted(len(helpers), 'helper variable')} ({span}) for its parts; "
                "without them, the models are those of the formula",
                is_repair=False,
            )
        elif conversion.distributed:
            self._source.notes.add(
                f"converted by distribution to an equivalent formula of {clauses}", is_repair=False
            )


def _stems() -> Iterable[str]:
    yield from ("t", "h", "aux")
    yield from (f"helper{number}h" for number in count())
