"""Literals as array indices: variable v is 2v, and its negation 2v + 1."""

from pocdcl.engine.kernel import kernel

NO_LITERAL = 0


@kernel
def variable_of(literal: int) -> int:
    return literal >> 1


@kernel
def negated(literal: int) -> int:
    return literal ^ 1


@kernel
def positive(variable: int) -> int:
    return 2 * variable


@kernel
def to_dimacs(literal: int) -> int:
    return -(literal >> 1) if literal & 1 else literal >> 1


def from_dimacs(literal: int) -> int:
    return positive(literal) if literal > 0 else negated(positive(-literal))
