"""The clause store: one arena, in which a clause is the index of its size.

    input    [number] size literal literal ...
    learnt   [moved to, last used, LBD, number] size literal literal ...

The first two literals are the watches.
"""

from dataclasses import dataclass

from pocdcl.engine.kernel import Ints, kernel

NO_CLAUSE = 0
NUMBER, LBD, LAST_USED, MOVED_TO = -1, -2, -3, -4
LEARNT_HEADER = 4


@dataclass
class Clauses:
    arena: Ints
    size: int
    first_learnt: int  # Input clauses lie before this index, and never move.
    last_number: int
    short: Ints  # The input clauses too short to watch: units and empty clauses.
    learnt: Ints  # The live learnt clauses, oldest first.
    short_loaded: int = 0
    learnt_count: int = 0


@kernel
def first_literal(clause: int) -> int:
    return clause + 1


@kernel
def end_of(arena: Ints, clause: int) -> int:
    return clause + 1 + arena[clause]


@kernel
def number_of(clauses: Clauses, clause: int) -> int:
    return clauses.arena[clause + NUMBER]


@kernel
def is_learnt(clauses: Clauses, clause: int) -> bool:
    return clause >= clauses.first_learnt


@kernel
def store_learnt(clauses: Clauses, literals: Ints, size: int, lbd: int, now: int) -> int:
    arena = clauses.arena
    clause = clauses.size + LEARNT_HEADER
    clauses.last_number += 1
    arena[clause + NUMBER] = clauses.last_number
    arena[clause + LBD] = lbd
    arena[clause + LAST_USED] = now
    arena[clause] = size
    for index in range(size):
        arena[first_literal(clause) + index] = literals[index]
    clauses.size = end_of(arena, clause)
    clauses.learnt[clauses.learnt_count] = clause
    clauses.learnt_count += 1
    return clause
