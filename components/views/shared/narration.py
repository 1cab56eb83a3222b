"""The sentence on the latest step."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.views.shared import same_conflict
from components.views.shared.widgets import prose
from pocdcl.debugger.moment.narration import named_clause, narrate
from pocdcl.debugger.moment.notation import say
from pocdcl.debugger.moment.terms import term
from pocdcl.debugger.time_travel import breakpoints
from pocdcl.engine.structures.progress import STARTED
from pocdcl.markup import Child, tag


def narration(debugger: DebuggerState) -> Markup:
    now = debugger.now
    if now.move == STARTED and not debugger.in_lesson:
        words: list[Child] = ["Press ", tag("b", "Step"), " to watch the search"]
        if now.settings.partial:
            words += [", or ", tag("b", "Next choice")]
            words.append(" to reach a conflict, and choose where to go back")
        return sentence("plain", words, ". ", same_conflict.offer(debugger, [debugger.run]))
    hits = [breakpoints.describe(now.formula, point) for point in debugger.run.breakpoints_hit]
    text = narrate(now, debugger.spoilers)
    if debugger.is_resolving:
        false = named_clause(now, now.conflict or 0)
        text = say(
            "{} in {}. {} it, under Analysis, to find the clause to learn.",
            term("Conflict", "Conflict"),
            false,
            term("Resolve", "Resolution"),
        )
    return sentence(
        "answer" if now.result != "UNKNOWN" else "current" if now.conflict is None else "conflict",
        tag("span.pill", f"Breakpoint: {hits[0]}") if hits else None,
        tag("span.pill", silent) if (silent := debugger.moment.silent_breakpoints) else None,
        prose(text),
    )


def sentence(role: str, *text: Child) -> Markup:
    return tag(f"div.narration.{role}", tag("p", text), role="status")
