"""The line under what is left of the clauses that offers to assign a pure literal."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.shared.widgets import button, more, prose
from pocdcl.debugger.moment.notation import literal_ref, more_of, say
from pocdcl.debugger.moment.terms import term
from pocdcl.markup import Child, tag

MAX_OFFERED = 4  # Any other is offered once its variable is selected.
PURE_LITERALS = term("Pure literals", "Pure literal")


def shown_as_pure(debugger: DebuggerState) -> list[int]:
    """Return the literals that Clauses marks. Purity can be seen only in what is left."""
    is_shown = debugger.preferences.only_what_is_left and not debugger.in_lesson
    return debugger.now.pure_literals if is_shown else []


def offers(debugger: DebuggerState) -> Markup | None:
    """Draw the line that offers to assign each pure literal.

    The line keeps its place while it has nothing to offer, so that the clauses stand still.
    """
    if debugger.in_lesson or debugger.now.recording or not debugger.preferences.only_what_is_left:
        return None
    if debugger.now.settings.partial:
        text = say("{} are not offered under a partial order.", PURE_LITERALS)
        return tag("p.row.pure-literals", tag("span", prose(text)), data_live=True)
    formula, selected = debugger.now.formula, debugger.selection("v")
    pure = shown_as_pure(debugger)
    offered, rest = pure[:MAX_OFFERED], pure[MAX_OFFERED:]
    if wanted := [literal for literal in rest if abs(literal) == selected]:
        offered[-1:] = wanted
        rest = [literal for literal in pure if literal not in offered]
    parts: list[Child] = [_offer(debugger, literal) for literal in offered]
    if rest:
        parts.append(more(more_of(rest, lambda literal: literal_ref(formula, literal).text)))
    label = tag("span", prose(say("{}:", PURE_LITERALS)))
    return tag("p.row.pure-literals", label, parts or "none to assign", data_live=True)


def _offer(debugger: DebuggerState, literal: int) -> Markup:
    name, negation = (literal_ref(debugger.now.formula, x).text for x in (literal, -literal))
    hint = f"No clause that is left has {negation}, so {name} can be made true"
    return button(f"assign {name}", assign, literal, style="chip pick", hint=hint)


@command
def assign(debugger: DebuggerState, literal: int) -> None:
    debugger.playing = False
    # A second press can arrive after the literal was assigned.
    if literal in shown_as_pure(debugger):
        debugger.run.assign_pure(literal)
