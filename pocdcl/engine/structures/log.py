"""Events as the kernels write them: kind, length, then that many numbers. See events.py."""

from dataclasses import dataclass

from pocdcl.engine.kernel import Ints, Longs, kernel
from pocdcl.engine.structures.literals import to_dimacs

DECIDE, IMPLY, DEPEND, CONFLICT, ANALYZE, CHOOSE, BACKTRACK, LEARN, RESTART, FORGET = range(10)
RESULT, CHECK, RESOLVE, MINIMIZE, SAMPLE, REFUTE, FLIP, ANTECEDENTS, PURE = range(10, 19)

# The search pauses for the log to be read once it holds this many numbers.
FULL = 1 << 16


@dataclass
class Log:
    data: Longs
    kinds: int = 0  # A bit for each kind of event to record.
    size: int = 0
    length_at: int = 0  # Where the latest event keeps its length.


@kernel
def wants(log: Log, kind: int) -> bool:
    return (log.kinds >> kind) & 1 == 1


@kernel
def begin(log: Log, kind: int) -> bool:
    """Open an event, if its kind is recorded; `put` then fills it."""
    if not wants(log, kind):
        return False
    log.data[log.size] = kind
    log.data[log.size + 1] = 0
    log.length_at = log.size + 1
    log.size += 2
    return True


@kernel
def put(log: Log, value: int) -> None:
    log.data[log.size] = value
    log.size += 1
    log.data[log.length_at] += 1


@kernel
def put_literal(log: Log, literal: int) -> None:
    put(log, to_dimacs(literal))


@kernel
def put_literals(log: Log, literals: Ints, start: int, end: int) -> None:
    for index in range(start, end):
        put_literal(log, literals[index])
