"""Which of two finished runs did less work, said as plainly whichever it is."""

from collections.abc import Sequence

from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.wording import counted


def verdict(ends: Sequence[Snapshot], names: Sequence[str]) -> str:
    """A side wins if it is ahead in conflicts or in clause checks, and behind in neither."""
    costs = [(now.counters.conflicts, now.counters.clause_checks) for now in ends]
    first = 0 if costs[0] <= costs[1] else 1
    (conflicts, checks), (other_conflicts, other_checks) = costs[first], costs[1 - first]
    own = counted(conflicts, "conflict"), counted(checks, "clause check")
    if costs[0] == costs[1]:
        outcome = f"It is a tie, with {own[0]} and {own[1]} each."
    elif conflicts == other_conflicts:
        outcome = f"Each has {own[0]}. {names[first]} wins, with {own[1]} against {other_checks:,}."
    elif checks <= other_checks:
        outcome = (
            f"{names[first]} wins, with {own[0]} against {other_conflicts:,} "
            f"and {own[1]} against {other_checks:,}."
        )
    else:
        outcome = (
            f"Neither wins: {names[first]} has {own[0]} against {other_conflicts:,}, "
            f"but {own[1]} against {other_checks:,}."
        )
    return f"Both answer {ends[0].result}. {outcome}"
