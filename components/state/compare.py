"""The state of a comparison of two runs, with how the visitor is looking at it."""

from collections.abc import Callable, Hashable

from components.state.page import PageState, Preferences
from pocdcl.diagrams.levels import placement_at
from pocdcl.diagrams.placement import Placement
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.comparison import Comparison

VIEWS = ("levels", "history", "all strategies")


class CompareState(PageState):
    """Two runs side by side: on the Compare page, in a lesson, or under Why."""

    def __init__(self, comparison: Comparison, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.comparison = comparison
        self.placements = Placement(), Placement()
        self.view = "levels"
        self.locked = False  # A lesson's question is open.
        self.offers_choices = True
        self.warning = ""  # Why the decisions by hand are not followed.
        # These two hold until the next move.
        self.opened_groups = [0, 0]  # On each side, a level whose folded group is open.
        self.dropped = ""  # Says which of the user's later moves a change has dropped.

    @property
    def place(self) -> Hashable:
        return self.comparison.place

    @property
    def conflict_in_view(self) -> int:
        """The latest conflict that a side has met, or else the one in view before a change."""
        met = max(now.counters.conflicts for now in self.comparison.snapshots)
        return met or self.earlier_conflict

    @property
    def own_decisions(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The user's decisions that both sides follow: those listed, and those made by hand."""
        return self.comparison.settings.decisions, ()

    def keep_placement(self) -> None:
        left, right = map(placement_at, self.comparison.snapshots, self.placements)
        self.placements = left, right

    def move(self, job: Job[object]) -> Job[None]:
        if not self.locked:
            yield from job
            self.opened_groups, self.dropped = [0, 0], ""

    def intervene(self, change: Callable[[Comparison], Job[None]]) -> Job[None]:
        """Make or forget a choice, by applying `change` to the comparison."""
        yield from self.move(change(self.comparison))
