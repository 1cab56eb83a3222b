"""Picking the two sides; all strategies in one table; and the way into the debugger."""

from dataclasses import replace
from typing import NamedTuple

from components.state.run_comparison import YOURS, RunComparison
from components.state.visit import Visit
from components.surface.commands import call, command
from components.views.compare import moves
from components.views.shared.outcomes import budget, outcome_table
from components.views.shared.own_rule import OWN_RULE, OWN_RULE_LABEL, rule_editor, typed_score
from components.views.shared.widgets import button, choices, note, row
from pocdcl.debugger.exploring import better
from pocdcl.debugger.exploring.outcomes import best, outcome_of
from pocdcl.debugger.moment.notation import name_of
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.engine.settings import Settings, is_score, require_one_of, require_strategy
from pocdcl.jobs import Job, labelled
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparing import story

SIDES = ("First", "Second")  # Not left and right: a phone shows one above the other.
OWN_RUN = "Your run"


class _Row(NamedTuple):
    """A run that All strategies lists."""

    title: str
    scenario: Scenario


def side_tools(compare: RunComparison, index: int) -> Child:
    """Draw the controls in a side's header: Forget, the menu of strategies, and Debug."""
    run = compare.comparison.runs[index]
    menu = choices(
        {YOURS: OWN_RUN} | _names(compare, run.settings) | {OWN_RULE: OWN_RULE_LABEL},
        compare.picks[index],
        data_do=call(set_side, index),
        aria_label=f"{SIDES[index]} strategy",
    )
    hint = "Forget your choices, and let the heuristic make them"
    choices_made = run.scenario.acts("choose")
    if choices_made and any(
        act.kind != "choose" and act.tick > choices_made[0].tick for act in run.branch.script
    ):
        hint += ". Your moves after the first of them go too"
    return [
        button("Forget", moves.forget_choices, index, style="quiet", hint=hint)
        if choices_made
        else None,
        tag("label.picker", "Change", menu),
        button("Debug", debug_side, index, style="quiet", hint="Open this moment in the debugger"),
    ]


def own_rule(compare: RunComparison) -> Child:
    """Draw the field for a side's score, once that side's menu has opened it."""
    for index, pick in enumerate(compare.picks):
        if compare.open_panel == f"{OWN_RULE}/{index}":
            score, submit = (
                pick if is_score(pick) else "",
                f"Use on the {SIDES[index].lower()} side",
            )
            return rule_editor(set_rule, index, score=score, submit=submit)
    return None


def all_strategies(compare: RunComparison) -> Child:
    """Draw the totals of every strategy, and of each run in which the user has had a hand."""
    rows = [
        (
            tag("b", title),
            compare.outcomes[scenario],
            button("Debug", debug, key, style="chip", aria_label=f"Debug {title}"),
        )
        for key, (title, scenario) in _rows(compare).items()
        if scenario in compare.outcomes
    ]
    outcomes = [outcome for _, outcome, _ in rows]
    is_cut = any(outcome.result == "UNKNOWN" for outcome in outcomes)
    return [
        outcome_table("Strategy", rows) if rows else None,
        note(better.MEANING) if best(outcomes) else None,
        note("Each takes the unit clauses that you picked, until it parts from your run.")
        if compare.origin.acts("propagate")
        else None,
        note("Only DPLL and CDCL assign your pure literals, until they part from your run.")
        if compare.origin.acts("pure")
        else None,
        note("The unfinished ones were stopped at the limit.") if is_cut else None,
        row(button("Run all strategies", run_all, shortcut="a"), budget(compare)),
    ]


def _rows(compare: RunComparison) -> dict[str, _Row]:
    """Return the rows of All strategies, by the key that Debug sends. The user's own come first."""
    both = compare.comparison
    titles = _names(compare, replace(both.settings, strategy="to"))
    plain = {name: _Row(title, compare.starts[name]) for name, title in titles.items()}
    own = {YOURS: _Row(OWN_RUN, compare.origin)} if compare.origin.script else {}
    listed = {compare.origin, *compare.starts.values()}
    for side, (title, run) in enumerate(zip(story.titles(both), both.runs, strict=True)):
        if run.scenario not in listed:
            listed.add(run.scenario)
            picks = story.kinds_of_picks(compare.origin.picks)
            ending = "" if run.branch.script else f", without your {picks}"
            own[SIDES[side]] = _Row(title + ending, run.scenario)
    return own | plain


def _names(compare: RunComparison, settings: Settings) -> dict[str, str]:
    """Return each strategy's title. With phase saving on, `to` and `to-phase` are listed as one."""
    titles = {name: name_of(replace(settings, strategy=name)) for name in compare.starts}
    if settings.phase_saving:
        del titles["to" if settings.strategy == "to-phase" else "to-phase"]
    return titles


@command
def set_side(visit: Visit, side: bool, pick: str) -> Job[None]:
    """Put a strategy, or the user's run, on one side. The other side keeps its choices."""
    last = yield from visit.compare_run()
    if pick == OWN_RULE:
        last.open_panel = f"{OWN_RULE}/{side:d}"
        return
    pick = require_strategy(pick, also=(YOURS,))
    other = last.picks[1 - side]
    if pick == other == YOURS:
        other = last.picks[side]
    picks = (other, pick) if side else (pick, other)
    if picks != last.picks:
        yield from visit.compare_sides(picks)
        visit.picks = picks


@command
def set_rule(visit: Visit, side: bool, typed: str) -> Job[None]:
    """Put a typed score on one side, and close the field, whose room the graphs need."""
    yield from set_side(visit, side, typed_score(visit.preferences, typed))
    (yield from visit.compare_run()).open_panel = ""


def run_missing(compare: RunComparison) -> Job[None]:
    """Run each row of All strategies whose totals are not known yet."""
    for title, scenario in _rows(compare).values():
        if scenario not in compare.outcomes:
            job = outcome_of(scenario, compare.preferences.budget)
            compare.outcomes[scenario] = yield from labelled(title, job)
            yield f"{title}: done"


@command
def run_all(compare: RunComparison) -> Job[None]:
    compare.outcomes = {}
    yield from run_missing(compare)


@command
def debug(visit: Visit, key: str) -> Job[None]:
    """Open a row of All strategies in the debugger, at its start."""
    compare = yield from visit.compare_run()
    rows = _rows(compare)
    require_one_of("strategy", key, tuple(rows))
    if key != YOURS:
        run = yield from Run.of(rows[key].scenario, compare.run.title)
        visit.debug(run, SIDES.index(key) if key in SIDES else None)
    visit.destination = "debugger"


@command
def debug_side(visit: Visit, side: bool) -> Job[None]:
    """Open the moment that one side shows in the debugger."""
    compare = yield from visit.compare_run()
    shown, run = compare.comparison.runs[side], compare.run
    if side != compare.comparison.own_side:
        run = yield from Run.of(shown.scenario, run.title)
    yield from run.show(run.branch, shown.snapshot.tick)
    if run is not compare.run:
        visit.debug(run, side)
    visit.destination = "debugger"
