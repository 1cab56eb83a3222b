"""Everything that one visitor has. It lives in their Streamlit session, and nowhere else."""

import base64
import secrets
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from components.state.debugger import DebuggerState
from components.state.editor import EditorState
from components.state.experiments import ExperimentsState
from components.state.learn import LearnState
from components.state.page import Preferences
from components.state.recent import RecentRun
from components.state.run_comparison import YOURS, Picks, RunComparison, usual_picks
from components.state.stored import StorageState
from components.surface.commands import CommandQueue
from pocdcl.debugger.files import examples, new_runs
from pocdcl.debugger.time_travel.run import Run, Source
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.engine.settings import Settings
from pocdcl.jobs import Job
from pocdcl.wording import counted

UNDER_RECENT = "Your work on the last run is kept under Recent."
BREAKPOINTS_UNDER_RECENT = "Your breakpoints stay with the last run, under Recent."
CHOICES_UNDER_RECENT = "The side on which you made choices is kept under Recent."
ON_DETOUR = "Go back to Compare to return to your own run. It is also kept under Recent."
DEBUGGED_UNDER_RECENT = "The run that you debugged is kept under Recent, with your work on it."
NOW_YOUR_RUN = "The run that you changed in the debugger is yours now. The last is under Recent."


@dataclass
class SidebarState:
    source: str = ""  # Which of the sources other than examples is open, if any.
    family: str = ""  # Of the generator; empty until it has been opened.
    typed: dict[str, dict[str, str]] = field(default_factory=dict)  # Parameters, by family.


class Detour(NamedTuple):
    """A detour begins when Debug, on Compare, lends the debugger to another run.

    Compare ends it.
    """

    run: Run  # The run that is being debugged.
    start: Scenario  # That run, as Compare had it.
    side: int | None  # Its side of the comparison; None for a row of All strategies.
    own: RecentRun  # The visitor's own run.
    picks: Picks | None


