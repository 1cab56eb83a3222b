"""What the states of the debugger and of the comparison share."""

import secrets
from dataclasses import dataclass

from pocdcl.debugger.time_travel.timeline import Grain


@dataclass
class Preferences:
    """These outlast a run, and a reload."""

    tab: str = ""
    grain: Grain = "steps"
    speed: int = 2  # Moves a second.
    reduced: bool = False
    ask_first: bool = False
    invariants: bool = False
    budget: int = 1000


class PageState:
    def __init__(self, preferences: Preferences) -> None:
        self.id = secrets.token_hex(4)
        self.preferences = preferences
        self.selected = ""  # A key, as in notation.Ref.
