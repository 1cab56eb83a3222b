"""The Clauses view: each clause with the values of its literals, or only what is left of it.

A small formula is shown whole, at a glance. A large one is a table with filters and pages.
"""

from collections.abc import Container
from dataclasses import replace

import numpy as np
from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.debugger import pure_literals
from components.views.debugger.unit_clauses import offer
from components.views.shared.widgets import (
    bar,
    button,
    cells,
    choices,
    more,
    note,
    ref,
    switch,
    table,
    text_field,
)
from pocdcl.debugger.moment import selection
from pocdcl.debugger.moment.clause_table import (
    ORIGINS,
    STATES,
    ClauseRow,
    ClauseTable,
    what_is_left,
)
from pocdcl.debugger.moment.notation import clause_key, clause_ref, literal_ref, more_of
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.formula.typed_literals import parse_literal
from pocdcl.markup import Child, tag

PAGE, MAX_LITERALS, MAX_AT_A_GLANCE = 20, 10, 24
USED = "used"  # In place of an origin: the clauses that an UNSAT answer rests on.
VALUES = {1: "true", 0: "free", -1: "false"}


def is_small(now: Snapshot) -> bool:
    return len(now.formula) <= MAX_AT_A_GLANCE


def clauses(debugger: DebuggerState) -> Child:
    now = debugger.now
    used = set(found.clauses(now.formula) if (found := debugger.refutation) else ())
    is_short = len(now.formula) + now.counters.conflicts <= 2 * MAX_AT_A_GLANCE
    listing = _at_a_glance if is_small(now) and is_short else _in_pages
    return [listing(debugger, used), pure_literals.offers(debugger), _key(debugger, used)]


def shows_watches(debugger: DebuggerState) -> bool:
    """Tell whether to mark watches. They show only where they explain something."""
    now = debugger.now
    if now.recording:
        return False
    edge = selection.stored_edge(now, debugger.selected_of("e"))
    causes = [edge.cause if edge else None, *(event.get("cause") for event in now.events)]
    preferences = debugger.preferences
    return (
        preferences.always_shows_watches or preferences.grain == "ticks" or "true-watch" in causes
    )


def _key(debugger: DebuggerState, used: set[int]) -> Markup:
    """Draw the line under the clauses: what their styles mean, and the switch to what is left."""
    only_left = debugger.preferences.only_what_is_left
    styles = [] if only_left else list(VALUES.values())
    styles += ["pure"] if only_left and not debugger.now.settings.partial else []
    styles += ["watched"] if shows_watches(debugger) else []
    samples = [tag(f"span.literal.{style}", style) for style in styles]
    meanings = tag("p", samples, [_used_mark(), " used to show UNSAT"] if used else None)
    hint = "Leave out the true clauses and the false literals"
    # A lesson's text speaks of the whole clauses.
    left = None if debugger.in_lesson else switch("Only what is left", only_left, show_left, hint)
    return tag("div.row.clause-key", meanings, left)


def _at_a_glance(debugger: DebuggerState, used: set[int]) -> Markup:
    """Draw all the clauses as one list, which page/clause_fit.js fits to the panel."""
    now, store = debugger.now, ClauseTable(debugger.now)
    rows = list(filter(None, map(store.row, store.matching().tolist())))
    if debugger.preferences.only_what_is_left:
        rows = [clause for clause in rows if clause.state != "satisfied"]
    acting, with_watches = selection.acting_clause(now), shows_watches(debugger)
    items = (_item(debugger, clause, acting, used, with_watches) for clause in rows)
    listing = tag("ul.glance", items) if rows else note("No clause is left.")
    return tag("div.scrolls.fills", listing, _activities(now))


def _in_pages(debugger: DebuggerState, used: set[int]) -> Child:
    now, store = debugger.now, ClauseTable(debugger.now)
    acting, with_watches = selection.acting_clause(now), shows_watches(debugger)
    only_left = debugger.preferences.only_what_is_left
    wanted = debugger.clauses
    origin = wanted.origin if wanted.origin in ORIGINS else ""
    numbers = store.matching(wanted.state, origin, wanted.variable, only_left)
    if used and wanted.origin == USED:
        numbers = numbers[np.isin(numbers, list(used))]
    last_page = max(len(numbers) - 1, 0) // PAGE
    page = min(wanted.page, last_page)
    shown = numbers[page * PAGE :][:PAGE].tolist()
    # The clause that just acted, and the selected one, are in view whatever the filter.
    pinned = [n for n in dict.fromkeys((acting, debugger.selection("c"))) if n and n not in shown]
    rows = filter(None, map(store.row, (*pinned, *shown)))
    lines = [
        _row(debugger, clause, acting, used, with_watches)
        for clause in rows
        if not (only_left and clause.state == "satisfied")
    ]
    variable = literal_ref(now.formula, wanted.variable).text if wanted.variable else ""
    states = {"": "any state", **{state: state for state in STATES}}
    origins = {"": "any origin", **{origin: origin for origin in ORIGINS}}
    origins |= {USED: "used for UNSAT"} if used else {}
    field = {"size": 6, "value": variable, "placeholder": "variable"}
    first = page * PAGE + 1 if shown else 0
    filters = tag(
        "div.row.filters",
        choices(states, wanted.state, data_do=call(set_state), aria_label="State"),
        choices(origins, wanted.origin, data_do=call(set_origin), aria_label="Origin"),
        text_field("Variable", data_do=call(set_variable), **field),
        _turn("‹", "Earlier clauses", page - 1, last_page),
        f"{first:,}–{page * PAGE + len(shown):,} of {len(numbers):,}",
        _turn("›", "Later clauses", page + 1, last_page),
    )
    return [filters, tag("div.scrolls.fills", table((), lines), _activities(now))]


