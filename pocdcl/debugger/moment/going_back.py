"""What going back to a level would do at a conflict, and why most levels will not serve.

Everything here is a preview of the present state: the engine never makes an illegal backtrack.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.choice import MeasuredCandidate
from pocdcl.debugger.moment.notation import Text, level_ref, listed_as, literal_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot

MAX_NAMED = 4  # Levels or literals in one list. The sentences must fit under the graph.


@dataclass(frozen=True)
class IllegalBacktrack:
    """A backtrack to a level that is no candidate."""

    level: int
    deletes: list[int]  # In the order of the trail.
    freed: list[int]  # The literals of γ that lose their value. γ is unit if there is just one.


def illegal_backtracks(now: Snapshot, levels: Iterable[int]) -> list[IllegalBacktrack]:
    """Return the backtrack to each of `levels` that is no candidate. A choice must be due."""
    candidates = {candidate.level for candidate in now.candidates}
    targets = [level for level in levels if level not in candidates]
    below = now.below(targets)
    needed = choice.needed_by(now) if now.settings.lean else None
    found = []
    for bit, target in enumerate(targets):
        above = {level for level, mask in below.items() if mask >> bit & 1}
        deletes = deleted_by(now, target, above, needed)
        freed = [x for level in deletes for x in now.learnt_by_level.get(level, ())]
        found.append(IllegalBacktrack(target, deletes, freed))
    return found


def deleted_by(
    now: Snapshot, target: int, above: Collection[int], needed: Collection[int] | None
) -> list[int]:
    """Return the levels that going back to `target` deletes: those `above` it, and λ.

    Under lean, `needed` has the levels that γ needs, and all other later levels are deleted too.
    """
    current = now.current_level
    return [
        level
        for level in now.levels_after(target)
        if level in above or level == current or (needed is not None and level not in needed)
    ]


def explain_candidate(now: Snapshot, option: MeasuredCandidate) -> Text:
    """Say what going back to a candidate deletes, keeps and implies."""
    level = level_ref(now, option.candidate.level)
    text = say("Going back to {} deletes {}", level, few_levels(now, option.deletes))
    if option.saves:
        text += say(", and keeps {}, which CDCL would delete", few_levels(now, option.saves))
    text += say(".{}", choice.lean_reason(now, option.candidate.level, briefly=True))
    text += say(" Then γ implies {}", literal_ref(now.formula, now.learnt[0]))
    if not option.adds:
        return [*text, " there."]
    # A level of γ that is no candidate may lie below this one already, by way of others.
    candidates = {candidate.level for candidate in now.candidates}
    verb = "depend" if candidates.issuperset(option.adds) else "depend directly"
    return text + say(", so {} comes to {} on {}.", level, verb, few_levels(now, option.adds))


def explain_illegal(now: Snapshot, backtrack: IllegalBacktrack) -> Text:
    """Say what going back to a level that is no candidate deletes, and what is then wrong."""
    level = level_ref(now, backtrack.level)
    if not backtrack.deletes:
        template = "Not {}: it has the conflict. Staying there undoes nothing, so γ is still false."
        return say(template, level)
    text = say("Not {}: going back there deletes {}. ", level, few_levels(now, backtrack.deletes))
    if len(backtrack.freed) > 1:
        freed = listed_as(lambda x: literal_ref(now.formula, -x), backtrack.freed, MAX_NAMED)
        return text + say("Then {} have no value, so γ is not unit, and implies nothing.", freed)
    implied = literal_ref(now.formula, now.learnt[0])
    template = (
        "Then γ implies {} at {}, though no literal of γ comes from {}. "
        "A later backtrack could take {} away with {}, and leave γ unit and unnoticed."
    )
    return text + say(template, implied, level, level, implied, level)


def few_levels(now: Snapshot, levels: Sequence[int]) -> Text:
    """List some levels by their numbers: all of them if they are few, and else the first ones."""
    return listed_as(lambda level: level_ref(now, level), sorted(levels), MAX_NAMED)
