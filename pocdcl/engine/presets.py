"""The presets: all that a search needs besides its strategy, as data.

To try other values, add an entry. `Settings` and `Solver` then accept its name:

    PARAMETERS["trial"] = dataclasses.replace(PARAMETERS["glucose1"], restart_window=50)
"""

from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Schedule:
    """When to forget. An interval starts at `first` conflicts and gains `growth` each round.

    Under "gaps" the next round comes one interval later. Under "multiples" round k comes at
    about k times the interval, and a small formula starts with a shorter one.
    """

    kind: Literal["gaps", "multiples"]
    first: int
    growth: int


@dataclass(frozen=True)
class Parameters:
    """The defaults are the paper's Alg. 1 and 2, to the letter."""

    true_first: bool = True
    vsids: bool = False
    # VSIDS's decay starts at the first value, and gains 0.01 every 5,000 conflicts up to the last.
    first_decay: float = 1.0
    last_decay: float = 1.0
    random_decisions: float = 0.0  # The share of VSIDS's decisions that try a random variable.
    blockers: bool = False  # Blocking literals, and binary clauses first in each watch list.
    minimize: bool = False
    # Restart when the mean LBD of this many latest clauses, times the margin, exceeds that of all.
    restart_window: int = 0  # 0 is never.
    restart_margin: float = 1.0
    postpone_restarts: bool = False  # While the trail is unusually long.
    forgetting: Schedule | None = None


_GLUCOSE_3 = Parameters(
    true_first=False,
    vsids=True,
    first_decay=0.8,
    last_decay=0.95,
    blockers=True,
    minimize=True,
    restart_window=50,
    restart_margin=0.8,
    postpone_restarts=True,
    forgetting=Schedule("gaps", first=2000, growth=300),
)

# The solver on which the paper's experiments were run.
_GLUCOSE_1 = replace(
    _GLUCOSE_3,
    first_decay=0.95,
    random_decisions=0.02,
    restart_window=100,
    restart_margin=0.7,
    postpone_restarts=False,
    forgetting=Schedule("multiples", first=20_000, growth=500),
)

PARAMETERS = {"textbook": Parameters(), "glucose": _GLUCOSE_3, "glucose1": _GLUCOSE_1}
