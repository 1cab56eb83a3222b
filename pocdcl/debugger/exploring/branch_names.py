"""Names for a run's branches, by the user's moves that tell each from the others."""

from collections.abc import Sequence

from pocdcl.debugger.moment.notation import clause_name, level_name, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.script import Intervention
from pocdcl.engine.settings import label_of

MAX_MOVES = 3  # A longer script is cut to the moves where it leaves other branches.


def branch_names(now: Snapshot, branches: Sequence[Branch]) -> dict[Branch, str]:
    """Return a name for each branch, such as "L2 at conflict 1, decided ¬c at step 20"."""
    return {branch: _name(now, branch, branches) for branch in branches}


def _name(now: Snapshot, branch: Branch, branches: Sequence[Branch]) -> str:
    acts = branch.moves
    shown = set(range(len(acts)))
    if len(acts) > MAX_MOVES:
        shown = {_shared_moves(branch, other) for other in branches} | {len(acts) - 1}
    parts: list[str] = []
    for index, act in enumerate(acts):
        if index in shown:
            parts.append(_move(now, branch, act))
        elif index == 0 or index - 1 in shown:
            parts.append("…")
    return ", ".join(parts) or "none: all left to the solver"


def _shared_moves(one: Branch, other: Branch) -> int:
    pairs = enumerate(zip(one.moves, other.moves, strict=False))
    shorter = min(len(one.moves), len(other.moves))
    return next((index for index, (own, theirs) in pairs if own != theirs), shorter)


def _move(now: Snapshot, branch: Branch, act: Intervention) -> str:
    when = branch.acted[act.tick]
    if act.kind == "choose":
        return f"{level_name(now, int(act.value))} at conflict {when.conflicts:,}"
    if act.kind == "heuristic":
        return f"“{label_of(str(act.value))}” from step {when.step:,}"
    if act.kind == "propagate":
        return f"{clause_name(now.formula, int(act.value))} at step {when.step + 1:,}"
    verb = "pure" if act.kind == "pure" else "decided"
    return f"{verb} {literal_ref(now.formula, int(act.value)).text} at step {when.step + 1:,}"
