"""Breakpoints: moments at which every forward run pauses."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pocdcl.debugger.moment.notation import clause_name, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.structures.progress import ANALYZED, ANALYZING
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula

KINDS = ("literal", "variable", "clause", "conflict", "candidates")
MAX_BREAKPOINTS = 50
MAX_VALUE = 2**31 - 1


class Breakpoint(NamedTuple):
    kind: str
    value: int


def checked(formula: Formula, kind: str, value: int) -> Breakpoint:
    if kind not in KINDS:
        raise PocdclError(f"unknown kind of breakpoint {kind!r}")
    most = formula.variables if kind in ("literal", "variable") else MAX_VALUE
    if not 1 <= (abs(value) if kind == "literal" else value) <= most:
        raise PocdclError(f"a breakpoint on {kind} {value} needs a number from 1 to {most:,}")
    return Breakpoint(kind, value)


def describe(formula: Formula, point: Breakpoint) -> str:
    kind, value = point
    if kind == "literal":
        return f"{literal_ref(formula, value).text} becomes true"
    if kind == "variable":
        return f"variable {literal_ref(formula, value).text} is assigned"
    if kind == "clause":
        return f"{clause_name(formula, value)} implies, conflicts or adds an edge"
    return f"conflict {value:,}" if kind == "conflict" else f"at least {value} candidates"


def armed(until: Until, points: Iterable[Breakpoint], now: Snapshot) -> Until:
    """Return `until`, extended to stop at the first of the breakpoints that lies ahead."""
    analysed = now.counters.conflicts - (1 if now.progress.stage == ANALYZING else 0)
    for kind, value in points:
        if kind == "literal":
            until = replace(until, literals=(*until.literals, value))
        elif kind == "variable":
            until = replace(until, literals=(*until.literals, value, -value))
        elif kind == "clause":
            until = replace(until, clauses=(*until.clauses, value))
        elif kind == "candidates":
            until = replace(until, candidates=min(until.candidates, value))
        elif value > analysed:
            until = replace(until, conflicts=min(until.conflicts, value))
    return until


def is_hit(point: Breakpoint, snapshot: Snapshot) -> bool:
    kind, value = point
    if kind == "conflict":
        # The last conflict is never analysed: it ends the search.
        is_dealt_with = snapshot.move == ANALYZED or snapshot.result == "UNSAT"
        return is_dealt_with and snapshot.counters.conflicts == value
    if kind == "candidates":
        return snapshot.move == ANALYZED and len(snapshot.candidates) >= value
    for event in snapshot.events:
        if kind == "clause" and event["event"] in ("imply", "depend", "conflict"):
            return bool(event.get("reason", event.get("clause")) == value)
        if kind != "clause" and event["event"] in ("decide", "imply", "pure"):
            return bool((event["literal"] if kind == "literal" else abs(event["literal"])) == value)
    return False
