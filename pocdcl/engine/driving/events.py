"""Turns the kernels' log into events, which are the dictionaries that a trace holds, one a line."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pocdcl.engine.structures import log
from pocdcl.engine.structures.progress import SATISFIABLE

Event = dict[str, Any]

CAUSES = ("reason", "true-watch")
OUTCOMES = ("blocked", "satisfied", "moved", "unit", "false")


def _bits(*kinds: int) -> int:
    return sum(1 << kind for kind in kinds)


# What to record.
TRACE = _bits(*range(log.RESULT + 1), log.REFUTE, log.FLIP, log.PURE)
PROOF = _bits(log.LEARN, log.FORGET, log.REFUTE, log.RESULT)
DETAIL = TRACE | _bits(log.CHECK, log.RESOLVE, log.MINIMIZE)
SAMPLES = _bits(log.SAMPLE)
ANTECEDENTS = _bits(log.ANTECEDENTS)


class Sample(NamedTuple):
    """The running totals just after a backtrack or a restart."""

    tick: int
    step: int
    conflicts: int
    choices: int
    restarts: int
    candidates: int
    undone: int
    saved: int
    clause_checks: int


def asserting_first(literals: list[int]) -> list[int]:
    """Order a learnt clause as it is shown: its asserting literal, then the others by variable."""
    return literals[:1] + sorted(literals[1:], key=abs)


def _choose(data: list[int]) -> Event:
    candidates = sorted(zip(data[1::3], data[2::3], data[3::3], strict=True))
    return {
        "event": "choose",
        "candidates": [
            {"level": level, "undos": undos, "new_dependencies": edges}
            for level, undos, edges in candidates
        ],
        "level": data[0],
    }


def _refute(data: list[int]) -> Event:
    end = 1 + data[0]
    return {"event": "refute", "literals": data[end:], "exhausted": data[1:end]}


_DECODERS: dict[int, Callable[[list[int]], Event]] = {
    log.DECIDE: lambda d: {"event": "decide", "literal": d[0], "level": d[1]},
    log.FLIP: lambda d: {"event": "decide", "literal": d[0], "level": d[1], "flipped": True},
    log.REFUTE: _refute,
    log.PURE: lambda d: {"event": "pure", "literal": d[0], "level": d[1]},
    log.IMPLY: lambda d: {"event": "imply", "literal": d[0], "level": d[1], "reason": d[2]},
    log.DEPEND: lambda d: {
        "event": "depend",
        "lower": d[0],
        "upper": d[1],
        "cause": CAUSES[d[2]],
        "clause": d[3],
        "literal": d[4],
    },
    log.CONFLICT: lambda d: {"event": "conflict", "clause": d[0], "level": d[1]},
    log.ANALYZE: lambda d: {"event": "analyze", "literals": asserting_first(d)},
    log.CHOOSE: _choose,
    log.BACKTRACK: lambda d: {"event": "backtrack", "level": d[0], "deleted": sorted(d[1:])},
    log.LEARN: lambda d: {"event": "learn", "clause": d[0], "literals": d[1:]},
    log.RESTART: lambda d: {"event": "restart"},
    log.FORGET: lambda d: {"event": "forget", "clause": d[0], "literals": d[1:]},
    log.RESULT: lambda d: {"event": "result", "result": "SAT" if d[0] == SATISFIABLE else "UNSAT"},
    log.CHECK: lambda d: {
        "event": "check",
        "clause": d[0],
        "watch": d[1],
        "outcome": OUTCOMES[d[2]],
        "literal": d[3],
    },
    log.RESOLVE: lambda d: {"event": "resolve", "literal": d[0], "reason": d[1]},
    log.MINIMIZE: lambda d: {"event": "minimize", "literal": d[0]},
    log.ANTECEDENTS: lambda d: {"event": "antecedents", "numbers": d},
    log.SAMPLE: lambda d: {"event": "sample", "totals": Sample(*d)},
}


def decode(numbers: list[int]) -> Iterator[Event]:
    index = 0
    while index < len(numbers):
        end = index + 2 + numbers[index + 1]
        yield _DECODERS[numbers[index]](numbers[index + 2 : end])
        index = end
