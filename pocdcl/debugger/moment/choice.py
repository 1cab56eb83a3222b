"""A conflict's options, spelt out: what each candidate would do, and why other levels are none."""

from dataclasses import dataclass

from pocdcl.debugger.moment.notation import Text, joined, level_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.readout import Candidate

MOST_OPTIONS = 30


@dataclass(frozen=True)
class Option:
    candidate: Candidate
    deletes: list[int]
    saves: list[int]  # Levels after it on the trail that survive.
    adds: list[int]  # Levels that get a new edge into it.
    picked_by: list[str]


def levels_of_learnt(snapshot: Snapshot) -> list[int]:
    """The levels of γ other than λ, oldest first. Requires an assertion level to be due."""
    return sorted({snapshot.level_of(literal) for literal in snapshot.learnt[1:]})


def options(snapshot: Snapshot, also: int | None = None) -> list[Option]:
    """The candidates, oldest first. Of very many: the heuristics' picks, `also`, the newest."""
    if not snapshot.candidates:
        return []
    wanted = {*snapshot.picks.values(), also}
    ranked = sorted(snapshot.candidates, key=lambda c: (c.level not in wanted, -c.level))
    shown = sorted(ranked[:MOST_OPTIONS], key=lambda candidate: candidate.level)
    below = snapshot.below(candidate.level for candidate in shown)
    ids, current, in_learnt = (
        list(snapshot.levels),
        snapshot.current_level,
        levels_of_learnt(snapshot),
    )
    found = []
    for index, candidate in enumerate(shown):
        later = ids[snapshot.depth[candidate.level] + 1 : -1]
        present = {candidate.level, *snapshot.parents[candidate.level]}
        found.append(
            Option(
                candidate,
                deletes=[*(level for level in later if below[level] >> index & 1), current],
                saves=[level for level in later if not below[level] >> index & 1],
                adds=[lower for lower in in_learnt if lower not in present]
                if snapshot.settings.partial
                else [],
                picked_by=[
                    name for name, pick in snapshot.picks.items() if pick == candidate.level
                ],
            )
        )
    return found


def excluded(snapshot: Snapshot) -> dict[int, list[int]]:
    """Each level of γ that is no candidate, with a shortest chain up to one that is."""
    if not snapshot.candidates:
        return {}
    frontier = [candidate.level for candidate in snapshot.candidates]
    above: dict[int, int | None] = dict.fromkeys(frontier)
    for level in frontier:
        for parent in snapshot.parents[level]:
            if parent not in above:
                above[parent] = level
                frontier.append(parent)
    chains = {}
    for level in levels_of_learnt(snapshot):
        chain = [level]
        while (upper := above[chain[-1]]) is not None:
            chain.append(upper)
        if len(chain) > 1:
            chains[level] = chain
    return chains


def chains_from(snapshot: Snapshot, lowest: int) -> dict[int, list[int]]:
    """For each level above `lowest`, a shortest chain up to it, cut to its ends if long."""
    chains = {lowest: [lowest]}
    for level, parents in snapshot.parents.items():
        if found := [chains[parent] for parent in parents if parent in chains]:
            chain = [*min(found, key=len), level]
            chains[level] = chain[:3] + chain[3:][-3:]
    return chains


def chain_text(chain: list[int]) -> Text:
    refs = [level_ref(level) for level in chain]
    if len(refs) > 5:
        return say("{} < … < {}", joined(refs[:2], " < "), joined(refs[-2:], " < "))
    return joined(refs, " < ")
