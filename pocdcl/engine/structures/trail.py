"""The assignment: which literals are true, in what order, at what level and why."""

from dataclasses import dataclass

from pocdcl.engine.kernel import Bytes, Ints, kernel
from pocdcl.engine.structures.literals import negated, variable_of

TRUE, UNASSIGNED, FALSE = 1, 0, -1


@dataclass
class Trail:
    variables: int
    literals: Ints  # The true literals, level by level, in the order of Levels.
    value: Bytes  # By literal.
    level: Ints  # By variable.
    # By variable: the clause that implied it, or NO_CLAUSE for a decision or a pure literal.
    reason: Ints
    size: int = 0
    propagated: int = 0  # literals[propagated:size] is the paper's Π.


@kernel
def assign(trail: Trail, literal: int, level: int, reason: int) -> None:
    trail.value[literal] = TRUE
    trail.value[negated(literal)] = FALSE
    trail.level[variable_of(literal)] = level
    trail.reason[variable_of(literal)] = reason
    trail.literals[trail.size] = literal
    trail.size += 1


@kernel
def level_of(trail: Trail, literal: int) -> int:
    return trail.level[variable_of(literal)]
