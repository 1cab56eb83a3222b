"""Why the answer is UNSAT: the last resolutions, and the clauses that they rest on."""

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import resolutions
from components.views.debugger.resolutions import MAX_ROWS
from components.views.shared.widgets import button, more, note, prose, row, table
from pocdcl.debugger.exploring.refutation import Refutation, refutation_of
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.notation import (
    clause_name,
    clause_ref,
    level_ref,
    listed_as,
    literal_ref,
    more_of,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

MAX_INPUTS = 8


def refutation(debugger: DebuggerState) -> Child:
    """Draw why the answer is UNSAT, which it must be."""
    now, found = debugger.now, debugger.refutation
    false = clause_ref(now.formula, now.conflict or 0)
    if not now.clause(now.conflict or 0):
        return tag("p", prose(say("{} is the empty clause, which no assignment satisfies.", false)))
    if resolution.is_analysed(now):
        template = "{} is false at {}. Resolving with the reasons there leaves the empty clause."
        ending = [tag("p", prose(say(template, false, level_ref(now, 0)))), _last_resolutions(now)]
    else:
        text = "DPLL learns no clause, so the search itself is the proof: "
        ending = [tag("p", text, "both values of every decision have led to a conflict.")]
    return [ending, _rests_on(debugger, found) if found else row(find_button())]


def find_button() -> Child:
    return button("Find the clauses that were used", find_used, hint="This replays the run")


def _last_resolutions(now: Snapshot) -> Child:
    pivots = resolution.pivots(now)
    first = len(pivots) - MAX_ROWS + 1 if len(pivots) > MAX_ROWS else 0

    def line(pivot: int) -> str:
        found = now.assignment(pivot)
        reason = clause_name(now.formula, found.reason or 0) if found else ""
        return f"on {literal_ref(now.formula, pivot).text} with {reason}"

    earlier = more_of(pivots[: max(first - 1, 0)], line, gap="\n")
    earlier = earlier._replace(text=counted(earlier.size, "earlier resolution"))
    rows = [
        resolutions.row_of(now, step, is_last=not step.literals)
        for step in resolution.resolvents(now, first, len(pivots))
    ]
    if earlier.size:
        rows.insert(0, tag("tr", tag("td.soft", "… ", more(earlier), colspan=3)))
    return table(resolutions.HEADINGS, rows, style="fills.refuted")


def _rests_on(debugger: DebuggerState, found: Refutation) -> Child:
    now, may_pause = debugger.now, bool(debugger.run.breakpoints)
    inputs = listed_as(lambda number: clause_ref(now.formula, number), found.core, MAX_INPUTS)
    lines = [
        tag(
            "p", f"Input clauses used, {len(found.core):,} of {len(now.formula):,}: ", prose(inputs)
        )
    ]
    if found.conflicts:
        count, total = len(found.conflicts), now.counters.conflicts - 1
        label = "Earlier conflicts: "
        if now.settings.learns:
            label = f"Learnt clauses used, {count:,} of {total:,}: "
        lines.append(tag("p.ways-back", label, resolutions.ways_back(now, found.conflicts[::-1])))
    way_back = "returns here, after a pause at each breakpoint" if may_pause else "returns here"
    advice = f" A learnt clause leads back to its conflict, and To end {way_back}."
    return [
        lines,
        note(
            "These input clauses alone are unsatisfiable; a part of them may be so too.",
            advice if found.conflicts and now.settings.learns else None,
        ),
    ]


@command(kind="detail")
def find_used(debugger: DebuggerState) -> Job[None]:
    if debugger.now.result == "UNSAT" and not debugger.refutation:
        debugger.refutations[debugger.place] = yield from refutation_of(debugger.run)
