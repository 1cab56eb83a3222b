"""A selected variable, clause, level or edge: what it is at a moment, and what goes with it."""

from collections.abc import Sequence

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.moment.narration import explain_edge, explain_literal, named_clause
from pocdcl.debugger.moment.notation import (
    WITHOUT,
    Key,
    Text,
    clause_key,
    clause_ref,
    edge_key,
    edge_ref,
    level_key,
    level_list,
    level_ref,
    listed,
    listed_as,
    literal_ref,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.readout import Edge

MAX_EDGES, MAX_LITERALS, MAX_LIT = 3, 24, 300


def acting_clause(now: Snapshot) -> int:
    """Return the number of the clause that the latest tick was about, or 0."""
    event = now.event("learn") or now.event("check") or now.event("imply") or {}
    culprit = Key.parse(now.culprit).number("c")
    return int(event.get("clause") or event.get("reason") or culprit or now.conflict or 0)


def levels_to_show(now: Snapshot, key: str) -> list[int]:
    kind, numbers, _ = Key.parse(key)
    if kind == "v":
        found = now.assignment(numbers[0]) if numbers[0] <= now.formula.variables else None
        return [found.level] if found else []
    if kind == "c":
        assigned = [literal for literal in now.clause(numbers[0]) or () if now.value(literal)]
        return list(dict.fromkeys(map(now.level_of, assigned)))[:6]
    return list(numbers)


def stored_edge(now: Snapshot, key: str) -> Edge | None:
    """Return the edge of Δ with this key, unless it only follows from others."""
    kind, numbers, _ = Key.parse(key)
    if kind != "e":
        return None
    lower, upper = numbers
    edges = now.edges_into(upper) if upper in now.levels else []
    return next((edge for edge in edges if edge.lower == lower), None)


def literals_behind(now: Snapshot, edge: Edge) -> list[int]:
    """Return the true literals that made an edge: one of its upper level, then the lower's."""
    false = [x for x in dict.fromkeys(now.clause(edge.clause) or ()) if now.value(x) < 0]
    if edge.cause == "reason":
        return [edge.literal, *(-x for x in false if now.level_of(x) == edge.lower)]
    row = ClauseTable(now).row(edge.clause)
    stayed = [x for x in false if row and x in row.watches and now.level_of(x) == edge.upper]
    return [*(-x for x in stayed[:1]), edge.literal]


def implication_behind(now: Snapshot, key: str) -> tuple[int, list[int]]:
    """Return the level whose implications explain a selection, and the literals that must show."""
    if edge := stored_edge(now, key):
        return edge.upper, literals_behind(now, edge)
    kind, numbers, _ = Key.parse(key)
    if kind == "L" and numbers[0] in now.levels:
        return numbers[0], []
    variable = numbers[0] if kind == "v" else 0
    found = now.assignment(variable) if 0 < variable <= now.formula.variables else None
    return now.current_level, [found.literal] if found else []


def related(now: Snapshot, key: str) -> list[str]:
    """Return the keys to highlight along with `key`, itself included.

    With no key, a trace's wrong line lights the one thing that is at fault.
    """
    kind, numbers, _ = Key.parse(key)
    if not kind:
        return [now.culprit] if now.culprit else []
    levels = [level for level in levels_to_show(now, key) if level in now.levels]
    literals: Sequence[int] = ()
    keys = [key.removesuffix(WITHOUT), *(level_key(level) for level in levels)]
    if edge := stored_edge(now, key):
        literals = literals_behind(now, edge)
        keys.append(clause_key(edge.clause))
    elif kind == "c":
        literals = now.clause(numbers[0]) or ()
        edges = (edge for level in levels for edge in now.edges_into(level))
        keys += [edge_key(*e[:2]) for e in edges if clause_key(e.clause) == key]
    elif kind == "L" and levels:
        literals = now.levels[levels[0]].literals
    shown = dict.fromkeys((*literals[:1], *literals[-MAX_LIT:]))
    return keys + [f"v{abs(literal)}" for literal in shown]


def describe(now: Snapshot, key: str) -> list[Text]:
    kind, numbers, _ = Key.parse(key)
    if kind == "v":
        known = numbers[0] <= now.formula.variables
        return [explain_literal(now, numbers[0])] if known else []
    if kind == "c":
        return [_clause(now, numbers[0])]
    if missing := [level for level in numbers if level not in now.levels]:
        if now.level_number(missing[0]) is None:
            return [["The selected level does not exist at this step."]]
        return [say("{} does not exist at this step.", level_ref(now, missing[0]))]
    return _level(now, numbers[0]) if kind == "L" else [_edge(now, *numbers)]


def _clause(now: Snapshot, number: int) -> Text:
    row = ClauseTable(now).row(number)
    if row is None:
        return say("{} is forgotten, or not learnt yet.", clause_ref(now.formula, number))
    watches = [literal_ref(now.formula, literal) for literal in row.watches]
    text = say("{} is {}. Origin: {}.", named_clause(now, number), row.state, row.origin)
    return text + (say(" It watches {}.", listed(watches)) if watches else [])


def _level(now: Snapshot, level: int) -> list[Text]:
    literals, name = now.levels[level].literals, level_ref(now, level)
    holds = listed_as(lambda x: literal_ref(now.formula, x), literals, MAX_LITERALS) or ["nothing"]
    text = say("{} holds {}.", name, holds)
    if level == 0:
        return [[*text, " It lies below every level."]]
    if not now.settings.partial:
        return [text]
    edges = now.edges_into(level)
    below = level_list(now, sorted(edge.lower for edge in edges)) or ["no other level"]
    lines = [text + say(" It depends on {}.", below)]
    if chain := choice.excluded(now).get(level):
        lines.append(say("It is in γ, but no candidate: {}.", choice.chain_text(now, chain)))
    return lines + [explain_edge(now, edge) for edge in edges[: -MAX_EDGES - 1 : -1]]


def _edge(now: Snapshot, lower: int, upper: int) -> Text:
    if edge := stored_edge(now, edge_key(lower, upper)):
        return explain_edge(now, edge)
    chain = choice.chains_from(now, lower).get(upper)
    if chain is None:
        return say(
            "{} does not depend on {} at this step.", level_ref(now, upper), level_ref(now, lower)
        )
    if not now.settings.partial:
        return say("{}: CDCL puts each level above all before it.", edge_ref(now, lower, upper))
    return say(
        "{} by way of other levels: {}.", edge_ref(now, lower, upper), choice.chain_text(now, chain)
    )
