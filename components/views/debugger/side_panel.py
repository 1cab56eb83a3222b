"""The panel beside the graph: a question, the candidates, or else where the search stands."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger.candidates import candidates, chooser
from components.views.debugger.clauses import at_a_glance
from components.views.debugger.inspector import inspector
from components.views.shared import quiz
from components.views.shared.widgets import figures, form, note, panel, prose, text_field
from pocdcl.debugger.moment import selection
from pocdcl.debugger.moment.choice import Option
from pocdcl.debugger.moment.notation import joined, literal_ref
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.markup import Child, tag

MOST_IN_MODEL = 120


def side_panel(debugger: DebuggerState, options: Sequence[Option]) -> Markup:
    now, body = debugger.now, list[Child]()
    if debugger.quiz:
        title, body = "Predict", [quiz.at_conflict(debugger.quiz)]
    elif options:
        title = "Choose the assertion level" if len(options) > 1 else "The assertion level"
        body = [candidates(debugger, options)]
    elif now.result != "UNKNOWN":
        title, body = (
            {"SAT": "Satisfiable", "UNSAT": "Unsatisfiable"}[now.result],
            _answer(debugger),
        )
    else:
        title, body = "The search so far", _progress(debugger)
    tools = None if debugger.locked else chooser(debugger)
    return panel(title, tools, tag("div.body", body), inspector(debugger), style="side")


def _totals(debugger: DebuggerState) -> Markup:
    totals = debugger.now.counters
    return figures(
        {
            "decisions": totals.decisions,
            "conflicts": totals.conflicts,
            "checks": totals.clause_checks,
            "undone": totals.undone,
            "saved": totals.saved,
        }
    )


def _progress(debugger: DebuggerState) -> list[Child]:
    now = debugger.now
    lines = selection.describe(now, f"L{now.current_level}") if now.assigned else []
    upcoming = None if debugger.locked else debugger.run.upcoming_decision
    deciding = None
    if upcoming:
        literal = literal_ref(now.formula, upcoming)
        field = text_field("Literal to decide", size=4, placeholder=literal.text)
        label = tag("span", prose(["Next the solver decides ", literal, ". Or take"]))
        deciding = form(decide, label, field, submit="Decide", id="decide")
    story = (tag("p", prose(line)) for line in lines)
    return [_totals(debugger), at_a_glance(now), story, deciding]


def _answer(debugger: DebuggerState) -> list[Child]:
    model, totals = debugger.now.engine.model(), [_totals(debugger)]
    if debugger.now.settings.partial and not debugger.now.counters.multi_candidate_conflicts:
        totals.append(note("This run had no choice: no conflict with several candidates."))
    if model is None:
        return [totals, note("The learnt clauses are a proof. Download it under Save.")]
    literals = [literal_ref(debugger.now.formula, literal) for literal in model[:MOST_IN_MODEL]]
    more = len(model) - len(literals)
    return [
        totals,
        note("This model was checked against every clause:"),
        tag(
            "p", prose(joined(literals, ", ")), f" and {more:,} more, under Save." if more else None
        ),
    ]


@command
def decide(debugger: DebuggerState, typed: str) -> Job[None]:
    debugger.playing = False
    if typed.strip():
        yield from debugger.run.decide(selection.parse_literal(debugger.now.formula, typed))
    else:
        yield from debugger.run.step()
