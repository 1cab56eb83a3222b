"""A conflict's options, spelt out: what each candidate would do, and why other levels are none."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from pocdcl.debugger.moment.notation import (
    Text,
    joined,
    level_list,
    level_name,
    level_ref,
    more_of,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.candidate import Candidate
from pocdcl.wording import counted

MAX_OPTIONS = 60


@dataclass(frozen=True)
class MeasuredCandidate:
    """A candidate, measured against CDCL's backjump from the same trail."""

    candidate: Candidate
    deletes: list[int]
    saves: list[int]  # Levels that it keeps, and CDCL would delete.
    adds: list[int]  # Levels that get a new edge into it.


# The graph, the table and the trail of one page all ask for the same options.
_known_options: WeakKeyDictionary[Snapshot, list[MeasuredCandidate]] = WeakKeyDictionary()


def levels_of_learnt(snapshot: Snapshot) -> list[int]:
    """Return the levels of γ other than λ, oldest first, if an assertion level is due."""
    if not snapshot.candidates:
        return []
    return sorted({snapshot.level_of(literal) for literal in snapshot.learnt[1:]})


def most_telling(snapshot: Snapshot, also: Sequence[int], most: int) -> list[int]:
    """Return the candidates, oldest first. Of too many, keep `also`, the picks and the newest."""
    wanted = {*snapshot.picks.values(), snapshot.backjump_level, *also}
    levels = [candidate.level for candidate in snapshot.candidates]
    return sorted(sorted(levels, key=lambda level: (level not in wanted, -level))[:most])


def options(snapshot: Snapshot, also: int | None = None) -> list[MeasuredCandidate]:
    """Measure the candidates, oldest first: at most MAX_OPTIONS, with `also` among them."""
    if not snapshot.candidates:
        return []
    if also:
        return _measured(snapshot, most_telling(snapshot, [also], MAX_OPTIONS))
    if snapshot not in _known_options:
        _known_options[snapshot] = _measured(snapshot, most_telling(snapshot, [], MAX_OPTIONS))
    return list(_known_options[snapshot])


def _measured(snapshot: Snapshot, wanted: list[int]) -> list[MeasuredCandidate]:
    shown = [candidate for candidate in snapshot.candidates if candidate.level in wanted]
    deleted_by = deleters(snapshot, wanted)
    ids, current = list(snapshot.levels), snapshot.current_level
    in_learnt = levels_of_learnt(snapshot) if snapshot.settings.partial else []
    after_backjump = ids[snapshot.depth[snapshot.backjump_level] + 1 : -1]
    found = []
    for index, candidate in enumerate(shown):
        later = ids[snapshot.depth[candidate.level] + 1 : -1]
        deletes = [*(level for level in later if deleted_by[level] >> index & 1), current]
        saves = [level for level in after_backjump if not deleted_by[level] >> index & 1]
        present = {candidate.level, *snapshot.parents[candidate.level]}
        adds = [lower for lower in in_learnt if lower not in present]
        found.append(MeasuredCandidate(candidate, deletes, saves, adds))
    return found


def deleters(snapshot: Snapshot, candidates: Sequence[int]) -> dict[int, int]:
    """Give each level but λ a mask, with a bit for each of `candidates` that would delete it."""
    if not snapshot.settings.lean:
        return snapshot.below(candidates)
    bit, needed = {level: 1 << i for i, level in enumerate(candidates)}, needed_by(snapshot)
    found, earlier = {}, 0
    for level in snapshot.levels:
        found[level] = 0 if level in needed else earlier
        earlier |= bit.get(level, 0)
    return found


def lean_reason(snapshot: Snapshot, target: int, briefly: bool = False) -> Text:
    """Say why a lean backtrack deletes what it does. Any text starts with a space."""
    later = snapshot.levels_after(target)[:-1]
    if not (snapshot.settings.lean and snapshot.candidates and target and later):
        return []
    needed, is_above = needed_by(snapshot), snapshot.below([target])
    kept = [level for level in later if level in needed]
    template = " Lean keeps only the later levels that γ needs: {}."
    text = say(template, level_list(snapshot, kept) if kept else "none")
    unrelated = [level for level in later if level not in needed and not is_above[level]]
    if unrelated and not briefly:
        verbs = "goes, though it does" if len(unrelated) == 1 else "go, though they do"
        names = level_list(snapshot, unrelated), level_ref(snapshot, target)
        text += say(" So {} {} not depend on {}.", names[0], verbs, names[1])
    return text


def left_out(snapshot: Snapshot, shown: Sequence[MeasuredCandidate]) -> Text:
    """Write a sentence on the candidates that are not among the options, if there are any."""
    levels = {option.candidate.level for option in shown}
    rest = more_of(
        [candidate for candidate in snapshot.candidates if candidate.level not in levels],
        lambda one: f"{level_name(snapshot, one.level)} undoes {one.undos:,}",
    )
    older = rest._replace(text=counted(rest.size, "older candidate"))
    return say("Left out: {}. ", older) if rest.size else []


def undone_by_backjump(snapshot: Snapshot) -> int:
    """Count the literals that CDCL would undo. An assertion level must be due."""
    return snapshot.literals_in(snapshot.levels_after(snapshot.backjump_level))


def needed_by(snapshot: Snapshot) -> dict[int, int | None]:
    """Return the levels that γ needs: the candidates, and all below them.

    Each maps to the next level on a shortest chain up to a candidate.
    """
    frontier = [candidate.level for candidate in snapshot.candidates]
    above: dict[int, int | None] = dict.fromkeys(frontier)
    for level in frontier:
        for parent in snapshot.parents[level]:
            if parent not in above:
                above[parent] = level
                frontier.append(parent)
    return above


def chain_up(needed: dict[int, int | None], level: int) -> list[int]:
    """Return a chain of levels from one that γ needs up to a candidate."""
    chain = [level]
    while (upper := needed[chain[-1]]) is not None:
        chain.append(upper)
    return chain


def excluded(snapshot: Snapshot) -> dict[int, list[int]]:
    """Map each level of γ that is no candidate to a shortest chain up to one that is."""
    needed = needed_by(snapshot)
    covered = (level for level in levels_of_learnt(snapshot) if needed[level] is not None)
    return {level: chain_up(needed, level) for level in covered}


def chains_from(snapshot: Snapshot, lowest: int) -> dict[int, list[int]]:
    """Map each level above `lowest` to a shortest chain up to it, cut to its ends if long."""
    chains = {lowest: [lowest]}
    for level, parents in snapshot.parents.items():
        if found := [chains[parent] for parent in parents if parent in chains]:
            chain = [*min(found, key=len), level]
            chains[level] = chain[:3] + chain[3:][-3:]
    return chains


def chain_text(snapshot: Snapshot, chain: list[int]) -> Text:
    refs = [level_ref(snapshot, level) for level in chain]
    if len(refs) > 5:
        return say("{} < … < {}", joined(refs[:2], " < "), joined(refs[-2:], " < "))
    return joined(refs, " < ")
