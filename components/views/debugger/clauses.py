"""The Clauses tab: state, watches and origin of each clause, and the variables' activities."""

from dataclasses import replace

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.shared.widgets import (
    bar,
    button,
    cells,
    dropdown,
    note,
    ref,
    row,
    table,
    text_field,
)
from pocdcl.debugger.moment import selection
from pocdcl.debugger.moment.clause_table import ORIGINS, STATES, ClauseTable, Row
from pocdcl.debugger.moment.notation import clause_ref, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.markup import Child, tag

PAGE, MOST_LITERALS, MOST_AT_A_GLANCE = 10, 12, 14
VALUES = {1: "true", 0: "free", -1: "false"}


def clauses(debugger: DebuggerState) -> Child:
    now, wanted, store = debugger.now, debugger.clauses, ClauseTable(debugger.now)
    numbers = store.matching(wanted.state, wanted.origin, wanted.variable)
    last_page = max(len(numbers) - 1, 0) // PAGE
    page = min(wanted.page, last_page)
    shown = numbers[page * PAGE :][:PAGE].tolist()
    # The clause that just acted, and the selected one, are in view whatever the filter.
    acting = selection.acting_clause(now)
    pinned = [n for n in dict.fromkeys((acting, debugger.selection("c"))) if n and n not in shown]
    rows = [_row(debugger, found, acting) for n in (*pinned, *shown) if (found := store.row(n))]
    variable = literal_ref(now.formula, wanted.variable).text if wanted.variable else ""
    filters = row(
        dropdown("State", {"": "any", **{s: s for s in STATES}}, wanted.state, set_state),
        dropdown("Origin", {"": "any", **{o: o for o in ORIGINS}}, wanted.origin, set_origin),
        tag(
            "label",
            "Variable",
            text_field("Variable", size=8, value=variable, data_do=call(set_variable)),
        ),
        button("‹", turn_to, page - 1, aria_label="Earlier clauses", disabled=not page),
        f"{page * PAGE + bool(shown):,}–{page * PAGE + len(shown):,} of {len(numbers):,}",
        button("›", turn_to, page + 1, aria_label="Later clauses", disabled=page == last_page),
    )
    key = [tag(f"span.literal.{style}", style) for style in ("true", "false", "watched")]
    listing = [filters, table(("", "Literals", "State", "Origin"), rows), note(key)]
    return tag("div.columns", tag("div.wide", listing), _activities(now))


def at_a_glance(now: Snapshot) -> Markup | None:
    """A small formula's clauses, without opening the tab."""
    if len(now.formula) + now.counters.conflicts > MOST_AT_A_GLANCE:
        return None
    store, acting = ClauseTable(now), selection.acting_clause(now)
    items = (
        tag("li" + ".acting" * (number == acting), ref(clause_ref(number)), _literals(now, clause))
        for number in store.matching().tolist()
        if (clause := store.row(number))
    )
    return tag("ul.glance", items, title="Watches are boxed, and false literals struck out.")


def _literals(now: Snapshot, clause: Row) -> Child:
    literals = list(clause.literals)
    if len(literals) > MOST_LITERALS:
        literals = list(dict.fromkeys([*clause.watches, *literals]))[:MOST_LITERALS]
    chips = [
        ref(
            literal_ref(now.formula, x),
            f"literal.{VALUES[now.value(x)]}" + ".watched" * (x in clause.watches),
        )
        for x in literals
    ]
    more = len(clause.literals) - len(literals)
    either = tag("span.or", "∨")
    return [either.join(chips), f"and {more:,} more" if more else None]


def _row(debugger: DebuggerState, clause: Row, acting: int) -> Markup:
    return cells(
        ref(clause_ref(clause.number)),
        _literals(debugger.now, clause),
        "?" if debugger.locked else tag(f"span.state.{clause.state}", clause.state),
        clause.origin,
        style="acting" * (clause.number == acting),
    )


def _activities(now: Snapshot) -> Markup | None:
    if not (top := now.activities(PAGE)):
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
    debugger.clauses = replace(debugger.clauses, origin=origin if origin in ORIGINS else "", page=0)


@command
def set_variable(debugger: DebuggerState, typed: str) -> None:
    variable = abs(selection.parse_literal(debugger.now.formula, typed)) if typed.strip() else 0
    debugger.clauses = replace(debugger.clauses, variable=variable, page=0)
    debugger.selected = f"v{variable}" if variable else ""


@command
def turn_to(debugger: DebuggerState, page: int) -> None:
    debugger.clauses.page = max(page, 0)
