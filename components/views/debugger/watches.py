"""The Watches view: the list being visited, a cursor on it, and each clause's outcome."""

from functools import partial

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger.clauses import literals_of
from components.views.shared.widgets import button, note, prose, ref
from pocdcl.debugger.exploring.watch_list import Check, WatchList, visited_list, watchers
from pocdcl.debugger.moment import selection
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.moment.notation import (
    Text,
    clause_name,
    clause_ref,
    edge_ref,
    listed,
    listed_as,
    literal_ref,
    more_of,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

MAX_LITERALS, MAX_WAITING, MAX_LISTS = 6, 30, 5
OUTCOMES = {
    "moved": "moves to {}",
    "satisfied": "stays: {} is true",
    "blocked": "stays: blocker {} is true",
    "unit": "unit: implies {}",
}


def watches(debugger: DebuggerState) -> Child:
    now, store = debugger.now, ClauseTable(debugger.now)
    visit = visited_list(debugger.run)
    selected = _selected_edge(debugger, store)
    if visit is None:
        text = "No list is being visited. When a literal turns false, the clauses that watch it "
        return [selected, note(text, "are checked here, one by one.")]
    rows = [
        _row(now, store, check.clause, _outcome(now, check), check is visit.checked[-1])
        for check in visit.checked
    ]
    rows += [
        _row(now, store, clause, [], is_cursor=False) for clause in visit.waiting[:MAX_WAITING]
    ]
    can_check = not debugger.locked and now.conflict is None and bool(visit.waiting or visit.queue)
    # A lesson's text may speak of it, so an exported lesson keeps it. An exported run has no room.
    is_live = not debugger.in_lesson
    onward = button(
        "Next check",
        next_check,
        style="chip",
        disabled=not can_check,
        data_live=is_live,
        data_repeats=True,
    )
    rest = more_of(visit.waiting[MAX_WAITING:], partial(clause_name, now.formula), "clause")
    return [
        selected,
        tag("div.row.spread", tag("p", prose(_heading(now, visit))), onward),
        tag(
            "div.scrolls.fills",
            note("Earlier checks are left out.") if visit.has_earlier else None,
            tag("table.watch-list", tag("tbody", rows)),
            note(prose(say("And {}.", rest))) if rest.size else None,
            _lists_ahead(now, visit),
        ),
        note("Watches are boxed. True literals are bold, and false ones are faint."),
    ]


def _heading(now: Snapshot, visit: WatchList) -> Text:
    watch = literal_ref(now.formula, visit.watch)
    if not visit.checked and not visit.waiting:
        return say("{} is false, and no clause watches it.", watch)
    return say("{} is false, so the clauses that watch it are checked.", watch)


def _lists_ahead(now: Snapshot, visit: WatchList) -> Child:
    if now.conflict is not None or not visit.queue:
        return None
    lines = []
    for literal in visit.queue[:MAX_LISTS]:
        clauses = listed_as(partial(clause_ref, now.formula), watchers(now, literal)) or [
            "no clause"
        ]
        lines.append(say("{} is watched by {}.", literal_ref(now.formula, literal), clauses))
    rest = more_of(visit.queue[MAX_LISTS:], lambda x: literal_ref(now.formula, x).text, "list")
    if rest.size:
        lines.append(say("And {}.", rest))
    title = tag("h3", "Lists that wait their turn")
    return tag("div.lists-ahead", title, (tag("p", prose(line)) for line in lines))


def _outcome(now: Snapshot, check: Check) -> Text:
    if check.outcome == "false":
        return ["false: a conflict"]
    text = say(OUTCOMES[check.outcome], literal_ref(now.formula, check.literal))
    if check.edges:
        text += say(", adds {}", listed([edge_ref(now, *edge) for edge in check.edges], 2))
    return text


def _row(now: Snapshot, store: ClauseTable, number: int, outcome: Text, is_cursor: bool) -> Markup:
    clause = store.row(number)
    most = MAX_LITERALS if now.formula.variables < 100 else MAX_LITERALS - 2
    waiting = "waits" if now.conflict is None else "not reached"
    return tag(
        "tr.acting" if is_cursor else "tr",
        tag("td", ref(clause_ref(now.formula, number))),
        tag("td", literals_of(now, clause, most) if clause else None),
        tag("td", prose(outcome) if outcome else tag("span.soft", waiting)),
        data_cursor=is_cursor,
    )


def _selected_edge(debugger: DebuggerState, store: ClauseTable) -> Child:
    """Draw the check that made a selected true-watch edge, however long ago that was."""
    now = debugger.now
    edge = selection.stored_edge(now, debugger.selected_of("e"))
    if edge is None or edge.cause == "reason":
        return None
    check = Check(edge.clause, "satisfied", edge.literal, ((edge.lower, edge.upper),))
    row = _row(now, store, edge.clause, _outcome(now, check), is_cursor=False)
    title = prose(say("The watch that made {}", edge_ref(now, edge.lower, edge.upper)))
    return tag("div.pinned", tag("h3", title), tag("table.watch-list", tag("tbody", row)))


@command(kind="move")
def next_check(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    if not debugger.locked:
        yield from debugger.run.step("ticks")
