"""The trail, level by level. After a backtrack it still shows what that deleted."""

from collections.abc import Collection, Sequence

from markupsafe import Markup

from components.views.widgets import ref
from pocdcl.debugger.notation import counted, level_ref, literal_ref
from pocdcl.debugger.snapshot import Snapshot
from pocdcl.engine.readout import Level
from pocdcl.markup import Child, tag

MOST_LITERALS, MOST_LEVELS, FEWEST_A_LEVEL = 56, 12, 3


def trail(
    now: Snapshot,
    spoilers: bool = True,
    also: Sequence[int] = (),
    variable: int = 0,
    again: Collection[int] = (),
    most: int = MOST_LITERALS,
) -> Markup:
    """`also` are levels to show and `variable` one to show; `again` are literals to mark ↻."""
    shape, roles = now.previous or now, now.roles(spoilers)
    levels = [level for level in shape.levels.values() if level.literals]
    candidates = [c.level for c in reversed(now.candidates) if spoilers]
    newest = [level.id for level in levels[: -MOST_LEVELS - 1 : -1]]
    ranked = dict.fromkeys([*newest[:1], now.current_level, *also, *candidates, *newest])
    wanted = set(list(ranked)[: min(MOST_LEVELS, most // FEWEST_A_LEVEL)])
    sizes = [len(level.literals) for level in levels if level.id in wanted]
    room = most
    while room > FEWEST_A_LEVEL and sum(min(size, room) for size in sizes) > most:
        room -= 1

    blocks: list[Child] = []
    skipped = 0
    for level in levels:
        if level.id not in wanted:
            skipped += 1
            continue
        if skipped:
            blocks.append(tag("span.soft", f"… {counted(skipped, 'level')}"))
        skipped = 0
        blocks.append(_block(shape, level, roles.get(level.id, "plain"), room, variable, again))
    empty = tag("span.soft", "Assigned literals appear here, by level. Each decision is boxed.")
    return tag("section.trail", tag("h2", "Trail"), tag("div", blocks or empty, data_follow=True))


def _block(
    shape: Snapshot, level: Level, role: str, room: int, variable: int, again: Collection[int]
) -> Markup:
    literals, chips = level.literals, list[Child]()
    shown = {0, *range(max(len(literals) - room + 1, 1), len(literals))}
    shown |= {literals.index(x) for x in (variable, -variable) if x and x in literals}
    last = -1
    for index in sorted(shown):
        if index > last + 1:
            chips.append(tag("span.soft", f"+{index - last - 1:,}", title="Literals left out"))
        style = ("decision" if level.id and not index else "") + ".again" * (
            literals[index] in again
        )
        chips.append(ref(literal_ref(shape.formula, literals[index]), style))
        last = index
    name = level_ref(level.id)
    return tag(f"span.block.{role}", ref(name, "name"), chips, data_block=name.key)
