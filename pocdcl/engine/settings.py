"""Strategies and presets, by the names that users give them.

A strategy's name is a built-in one, a score such as `min(size)`, or the FILE.py:function of a
heuristic that the command line has loaded.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from pocdcl.engine.algorithm.heuristics import HEURISTICS, picking_under
from pocdcl.engine.algorithm.state import DECISIONS, FIRST_UIP, LAST_UIP
from pocdcl.engine.candidate import OwnHeuristic
from pocdcl.engine.presets import PARAMETERS, Parameters
from pocdcl.engine.score import is_meant_as_score, read_score
from pocdcl.errors import PocdclError

OWN_HEURISTICS: dict[str, OwnHeuristic] = {}  # Only own_heuristics.load adds to these.
TOTAL_ORDERS = ("to", "to-phase")  # Classic CDCL.
DPLL = "dpll"
LEARNING_STRATEGIES = (*TOTAL_ORDERS, *HEURISTICS)
# Public, so DPLL keeps the place at which it was released, and later heuristics follow it.
_DPLL_PLACE = 9
STRATEGIES = (*LEARNING_STRATEGIES[:_DPLL_PLACE], DPLL, *LEARNING_STRATEGIES[_DPLL_PLACE:])
PAPER_STRATEGIES = (*TOTAL_ORDERS, *(name for name, one in HEURISTICS.items() if one.in_paper))
PRESETS = tuple(PARAMETERS)
MAX_SEED = 2**32 - 1
CLASSIC_TITLES = {"to": "CDCL", "to-phase": "CDCL, phase saving", DPLL: "DPLL"}


class LearningScheme(NamedTuple):
    code: int
    title: str  # Whose clause is learnt.


LEARNING_SCHEMES = {
    "first-uip": LearningScheme(FIRST_UIP, "first UIP"),
    "last-uip": LearningScheme(LAST_UIP, "last UIP"),
    "decisions": LearningScheme(DECISIONS, "decisions"),
}
DEFAULT_LEARNING = "first-uip"


@dataclass(frozen=True)
class Settings:
    """All that decides how a search goes, besides the formula and the moves made by hand."""

    strategy: str = "po"
    preset: str = "textbook"
    seed: int = 0
    phase_saving: bool = False  # `to-phase` saves phases whatever this says.
    # The first decisions. One whose variable is assigned when its turn comes is passed over.
    decisions: tuple[int, ...] = ()
    # The variables to decide first, before the rest by number. VSIDS only starts from this
    # order, and there a seed other than 0 shuffles it.
    order: tuple[int, ...] = ()
    first_value: bool | None = None  # The value to try first; None is the preset's.
    learning: str = DEFAULT_LEARNING  # One of LEARNING_SCHEMES. DPLL learns nothing under any.

    def __post_init__(self) -> None:
        # Two spellings of one score are one strategy, so their settings must be equal.
        object.__setattr__(self, "strategy", require_strategy(self.strategy))
        require_one_of("preset", self.preset, tuple(PARAMETERS))
        require_one_of("learning scheme", self.learning, tuple(LEARNING_SCHEMES))
        if type(self.seed) is not int or not 0 <= self.seed <= MAX_SEED:
            raise PocdclError(f"the seed must be a whole number from 0 to {MAX_SEED}")
        if not _is_tuple_of_integers(self.decisions) or 0 in self.decisions:
            raise PocdclError("the decisions must be a tuple of literals, which are never 0")
        if not _is_tuple_of_integers(self.order) or min(self.order, default=1) < 1:
            raise PocdclError("the order must be a tuple of variables, which start from 1")
        if len(set(self.order)) < len(self.order):
            [(repeated, _)] = Counter(self.order).most_common(1)
            raise PocdclError(f"the order has variable {repeated} more than once")
        if not isinstance(self.first_value, bool | None):
            raise PocdclError("the first value must be true, false or left to the preset")

    @property
    def parameters(self) -> Parameters:
        preset = PARAMETERS[self.preset]
        if self.learns:
            return preset
        # A restart would lose all that DPLL has done, and it has no clause to shorten or forget.
        return replace(preset, minimize=False, restart_window=0, forgetting=None)

    @property
    def learns(self) -> bool:
        return self.strategy != DPLL

    @property
    def true_first(self) -> bool:
        return self.parameters.true_first if self.first_value is None else self.first_value

    @property
    def partial(self) -> bool:
        return self.strategy not in (*TOTAL_ORDERS, DPLL)

    @property
    def lean(self) -> bool:
        """Whether a backtrack keeps only the later levels that γ needs, whoever chooses."""
        return self.strategy in HEURISTICS and HEURISTICS[self.strategy].lean

    @property
    def choosers(self) -> tuple[str, ...]:
        """The heuristics to offer for this run's choices. Any score may take them over too."""
        if not self.partial:
            return ()
        return (*picking_under(self.lean), *OWN_HEURISTICS, *scores_among([self.strategy]))

    def require_chooser(self, name: str) -> str:
        """Return `name` in its standard spelling.

        Raises PocdclError unless it may make the choices.
        """
        name = _require_name_or_score("heuristic", name, heuristic_names())
        if self.accepts_chooser(name):
            return name
        raise PocdclError(
            f"{name} cannot take over a run of {self.strategy}, which backtracks by another rule"
        )

    def accepts_chooser(self, name: object) -> bool:
        """Tell whether a stored name is a heuristic or a score that may make the choices."""
        return name in self.choosers or (self.partial and is_score(name))

    def title(self, chooser: str | None = None) -> str:
        """Name the strategy in words, once `chooser` has taken over."""
        if chooser is None or chooser == self.strategy:
            return title_of(self.strategy)
        return f"{title_of(self.strategy)}, {label_of(chooser)}" if self.lean else title_of(chooser)

    @property
    def saves_phases(self) -> bool:
        return self.phase_saving or self.strategy == "to-phase"


