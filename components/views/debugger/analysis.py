"""The Analysis view: a conflict resolved one literal at a time, with the cut moving along."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import controls, implications, resolutions
from components.views.debugger.refutation import refutation
from components.views.debugger.resolutions import MAX_ROWS
from components.views.shared.widgets import button, note, prose, row, table
from pocdcl.debugger.moment import cuts, resolution
from pocdcl.debugger.moment.narration import named_clause
from pocdcl.debugger.moment.notation import Text, clause_ref, level_name, literal_ref, say
from pocdcl.debugger.moment.resolution import Resolvent
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.markup import Child, tag
from pocdcl.wording import counted


def analysis(debugger: DebuggerState) -> Child:
    now, done = debugger.now, debugger.moment.resolutions
    if now.result == "UNSAT":
        return refutation(debugger)
    if not now.candidates:
        return _elsewhere(debugger)
    step = next(resolution.resolvents(now, done, done))
    details: Child = _table(now, done)
    if not debugger.features_implications:  # Then the graph is not beside this view, but in it.
        details = [
            implications.drawing(now, implications.diagram_of(debugger, done)),
            tag("details.fold", tag("summary", "The resolutions as a table"), details),
        ]
    return [
        _buttons(now, done),
        tag("p", prose(_last_resolution(now, step) + cuts.explain_cut(now, done))),
        tag("p", "The clause so far: ", resolutions.clause_so_far(now, step)),
        details,
    ]


def _elsewhere(debugger: DebuggerState) -> Child:
    now = debugger.now
    if not now.settings.learns:
        return note("DPLL analyses nothing: at a conflict it flips the last open decision.")
    if now.conflict is not None:
        return note("A clause is false. The next step analyses that conflict.")
    last = now.counters.conflicts
    return row(
        note("This view shows a conflict between its analysis and the backtrack."),
        button(f"Go to conflict {last:,}", controls.to_conflict, last) if last else None,
        button(f"Go to conflict {last + 1:,}", controls.to_conflict, last + 1)
        if debugger.run.branch.totals.conflicts > last
        else None,
    )


def _buttons(now: Snapshot, done: int) -> Markup:
    """Draw the buttons that resolve up to γ, and then on past it."""
    learnt_after, later = resolution.learnt_after(now), resolution.next_cut(now, done)
    if done < learnt_after:
        style, onward = "primary", button("All", resolve, learnt_after - done, hint="Up to γ")
    else:
        style, hint = "", "Past γ: to the next UIP, and at last to the decisions"
        onward = button("Next cut", resolve, later - done, hint=hint, disabled=later == done)
    count = f"{done:,} of {counted(learnt_after, 'resolution')}"
    if done > learnt_after:
        count = f"{counted(done - learnt_after, 'resolution')} past γ"
    learnt = {resolutions.conflict_of(now, clause) for clause in resolution.antecedents(now)} - {0}
    ways_back = resolutions.ways_back(now, sorted(learnt, reverse=True))
    return tag(
        "div.row.filters",
        button(
            "Resolve",
            resolve,
            1,
            style=style,
            shortcut="r",
            disabled=later == done,
            data_repeats=True,
        ),
        button("Undo", resolve, -1, shortcut="u", disabled=not done, data_repeats=True),
        onward,
        tag("span.soft", count),
        tag("span.ways-back.soft", "Rests on ", ways_back) if learnt else None,
    )


def _last_resolution(now: Snapshot, step: Resolvent) -> Text:
    if step.pivot is None or step.reason is None:
        return say("Start from the false clause {}. ", clause_ref(now.formula, now.conflict or 0))
    pivot = literal_ref(now.formula, step.pivot)
    return say("Resolved on {} with {}. ", pivot, named_clause(now, step.reason))


def _table(now: Snapshot, done: int) -> Markup:
    steps = list(resolution.resolvents(now, max(done - MAX_ROWS + 1, 0), done))
    headings = (
        *resolutions.HEADINGS,
        f"Of {level_name(now, now.current_level)}",
        "Candidates" if now.settings.partial else "Backjump to",
    )

    def line(step: Resolvent) -> Markup:
        further = step.of_current_level, prose(cuts.assertion_levels(now, step))
        return resolutions.row_of(now, step, *further, is_last=step is steps[-1])

    return table(headings, map(line, steps))


@command(kind="detail")
def resolve(debugger: DebuggerState, more: int) -> None:
    if debugger.now.candidates:
        wanted = max(debugger.moment.resolutions + more, 0)
        debugger.moment.resolutions = len(resolution.pivots(debugger.now, wanted))
