"""The Clauses view: state, watches and origin of each clause, and the variables' activities."""

from dataclasses import replace

import numpy as np
from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.debugger.unit_clauses import offer
from components.views.shared.widgets import (
    bar,
    button,
    cells,
    choices,
    more,
    note,
    ref,
    table,
    text_field,
)
from pocdcl.debugger.moment import selection
from pocdcl.debugger.moment.clause_table import ORIGINS, STATES, ClauseRow, ClauseTable
from pocdcl.debugger.moment.notation import clause_ref, literal_ref, more_of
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
    store, acting = ClauseTable(now), selection.acting_clause(now)
    used = set(found.clauses(now.formula) if (found := debugger.refutation) else ())
    styles = [tag(f"span.literal.{style}", style) for style in ("true", "false", "watched")]
    key = note(styles, [_used_mark(), " used to show UNSAT"] if used else None)
    if len(now.formula) + now.counters.conflicts <= 2 * MAX_AT_A_GLANCE and is_small(now):
        rows = filter(None, map(store.row, store.matching().tolist()))
        items = (_item(debugger, clause, acting, used) for clause in rows)
        return [tag("div.scrolls.fills", tag("ul.glance", items), _activities(now)), key]

    wanted = debugger.clauses
    origin = wanted.origin if wanted.origin in ORIGINS else ""
    numbers = store.matching(wanted.state, origin, wanted.variable)
    if used and wanted.origin == USED:
        numbers = numbers[np.isin(numbers, list(used))]
    last_page = max(len(numbers) - 1, 0) // PAGE
    page = min(wanted.page, last_page)
    shown = numbers[page * PAGE :][:PAGE].tolist()
    # The clause that just acted, and the selected one, are in view whatever the filter.
    pinned = [n for n in dict.fromkeys((acting, debugger.selection("c"))) if n and n not in shown]
    rows = filter(None, map(store.row, (*pinned, *shown)))
    lines = [_row(debugger, clause, acting, used) for clause in rows]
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
        button("‹", turn_to, page - 1, aria_label="Earlier clauses", disabled=not page),
        f"{first:,}–{page * PAGE + len(shown):,} of {len(numbers):,}",
        button("›", turn_to, page + 1, aria_label="Later clauses", disabled=page == last_page),
    )
    return [filters, tag("div.scrolls.fills", table((), lines), key, _activities(now))]


def literals_of(now: Snapshot, clause: ClauseRow, most: int = MAX_LITERALS) -> Child:
    """Of a long clause, the watches come first."""
    literals = list(clause.literals)
    if len(literals) > most:
        literals = list(dict.fromkeys([*clause.watches, *literals]))[: most - 1]
    chips = [
        ref(
            literal_ref(now.formula, x),
            f"literal.{VALUES[now.value(x)]}" + (".watched" if x in clause.watches else ""),
        )
        for x in literals
    ]
    if len(literals) < len(clause.literals):
        others = [x for x in clause.literals if x not in literals]
        rest = more_of(others, lambda x: literal_ref(now.formula, x).text, gap=" ∨ ")
        chips.append(tag("span.soft", "… ", more(rest)))
    return tag("span.or", "∨").join(chips) or tag("span.soft", "empty")


def _item(debugger: DebuggerState, clause: ClauseRow, acting: int, used: set[int]) -> Markup:
    is_telling = clause.state in ("unit", "false") and not debugger.locked
    return tag(
        "li.acting" if clause.number == acting else "li",
        _name(debugger.now, clause, used),
        tag(
            "span",
            literals_of(debugger.now, clause),
            tag(f"small.state.{clause.state}", clause.state) if is_telling else None,
            offer(debugger, clause),
            tag("small.soft", "learnt") if clause.number > len(debugger.now.formula) else None,
        ),
        data_cursor=clause.number == acting,
    )


def _name(now: Snapshot, clause: ClauseRow, used: set[int]) -> Markup:
    name = ref(clause_ref(now.formula, clause.number))
    return tag("span", _used_mark(clause.number in used), name) if used else name


def _used_mark(is_used: bool = True) -> Markup:
    return tag("span.used", "●" if is_used else None, title="Used" if is_used else None)


def _row(debugger: DebuggerState, clause: ClauseRow, acting: int, used: set[int]) -> Markup:
    return cells(
        _name(debugger.now, clause, used),
        literals_of(debugger.now, clause),
        "?" if debugger.locked else tag(f"span.state.{clause.state}", clause.state),
        offer(debugger, clause) or tag("span.soft", clause.origin),
        style="acting" if clause.number == acting else "",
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
