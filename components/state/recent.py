"""A run as an entry of the browser's list of recent runs."""

import json
import secrets
from functools import cached_property, partial
from typing import Any

from components.state.debugger import DebuggerState
from components.state.stored import LargeText
from pocdcl.debugger.files import examples, saved_run
from pocdcl.debugger.moment.notation import clause_text, plain, solver_name, unusual_learning
from pocdcl.formula.cnf import clause_of, flat
from pocdcl.formula.writer import to_dimacs
from pocdcl.wording import counted

PREVIEWED_CLAUSES = 3


class RecentRun:
    def __init__(self, debugger: DebuggerState, id: str = "") -> None:
        self.debugger, self.id = debugger, id or secrets.token_hex(8)

    @property
    def is_touched(self) -> bool:
        run = self.debugger.run
        traced = run.snapshot.recording
        has_moved = any(branch.reached for branch in run.branches)
        return has_moved or self.has_interventions or bool(run.breakpoints or run.marks or traced)

    @property
    def has_interventions(self) -> bool:
        return any(branch.script for branch in self.debugger.run.branches)

    @property
    def holds_work(self) -> bool:
        """Whether it has anything that no example, generator or large file would give again."""
        run = self.debugger.run
        is_own = bool(run.source.text or run.settings.decisions or run.breakpoints or run.marks)
        is_own_trace = bool(run.snapshot.recording) and run.title != examples.TRACE
        return is_own or is_own_trace or self.has_interventions

    def entry(self, changes: dict[str, Any] | None) -> dict[str, Any]:
        """Return the run's entry in the list.

        `changes` are the editor's, which were never loaded.
        """
        run = self.debugger.run
        details = [solver_name(run.snapshot), f"step {run.snapshot.step:,}"]
        if run.settings.preset != "textbook":
            details.insert(1, run.settings.preset)
        if learning := unusual_learning(run.settings):
            details.insert(-1, learning)
        if len(run.branches) > 1:
            details.append(f"{len(run.branches)} branches")
        elif run.branch.script:
            details.append(f"{counted(len(run.branch.script), 'move')} of yours")
        if run.settings.decisions:
            details.append(counted(len(run.settings.decisions), "listed decision"))
        if run.marks:
            details.append(counted(len(run.marks), "mark"))
        return {
            "id": self.id,
            "details": " · ".join(details),
            "holds_work": self.holds_work,
            "is_listed": self.holds_work or self.is_touched or not self.debugger.example,
            "run": saved_run.describe(run),
            "changes": changes,
            **self._unchanging,
        }

    @cached_property
    def _unchanging(self) -> dict[str, Any]:
        run, formula = self.debugger.run, self.debugger.run.formula
        size = 4 * len(flat(formula)[0]) + 2 * len(formula) + 16 * len(formula.names)
        first = range(1, min(len(formula), PREVIEWED_CLAUSES) + 1)
        clauses = (plain(clause_text(formula, clause_of(formula, number))) for number in first)
        return {
            "formula": LargeText(self.debugger.formula_id, size, partial(to_dimacs, formula)),
            "start": LargeText.of(json.dumps(saved_run.describe_start(run))),
            "preview": "" if self.debugger.example else " ∧ ".join(clauses),
        }
