"""Where the search stands while no choice is due: the next decision, or the answer."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.debugger import controls, tabs, unit_clauses
from components.views.debugger.chooser import chooser, own_rule
from components.views.shared.widgets import button, form, note, panel, prose, row, text_field
from pocdcl.debugger.moment.notation import joined, literal_ref, more_of, say
from pocdcl.engine.driving import readout
from pocdcl.errors import PocdclError
from pocdcl.formula.typed_literals import UnknownVariableError, parse_literal
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

MAX_IN_MODEL = 60


def next_move(debugger: DebuggerState) -> Markup:
    now = debugger.now
    totals = [counted(now.counters.decisions, "decision")]
    totals += [counted(now.counters.conflicts, "conflict")]
    if now.result == "UNKNOWN":
        body = tag("div.body", _deciding(debugger))
        # Above the next decision, a bare "Who chooses" would seem to be about decisions.
        menu = chooser(debugger, "Who chooses where to go back")
        return panel(", ".join(totals), menu, body, own_rule(debugger), style="action")
    answer = {"SAT": "Satisfiable", "UNSAT": "Unsatisfiable"}[now.result]
    title = f"{answer}, after {' and '.join(totals)}"
    return panel(title, None, tag("div.body", _answer(debugger)), style="action")


def _deciding(debugger: DebuggerState) -> Child:
    upcoming = None if debugger.locked else debugger.run.upcoming_decision
    onward = button(
        "Next decision",
        controls.run_to,
        "decision",
        shortcut="d",
        hint="Run until a decision is due",
        disabled=debugger.locked,
        hidden=bool(upcoming) or not controls.shows_all(debugger),
    )
    flip = readout.upcoming_flip(debugger.now.engine.state)
    if flip and not debugger.locked:
        literal = literal_ref(debugger.now.formula, flip.decision)
        return row(prose(["The last open decision is ", literal, "."]), onward)
    if offers := unit_clauses.offers(debugger):
        invitation = tag("span", " Pick:", data_live=True)
        return row(tag("span.soft", "Propagating.", invitation), offers, onward)
    if not upcoming:
        return row(tag("span.soft", "No decision is due yet."), onward)
    literal = literal_ref(debugger.now.formula, upcoming)
    field = text_field("Literal to decide", size=5, placeholder=literal.text)
    own = (
        form(decide, "Or take", field, submit="Decide", id="decide")
        if controls.shows_all(debugger)
        else None
    )
    return row(prose(["Next the solver decides ", literal, "."]), own, onward)


def _answer(debugger: DebuggerState) -> Child:
    now = debugger.now
    model, lines = now.engine.model(), list[Child]()
    if model is None:
        saved = tag("span.note", "The proof and the clauses used are under Share.", data_live=True)
        is_told = debugger.preferences.tab == "analysis"
        why = button("Why unsatisfiable?", tabs.show, "analysis", disabled=is_told)
        lines.append(row(why, saved))
    else:
        literals = joined([literal_ref(now.formula, x) for x in model[:MAX_IN_MODEL]], ", ")
        rest = more_of(model[MAX_IN_MODEL:], lambda x: literal_ref(now.formula, x).text)
        checked = tag("span.soft", "Checked against every clause: ")
        text = say("{} and {}", literals, rest) if rest.size else literals
        lines.append(tag("p.model", checked, prose(text)))
    if now.settings.partial and not now.counters.multi_candidate_conflicts:
        lines.append(note("This run had no choice: no conflict with several candidates."))
    return lines


@command
def decide(debugger: DebuggerState, typed: str) -> Job[None]:
    debugger.playing = False
    if not typed.strip():
        yield from debugger.run.step()
        return
    try:
        literal = parse_literal(debugger.now.formula, typed)
    except UnknownVariableError as error:
        raise PocdclError(f"{error} To add one, list it under Decisions in the editor.") from None
    yield from debugger.run.decide(literal)
