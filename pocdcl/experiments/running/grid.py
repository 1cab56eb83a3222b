"""Formulas × strategies × presets × seeds, and what a worker needs to make one run of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from pocdcl.engine.driving.own_heuristics import LOADED_FILES
from pocdcl.engine.settings import OWN_HEURISTICS, Settings, require_strategy
from pocdcl.errors import PocdclError
from pocdcl.experiments.outcomes.rows import SEARCH_VERSION, Row, printable
from pocdcl.experiments.running.inputs import Input, hash_of

MAX_RUNS = 1_000_000
MAX_TIMEOUT = 10**9


class HeuristicFile(NamedTuple):
    """A user's own heuristic, as it travels to the workers."""

    file: str
    source: bytes
    function: str


class PlannedRun(NamedTuple):
    input: Input
    row: Row  # With no outcome yet.


@dataclass(frozen=True)
class Task:
    row: Row
    data: bytes
    heuristic: HeuristicFile | None
    app_limits: bool

    def failed(self, message: str) -> Row:
        return replace(self.row, message=printable(message))


class Grid:
    """The runs of an experiment. Seeds go from 0, and Python heuristics must be loaded already."""

    def __init__(
        self,
        inputs: Sequence[Input],
        strategies: Sequence[str],
        seeds: int,
        timeout: float,
        presets: Sequence[str] = ("glucose",),
        *,
        app_limits: bool = False,
    ) -> None:
        self.inputs = inputs
        self.strategies = list(dict.fromkeys(map(require_strategy, strategies)))
        self.seeds, self.timeout, self.presets = seeds, float(timeout), list(dict.fromkeys(presets))
        self._app_limits = app_limits
        self.size = len(inputs) * len(self.strategies) * len(self.presets) * seeds
        if self.size < 1:
            raise PocdclError("an experiment needs at least one formula, strategy, preset and seed")
        if self.size > MAX_RUNS:
            raise PocdclError(f"{self.size:,} runs are past the limit of {MAX_RUNS:,}")
        if not 0 <= timeout <= MAX_TIMEOUT:
            raise PocdclError(f"the time limit must be from 0 to {MAX_TIMEOUT:,} seconds")
        for strategy, preset in product(self.strategies, self.presets):
            Settings(strategy, preset)
        self._own = {
            printable(name): _heuristic(name) for name in self.strategies if name in OWN_HEURISTICS
        }

    def runs(self) -> list[PlannedRun]:
        """List all the runs by formula, so that an unfinished experiment can compare some."""
        hashes = {name: hash_of(heuristic.source) for name, heuristic in self._own.items()}
        return [
            PlannedRun(
                each,
                Row(
                    family=each.family,
                    file=each.file,
                    strategy=strategy,
                    seed=seed,
                    preset=preset,
                    timeout=self.timeout,
                    formula_hash=each.hash,
                    heuristic_hash=hashes.get(strategy, ""),
                    engine_hash=SEARCH_VERSION,
                ),
            )
            for each in self.inputs
            for seed in range(self.seeds)
            for preset in self.presets
            for strategy in map(printable, self.strategies)
        ]

    def task(self, run: PlannedRun) -> Task:
        """Return what a worker needs for this run.

        Raises FormulaError if the file cannot be read.
        """
        return Task(run.row, run.input.read(), self._own.get(run.row.strategy), self._app_limits)


def _heuristic(strategy: str) -> HeuristicFile:
    """Return a user's heuristic as it was loaded, so experiments and the debugger agree."""
    if strategy not in LOADED_FILES:
        raise PocdclError(f"cannot send the heuristic {strategy} to workers: it has no .py file")
    path, source = LOADED_FILES[strategy]
    return HeuristicFile(path.name, source, strategy.rpartition(":")[2])
