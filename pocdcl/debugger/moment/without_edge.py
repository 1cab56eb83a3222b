"""What would break if Δ lacked one of its edges.

An edge keeps a backtrack from deleting its lower level while it keeps its upper one. If a conflict
is due, we look for a candidate that would do just that in the smaller Δ. Nothing is really changed.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.going_back import deleted_by, few_levels
from pocdcl.debugger.moment.narration import named_clause
from pocdcl.debugger.moment.notation import (
    WITHOUT,
    Text,
    edge_ref,
    level_ref,
    listed,
    literal_ref,
    say,
)
from pocdcl.debugger.moment.selection import literals_behind, stored_edge
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.traces.playback import UNEXPLAINED
from pocdcl.engine.driving.readout import Edge

Parents = Mapping[int, Sequence[int]]  # The levels directly below each, in the order of the trail.


@dataclass(frozen=True)
class MissingEdge:
    """An edge of Δ that is thought away, and what follows from that."""

    edge: Edge
    by_way_of: int | None = None  # A level between its ends, if other edges imply it.
    target: int | None = None  # A candidate whose backtrack would then do harm, if there is one.
    deletes: list[int] = field(default_factory=list)  # What that backtrack would delete.


def asked_for(now: Snapshot, selected: str) -> MissingEdge | None:
    """Think the selected edge away, if the selection asks for that and the edge is there."""
    edge = stored_edge(now, selected) if selected.endswith(WITHOUT) else None
    return without(now, edge) if edge else None


def without(now: Snapshot, edge: Edge) -> MissingEdge:
    """Think an edge away, and look for a backtrack from this conflict that it prevents."""
    lower, upper = edge.lower, edge.upper
    parents = {**now.parents, upper: [level for level in now.parents[upper] if level != lower]}
    above_lower = _above(parents, lower)
    if upper in above_lower:
        return MissingEdge(edge, by_way_of=next(p for p in parents[upper] if p in above_lower))
    of_learnt = choice.levels_of_learnt(now)
    covered = _below(parents, of_learnt)
    needed = {*of_learnt, *covered} if now.settings.lean else None
    below = {end: _below(parents, [end]) for end in (lower, upper)}
    for target in (level for level in reversed(of_learnt) if level not in covered):
        # Only the fates of the two ends matter here, so the other levels above are left out.
        gone = deleted_by(now, target, [end for end in below if target in below[end]], needed)
        if lower in gone and upper not in gone:
            deletes = deleted_by(now, target, _above(parents, target), needed)
            return MissingEdge(edge, target=target, deletes=deletes)
    return MissingEdge(edge)


def _above(parents: Parents, lowest: int) -> set[int]:
    found = {lowest}
    for level, lower in parents.items():
        if not found.isdisjoint(lower):
            found.add(level)
    return found - {lowest}


def _below(parents: Parents, levels: Iterable[int]) -> set[int]:
    found, waiting = set[int](), list(levels)
    while waiting:
        new = set(parents[waiting.pop()]) - found
        found |= new
        waiting += new
    return found


def explain_backtrack(now: Snapshot, missing: MissingEdge) -> Text:
    """Say which backtrack would do harm without the edge, or else why none would yet."""
    edge = missing.edge
    lower, upper = level_ref(now, edge.lower), level_ref(now, edge.upper)
    text = say("Without {}, ", edge_ref(now, edge.lower, edge.upper))
    if missing.by_way_of is not None:
        template = "nothing breaks: other edges imply it, by way of {}."
        return text + say(template, level_ref(now, missing.by_way_of))
    if not now.candidates:
        return [*text, "nothing breaks yet, since no backtrack is due."]
    if missing.target is None:
        template = "nothing breaks yet: no candidate of this conflict would delete {} and keep {}."
        return text + say(template, lower, upper)
    target, deleted = level_ref(now, missing.target), few_levels(now, missing.deletes)
    if missing.target in (candidate.level for candidate in now.candidates):
        return text + say("going back to {} deletes {}, but keeps {}.", target, deleted, upper)
    template = "{} is a candidate too. Going back to it deletes {}, but keeps {}."
    return text + say(template, target, deleted, upper)


def explain_harm(now: Snapshot, missing: MissingEdge) -> Text:
    """Say what that backtrack would break, or else what the edge guards against."""
    edge = missing.edge
    if edge.clause == UNEXPLAINED:
        return ["The trace does not say which clause needs the edge."]
    clause = named_clause(now, edge.clause)
    if now.clause(edge.clause) is None:
        return say("It was added for {}, and other clauses may still need it.", clause)
    if missing.target is None:
        template = "The edge guards against a backtrack that deletes {} and keeps {}. Then "
        text = say(template, level_ref(now, edge.lower), level_ref(now, edge.upper))
    else:
        text = ["Then "]
    stays, *lost = literals_behind(now, edge)
    if not lost:  # Another solver's trace does not tell which literal is the false watch.
        template = "{} has no value, and {} could become unit unnoticed."
        return text + say(template, literal_ref(now.formula, edge.literal), clause)
    names = listed([literal_ref(now.formula, literal) for literal in lost])
    text += say("{} {} no value", names, "has" if len(lost) == 1 else "have")
    if edge.cause == "reason":
        template = ", but {} stays, and outlives its reason, {}."
        return text + say(template, literal_ref(now.formula, stays), clause)
    watch = literal_ref(now.formula, -stays)
    if missing.target is not None and _is_unit(now, edge.clause, missing.deletes):
        template = ", so {} is unit. No watch will ever say so, since {} turned false long ago."
        return text + say(template, clause, watch)
    template = ", but {} still watches the false {}. It could become unit unnoticed."
    return text + say(template, clause, watch)


def _is_unit(now: Snapshot, number: int, deleted: Collection[int]) -> bool:
    """Tell whether a clause would be unit once some levels are deleted."""
    values = [
        0 if not now.value(literal) or now.level_of(literal) in deleted else now.value(literal)
        for literal in set(now.clause(number) or ())
    ]
    return values.count(0) == 1 and 1 not in values
