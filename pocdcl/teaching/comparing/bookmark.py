"""Where a comparison stands, as versioned JSON: for the browser to keep, and for a link.

A bookmark holds no formula, no settings and nothing of the user's own side, which travel as a
saved run. Opening it replays both sides, and checks where that leads.
"""

import base64
import binascii
import json
from dataclasses import replace
from itertools import pairwise
from typing import Any

from pocdcl.debugger.files.saved_run import MAX_LINK_LENGTH
from pocdcl.debugger.time_travel.script import Intervention, Kind, Scenario, Script
from pocdcl.debugger.time_travel.timeline import MAX_TICKS
from pocdcl.engine.settings import require_strategy
from pocdcl.errors import IllegalMoveError, PocdclError
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.comparison import Comparison

VERSION = 3
STOPS = ("tick", "conflict", "backtrack")
# The kind of move that each field lists.
MOVES: dict[str, Kind] = {"choices": "choose", "propagations": "propagate", "pure": "pure"}


class BookmarkError(PocdclError):
    pass


def bookmark_of(both: Comparison) -> dict[str, Any]:
    if both.agree or both.at_difference:
        stop = ["tick", both.snapshots[0].tick]
    else:
        stop = ["conflict" if both.awaits_backtrack else "backtrack", both.conflict]
    return {
        "version": VERSION,
        "strategies": list(both.strategies),
        "own_side": both.own_side,
        **{field: _moves(both, kind) for field, kind in MOVES.items()},
        "stop": stop,
        "digests": [now.digest for now in both.snapshots],
    }


def _moves(both: Comparison, kind: Kind) -> list[list[list[int | str]]]:
    return [
        [[act.tick, act.value] for act in run.scenario.acts(kind) if side != both.own_side]
        for side, run in enumerate(both.runs)
    ]


def open_bookmark(bookmark: Any, own: Scenario, followed: Scenario) -> Job[Comparison]:
    """Open the comparison that a bookmark describes.

    `own` is the user's run, and `followed` what any other strategy starts from.
    """
    version = bookmark.get("version") if isinstance(bookmark, dict) else None
    if type(version) is int and version > VERSION:
        raise BookmarkError(
            f"The comparison comes from a newer pocdcl: its format is {version}, ours is {VERSION}."
        )
    if type(version) is not int or version < 1:
        raise _damaged("version")
    left, right = (require_strategy(str(name)) for name in _pair(bookmark, "strategies"))
    # Version 1 has no propagations, and versions 1 and 2 have no pure literals.
    bookmark = {"propagations": [[], []], "pure": [[], []]} | bookmark
    scripts = [_script(bookmark, side) for side in (0, 1)]
    stop, count = _pair(bookmark, "stop")
    if stop not in STOPS or not _is_count(count):
        raise _damaged("stop")
    digests = _pair(bookmark, "digests")
    sides = [
        replace(followed.with_strategy(name), script=script)
        for name, script in zip((left, right), scripts, strict=True)
    ]
    # Version 1 knew no side as the user's own, but one may be just that run.
    own_side = bookmark.get("own_side", sides.index(own) if own in sides else None)
    if own_side is not None:
        if type(own_side) is not int or own_side not in (0, 1):
            raise _damaged("own_side")
        sides[own_side] = own

    refusal = "The comparison no longer replays as it was recorded"
    try:
        both = yield from Comparison.of(sides, own_side)
        if stop == "tick":
            yield from both.go_to_tick(count)
        else:
            yield from both.go_to(count, backtracked=stop == "backtrack")
    except IllegalMoveError as error:
        raise BookmarkError(f"{refusal}: {error}.") from None
    if [now.digest for now in both.snapshots] != digests:
        raise BookmarkError(f"{refusal}: its sides come to other trails.")
    return both


def packed(bookmark: dict[str, Any]) -> str:
    """Return the value of a link's `sides` parameter."""
    text = json.dumps(bookmark, separators=(",", ":"))
    return base64.urlsafe_b64encode(text.encode()).decode().rstrip("=")


def unpacked(text: str) -> Any:
    if len(text) > MAX_LINK_LENGTH:
        raise BookmarkError(f"The link is over the limit of {MAX_LINK_LENGTH:,} characters.")
    try:
        return json.loads(base64.urlsafe_b64decode(text + "=="))
    except (binascii.Error, ValueError, RecursionError):
        raise BookmarkError("The link is damaged: its `sides` part does not unpack.") from None


def _damaged(field: str) -> BookmarkError:
    return BookmarkError(f"The comparison is damaged: `{field}` is missing or wrong.")


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value <= MAX_TICKS


def _is_move(move: Any, kind: Kind) -> bool:
    """Tell whether this is a tick and a value. Only a literal can be negative."""
    if type(move) is not list or list(map(type, move)) != [int, int]:
        return False
    tick, value = move
    return _is_count(tick) and _is_count(abs(value) if kind == "pure" else value)


def _pair(bookmark: dict[str, Any], field: str) -> list[Any]:
    value = bookmark.get(field)
    if type(value) is not list or len(value) != 2:
        raise _damaged(field)
    return value


def _script(bookmark: dict[str, Any], side: int) -> Script:
    acts: list[Intervention] = []
    for field, kind in MOVES.items():
        moves = _pair(bookmark, field)[side]
        if type(moves) is not list or not all(_is_move(move, kind) for move in moves):
            raise _damaged(field)
        if any(earlier[0] >= later[0] for earlier, later in pairwise(moves)):
            raise _damaged(field)
        acts += (Intervention(tick, kind, value) for tick, value in moves)
    return tuple(sorted(acts))
