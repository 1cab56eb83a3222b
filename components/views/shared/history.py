"""History: the trail at each conflict, one under another, with each level's fate marked."""

from functools import lru_cache
from itertools import zip_longest

from markupsafe import Markup

from components.surface.commands import Command, call
from components.views.shared.widgets import badge
from pocdcl.debugger.exploring.history import (
    MAX_LEVELS,
    Block,
    History,
    HistoryRow,
    gathered,
    history_of,
)
from pocdcl.debugger.time_travel.run import Run
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

FEWEST_COLUMNS = 6
KEPT = "Literals that it keeps and CDCL's backjump would undo"
CHOICE = "The number of candidates, if there were several"
MEANINGS = {
    "plain": "untouched",
    "current": "gone back to",
    "saved": "kept, unlike in CDCL",
    "deleted": "deleted",
    "conflict": "conflict",
}


def history(
    run: Run, jump: Command | None, ahead: bool = True, beside: Run | None = None
) -> Markup:
    """Draw the trail at each conflict, as one row.

    A row calls `jump` with its conflict's number. The row of the end has the number after the last.

    With `ahead` the next few rows show too, faintly. Two histories that name each other's run as
    `beside` share one scale.
    """
    own = history_of(run, ahead)
    longest = max(own.longest, history_of(beside, ahead).longest) if beside else own.longest
    can_keep = any(each.settings.partial for each in (run, beside) if each)
    return _drawn(own, jump, longest, run.settings.lean, can_keep)


@lru_cache(maxsize=64)
def _drawn(
    history: History, jump: Command | None, longest: int, lean: bool, can_keep: bool
) -> Markup:
    if not history.rows:
        text = "No conflict yet. The trail at each conflict will show here, one under another."
        return tag("div.history", tag("p.note", text))
    first = history.rows[0].number
    what = "The trail at each conflict"
    if first > 1:
        what = f"Trails from conflict {first:,} on"
    heading = tag(
        "div.history-heading",
        tag("span", what),
        tag("span", "choice", title=CHOICE) if can_keep else tag("span"),
        tag("span", "undone", title="Literals of the levels marked ✕ or !"),
        tag("span", "kept", title=KEPT) if can_keep else tag("span"),
        tag("span", "again", title="Of the undone literals, those that are back in the row below"),
    )
    followed = zip_longest(history.rows, history.rows[1:])
    rows = (_row(row, below, history, jump, longest, can_keep) for row, below in followed)
    digits = max(len(f"{row.number:,}") for row in history.rows)
    return tag(
        "div.history" if can_keep else "div.history.total-order",
        heading,
        tag("div.history-rows", tag("div", rows)),
        _key(history, longest, lean),
        style=f"--columns:{max(longest, FEWEST_COLUMNS)};--digits:{max(digits, 3)}",
    )


def _row(
    row: HistoryRow,
    below: HistoryRow | None,
    history: History,
    jump: Command | None,
    longest: int,
    can_keep: bool,
) -> Markup:
    trail, blocks = "span.history-trail", row.blocks
    if longest > MAX_LEVELS:
        trail, blocks = "span.history-trail.grouped", gathered(blocks)
    name = f"Conflict {row.number:,}" if row.result == "UNKNOWN" else f"The end, {row.result}"
    summary = f"{name}: {counted(row.undone, 'literal')} undone"
    if can_keep:
        summary += f", {row.saved:,} kept unlike in CDCL"
    if row.candidates > 1:
        summary += f", by one of {row.candidates:,} candidates"
    if below:
        summary += f", {below.again:,} derived again"
    return tag(
        "button.history-row.to-come" if row.number > history.done else "button.history-row",
        tag("span", row.number if row.result == "UNKNOWN" else "end"),
        tag(trail, map(_block, blocks), style=f"--levels:{row.levels}"),
        tag("span", f"{row.candidates:,}★" if row.candidates > 1 else None),
        tag("span", row.undone or "·"),
        tag("span", (row.saved or "·") if can_keep else None),
        tag("span", (below.again or "·") if below else None),
        type="button",
        data_do=call(jump, row.number) if jump else None,
        data_restarted=row.restarted,
        disabled=jump is None,
        aria_current="step" if row.number == history.latest else None,
        title=summary,
    )


def _block(block: Block) -> Markup:
    label: Child
    if block.levels > 1:
        name = counted(block.levels, "level")
        label = [tag("small", block.levels), tag("small.if-wide", "levels")]
    elif block.level:
        name = f"{block.name}, decision {block.decision}"
        if block.flipped:
            name += ", flipped"
        label = [tag("small.if-wide", block.name), tag("b", block.decision)]
    else:
        name, label = "L0", tag("small", "L0")
    title = f"{name}: {MEANINGS[block.fate]}. {counted(block.literals, 'literal')}"
    style = f"flex-grow:{block.levels}"
    if block.again:
        title += f", {block.again:,} derived again"
        style += f";--again:{block.again / block.literals:.0%}"
    content = tag("span", label, tag("i", "↻") if block.rebuilt else None)
    kind = f"span.history-block.{block.fate}"
    return tag(kind, content, title=f"{title}.", style=style, data_flipped=block.flipped)


def _key(history: History, longest: int, lean: bool) -> Markup:
    """Draw the key under History, which explains only the signs that are in its rows."""
    rows = history.rows
    fates = {block.fate for row in rows for block in row.blocks} - {"plain"}
    entries = [badge(fate, meaning) for fate, meaning in MEANINGS.items() if fate in fates]
    if any(row.again for row in rows):
        entries.append(tag("span", tag("span.history-again", "↻"), "derived again"))
    if any(block.flipped for row in rows for block in row.blocks):
        entries.append(tag("span", tag("span.history-flipped"), "flipped"))
    if any(row.restarted for row in rows):
        entries.append(tag("span", tag("span.history-restart"), "restart"))
    if lean:
        entries.append(tag("span.history-aside", "Lean keeps only the later levels that γ needs."))
    if rows[-1].number > history.done:
        entries.append(tag("span.history-aside", "Faint rows are still to come."))
    if longest > MAX_LEVELS:
        entries.append(tag("span.history-aside", "Levels are grouped by fate."))
    else:
        entries.append(tag("span.history-aside", "A box is a level, with its decision if it fits."))
    return tag("div.history-key", entries)