def _turn(label: str, name: str, page: int, last_page: int) -> Markup:
    is_there = 0 <= page <= last_page
    return button(label, turn_to, page, aria_label=name, disabled=not is_there, data_repeats=True)


def literals_of(
    now: Snapshot,
    clause: ClauseRow,
    most: int = MAX_LITERALS,
    pure: Container[int] = (),
    with_watches: bool = True,
) -> Child:
    """Draw a clause's literals, each in the style of its value.

    A long one shows its watches first.
    """
    literals, watches = list(clause.literals), clause.watches if with_watches else ()
    if len(literals) > most:
        literals = list(dict.fromkeys([*watches, *literals]))[: most - 1]
    chips = [
        ref(
            literal_ref(now.formula, x),
            f"literal.{VALUES[now.value(x)]}"
            + (".watched" if x in watches else "")
            + (".pure" if x in pure else ""),
        )
        for x in literals
    ]
    if len(literals) < len(clause.literals):
        others = [x for x in clause.literals if x not in literals]
        rest = more_of(others, lambda x: literal_ref(now.formula, x).text, gap=" ∨ ")
        chips.append(tag("span.soft", "… ", more(rest)))
    return tag("span.or", "∨").join(chips) or tag("span.soft", "empty")


def _shown_literals(debugger: DebuggerState, clause: ClauseRow, with_watches: bool) -> Child:
    if debugger.preferences.only_what_is_left:
        clause = what_is_left(debugger.now, clause)
    pure = pure_literals.shown_as_pure(debugger)
    return literals_of(debugger.now, clause, pure=pure, with_watches=with_watches)


def _style(debugger: DebuggerState, clause: ClauseRow, acting: int) -> str:
    if clause.state == "false" and not debugger.locked:
        return "acting.is-false" if clause.number == acting else "is-false"
    return "acting" if clause.number == acting else ""


def _item(
    debugger: DebuggerState, clause: ClauseRow, acting: int, used: set[int], with_watches: bool
) -> Markup:
    is_telling = clause.state in ("unit", "false") and not debugger.locked
    is_learnt = clause.number > len(debugger.now.formula)
    remarks = [
        offer(debugger, clause),
        tag(f"span.state.{clause.state}", clause.state) if is_telling else None,
        tag("span", "learnt") if is_learnt else None,
    ]
    return tag(
        f"li.{_style(debugger, clause, acting)}",
        _name(debugger.now, clause, used, "name.learnt" if is_learnt else "name"),
        tag("span", _shown_literals(debugger, clause, with_watches)),
        tag("span.remarks", remarks) if any(remarks) else None,
        data_cursor=clause.number == acting,
    )


def _name(now: Snapshot, clause: ClauseRow, used: set[int], style: str = "") -> Markup:
    name = clause_ref(now.formula, clause.number)
    if not used:
        return ref(name, style)
    return tag(f"span.{style}", _used_mark(clause.number in used), ref(name))


def _used_mark(is_used: bool = True) -> Markup:
    return tag("span.used", "●" if is_used else None, title="Used" if is_used else None)


def _row(
    debugger: DebuggerState, clause: ClauseRow, acting: int, used: set[int], with_watches: bool
) -> Markup:
    is_at_fault = clause_key(clause.number) == debugger.now.culprit  # The list scrolls to it.
    return cells(
        tag("span", _name(debugger.now, clause, used), data_cursor=is_at_fault),
        _shown_literals(debugger, clause, with_watches),
        "?" if debugger.locked else tag(f"span.state.{clause.state}", clause.state),
        offer(debugger, clause) or tag("span.soft", clause.origin),
        style=_style(debugger, clause, acting),
    )


def _activities(now: Snapshot) -> Markup | None:
    if not (top := now.activities(PAGE // 2)) or not top[0][1]:
        return None
    rows = (
        cells(
            ref(literal_ref(now.formula, variable)), bar(round(100 * score), round(100 * top[0][1]))
        )
        for variable, score in top
    )
    return tag("div", table(("Variable", "VSIDS activity"), rows), note("One bump now adds 100."))


@command
def show_left(debugger: DebuggerState, is_on: bool) -> None:
    debugger.preferences.only_what_is_left = is_on


@command
def set_state(debugger: DebuggerState, state: str) -> None:
    debugger.clauses = replace(debugger.clauses, state=state if state in STATES else "", page=0)


@command
def set_origin(debugger: DebuggerState, origin: str) -> None:
    origin = origin if origin in (*ORIGINS, USED) else ""
    debugger.clauses = replace(debugger.clauses, origin=origin, page=0)


@command
def set_variable(debugger: DebuggerState, typed: str) -> None:
    variable = abs(parse_literal(debugger.now.formula, typed)) if typed.strip() else 0
    debugger.clauses = replace(debugger.clauses, variable=variable, page=0)
    debugger.selected = f"v{variable}" if variable else ""


@command
def turn_to(debugger: DebuggerState, page: int) -> None:
    debugger.clauses.page = max(page, 0)
