"""Which levels the level graph draws one by one, and which it folds into groups."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

import networkx as nx

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import level_list, level_name, plain
from pocdcl.debugger.moment.snapshot import Snapshot

MAX_LEVELS, MAX_LAYERS, MAX_IN_CHAIN, MAX_ON_REQUEST = 15, 9, 10, 160
MAX_CANDIDATES, MAX_EXCLUDED, MAX_OPENED = 18, 6, 10
MAX_ARROWS = 220  # On request.
MAX_FATES, MAX_FATE_ARROWS = 10, 14


@dataclass
class Group:
    """A group is several levels in one box.

    An arrow into it or out of it holds for each of them.
    """

    levels: list[int]
    detail: str
    hint: str
    above: list[int] = field(default_factory=list)  # The candidates that they lie above.
    below: list[int] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"g{self.levels[0]}"


def order_among(snapshot: Snapshot, levels: Sequence[int]) -> "nx.DiGraph[int]":
    """Return a graph with an edge for each pair of `levels` that Δ orders, directly or not."""
    below = snapshot.below(levels)
    order: nx.DiGraph[int] = nx.DiGraph()
    order.add_nodes_from(sorted(levels, key=snapshot.depth.__getitem__))
    order.add_edges_from(
        (lower, upper)
        for upper in levels
        for bit, lower in enumerate(levels)
        if below[upper] >> bit & 1
    )
    return order


def covers(order: "nx.DiGraph[int]") -> set[tuple[int, int]]:
    """Return the edges that no others imply. `order` is transitive, so two steps tell that."""
    lower = {level: set(order.pred[level]) for level in order}
    return {
        (low, level)
        for level, below in lower.items()
        for low in below.difference(*(lower[between] for between in below))
    }


def readable_levels(snapshot: Snapshot, first: Sequence[int], on_request: bool) -> list[int]:
    """Return as many levels as a reader can take in, the most telling first."""
    most = MAX_LEVELS if snapshot.settings.partial else MAX_IN_CHAIN
    if on_request:
        most = MAX_ON_REQUEST
    newest = list(islice(reversed(snapshot.levels), most))
    if not (snapshot.settings.partial or on_request) and len(snapshot.levels) - 1 > most:
        # Half of a chain's boxes leave at once, so that the others stay put in between.
        newest = newest[: most // 2 + (len(snapshot.levels) - 2) % (most // 2) + 1]
    current = snapshot.current_level
    ranked = dict.fromkeys(
        [
            current,
            *first,
            *(candidate.level for candidate in reversed(snapshot.candidates)),
            *reversed(choice.levels_of_learnt(snapshot)),
            *snapshot.parents[current][: -most // 2 - 1 : -1],
            *newest,
        ]
    )
    levels = [level for level in ranked if level and level in snapshot.levels][:most]
    # So few levels can have neither too many layers nor too many arrows.
    if not snapshot.settings.partial or len(levels) <= MAX_LAYERS:
        return levels
    if on_request:
        while len(covers(order_among(snapshot, levels))) > MAX_ARROWS:
            levels = levels[: len(levels) * 2 // 3]
        return levels
    order = order_among(snapshot, levels)

    def layers(size: int) -> int:
        wanted, height = set(levels[:size]), dict[int, int]()
        for level in filter(wanted.__contains__, order):
            height[level] = 1 + max((height.get(low, 0) for low in order.pred[level]), default=0)
        return max(height.values())

    return levels[: bisect_right(range(1, len(levels) + 1), MAX_LAYERS, key=layers)]


def needs_folding(snapshot: Snapshot) -> bool:
    """Tell whether this is a conflict with more levels than read well, so that some are folded."""
    if not snapshot.candidates:
        return False
    return len(readable_levels(snapshot, (), on_request=False)) < len(snapshot.levels) - 1


def folded(snapshot: Snapshot, also: Sequence[int], opened: int) -> tuple[list[int], list[Group]]:
    """Return the levels to draw one by one, and groups of the others.

    The former are γ's levels, λ, `also`, and the next few of the group that holds `opened`.
    """
    candidates = choice.most_telling(snapshot, also, MAX_CANDIDATES)
    single = {snapshot.current_level, *candidates, *also}
    groups = [
        *_other_candidates(snapshot, single),
        *_excluded(snapshot, single),
        *_by_fate(snapshot, candidates, {*single, *choice.levels_of_learnt(snapshot)}),
    ]
    for group in groups:
        if opened in group.levels:
            start = group.levels.index(opened)
            single.update(group.levels[start : start + MAX_OPENED])
            # What is left goes on from there, so that each click opens the next few.
            group.levels = group.levels[start + MAX_OPENED :] + group.levels[:start]
        elif len(group.levels) == 1:
            single.add(group.levels.pop())
    levels = [level for level in snapshot.levels if level and level in single]
    return levels, [group for group in groups if group.levels]


def _other_candidates(snapshot: Snapshot, single: set[int]) -> list[Group]:
    levels = [candidate.level for candidate in snapshot.candidates if candidate.level not in single]
    return [Group(levels, "candidates", "More candidates")]


def _excluded(snapshot: Snapshot, single: set[int]) -> list[Group]:
    """Group γ's levels that are no candidates by a candidate above them, unless they are few."""
    chains = {low: chain for low, chain in choice.excluded(snapshot).items() if low not in single}
    if len(chains) <= MAX_EXCLUDED:
        return [Group([level], "", "") for level in chains]
    under: dict[int | None, list[int]] = defaultdict(list)
    for level, chain in chains.items():
        under[chain[-1] if chain[-1] in single else None].append(level)
    return [
        Group(
            levels,
            f"below {level_name(snapshot, top)}",
            f"Levels of γ, but below {level_name(snapshot, top)}, so no candidates",
            below=[top],
        )
        if top
        else Group(levels, "below a ★", "Levels of γ, but each lies below a candidate")
        for top, levels in under.items()
    ]


