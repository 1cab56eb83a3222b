"""What if, in the table of a choice: where each candidate leads, and whether one is best."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.debugger import why
from components.views.shared.outcomes import budget
from components.views.shared.widgets import button, note, row
from pocdcl.debugger.exploring.better import MEANING
from pocdcl.debugger.exploring.tried_choices import Trial
from pocdcl.debugger.exploring.what_if import SAMPLES, WhatIf, WhatIfRow
from pocdcl.debugger.time_travel import script
from pocdcl.engine.settings import label_of
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted, listed

LARGE = 1000  # Clauses. From here on, the budget is offered before the first try.
MAX_NAMED = 5  # With more candidates than this, the heuristic's runs are told only in the cells.


def cells(trial: Trial | None) -> dict[int, Child]:
    """Return the column "Conflicts in all", by level.

    It is empty until the candidates have been tried.
    """
    if trial is None:
        return {}
    best, can_explain = trial.found.best, trial.found.samples == SAMPLES
    return {
        each.level: [
            _conflicts(each, trial.heuristic),
            tag("span.pill.best", "best", title=MEANING) if each.level in best else None,
            why.why_button(each.level) if can_explain else None,
        ]
        for each in trial.found.rows
    }


def _conflicts(found: WhatIfRow, heuristic: str) -> Markup:
    """Draw a candidate's conflicts: one number, or a mean and range if later choices matter."""
    checks, undone = counted(found.clause_checks, "clause check"), counted(found.undone, "literal")
    ending = "is stopped" if found.result == "UNKNOWN" else f"ends with {found.result}"
    hint = (
        f"If “{label_of(heuristic)}” makes the later choices, the run {ending} after "
        f"{counted(found.conflicts, 'conflict')} and {checks}, with {undone} undone"
    )
    if not found.varies:
        return tag("span.conflicts", _exact(found), title=hint)
    low, high = min(found.spread), max(found.spread)
    spread = [" ", tag("small", f"({low:,}–{high:,}{'+' * bool(found.unfinished)})")]
    return tag("span.conflicts", why.mean_of(found), spread if low < high else None, title=hint)


def _exact(found: WhatIfRow) -> str:
    return f"{found.conflicts:,}+" if found.result == "UNKNOWN" else f"{found.conflicts:,}"


def footer(debugger: DebuggerState, trial: Trial | None) -> Markup:
    """Draw the line under the table: the offer to try the candidates, or the verdict on them."""
    content: Child
    if trial:
        content = _findings(debugger, trial)
    else:
        content = row(
            button("What if", try_each, style="primary", shortcut="w"),
            tag("span", "Which is best? Run each to the end, and count its conflicts."),
            budget(debugger) if len(debugger.now.formula) > LARGE else None,
        )
    return tag("div.what-if", content, id="what-if", data_live=True)


def _findings(debugger: DebuggerState, trial: Trial) -> Child:
    found, acts, notes = trial.found, debugger.run.branch.script, []
    if any(each.varies for each in found.rows):
        runs = counted(found.samples, "run")
        notes.append(f"Shown are the mean and range of {runs} with random later choices. ")
        if len(found.rows) <= MAX_NAMED:
            ends = listed([f"L{each.level} has {_exact(each)}" for each in found.rows])
            heuristic = label_of(trial.heuristic)
            notes.append(f"If later choices follow the heuristic “{heuristic}” instead, {ends}. ")
        luckiest = min(found.rows, key=lambda each: (each.conflicts, each.level not in found.best))
        if found.best and luckiest.level not in found.best and luckiest.result != "UNKNOWN":
            notes.append(f"In the heuristic's runs, L{luckiest.level} happens to do better. ")
    if len(debugger.now.candidates) > len(found.rows):
        notes.append(f"Only the {len(found.rows)} candidates in the table were tried. ")
    if len(script.before(acts, trial.tick + 1)) < len(acts):
        notes.append("Your later moves on this branch are not part of these runs. ")
    is_cut = any(each.unfinished or each.result == "UNKNOWN" for each in found.rows)
    if is_cut:
        notes.append("A + marks runs that the budget cut short.")
    download = button("CSV", save, style="chip", hint="Download these results")
    return [
        tag("p.finding", _verdict(found), " ", download, role="status"),
        note(notes) if notes else None,
        row(button("Try again", try_each), budget(debugger))
        if is_cut or found.samples < SAMPLES
        else None,
    ]


def _verdict(found: WhatIf) -> Child:
    if all(each.result == "UNKNOWN" for each in found.rows):
        return "No run ends within the budget, so nothing can be said."
    if found.samples < SAMPLES:
        return f"With {found.samples} of {SAMPLES} runs done, it is too soon to name a best."
    first = found.ranked[0]
    rival = found.rival_of(first.level)
    if best := found.best:
        names = listed([f"L{level}" for level in best])
        verdict = tag("b", f"{names} {'is' if len(best) == 1 else 'are'} best")
        return [verdict, f", with {why.against(first, rival)} for L{rival.level}."]
    if any(each.unfinished for each in (first, rival)):
        return "The budget cut too many runs short to name a best."
    if len({count for each in found.rows for count in each.spread}) == 1:
        return [tag("b", "All tie"), f", with {counted(first.spread[0], 'conflict')} each."]
    gap = "are level" if first.mean == rival.mean else "differ by no more than luck would"
    return [tag("b", "None stands out."), f" L{first.level} and L{rival.level} {gap}."]


@command
def try_each(debugger: DebuggerState) -> Job[None]:
    """Try the candidates of the choice at the cursor, or else go back to the last choice."""
    debugger.playing = False
    if not debugger.locked:
        yield from debugger.tried.try_latest(debugger.run, debugger.preferences.budget)


@command
def save(visit: Visit) -> None:
    if trial := visit.debugger.tried.at_cursor(visit.debugger.run):
        visit.download(f"what-if-conflict-{trial.found.conflict}.csv", trial.found.to_csv())
