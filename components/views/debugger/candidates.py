"""The choice of an assertion level: the panel with its table, or CDCL's one backjump."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import what_if
from components.views.debugger.chooser import chooser, own_rule
from components.views.shared.candidate_table import candidate_table, remarks
from components.views.shared.widgets import button, note, panel, prose, row
from pocdcl.debugger.moment.notation import level_ref, say
from pocdcl.markup import tag
from pocdcl.wording import counted


def choice_panel(
    debugger: DebuggerState, with_chooser: bool = True, with_rule: bool = False
) -> Markup | None:
    """Draw the panel for the backtrack that is due, if one is and the page may show it.

    With `with_rule`, the field for a score is open whether or not the visitor has asked for it.
    """
    now, run = debugger.now, debugger.run
    if not (now.candidates and debugger.spoilers):
        return None
    if not now.settings.partial:
        return _backjump_panel(debugger)
    is_choice = len(now.candidates) > 1
    title = f"Conflict {now.counters.conflicts:,}: {'go back to' if is_choice else 'one candidate'}"
    outcomes = footer = None
    if is_choice and not debugger.in_lesson:
        trial = debugger.tried.at_cursor(run)
        outcomes, footer = what_if.cells(trial), what_if.footer(debugger, trial)
    order = debugger.preferences.candidate_order
    table = candidate_table(
        now, (choose,), run.planned_choice, run.heuristic, order, sort_by, outcomes
    )
    header = tag("header", tag("h2", title), chooser(debugger) if with_chooser else None)
    body = tag("div.body", table, remarks(now), footer)
    return tag(
        "section.panel.action.choice", header, body, own_rule(debugger, with_rule), id="choice"
    )


def _backjump_panel(debugger: DebuggerState) -> Markup:
    now = debugger.now
    [only], title = now.candidates, f"Conflict {now.counters.conflicts:,}"
    if debugger.is_resolving:
        waiting = note("The learnt clause will tell how far to jump back.")
        return panel(title, None, tag("div.body", waiting), style="action")
    level = level_ref(now, only.level)
    if len(now.learnt) == 1:
        text = say("γ is a unit, which holds at {}. ", level)
    else:
        text = say("The second highest level in γ is {}. ", level)
    text += say("The jump undoes {}.", counted(only.undos, "literal"))
    jump = button(f"Backjump to {level.text}", choose, only.level, style="choose planned")
    return panel(title, None, tag("div.body", tag("p", prose(text)), row(jump)), style="action")


@command(kind="choice")
def choose(debugger: DebuggerState, level: int) -> None:
    debugger.playing = False
    # A second press can arrive after the choice was made.
    if debugger.now.candidates and not debugger.locked:
        debugger.run.choose(level)


@command
def sort_by(debugger: DebuggerState, order: str) -> None:
    debugger.preferences.candidate_order = order
