"""Who chooses: the menu that gives the choices of assertion level to the user or to a heuristic."""

from dataclasses import replace

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.visit import Visit
from components.surface.commands import command
from components.views.shared.own_rule import OWN_RULE, OWN_RULE_LABEL, rule_editor, typed_score
from components.views.shared.widgets import dropdown
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import is_score, label_of

ME = ""
MIXED = "mixed"  # The entry for a branch on which the choices change hands.
USUAL_HEURISTICS = ("po", "po-lean")


def chooser(debugger: DebuggerState, label: str = "Who chooses") -> Markup | None:
    """The menu, if the run has choices and the visitor may change who makes them."""
    run = debugger.run
    if not run.settings.partial or debugger.locked:
        return None
    # Step and To end leave the user's choices to the heuristic, so an unusual one is named.
    is_usual = run.heuristic == run.settings.strategy and run.heuristic in USUAL_HEURISTICS
    labels = {ME: "Me" if is_usual else f"Me, or else {label_of(run.heuristic)}"}
    current = ME if run.by_hand else run.heuristic
    if not run.by_hand and (plan := _change_of_hands(run)):
        current, labels[MIXED] = MIXED, plan
    scores = debugger.preferences.scores_for(run)
    labels |= {name: label_of(name) for name in (*run.settings.choosers, run.heuristic, *scores)}
    labels[OWN_RULE] = OWN_RULE_LABEL
    action = start_with if _is_unstarted(debugger) else hand_over
    return dropdown(label, labels, current, action)


def own_rule(debugger: DebuggerState, is_fixed: bool = False) -> Markup | None:
    """Draw the field for a score, once Who chooses has opened it. A lesson may fix it open."""
    run = debugger.run
    is_open = is_fixed or debugger.open_panel == OWN_RULE
    if not (is_open and run.settings.partial) or debugger.locked:
        return None
    use = start_with_rule if _is_unstarted(debugger) else hand_over_to_rule
    score = run.heuristic if is_score(run.heuristic) else ""
    return rule_editor(use, score=score, can_close=not is_fixed)


def _change_of_hands(run: Run) -> str:
    """Say who chooses from the cursor on, if the heuristic in charge does not always."""
    in_charge = label_of(run.heuristic)
    if run.chosen_by_hand:
        return f"Me here, then {in_charge}"
    for act in run.branch.script:
        if act.tick > run.snapshot.tick and act.kind in ("choose", "heuristic"):
            successor = "me" if act.kind == "choose" else label_of(str(act.value))
            return f"{in_charge}, later {successor}"
    return ""


def _is_unstarted(debugger: DebuggerState) -> bool:
    run = debugger.run
    has_work = run.marks or any(branch.reached or branch.script for branch in run.branches)
    return not (has_work or debugger.in_lesson)


@command
def hand_over(debugger: DebuggerState, heuristic: str) -> None:
    """Act on an entry of Who chooses, from the cursor on."""
    if heuristic == OWN_RULE:
        debugger.open_panel = OWN_RULE
    elif heuristic != MIXED:
        debugger.run.hand_over(heuristic or None)


@command
def hand_over_to_rule(debugger: DebuggerState, typed: str) -> None:
    debugger.run.hand_over(typed_score(debugger.preferences, typed))


@command
def start_with_rule(visit: Visit, typed: str) -> None:
    start_with(visit, typed_score(visit.preferences, typed))
    visit.debugger.open_panel = OWN_RULE  # The run may be a new one, with nothing open.


@command
def start_with(visit: Visit, heuristic: str) -> None:
    """Before the first step, the heuristic becomes the strategy, which later formulas keep.

    A lean run keeps its strategy, since that is what makes its backtracks lean.
    """
    run = visit.debugger.run
    if heuristic not in (ME, OWN_RULE) and _is_unstarted(visit.debugger) and not run.settings.lean:
        settings = replace(run.settings, strategy=run.settings.require_chooser(heuristic))
        if settings != run.settings:
            visit.open(Run(run.formula, settings, run.title))
    hand_over(visit.debugger, heuristic)