def _by_fate(snapshot: Snapshot, drawn: list[int], skipped: set[int]) -> list[Group]:
    """Group the levels outside γ by the candidates that delete them."""
    candidates = [candidate.level for candidate in snapshot.candidates]
    fates: dict[int, list[int]] = defaultdict(list)
    for level, mask in choice.deleters(snapshot, candidates).items():
        if level and level not in skipped:
            fates[mask].append(level)
    kept = Group(fates.pop(0, []), "always kept", "No candidate deletes them")
    if not snapshot.settings.partial:
        kept.detail, kept.below = f"below {level_name(snapshot, candidates[0])}", candidates
    groups = [kept]
    mixed, arrows = list[int](), 0
    for mask, levels in sorted(
        fates.items(), key=lambda fate: (fate[0].bit_count(), -len(fate[1]))
    ):
        deleters = [level for bit, level in enumerate(candidates) if mask >> bit & 1]
        arrows += len(deleters)
        if len(groups) > MAX_FATES or arrows > MAX_FATE_ARROWS or set(deleters) - set(drawn):
            mixed += levels
            continue
        groups.append(_deleted_by(snapshot, levels, deleters))
    return [*groups, Group(mixed, "fates differ", "Some candidates delete some of them")]


def _deleted_by(snapshot: Snapshot, levels: list[int], deleters: list[int]) -> Group:
    names = plain(level_list(snapshot, deleters))
    briefly = names if len(deleters) == 1 else f"{len(deleters)} ★"
    if snapshot.settings.lean:
        # No arrows: these levels need not depend on the candidates that delete them.
        hint = f"γ does not need them, so the candidates before them delete them: {names}"
        return Group(levels, f"after {briefly}", hint)
    hint = f"They lie above {names}, and no other candidate deletes them"
    return Group(levels, f"above {briefly}", hint, above=deleters)
