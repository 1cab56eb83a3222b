"""Why: two candidates' runs side by side, picked so that they bear out What if's verdict."""

from markupsafe import Markup

from components.state.compare import CompareState
from components.state.debugger import DebuggerState, Why
from components.surface.commands import command
from components.views.shared.widgets import button
from pocdcl.debugger.exploring.better import is_better
from pocdcl.debugger.exploring.tried_choices import Trial
from pocdcl.debugger.exploring.what_if import SAMPLES, WhatIfRow, telling_sample
from pocdcl.engine.settings import label_of
from pocdcl.jobs import Job
from pocdcl.markup import Child
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.teaching.comparing.parting import go_to_parting
from pocdcl.wording import rounded


def why_button(level: int) -> Markup:
    hint = "See this run beside another candidate's"
    return button("Why", open_why, level, style="why", hint=hint, aria_label=f"Why L{level}")


def close_button() -> Child:
    return button("← The choice", close, shortcut="w", hint="Return to the candidates")


def choose_button(debugger: DebuggerState, level: int) -> Child:
    """Draw the button that takes a candidate.

    It names the conflict, as the sides may be past it.
    """
    return button(
        f"Choose L{level} at conflict {debugger.now.counters.conflicts:,}",
        take,
        level,
        style="choose",
    )


def mean_of(found: WhatIfRow) -> str:
    """Write a candidate's mean conflicts. A + says that some of its runs were cut short."""
    return rounded(found.cost.conflicts) + "+" * bool(found.unfinished)


def against(one: WhatIfRow, other: WhatIfRow) -> str:
    """Set two candidates against each other, as in "3.5 conflicts on average against 6"."""
    noun = "conflict" if mean_of(one) == "1" else "conflicts"
    average = " on average" if one.varies or other.varies else ""
    return f"{mean_of(one)} {noun}{average} against {mean_of(other)}"


def _verdict(trial: Trial, own: WhatIfRow, rival: WhatIfRow, sample: int) -> str:
    """Give What if's verdict on two candidates, and say which of their runs are on show."""
    if is_better(own.cost, rival.cost):
        relation = "is better than"
    elif is_better(rival.cost, own.cost):
        relation = "is worse than"
    elif own.cost == rival.cost and own.cost.is_final:
        relation = "ties with"
    else:
        relation = "is not clearly better or worse than"
    verdict = (
        f"Going back to L{own.level} {relation} going back to L{rival.level}, "
        f"with {against(own, rival)}."
    )
    if not (own.varies or rival.varies):
        return verdict
    how = "at random" if sample else f"by the heuristic “{label_of(trial.heuristic)}”"
    return f"{verdict} In the example below, later choices are made {how}."


@command
def open_why(debugger: DebuggerState, level: int) -> Job[None]:
    """Show a run with this candidate beside one with its rival, where the two part."""
    trial = debugger.tried.at_cursor(debugger.run)
    if trial is None or trial.found.samples < SAMPLES:
        return
    if (own := next((row for row in trial.found.rows if row.level == level), None)) is None:
        return
    rival = trial.found.rival_of(level)
    levels, sample = (level, rival.level), telling_sample(own, rival)
    scenarios = []
    for each in levels:
        scenarios.append((yield from trial.scenario_of(debugger.now.engine, each, sample)))
    both = yield from Comparison.of(scenarios)
    family = "Lean PO-CDCL" if both.settings.lean else "PO-CDCL"
    both.labels = [f"{family} with L{each}" for each in levels]
    reason = yield from go_to_parting(both, trial.found.conflict)
    sides = CompareState(both, debugger.preferences)
    sides.offers_choices = debugger.playing = False
    verdict = _verdict(trial, own, rival, sample)
    debugger.moment.why = Why(sides, levels, verdict, reason, both.place)


@command
def close(debugger: DebuggerState) -> None:
    debugger.moment.why = None


@command
def take(debugger: DebuggerState, level: int) -> None:
    # A second press can arrive after the choice was made.
    if debugger.moment.why:
        debugger.run.choose(level)
