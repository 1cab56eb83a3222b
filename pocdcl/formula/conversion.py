"""Any formula to clauses: by distribution where that stays small, and else by Tseitin."""

from collections.abc import Iterable
from functools import reduce
from itertools import groupby

from pocdcl.formula.expression import Compound, Connective, Expression, joined, members, negation

# What one conjunct may grow to. Beyond that, helper variables are easier to read.
MAX_DISTRIBUTED_CLAUSES = 32

Clause = tuple[int, ...]


class Conversion:
    """Converts one conjunct after another. Helper variables are numbered after `variables`."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.distributed = 0
        self._definitions: list[Clause] = []
        self._helpers: dict[tuple[Connective, Clause], int] = {}

    @property
    def helpers(self) -> int:
        return len(self._helpers)

    def clauses(self, conjunct: Expression) -> list[Clause]:
        try:
            clauses = _Distribution().clauses(conjunct, True)
        except _TooLargeError:
            self._definitions = []
            top = tuple(map(self._literal, members(_without_arrow(conjunct), Connective.OR)))
            return _tidy([*self._definitions, top])
        self.distributed += 1
        return clauses

    def _literal(self, expression: Expression) -> int:
        """A literal that the definitions make equivalent to `expression`."""
        expression = _without_arrow(expression)
        if isinstance(expression, int):
            return expression
        parts = [self._literal(part) for part in expression.parts]
        match expression.connective:
            case Connective.NOT:
                return -parts[0]
            case Connective.XOR | Connective.IFF:
                return reduce(lambda a, b: self._helper(expression.connective, (a, b)), parts)
            case _:
                return self._helper(expression.connective, tuple(parts))

    def _helper(self, connective: Connective, parts: Clause) -> int:
        if (connective, parts) not in self._helpers:
            self.variables += 1
            self._helpers[connective, parts] = self.variables
            self._definitions += _definition(self.variables, connective, parts)
        return self._helpers[connective, parts]


def _definition(helper: int, connective: Connective, parts: Clause) -> list[Clause]:
    """Both directions of "helper ↔ parts", so that each model extends in exactly one way."""
    opposites = tuple(-part for part in parts)
    match connective:
        case Connective.AND:
            return [*((-helper, part) for part in parts), (helper, *opposites)]
        case Connective.OR:
            return _definition(-helper, Connective.AND, opposites)
        case Connective.IFF:
            return _definition(-helper, Connective.XOR, parts)
        case _:
            a, b = parts
            return [(-helper, a, b), (-helper, -a, -b), (helper, -a, b), (helper, a, -b)]


def _without_arrow(expression: Expression) -> Expression:
    # With a constant, as in true → (a → b), what is left may be another implication.
    while isinstance(expression, Compound) and expression.connective is Connective.IMPLIES:
        *premises, conclusion = expression.parts
        expression = joined(Connective.OR, [*map(negation, premises), conclusion])
    return expression


class _TooLargeError(Exception):
    pass


class _Distribution:
    def __init__(self) -> None:
        # Each part of ↔ is needed under both signs, which would double the work at each depth.
        self._known: dict[tuple[Compound, bool], list[Clause]] = {}

    def clauses(self, expression: Expression, value: bool) -> list[Clause]:
        """Clauses that hold exactly when `expression` has this value."""
        expression = _without_arrow(expression)
        if isinstance(expression, int):
            return [(expression if value else -expression,)]
        if (expression, value) not in self._known:
            self._known[expression, value] = self._of_compound(expression, value)
        return self._known[expression, value]

    def _of_compound(self, compound: Compound, value: bool) -> list[Clause]:
        if compound.connective is Connective.NOT:
            return self.clauses(compound.parts[0], not value)
        if compound.connective in (Connective.XOR, Connective.IFF):
            return self._of_parity(compound, value)
        parts = [self.clauses(part, value) for part in compound.parts]
        needs_all = value if compound.connective is Connective.AND else not value
        return _all_of(parts) if needs_all else _any_of(parts)

    def _of_parity(self, compound: Compound, value: bool) -> list[Clause]:
        first, *others = compound.parts
        true, false = self.clauses(first, True), self.clauses(first, False)
        for part in others:
            part_true, part_false = self.clauses(part, True), self.clauses(part, False)
            differ = _all_of([_any_of([true, part_true]), _any_of([false, part_false])])
            agree = _all_of([_any_of([false, part_true]), _any_of([true, part_false])])
            true, false = (
                (differ, agree) if compound.connective is Connective.XOR else (agree, differ)
            )
        return true if value else false


def _all_of(parts: list[list[Clause]]) -> list[Clause]:
    return _small(_tidy(clause for part in parts for clause in part))


def _any_of(parts: list[list[Clause]]) -> list[Clause]:
    clauses: list[Clause] = [()]
    for is_one_clause, run in groupby(parts, key=lambda part: len(part) == 1):
        factors = list(run)
        if is_one_clause:  # Joined one by one, a long clause would take quadratic time.
            factors = [[tuple(literal for [clause] in factors for literal in clause)]]
        for factor in factors:
            clauses = _small(_tidy(left + right for left in clauses for right in factor))
    return clauses


def _small(clauses: list[Clause]) -> list[Clause]:
    if len(clauses) > MAX_DISTRIBUTED_CLAUSES:
        raise _TooLargeError
    return clauses


def _tidy(clauses: Iterable[Clause]) -> list[Clause]:
    """Return the clauses without tautologies, repeated literals and repeated clauses."""
    kept: dict[frozenset[int], Clause] = {}
    for clause in clauses:
        literals = frozenset(clause)
        if not any(-literal in literals for literal in literals):
            kept.setdefault(literals, tuple(dict.fromkeys(clause)))
    return list(kept.values())