class Visit:
    def __init__(self) -> None:
        self.id, self.serial = secrets.token_hex(8), 0
        self.queue = CommandQueue()
        self.preferences = Preferences()
        first = new_runs.of_example(examples.FIRST, Settings())
        self.debugger = DebuggerState(first, self.preferences)
        self.recent, self.editor = RecentRun(self.debugger), EditorState()
        self.sidebar, self.storage = SidebarState(), StorageState()
        self.picks: Picks | None = None  # What the visitor last put on the two sides.
        self.last_compare: RunComparison | None = None
        self.detour: Detour | None = None
        self.learn = LearnState()
        self.experiments = ExperimentsState()
        self.notice, self.notice_is_error = "", False
        self.dismissed_files: set[str] = set()  # Edited heuristics that need no more notice.
        self.outbox: list[dict[str, Any]] = []  # Downloads for the browser.
        self.link: dict[str, str] = {}  # The query parameters that the visit began with.
        self.link_is_stale = False  # Another run has been opened since.
        self.destination = ""  # A route to switch to.
        self.sidebar_is_stale = False

    def clear(self) -> None:
        """Empty the visit in place, as widgets' callbacks hold it. A browser can restore it."""
        self.experiments.replace(None, None)
        vars(self).update(vars(Visit()))

    def open(self, run: Run) -> None:
        """Show `run` in the debugger. The last run joins the recent ones, so nothing is lost."""
        old, last, conflict = self.recent, self.debugger.run, self.conflict_in_view
        notices = [f"Note: {note}." for note in run.formula.notes]
        editor, changes = EditorState(), self.editor.changes()
        is_same_text = run.formula is last.formula and run.source == Source()
        if is_same_text:  # It goes along, with any changes to it.
            run.source, editor, changes, notices = last.source, self.editor, None, []
            run.breakpoints = run.breakpoints or list(last.breakpoints)
        if last.breakpoints and not run.breakpoints:
            notices.append(BREAKPOINTS_UNDER_RECENT)
        if last.marks and not run.marks:
            marks = counted(len(last.marks), "mark")
            notices.append(f"Marks do not carry over. The last run is under Recent, with {marks}.")
        elif changes or old.has_interventions or last.marks:
            notices.append(UNDER_RECENT)
        self.tell(" ".join(notices))
        if (
            is_same_text
            and not old.is_touched
            and run.settings.decisions == last.settings.decisions
        ):
            self.resume(run, old.id, editor)  # The old run has nothing that the new one lacks.
        else:
            self.storage.replaced.append(old.entry(changes))
            self.resume(run, "", editor)
        self.debugger.earlier_conflict = conflict if is_same_text else 0
        self.link_is_stale = True
        if (here := run.marks.index_at(run.place)) is not None:
            self.preferences.open_as_marked(run.marks[here].view)  # The caption may speak of it.

    @property
    def conflict_in_view(self) -> int:
        """The latest conflict up to the debugger's cursor, or else Compare's; 0 if there is none.

        Before a new run has met one, it is the conflict that was in view in the run before.
        """
        compared = self.compare.conflict_in_view if self.compare else 0
        return self.debugger.now.counters.conflicts or compared or self.debugger.earlier_conflict

    def resume(self, run: Run, id: str, editor: EditorState) -> None:
        """Show `run` as the recent run of this id, or as a new one, and forget the open run."""
        last = self.debugger.run
        if (
            self.picks
            and YOURS not in self.picks
            and run.settings.strategy != last.settings.strategy
        ):
            self.picks = None
        if self.last_compare and self.last_compare.run.formula is not run.formula:
            self._replace_comparison(None)
        self.debugger, self.detour = DebuggerState(run, self.preferences), None
        self.recent, self.editor = RecentRun(self.debugger, id), editor
        self.sidebar_is_stale = True

    def debug(self, run: Run, side: int | None) -> None:
        """Open a run that Compare shows, so that going back to Compare finds all as it was."""
        detour = Detour(run, run.scenario, side, self.recent, self.picks)
        run.source, run.breakpoints = self.debugger.run.source, list(self.debugger.run.breakpoints)
        self.storage.replaced.append(self.recent.entry(None))
        self.resume(run, "", self.editor)
        self.detour, self.link_is_stale = detour, True
        self.tell(ON_DETOUR)

    def _end_detour(self, detour: Detour) -> Job[None]:
        """Give the debugger back to the visitor's own run. A side takes along its new choices.

        After any other move by hand, the debugged run is the visitor's own, and stays.
        """
        scenario, self.detour = detour.run.scenario, None
        changes = set(scenario.script) ^ set(detour.start.script)
        if changes and (detour.side is None or any(act.kind != "choose" for act in changes)):
            self.tell(NOW_YOUR_RUN)
            return
        self.storage.replaced.append(self.recent.entry(None))
        self.resume(detour.own.debugger.run, detour.own.id, self.editor)
        self.picks = detour.picks
        has_more = detour.run.marks or detour.run.breakpoints or detour.run.branches[1:]
        self.tell(DEBUGGED_UNDER_RECENT if has_more else "")
        if changes and self.compare and detour.side is not None:
            yield from self.compare.take_choices(detour.side, scenario)

    @property
    def compare(self) -> RunComparison | None:
        """The comparison of the debugger's run; None until that, as it now is, is compared."""
        last = self.last_compare
        return last if last and last.is_of(self.debugger.run) else None

    def compare_run(self) -> Job[RunComparison]:
        """Return the comparison of the visitor's run, which is made if there is none.

        Their picks carry over from formula to formula, but never hide their own work.
        """
        if self.detour:
            yield from self._end_detour(self.detour)
        if self.compare:
            return self.compare
        run, picks = self.debugger.run, self.picks
        if picks and YOURS not in picks and run.branch.script:
            picks = picks[0], YOURS
        if picks is None or (
            YOURS in picks and run.settings.strategy in picks and not run.branch.script
        ):
            picks = usual_picks(run)
        return (yield from self.compare_sides(picks))

    def compare_sides(self, picks: Picks) -> Job[RunComparison]:
        new = yield from RunComparison.of(self.debugger, picks, self.storage, self.last_compare)
        compared = self.last_compare.conflict_in_view if self.last_compare else 0
        new.earlier_conflict = compared or self.debugger.earlier_conflict
        self._replace_comparison(new)
        return new

    def _replace_comparison(self, new: RunComparison | None) -> None:
        if last := self.last_compare:
            kept = new.recent_ids if new else []
            lost = [side for side in last.sides_with_choices() if last.recent_ids[side] not in kept]
            last.list_as_recent(lost)
            if lost:
                self.tell(f"{self.notice} {CHOICES_UNDER_RECENT}".lstrip())
        self.last_compare = new

    def tell(self, notice: str, is_error: bool = False) -> None:
        self.notice, self.notice_is_error = notice, is_error

    def download(self, name: str, content: str | bytes) -> None:
        if isinstance(content, str):
            self.outbox.append({"name": name, "text": content})
        else:
            self.outbox.append({"name": name, "base64": base64.b64encode(content).decode()})
