"""Judges a trace by the rules of CDCL and PO-CDCL, up to its first wrong line.

Two right solvers seldom make the same run, so a trace is never compared with the engine's. Any
order of propagation, any decision, any learnt clause that follows and any candidate is allowed.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from pocdcl.debugger.traces import backtrack_rules, conflict_rules, propagation_rules
from pocdcl.debugger.traces.fields import well_formed
from pocdcl.debugger.traces.phrases import BrokenRuleError
from pocdcl.debugger.traces.reading import ADVICE, EXAMPLE, MAX_TRACE_BYTES, read_events, unreadable
from pocdcl.debugger.traces.start import require_same_formula, search_from
from pocdcl.debugger.traces.traced_search import OnMove, TracedSearch
from pocdcl.engine.driving.events import Event
from pocdcl.errors import TraceError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.messages import Notes
from pocdcl.formula.reading.reader import read_formula
from pocdcl.jobs import Job, finish
from pocdcl.wording import counted

EVENTS_AT_ONCE = 2000

RULES: dict[str, Callable[[TracedSearch, Event], None]] = {
    "decide": propagation_rules.decide,
    "imply": propagation_rules.imply,
    "pure": propagation_rules.pure,
    "depend": propagation_rules.depend,
    "forget": propagation_rules.forget,
    "result": propagation_rules.result,
    "conflict": conflict_rules.conflict,
    "analyze": conflict_rules.analyze,
    "learn": conflict_rules.learn,
    "choose": backtrack_rules.choose,
    "refute": backtrack_rules.refute,
    "backtrack": backtrack_rules.backtrack,
    "restart": backtrack_rules.restart,
}
# The events that carry on the search, which must wait until a conflict is dealt with.
_SEARCHING = ("decide", "imply", "pure", "conflict")


@dataclass(frozen=True)
class Verdict:
    """A verdict says whether a trace obeys the rules. If not, `line` is the first to break one.

    `message` says why, or how far a valid trace goes. `notes` tell what reading had to repair.
    """

    valid: bool
    line: int | None
    message: str
    notes: tuple[str, ...] = ()


def check_trace(
    path: str | os.PathLike[str], formula: Formula | str | os.PathLike[str] | None = None
) -> Verdict:
    """Judge the trace in a file. Raises TraceError if the file cannot be read as a trace.

    With a `formula`, or the path of one, the trace must be about it, and may leave out its clauses.
    """
    if formula is not None and not isinstance(formula, Formula):
        formula = read_formula(formula)
    try:
        with Path(path).open("rb") as file:
            return finish(Check(formula).read(file))
    except OSError as error:
        raise TraceError(f"cannot read the file: {error.strerror or error}") from None


class Check:
    """The check of one trace. Afterwards it holds the state that the last legal line left."""

    search: TracedSearch

    def __init__(self, formula: Formula | None = None, on_move: OnMove | None = None) -> None:
        self._formula, self._on_move = formula, on_move
        self.fault: BrokenRuleError | None = None
        self.last_line = 0  # Of the latest event.

    def read(self, stream: BinaryIO, max_bytes: int = MAX_TRACE_BYTES) -> Job[Verdict]:
        notes = Notes()
        events = well_formed(read_events(stream, notes, max_bytes), notes)
        start = next(events, None)
        if start is None:
            raise TraceError(f"no line holds a whole event, such as {EXAMPLE}; {ADVICE}")
        self.last_line = start["line"]
        self.search = search_from(start, self._formula, notes, self._on_move)
        try:
            require_same_formula(self.search, start, self._formula)
            count = yield from self._judge_all(events)
        except BrokenRuleError as fault:
            self.fault = fault
            return Verdict(False, fault.line, str(fault), notes.told())
        if self.search.result:
            message = f"Valid: {counted(count, 'event')}, ending in {self.search.result['result']}."
        else:
            message = f"Valid so far: {counted(count, 'event')}, and no answer yet."
        return Verdict(True, None, message, notes.told())

    def _judge_all(self, events: Iterator[Event]) -> Job[int]:
        count = 1
        try:
            for count, event in enumerate(_learn_before_restart(self.search, events), 2):
                self.last_line = event["line"]
                _judge(self.search, event)
                if count % EVENTS_AT_ONCE == 0:
                    yield f"checking line {self.last_line:,}"
        except BrokenRuleError:
            backtrack_rules.judge_waiting(self.search)  # Its fault would be on an earlier line.
            raise
        backtrack_rules.judge_waiting(self.search)
        return count


def _learn_before_restart(search: TracedSearch, events: Iterator[Event]) -> Iterator[Event]:
    """Yield the events, but a `learn` ahead of the restart that stands in for its backtrack.

    The learnt clause is judged against the trail of its conflict, which the restart would clear.
    """
    for event in events:
        if event["event"] == "restart" and search.conflict and (following := next(events, None)):
            yield from (following, event) if following["event"] == "learn" else (event, following)
        else:
            yield event


def _judge(search: TracedSearch, event: Event) -> None:
    kind = event["event"]
    if kind == "start":
        raise unreadable(event["line"], "a second run starts here; give each a file of its own")
    if kind == "result" and event["result"] == "UNKNOWN":
        return  # A run may be cut short anywhere.
    if search.unlinked and kind != "depend":
        propagation_rules.require_reason_edges(search, search.unlinked)
        search.unlinked = None
    if search.result:
        answer = f"line {search.result['line']} has answered {search.result['result']}"
        raise BrokenRuleError(event, f"goes on with the search, but {answer} already.")
    if search.conflict and kind in (*_SEARCHING, "restart"):
        _require_conflict_settled(search, event)
    if search.refuted and kind in ("imply", "pure"):
        fault = "after a backtrack DPLL must flip the last open decision, with a decide line"
        raise BrokenRuleError(event, f"assigns a literal, but {fault}.")
    RULES[kind](search, event)


def _require_conflict_settled(search: TracedSearch, event: Event) -> None:
    """Refuse an event that comes before a conflict has been dealt with.

    Propagation may run on past a conflict, but not once the answer to it has begun. A decision
    straight after a conflict is left to the rule that no clause may be false.
    """
    assert search.conflict is not None
    conflict = search.conflict
    if conflict.has_backtracked or conflict.waiting:
        lacking = "learn"
    elif conflict.learnt is not None and event["event"] != "restart":
        lacking = "backtrack"
    else:
        return
    fault = f"the conflict of line {conflict.line} has had no {lacking} line"
    raise BrokenRuleError(event, f"goes on with the search, but {fault}.")
