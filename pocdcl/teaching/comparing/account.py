"""One side's conflict in words: the false clause, the learnt clause, and the backtrack.

Each number is that of the marks on the same side, so it can be counted on the trail.
"""

from collections.abc import Collection

from pocdcl.debugger.moment.choice import lean_reason
from pocdcl.debugger.moment.narration import named_clause
from pocdcl.debugger.moment.notation import Text, clause_text, level_ref, literal_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving import readout
from pocdcl.engine.structures.progress import CHOOSING
from pocdcl.wording import counted

MAX_LITERALS = 6


def analysed(now: Snapshot) -> Snapshot | None:
    """Return the moment of the conflict that the side stands at, or has just gone back from."""
    if now.progress.stage == CHOOSING:
        return now
    return now.previous if now.event("backtrack") else None


def undone(now: Snapshot) -> int:
    """Return the number of literals that the backtrack just made has unassigned."""
    return now.previous.assigned - now.assigned if now.previous else 0


def false_clause(conflict: Snapshot) -> Text:
    return named_clause(conflict, conflict.conflict or 0)


def learnt_clause(conflict: Snapshot) -> Text:
    if flip := readout.upcoming_flip(conflict.engine.state):
        decision, other = (
            literal_ref(conflict.formula, x) for x in (flip.decision, -flip.decision)
        )
        return say("nothing: DPLL flips the decision {} to {}", decision, other)
    return clause_text(conflict.formula, conflict.learnt, MAX_LITERALS)


def backtrack(now: Snapshot, derived_again: Collection[int]) -> Text:
    """Say where a backtrack went and what it undid. It must be the last thing that was done."""
    text = say(
        "{}, undoing {} (✕).",
        level_ref(now, now.current_level),
        counted(undone(now), "literal"),
    )
    if count := len(derived_again):
        text += say(" It will soon assign {} of them again (↻).", count)
    if saved := now.literals_in(now.saved_levels):
        kept = counted(saved, "literal")
        text += say(" It keeps {} (✓) that CDCL's backjump would undo here.", kept)
    if now.previous:
        text += lean_reason(now.previous, now.current_level, briefly=True)
    return text


def upcoming_target(conflict: Snapshot) -> int:
    """Return the level that the backtrack will go to. There must be no choice."""
    flip = readout.upcoming_flip(conflict.engine.state)
    return flip.target if flip else conflict.candidates[0].level
