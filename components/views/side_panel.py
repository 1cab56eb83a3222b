"""The panel beside the graph: a question, the candidates, or else where the search stands."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.desk import Desk
from components.surface.commands import command
from components.views import quiz
from components.views.candidates import candidates, chooser
from components.views.clauses import at_a_glance
from components.views.inspector import inspector
from components.views.widgets import figures, form, note, panel, prose, text_field
from pocdcl.debugger import selection
from pocdcl.debugger.choice import Option
from pocdcl.debugger.notation import joined, literal_ref
from pocdcl.debugger.timeline import Job
from pocdcl.markup import Child, tag

MOST_IN_MODEL = 120


def side_panel(desk: Desk, options: Sequence[Option]) -> Markup:
    now, body = desk.now, list[Child]()
    if desk.quiz:
        title, body = "Predict", [quiz.at_conflict(desk.quiz)]
    elif options:
        title = "Choose the assertion level" if len(options) > 1 else "The assertion level"
        body = [candidates(desk, options)]
    elif now.result != "UNKNOWN":
        title, body = {"SAT": "Satisfiable", "UNSAT": "Unsatisfiable"}[now.result], _answer(desk)
    else:
        title, body = "The search so far", _progress(desk)
    tools = None if desk.locked else chooser(desk)
    return panel(title, tools, tag("div.body", body), inspector(desk), style="side")


def _totals(desk: Desk) -> Markup:
    totals = desk.now.counters
    return figures(
        {
            "decisions": totals.decisions,
            "conflicts": totals.conflicts,
            "checks": totals.clause_checks,
            "undone": totals.undone,
            "saved": totals.saved,
        }
    )


def _progress(desk: Desk) -> list[Child]:
    now = desk.now
    lines = selection.describe(now, f"L{now.current_level}") if now.assigned else []
    upcoming = None if desk.locked else desk.run.upcoming_decision
    deciding = None
    if upcoming:
        literal = literal_ref(now.formula, upcoming)
        field = text_field("Literal to decide", size=4, placeholder=literal.text)
        label = tag("span", prose(["Next the solver decides ", literal, ". Or take"]))
        deciding = form(decide, label, field, submit="Decide", id="decide")
    story = (tag("p", prose(line)) for line in lines)
    return [_totals(desk), at_a_glance(now), story, deciding]


def _answer(desk: Desk) -> list[Child]:
    model, totals = desk.now.engine.model(), [_totals(desk)]
    if desk.now.settings.partial and not desk.now.counters.multi_candidate_conflicts:
        totals.append(note("This run had no choice: no conflict with several candidates."))
    if model is None:
        return [totals, note("The learnt clauses are a proof. Download it under Save.")]
    literals = [literal_ref(desk.now.formula, literal) for literal in model[:MOST_IN_MODEL]]
    more = len(model) - len(literals)
    return [
        totals,
        note("This model was checked against every clause:"),
        tag(
            "p", prose(joined(literals, ", ")), f" and {more:,} more, under Save." if more else None
        ),
    ]


@command
def decide(desk: Desk, typed: str) -> Job[None]:
    desk.playing = False
    if typed.strip():
        yield from desk.run.decide(selection.parse_literal(desk.now.formula, typed))
    else:
        yield from desk.run.step()
