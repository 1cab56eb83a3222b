"""The algorithm as the page shows it, and which of its lines a tick ran."""

from typing import NamedTuple

from pocdcl.debugger.moment.narration import is_out_of_turn
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.settings import LEARNING_SCHEMES
from pocdcl.engine.structures import progress


class Line(NamedTuple):
    tag: str
    depth: int
    text: str
    in_cdcl: str = ""  # What classic CDCL does here, if that differs.


_UP_TO_ANALYSIS = (
    Line("start", 0, "λ ← level 0; assign the unit clauses; repeat:"),
    Line("propagate", 1, "propagate"),
    Line("conflict", 1, "if a clause is false:"),
    Line("UNSAT", 2, "if λ is level 0: answer UNSAT"),
    Line("analyze", 2, "γ ← the clause of its {cut}"),
)
_FROM_LEARNING = (
    Line("learn", 2, "learn γ and imply its one free literal"),
    Line("SAT", 1, "else if all is assigned: answer SAT"),
    Line("tidy", 1, "else if it is time: restart, or forget clauses"),
    Line("decide", 1, "else: λ ← a new level; decide a literal"),
)

DELETED = "λ and the levels above α"
DELETED_IF_LEAN = "λ and the levels after α that γ does not need"
SEARCH = (
    *_UP_TO_ANALYSIS,
    Line("analyze", 2, "candidates ← maximal levels of γ, without λ", "only the latest level of γ"),
    Line("backtrack", 2, "α ← one of the candidates", "there is no choice"),
    Line("backtrack", 2, "delete {deleted}; λ ← α", "delete every level after α"),
    *_FROM_LEARNING,
)
PROPAGATE = (
    Line("check", 0, "for each clause with a watch that just turned false:"),
    Line("check", 1, "w ← its other watch"),
    Line("satisfied", 1, "if w is true: keep the false watch, and"),
    Line("true-watch", 2, "put w's level below λ", "no edge"),
    Line("moved", 1, "else if another literal is not false: watch that"),
    Line("unit", 1, "else if w is unassigned: imply w at λ, and"),
    Line("reason", 2, "put the clause's other levels below λ", "no edges"),
    Line("false", 1, "else: the clause is false; stop"),
    Line("settled", 0, "nothing more is implied"),
)

CDCL_SEARCH = (
    *_UP_TO_ANALYSIS,
    Line("analyze", 2, "α ← the highest level of γ below λ, or 0"),
    Line("backtrack", 2, "backjump: delete every level after α; λ ← α"),
    *_FROM_LEARNING,
)
DPLL_SEARCH = (
    Line("start", 0, "λ ← level 0; assign the unit clauses; repeat:"),
    Line("propagate", 1, "propagate"),
    Line("conflict", 1, "if a clause is false:"),
    Line("UNSAT", 2, "if no decision is open: answer UNSAT"),
    Line("analyze", 2, "d ← the last open decision", "learns a clause"),
    Line("backtrack", 2, "delete d's level and every later one", "may jump further back"),
    Line("flip", 2, "λ ← a new level; assign ¬d, marked as flipped"),
    Line("SAT", 1, "else if all is assigned: answer SAT"),
    Line("decide", 1, "else: λ ← a new level; decide a literal, marked as open"),
)
PLAIN_PROPAGATE = (
    Line("check", 0, "for each clause with a watch that just turned false:"),
    Line("check", 1, "w ← its other watch"),
    Line("satisfied", 1, "if w is true: keep the false watch"),
    Line("moved", 1, "else if another literal is not false: watch that"),
    Line("unit", 1, "else if w is unassigned: imply w at λ"),
    Line("false", 1, "else: the clause is false; stop"),
    Line("settled", 0, "nothing more is implied"),
)
# The solver has no such line, so it is listed only at the step that runs it.
BY_HAND = (Line("pure", 0, "by hand: assign a pure literal at λ"),)

_TAGS = {
    progress.STARTED: "start",
    progress.DECIDED: "decide",
    progress.CONFLICTED: "conflict",
    progress.SETTLED: "settled",
    progress.ANALYZED: "analyze",
    progress.BACKTRACKED: "backtrack",
    progress.LEARNT: "learn",
    progress.FLIPPED: "flip",
    progress.PURE: "pure",
    progress.RESTARTED: "tidy",
    progress.FORGOT: "tidy",
}


def listings(snapshot: Snapshot) -> dict[str, tuple[Line, ...]]:
    """Return the procedures of this run's algorithm, by title."""
    by_hand = BY_HAND if snapshot.move == progress.PURE else ()
    if snapshot.settings.learns:
        cut = LEARNING_SCHEMES[snapshot.settings.learning].title
        is_partial = snapshot.settings.partial
        lines, propagate = (SEARCH, PROPAGATE) if is_partial else (CDCL_SEARCH, PLAIN_PROPAGATE)
        deleted = DELETED_IF_LEAN if snapshot.settings.lean else DELETED
        search = tuple(
            line._replace(text=line.text.format(cut=cut, deleted=deleted)) for line in lines
        )
        return {"Search": search + by_hand, "Propagate": propagate}
    return {"Search": DPLL_SEARCH + by_hand, "Propagate": PLAIN_PROPAGATE}


def symbols(snapshot: Snapshot) -> str:
    """Say what the letters in the listings stand for."""
    if snapshot.settings.learns:
        needs = " γ needs its levels but λ, and all below them." if snapshot.settings.lean else ""
        return f"λ is the current level, γ the learnt clause, α the assertion level.{needs}"
    return "λ is the current level. A decision is open until its other value is tried."


def lit_tags(snapshot: Snapshot) -> set[str]:
    if snapshot.result != "UNKNOWN":
        return {snapshot.result}
    tags = {event["cause"] for event in snapshot.events if event["event"] == "depend"}
    if snapshot.move in _TAGS:
        tags.add(_TAGS[snapshot.move])
    if check := snapshot.event("check"):
        tags.add("satisfied" if check["outcome"] == "blocked" else check["outcome"])
        if snapshot.move != progress.CONFLICTED:
            tags.add("propagate")
    elif snapshot.events and is_out_of_turn(snapshot):
        tags |= {"propagate", "unit"}
    return tags or {"start"}
