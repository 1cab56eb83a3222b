"""Strategies and presets, by the names that users give them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from pocdcl.engine.algorithm import assertion
from pocdcl.errors import PocdclError

if TYPE_CHECKING:
    from pocdcl.engine.driving.readout import Candidate

OwnHeuristic = Callable[[list["Candidate"]], int]

# The partial-order strategies, each named for how it chooses among candidates.
HEURISTICS = {
    "po": assertion.MOST_RECENT,
    "po-least-undos": assertion.LEAST_UNDOS,
    "po-most-undos": assertion.MOST_UNDOS,
    "po-least-deps": assertion.LEAST_DEPS,
    "po-most-deps": assertion.MOST_DEPS,
    "po-balanced": assertion.BALANCED,
    "po-random": assertion.RANDOM,
}
OWN_HEURISTICS: dict[str, OwnHeuristic] = {}  # Only own_heuristics.load adds to these.
TOTAL_ORDERS = ("to", "to-phase")
STRATEGIES = (*TOTAL_ORDERS, *HEURISTICS)
PAPER_STRATEGIES = tuple(name for name in STRATEGIES if name not in ("po-balanced", "po-random"))
PRESETS = ("textbook", "glucose")
MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class Settings:
    strategy: str = "po"
    preset: str = "textbook"
    seed: int = 0
    phase_saving: bool = False  # `to-phase` saves phases whatever this says.

    def __post_init__(self) -> None:
        require_one_of("strategy", self.strategy, strategy_names())
        require_one_of("preset", self.preset, PRESETS)
        if type(self.seed) is not int or not 0 <= self.seed <= MAX_SEED:
            raise PocdclError(f"the seed must be a whole number from 0 to {MAX_SEED}")

    @property
    def partial(self) -> bool:
        return self.strategy not in TOTAL_ORDERS

    @property
    def saves_phases(self) -> bool:
        return self.phase_saving or self.strategy == "to-phase"


def heuristic_names() -> tuple[str, ...]:
    return (*HEURISTICS, *OWN_HEURISTICS)


def strategy_names() -> tuple[str, ...]:
    return (*STRATEGIES, *OWN_HEURISTICS)


def require_one_of(what: str, name: str, names: tuple[str, ...]) -> None:
    if name not in names:
        raise PocdclError(f"unknown {what} {name!r}; choose from {', '.join(names)}")
