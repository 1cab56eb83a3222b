"""The sentence on the latest step."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.views.shared import same_conflict
from components.views.shared.widgets import prose
from pocdcl.debugger.moment.narration import named_clause, narrate
from pocdcl.debugger.moment.notation import say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.moment.terms import term
from pocdcl.debugger.time_travel import breakpoints
from pocdcl.debugger.traces.playback import Recording
from pocdcl.engine.structures.progress import STARTED
from pocdcl.markup import Child, tag


def narration(debugger: DebuggerState) -> Markup:
    now = debugger.now
    if now.recording:
        return _of_trace(debugger, now.recording)
    if now.move == STARTED and not debugger.in_lesson:
        words: list[Child] = ["Press ", tag("b", "Step"), " to watch the search"]
        if now.settings.partial:
            words += [", or ", tag("b", "Next choice")]
            words.append(" to reach a conflict, and choose where to go back")
        return sentence("plain", words, ". ", same_conflict.offer(debugger, [debugger.run]))
    text = narrate(now, debugger.spoilers)
    if debugger.is_resolving:
        false = named_clause(now, now.conflict or 0)
        text = say(
            "{} in {}. {} it, under Analysis, to find the clause to learn.",
            term("Conflict", "Conflict"),
            false,
            term("Resolve", "Resolution"),
        )
    return sentence(_role(now), _breakpoints(debugger), prose(text))


def _of_trace(debugger: DebuggerState, recording: Recording) -> Markup:
    """Draw the sentence on the latest step of another solver's trace.

    Each step names its line in the trace's file. A verdict begins with its line already.
    """
    now = debugger.now
    if now.move == STARTED:
        words = ["Press ", tag("b", "Step"), " to follow this trace line by line, or "]
        return sentence("plain", words, tag("b", "To end"), " for the verdict on it.")
    is_wrong = now.is_last and not recording.is_valid
    line = "Wrong" if is_wrong else f"Line {recording.steps[now.tick - 1].line}"
    role = "conflict.verdict" if is_wrong else _role(now)
    return sentence(role, tag("span.pill", line), " ", _breakpoints(debugger), prose(narrate(now)))


def _role(now: Snapshot) -> str:
    return "answer" if now.is_last else "current" if now.conflict is None else "conflict"


def _breakpoints(debugger: DebuggerState) -> Child:
    """Draw the breakpoint that has paused the run, or those that it went past unfired."""
    formula = debugger.now.formula
    hits = [breakpoints.describe(formula, point) for point in debugger.run.breakpoints_hit]
    return [
        tag("span.pill", f"Breakpoint: {hits[0]}") if hits else None,
        tag("span.pill", silent) if (silent := debugger.moment.silent_breakpoints) else None,
    ]


def sentence(role: str, *text: Child) -> Markup:
    return tag(f"div.narration.{role}", tag("p", text), role="status")
