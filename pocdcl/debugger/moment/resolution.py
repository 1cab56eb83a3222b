"""Conflict analysis spelt out: the clause after each resolution that the engine made."""

from collections.abc import Iterator
from dataclasses import dataclass

from pocdcl.debugger.moment.snapshot import Snapshot


@dataclass(frozen=True)
class Resolvent:
    literals: list[int]  # Those of λ first.
    of_current_level: int
    pivot: int | None = None  # The true literal that was resolved on, and its reason.
    reason: int | None = None


def pivots(snapshot: Snapshot) -> list[int]:
    """The conflict side of the cut, newest first."""
    return [event["literal"] for event in snapshot.events if event["event"] == "resolve"]


def minimized(snapshot: Snapshot) -> list[int]:
    return [event["literal"] for event in snapshot.events if event["event"] == "minimize"]


def resolvents(snapshot: Snapshot, first: int, last: int) -> Iterator[Resolvent]:
    """Those after `first` to `last` resolutions, less literals of level 0; 0 is the conflict.

    Requires a snapshot just after an analysis.
    """
    current = snapshot.current_level
    steps = [(e["literal"], e["reason"]) for e in snapshot.events if e["event"] == "resolve"]
    levels: dict[int, int] = {}
    for index, (pivot, reason) in enumerate([(None, snapshot.conflict), *steps][: last + 1]):
        for literal in snapshot.clause(reason or 0) or ():
            if literal != pivot and (level := snapshot.level_of(literal)):
                levels[literal] = level
        levels.pop(-(pivot or 0), None)
        if index >= first:
            literals = sorted(
                levels, key=lambda literal: (levels[literal] != current, abs(literal))
            )
            count = sum(level == current for level in levels.values())
            yield Resolvent(literals, count, pivot, reason)
