"""The trail, level by level. After a backtrack it still shows what that deleted."""

from collections.abc import Collection, Sequence
from itertools import groupby, islice, pairwise

from markupsafe import Markup

from components.views.shared.widgets import more, ref
from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import level_name, level_ref, literal_ref, more_of
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.palette import FLIPPED, ROLES, fate_counts
from pocdcl.diagrams.shapes import text_width
from pocdcl.engine.driving.readout import Level
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

ONE_ROW, TWO_ROWS = 840, 1750  # Pixels.
GAP_WIDTH = 45  # What each further "… 3 levels" needs, beyond the estimates' slack.
MAX_LEVELS, MAX_A_LEVEL, FEWEST_A_LEVEL = 24, 40, 3
MAX_OPENED = 200  # For each gap, since every step sends them all.


def trail(
    now: Snapshot,
    spoilers: bool = True,
    also: Sequence[int] = (),
    variable: int = 0,
    again: Collection[int] = (),
    width: int = TWO_ROWS,
    scope: str = "",
    with_learnt: bool = True,
) -> Markup:
    """Draw the trail. The levels `also` and the `variable` must show; `again` are marked ↻."""
    shape = now.previous or now
    roles = now.roles(spoilers) if with_learnt else {now.current_level: "conflict"}
    levels = [level for level in shape.levels.values() if level.literals]
    wanted, room = _fitting(shape, levels_in_view(now, also, spoilers), width)

    options = choice.options(now) if spoilers else []
    blocks: list[Child] = []
    for is_wanted, group in groupby(levels, lambda level: level.id in wanted):
        if is_wanted:
            blocks += [
                _block(shape, level, roles, room, variable, again, options, scope)
                for level in group
            ]
        else:
            blocks.append(_left_out(shape, list(group), roles))
    empty = tag("span.soft", "Assigned literals appear here, by level. Each decision is bold.")
    return tag("section.trail", tag("h2", "Trail"), tag("div", blocks or empty, data_follow=True))


def levels_in_view(now: Snapshot, also: Sequence[int] = (), spoilers: bool = True) -> list[int]:
    """Return the levels that the trail shows if it has room for them, the most telling first."""
    levels = (level for level in reversed((now.previous or now).levels.values()) if level.literals)
    newest = [level.id for level in islice(levels, MAX_LEVELS)]
    candidates = [candidate.level for candidate in reversed(now.candidates) if spoilers]
    ranked = dict.fromkeys([*newest[:1], now.current_level, *also, *candidates, *newest])
    return list(ranked)[:MAX_LEVELS]


def _left_out(shape: Snapshot, levels: list[Level], roles: dict[int, str]) -> Markup:
    """Draw a stand-in for the levels without room.

    It gives their fates, where trails may differ.
    """
    fates = " ".join(fate_counts([roles.get(level.id, "plain") for level in levels]))

    def name(level: Level) -> str:
        first, fate = literal_ref(shape.formula, level.literals[0]), roles.get(level.id, "plain")
        return f"{level_name(shape, level.id)}{ROLES[fate].badge}: {first.text}"

    rest = more_of(levels, name)._replace(text=counted(len(levels), "level"))
    return tag("span.soft", "… ", more(rest, MAX_OPENED), f" ({fates})" if fates else None)


def _fitting(shape: Snapshot, ranked: list[int], width: int) -> tuple[set[int], int]:
    """Return the levels that fit, and how many literals each of them may show."""
    widths = {
        level: [
            text_width(literal_ref(shape.formula, literal).text, 12) + 7
            for literal in shape.levels[level].literals[-MAX_A_LEVEL - 1 :]
        ]
        for level in ranked
        if level in shape.levels and shape.levels[level].literals
    }

    names = {level: text_width(level_name(shape, level), 12) for level in widths}

    def needed(room: int) -> float:
        return sum(
            (80 if len(chips) > room else 46) + names[level] + sum(chips[-room:])
            for level, chips in widths.items()
        )

    def inner_gaps() -> int:
        depths = sorted(shape.depth[level] for level in widths)
        return sum(upper - lower > 1 for lower, upper in pairwise(depths))

    room = MAX_A_LEVEL
    while room > FEWEST_A_LEVEL and needed(room) > width:
        room -= 1
    if needed(room) > width or len(widths) < len(shape.levels) - 1:
        width -= 120  # For saying how many levels are left out.
    while len(widths) > 2 and needed(room) + GAP_WIDTH * inner_gaps() > width:
        widths.popitem()
    return set(widths), room


def _block(
    shape: Snapshot,
    level: Level,
    roles: dict[int, str],
    room: int,
    variable: int,
    again: Collection[int],
    options: Sequence[choice.MeasuredCandidate],
    scope: str,
) -> Markup:
    literals, chips = level.literals, list[Child]()
    shown = {0, *range(max(len(literals) - room + 1, 1), len(literals))}
    shown |= {literals.index(x) for x in (variable, -variable) if x and x in literals}
    last = -1
    for index in sorted(shown):
        if skipped := index - last - 1:
            rest = more_of(literals[last + 1 : index], lambda x: literal_ref(shape.formula, x).text)
            chips.append(tag("small.soft", more(rest._replace(text=f"…{skipped:,}…"), MAX_OPENED)))
        styles = ["decision"] if level.id and index == 0 else []
        if index == 0 and level.id in shape.flipped_levels:
            chips.append(tag("span", FLIPPED, title="Flipped: the other value has failed"))
        if literals[index] in again:
            styles.append("again")
        chips.append(ref(literal_ref(shape.formula, literals[index]), ".".join(styles)))
        if not shape.settings.partial and shape.was_pure(literals[index]):
            chips.append(tag("small.soft", "(pure)"))
        last = index
    name, role = level_ref(shape, level.id), roles.get(level.id, "plain")
    # For previews.js: what each candidate would do to this level.
    deleted_by = " ".join(f"L{o.candidate.level}" for o in options if level.id in o.deletes)
    saved_by = " ".join(f"L{o.candidate.level}" for o in options if level.id in o.saves)
    fates = {"data_deleted_by": deleted_by or None, "data_saved_by": saved_by or None}
    label = ref(name._replace(key=name.key + scope), "name")
    return tag(f"span.block.{role}", label, chips, data_block=name.key, **fates)
