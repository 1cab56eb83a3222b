"""What the states of the debugger and of the comparison share."""

import secrets
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, get_args

from components.state.stored import restore_fields
from components.surface.frames.reuse import note_read
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import Grain
from pocdcl.engine.settings import scores_among

SPEEDS = (1, 2, 5, 20)  # Moves per second.
BUDGETS = (10, 100, 1000, 10_000, 100_000)  # Conflicts.
MAX_SCORES = 5
WHAT_IS_LEFT = "what-is-left"  # A mark's name for the view Clauses, with Only what is left on.


@dataclass
class Preferences:
    """How the visitor likes the pages to be shown. These outlast a run, and a reload."""

    tab: str = ""  # The open view; empty for the one that suits the formula.
    all_controls: bool = False
    grain: Grain = "steps"
    speed: int = 2
    whole_graph: bool = False
    only_what_is_left: bool = False  # Clauses leaves out true clauses and false literals.
    always_shows_watches: bool = False  # Set for a lesson's page that is about them.
    candidate_order: str = "level"  # A column; with "-" in front, from the largest down.
    invariants: bool = False
    budget: int = 1000
    scores: tuple[str, ...] = ()  # The latest that the visitor has typed, oldest first.

    def _read(self, name: str) -> Any:
        """Report each preference that a view reads, so that an export knows what it can reuse."""
        if name in Preferences.__dataclass_fields__:
            note_read(name)
        return object.__getattribute__(self, name)

    if not TYPE_CHECKING:  # It would make mypy accept any attribute.
        __getattribute__ = _read

    def open_as_marked(self, view: str) -> None:
        """Open the view that a mark names. Clauses then leaves out what it left out at the mark."""
        self.tab = view
        if view in ("clauses", WHAT_IS_LEFT):
            self.tab, self.only_what_is_left = "clauses", view == WHAT_IS_LEFT

    def remember_score(self, score: str) -> None:
        self.scores = (*(other for other in self.scores if other != score), score)[-MAX_SCORES:]

    def scores_for(self, run: Run) -> tuple[str, ...]:
        """Return the scores that menus offer: those that the run uses, and those typed lately."""
        handed_over = (act.value for act in run.scenario.acts("heuristic"))
        return scores_among([run.settings.strategy, *handed_over, *self.scores])

    def record(self) -> dict[str, Any]:
        return asdict(self)

    def restore(self, kept: dict[str, Any], by_link: bool) -> None:
        restore_fields(self, kept, grain=get_args(Grain), speed=SPEEDS, budget=BUDGETS)
        if isinstance(scores := kept.get("scores"), list):
            self.scores = scores_among(scores)[-MAX_SCORES:]


class PageState:
    def __init__(self, preferences: Preferences) -> None:
        self.id = secrets.token_hex(4)
        self.preferences = preferences
        self._selected = ""
        self.earlier_conflict = 0  # The one that was in view before this run replaced the last.
        self.made_link = ""  # The address of the last link that the visitor has asked for.
        self.open_panel = ""  # The panel that drops down from the toolbar, such as "share".

    @property
    def selected(self) -> str:
        """The key of what is selected, as in notation.Ref; empty if nothing is."""
        return self.selected_of("")

    @selected.setter
    def selected(self, key: str) -> None:
        self._selected = key

    def selected_of(self, kind: str) -> str:
        """Return the selected key if it is of this kind, such as "e" for an edge; else "".

        A view that asks only this is reused in an export while other things are selected.
        """
        note_read(f"selected {kind}")
        return self._selected if self._selected.startswith(kind) else ""

    def setting(self, name: str) -> object:
        """Return the selection or a preference, by the name that it reports when it is read."""
        subject, _, kind = name.partition(" ")
        return self.selected_of(kind) if subject == "selected" else getattr(self.preferences, name)

    def keep_placement(self) -> None:
        """Remember where the level graph's boxes are now. Drawing them remembers nothing."""
        raise NotImplementedError
