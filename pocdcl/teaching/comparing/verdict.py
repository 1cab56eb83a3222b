"""Which of two finished runs did less work, said as plainly whichever it is."""

from pocdcl.debugger.moment.notation import name_of
from pocdcl.debugger.moment.snapshot import Snapshot

MEASURES = ("conflicts", "clause_checks")


def verdict(left: Snapshot, right: Snapshot) -> str:
    winners = {side for measure in MEASURES if (side := _winner(left, right, measure))}
    if len(winners) == 1:
        outcome = f"{name_of(winners.pop().settings)} wins"
    else:
        outcome = "Each is ahead in one measure" if winners else "It is a tie"
    one, other = left.counters, right.counters
    return (
        f"Both answer {left.result}. {outcome}. "
        f"Conflicts: {one.conflicts:,} on the left, {other.conflicts:,} on the right. "
        f"Clause checks: {one.clause_checks:,} and {other.clause_checks:,}."
    )


def _winner(left: Snapshot, right: Snapshot, measure: str) -> Snapshot | None:
    difference = getattr(left.counters, measure) - getattr(right.counters, measure)
    return left if difference < 0 else right if difference > 0 else None
