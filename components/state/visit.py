"""Everything that one visitor has. It lives in their Streamlit session, and nowhere else."""

import secrets
from typing import Any

from components.state.compare import CompareState
from components.state.debugger import DebuggerState
from components.state.experiments import ExperimentsState
from components.state.learn import LearnState
from components.state.page import Preferences
from components.surface.commands import Worker
from pocdcl.debugger.files import examples, saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.engine.settings import Settings
from pocdcl.teaching.comparing.comparison import Comparison


class Visit:
    def __init__(self) -> None:
        self.id, self.serial = secrets.token_hex(8), 0
        self.worker = Worker()
        self.preferences = Preferences()
        first = examples.example(examples.FIRST)
        self.debugger = DebuggerState(Run(first.formula, Settings(), first.name), self.preferences)
        self.previous: DebuggerState | dict[str, Any] | None = None  # A debugger, or a saved run.
        self.strategies = "to", "po"
        self._compare: CompareState | None = None
        self.learn = LearnState()
        self.experiments = ExperimentsState()
        self.notice, self.notice_is_error = "", False
        self.outbox: list[dict[str, Any]] = []  # For the browser: downloads, a formula to keep.
        self.link: dict[str, str] = {}  # The query parameters that were last followed.
        self.destination = ""  # A route to switch to.
        self.sidebar_is_stale = False

    def clear(self) -> None:
        """In place, since widgets' callbacks hold on to the visit. A browser can restore it."""
        self.experiments.replace(None, None)
        vars(self).update(vars(Visit()))

    def open(self, run: Run) -> None:
        """The run that this replaces can be reopened, so a slip in the sidebar loses nothing."""
        self._put_down(DebuggerState(run, self.preferences))
        self.tell(" ".join(f"Repaired: {note}." for note in run.formula.notes))

    def reopen(self) -> Job[None]:
        debugger = self.previous
        if isinstance(debugger, dict):
            debugger = DebuggerState((yield from saved_run.from_record(debugger)), self.preferences)
        if debugger:
            self.previous, self.sidebar_is_stale = None, True
            self._put_down(debugger)

    def _put_down(self, debugger: DebuggerState) -> None:
        old = self.debugger.run
        is_own_formula = not self.debugger.example and old.formula is not debugger.run.formula
        if is_own_formula or old.branch.reached or len(old.branches) > 1:
            self.previous = self.debugger
            old.timeline.checkpoints.clear()
        self.debugger, self._compare = debugger, None

    @property
    def compare(self) -> CompareState:
        """Of the debugger's formula and preset."""
        if self._compare is None or self._compare.comparison.strategies != self.strategies:
            run, last = self.debugger.run, self._compare
            comparison = Comparison(run.formula, run.settings, self.strategies)
            self._compare = CompareState(comparison, self.preferences)
            self._compare.outcomes = last.outcomes if last else {}
        return self._compare

    @property
    def compared_conflict(self) -> int:
        return self._compare.comparison.conflict if self._compare else 0

    def tell(self, notice: str, is_error: bool = False) -> None:
        self.notice, self.notice_is_error = notice, is_error

    def download(self, name: str, text: str) -> None:
        self.outbox.append({"name": name, "text": text})
