"""The trail, level by level. After a backtrack it still shows what that deleted."""

from collections.abc import Collection, Sequence
from itertools import groupby

from markupsafe import Markup

from components.views.shared.widgets import ref
from pocdcl.debugger.moment.notation import level_ref, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.shapes import text_width
from pocdcl.engine.driving.readout import Level
from pocdcl.formula.messages import counted
from pocdcl.markup import Child, tag

TWO_ROWS = 1750  # Pixels.
MOST_LEVELS, MOST_A_LEVEL, FEWEST_A_LEVEL = 24, 40, 3


def trail(
    now: Snapshot,
    spoilers: bool = True,
    also: Sequence[int] = (),
    variable: int = 0,
    again: Collection[int] = (),
    width: int = TWO_ROWS,
) -> Markup:
    """`also` are levels to show and `variable` one to show; `again` are literals to mark ↻."""
    shape, roles = now.previous or now, now.roles(spoilers)
    levels = [level for level in shape.levels.values() if level.literals]
    candidates = [c.level for c in reversed(now.candidates) if spoilers]
    newest = [level.id for level in levels[: -MOST_LEVELS - 1 : -1]]
    ranked = dict.fromkeys([*newest[:1], now.current_level, *also, *candidates, *newest])
    wanted, room = _fitting(shape, list(ranked)[:MOST_LEVELS], width)

    blocks: list[Child] = []
    for is_wanted, group in groupby(levels, lambda level: level.id in wanted):
        if is_wanted:
            blocks += [_block(shape, level, roles, room, variable, again) for level in group]
        else:
            blocks.append(tag("span.soft", f"… {counted(len(list(group)), 'level')}"))
    empty = tag("span.soft", "Assigned literals appear here, by level. Each decision is boxed.")
    return tag("section.trail", tag("h2", "Trail"), tag("div", blocks or empty, data_follow=True))


def _fitting(shape: Snapshot, ranked: list[int], width: int) -> tuple[set[int], int]:
    """The levels that fit, and how many literals each may show."""
    widths = {
        level: [
            text_width(literal_ref(shape.formula, literal).text, 12) + 7
            for literal in shape.levels[level].literals[-MOST_A_LEVEL - 1 :]
        ]
        for level in ranked
        if level in shape.levels and shape.levels[level].literals
    }

    def needed(room: int) -> float:
        return sum(
            46 + text_width(f"L{level}", 12) + sum(chips[-room:]) + 34 * (len(chips) > room)
            for level, chips in widths.items()
        )

    room = MOST_A_LEVEL
    while room > FEWEST_A_LEVEL and needed(room) > width:
        room -= 1
    while len(widths) > 2 and needed(room) > width - 120 * (len(widths) < len(shape.levels) - 1):
        widths.popitem()
    return set(widths), room


def _block(
    shape: Snapshot,
    level: Level,
    roles: dict[int, str],
    room: int,
    variable: int,
    again: Collection[int],
) -> Markup:
    literals, chips = level.literals, list[Child]()
    shown = {0, *range(max(len(literals) - room + 1, 1), len(literals))}
    shown |= {literals.index(x) for x in (variable, -variable) if x and x in literals}
    last = -1
    for index in sorted(shown):
        if skipped := index - last - 1:
            chips.append(tag("small.soft", f"…{skipped:,}…", title=f"{skipped:,} left out"))
        style = "decision" * bool(level.id and not index) + ".again" * (literals[index] in again)
        chips.append(ref(literal_ref(shape.formula, literals[index]), style))
        last = index
    name, role = level_ref(level.id), roles.get(level.id, "plain")
    return tag(f"span.block.{role}", ref(name, "name"), chips, data_block=name.key)