def title_of(strategy: str) -> str:
    """Name a strategy in words."""
    return CLASSIC_TITLES.get(strategy) or f"PO-CDCL, {label_of(strategy)}"


def label_of(heuristic: str) -> str:
    """Name a heuristic in words. A score goes by its text, and FILE.py:function by the function."""
    return HEURISTICS[heuristic].label if heuristic in HEURISTICS else heuristic.rpartition(":")[2]


def heuristic_names() -> tuple[str, ...]:
    """Return the names of the built-in heuristics, and of those loaded from Python files."""
    return (*HEURISTICS, *OWN_HEURISTICS)


def strategy_names(others: Iterable[object] = ()) -> tuple[str, ...]:
    """Return the strategies to list: all that have a name, and then the scores among `others`."""
    return (*LEARNING_STRATEGIES, DPLL, *OWN_HEURISTICS, *scores_among(others))


def is_score(name: object) -> bool:
    """Tell whether `name` is a score without a mistake, in its standard spelling."""
    try:
        return isinstance(name, str) and is_meant_as_score(name) and str(read_score(name)) == name
    except PocdclError:
        return False


def scores_among(names: Iterable[object]) -> tuple[str, ...]:
    """Return those of `names` that are scores, in order and each once."""
    return tuple(dict.fromkeys(str(name) for name in names if is_score(name)))


def require_strategy(name: str, also: tuple[str, ...] = ()) -> str:
    """Return `name` in its standard spelling.

    Raises PocdclError unless it is a strategy, or in `also`.
    """
    return _require_name_or_score("strategy", name, (*strategy_names(), *also))


def _require_name_or_score(what: str, name: str, names: tuple[str, ...]) -> str:
    if name in names:
        return name
    if is_meant_as_score(name):
        return str(read_score(name))
    known = ", ".join(names)
    raise PocdclError(f"unknown {what} {name!r}; choose from {known}, or a score such as min(size)")


def require_one_of(what: str, name: str, names: tuple[str, ...]) -> None:
    if name not in names:
        raise PocdclError(f"unknown {what} {name!r}; choose from {', '.join(names)}")


def _is_tuple_of_integers(values: object) -> bool:
    return isinstance(values, tuple) and all(type(value) is int for value in values)
