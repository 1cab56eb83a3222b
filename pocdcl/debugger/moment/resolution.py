"""Conflict analysis spelt out: the clause after each resolution, also past the one that is learnt.

Every learning scheme resolves on the newest literal first, and they differ only in where they stop.
All of this requires `is_analysed`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from pocdcl.debugger.moment.snapshot import Snapshot


@dataclass(frozen=True)
class Resolvent:
    literals: list[int]  # Those of λ first.
    of_current_level: int
    pivot: int | None = None  # The true literal that was resolved on, and its reason.
    reason: int | None = None


class _Stage(NamedTuple):
    pivot: int | None
    reason: int | None
    levels: dict[int, int]  # By literal of the clause so far. The next stage changes it.
    of_current_level: int


def is_analysed(snapshot: Snapshot) -> bool:
    """Tell whether an assertion level is due, or the search ended in a conflict at level 0."""
    return bool(snapshot.candidates) or (snapshot.result == "UNSAT" and not snapshot.current_level)


def _stages(snapshot: Snapshot) -> Iterator[_Stage]:
    """Yield each stage of resolving the false clause, until only decisions are left.

    In a conflict above level 0, the literals of level 0 are dropped.
    """
    current, levels, of_current_level = snapshot.current_level, dict[int, int](), 0

    def merge(clause: int | None, pivot: int | None) -> None:
        nonlocal of_current_level
        for literal in snapshot.clause(clause or 0) or ():
            level = snapshot.level_of(literal)
            if literal != pivot and literal not in levels and (level or not current):
                levels[literal] = level
                of_current_level += level == current

    merge(snapshot.conflict, None)
    yield _Stage(None, None, levels, of_current_level)
    for level in reversed(snapshot.levels.values()):
        for pivot in reversed(level.literals):
            if -pivot in levels and (found := snapshot.assignment(pivot)) and found.reason:
                of_current_level -= levels.pop(-pivot) == current
                merge(found.reason, pivot)
                yield _Stage(pivot, found.reason, levels, of_current_level)


def resolvents(snapshot: Snapshot, first: int, last: int) -> Iterator[Resolvent]:
    """Yield the clauses after `first` to `last` resolutions. Number 0 is the false clause."""
    current = snapshot.current_level
    for pivot, reason, levels, count in islice(_stages(snapshot), first, last + 1):
        order = sorted((level != current, abs(x), x) for x, level in levels.items())
        yield Resolvent([literal for *_, literal in order], count, pivot, reason)


def pivots(snapshot: Snapshot, count: int | None = None) -> list[int]:
    """Return the conflict side of the cut, newest first: after so many resolutions, or else γ's."""
    found = list[int]()
    ends_at_uip = snapshot.learnt and snapshot.settings.learning != "decisions"
    for stage in islice(_stages(snapshot), None if count is None else count + 1):
        if stage.pivot:
            found.append(stage.pivot)
        at_uip = ends_at_uip and stage.of_current_level == 1 and snapshot.learnt[0] in stage.levels
        if at_uip and count is None:
            break
    return found


def learnt_after(snapshot: Snapshot) -> int:
    """Count the resolutions that give γ, from the snapshot's events if it has them."""
    return sum(event["event"] == "resolve" for event in snapshot.events) or len(pivots(snapshot))


def uips(snapshot: Snapshot) -> dict[int, int]:
    """Map each UIP, from the first to λ's decision, to the number of resolutions that reach it."""
    current, found = snapshot.current_level, dict[int, int]()
    if not current:
        return found
    for done, stage in enumerate(_stages(snapshot)):
        if stage.of_current_level == 1:
            uip = next(-literal for literal, level in stage.levels.items() if level == current)
            found[uip] = done
            if uip == snapshot.levels[current].literals[0]:
                break
    return found


def gives_learnt(snapshot: Snapshot) -> bool:
    """Tell whether these resolutions lead to γ, as in our own runs.

    Another solver's γ may differ.
    """
    if not snapshot.recording:
        return bool(snapshot.candidates)
    done = uips(snapshot).get(-snapshot.learnt[0]) if snapshot.candidates else None
    if done is None:
        return False
    return set(snapshot.learnt) <= set(next(resolvents(snapshot, done, done)).literals)


def uip_names(all_uips: Iterable[int]) -> dict[int, str]:
    """Map each UIP to its name. A decision that is the only UIP counts as the first."""
    found = list(all_uips)
    names = dict.fromkeys(found, "UIP")
    if found:
        names[found[-1]], names[found[0]] = "last UIP", "first UIP"
    return names


def next_cut(snapshot: Snapshot, done: int) -> int:
    """Count the resolutions to the next UIP after `done`, or until only decisions are left."""
    later = (count for count in uips(snapshot).values() if count > done)
    return next(later, 0) or sum(1 for _ in _stages(snapshot)) - 1


def minimized(snapshot: Snapshot) -> list[int]:
    """Return the literals that the resolutions left, and minimising then dropped."""
    done, learnt = learnt_after(snapshot), set(snapshot.learnt)
    return [x for x in next(resolvents(snapshot, done, done)).literals if x not in learnt]


def antecedents(snapshot: Snapshot) -> list[int]:
    """List all clauses that γ follows from, the false one first.

    They include those used in minimising and at level 0.
    """
    found, met = [snapshot.conflict or 0], set(map(abs, snapshot.learnt))
    for clause in found:
        for variable in map(abs, snapshot.clause(clause) or ()):
            if variable not in met and (assigned := snapshot.assignment(variable)):
                met.add(variable)
                found += [assigned.reason] if assigned.reason else []
    return found


def candidates_of(snapshot: Snapshot, resolvent: Resolvent) -> list[int]:
    """Return the candidates that a resolvent with one literal of λ would allow, oldest first."""
    levels = sorted(set(map(snapshot.level_of, resolvent.literals[1:])))
    below, covered = snapshot.below(levels), 0
    for level in levels:
        covered |= below[level]
    return [level for index, level in enumerate(levels) if not covered >> index & 1] or [0]
