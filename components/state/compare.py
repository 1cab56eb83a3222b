"""A comparison, with how the visitor is looking at it."""

from components.state.page import PageState, Preferences
from pocdcl.debugger.exploring.what_if import Outcome
from pocdcl.diagrams.grid import Grid
from pocdcl.teaching.comparing.comparison import Comparison


class CompareState(PageState):
    def __init__(self, comparison: Comparison, preferences: Preferences) -> None:
        super().__init__(preferences)
        self.comparison = comparison
        self.grids = Grid(), Grid()
        self.locked = False
        self.alike = False  # Known to make the same decisions and backtracks throughout.
        self.outcomes: dict[str, Outcome] = {}
