"""The rows of one experiment, checked to belong together."""

from collections import defaultdict
from collections.abc import Iterable

from pocdcl.engine.settings import PRESETS, STRATEGIES
from pocdcl.errors import PocdclError
from pocdcl.experiments.outcomes import clock
from pocdcl.experiments.outcomes.results_csv import defused, from_csv, to_csv
from pocdcl.experiments.outcomes.rows import ANSWERS, FAILED, Row
from pocdcl.memory_budget import MIB
from pocdcl.wording import quote

# For files that a visitor brings.
MAX_BYTES = 16 * MIB
MAX_STRATEGIES = 24
MAX_FAMILIES = 500

Instance = tuple[str, str]  # Family and file.


class Results:
    """Runs are compared under one preset at a time: `preset`, by default the first.

    Only formulas with a run for every strategy and seed are compared: `instances`. `rows`,
    `failures`, `disagreements` and a formula's answer are those of all the presets.
    """

    def __init__(self, rows: Iterable[Row], preset: str | None = None) -> None:
        self.rows = sorted(
            rows, key=lambda r: (r.family, r.file, _rank(r.strategy), r.seed, r.preset)
        )
        _refuse_mixtures(self.rows)
        self.failures = [row for row in self.rows if row.result == FAILED]
        # The paper's preset comes before the modern one.
        self.presets = sorted({row.preset for row in self.rows}, reverse=True)
        self.preset = next(iter(self.presets), "") if preset is None else preset
        runs = [row for row in self.rows if row.result != FAILED and row.preset == self.preset]
        self.strategies = sorted({row.strategy for row in runs}, key=_rank)
        self.seeds = sorted({row.seed for row in runs})

        by_instance: dict[Instance, list[Row]] = defaultdict(list)
        for row in runs:
            by_instance[row.family, row.file].append(row)
        size = len(self.strategies) * len(self.seeds)
        self.instances = [name for name, its in by_instance.items() if len(its) == size]
        self.incomplete = [name for name, its in by_instance.items() if len(its) < size]

        self._runs = {((row.family, row.file), row.strategy, row.seed): row for row in runs}
        self._answers: dict[Instance, set[str]] = defaultdict(set)
        for row in self.rows:
            self._answers[row.family, row.file].add(row.result)
        self.disagreements = list(filter(None, map(Witnesses().hear, self.rows)))

        self.tick = clock.tick_of([row.cpu_seconds for row in self.rows if row.result in ANSWERS])
        # The formulas on which the clock could measure every run.
        self.timed = [
            name
            for name in self.instances
            if all(clock.can_measure(self.tick, row.seconds) for row in by_instance[name])
        ]

    @property
    def baseline(self) -> str:
        """The strategy that the others are held against. Requires a run."""
        return "to-phase" if "to-phase" in self.strategies else self.strategies[0]

    @property
    def seeds_vary(self) -> bool:
        """Under `textbook` a seed changes only `po-random`, so ranges say nothing about luck."""
        return self.preset != "textbook"

    def by_preset(self) -> list["Results"]:
        return [Results(self.rows, preset) for preset in self.presets]

    def run(self, instance: Instance, strategy: str, seed: int) -> Row:
        return self._runs[instance, strategy, seed]

    def answer(self, instance: Instance) -> str | None:
        """Return a formula's answer, or None if no run found one, or the runs disagree."""
        answers = self._answers[instance].intersection(ANSWERS)
        return answers.pop() if len(answers) == 1 else None

    def to_csv(self) -> bytes:
        return to_csv(self.rows)


class Witnesses:
    """The first run to give each answer for each formula, under whatever name."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self._first: dict[str, dict[str, Row]] = defaultdict(dict)
        for row in rows:
            self.hear(row)

    def hear(self, row: Row) -> str | None:
        """The disagreement, if this row is the first to show one on its formula."""
        first = self._first[row.formula_hash]
        if row.result in ANSWERS and first.setdefault(row.result, row) is row and len(first) > 1:
            return f"{first['SAT'].label} says SAT, but {first['UNSAT'].label} says UNSAT"
        return None


def load_results(data: bytes) -> Results:
    """Read the bytes of a results.csv from anywhere. Raises PocdclError with the cause."""
    if len(data) > MAX_BYTES:
        raise PocdclError(f"the results are larger than the limit of {MAX_BYTES // MIB} MiB")
    rows = from_csv(data)
    if not rows:
        raise PocdclError("the results hold no run")
    if len({row.strategy for row in rows}) > MAX_STRATEGIES:
        raise PocdclError(f"the results are past the limit of {MAX_STRATEGIES} strategies")
    if len({row.preset for row in rows}) > len(PRESETS):
        raise PocdclError(f"the results are past the limit of {len(PRESETS)} presets")
    if len({row.family for row in rows}) > MAX_FAMILIES:
        raise PocdclError(f"the results are past the limit of {MAX_FAMILIES} families")
    return Results(map(defused, rows))


def _rank(strategy: str) -> tuple[int, str]:
    return (STRATEGIES.index(strategy) if strategy in STRATEGIES else len(STRATEGIES), strategy)


def _refuse_mixtures(rows: list[Row]) -> None:
    first: dict[object, Row] = {}
    keys = set()
    for row in rows:
        scopes = {
            "timeout": None,
            "engine_hash": None,
            "formula_hash": (row.family, row.file),
            "heuristic_hash": row.strategy,
        }
        for column, scope in scopes.items():
            other = first.setdefault((column, scope), row)
            if getattr(other, column) != getattr(row, column):
                raise PocdclError(
                    f"the results mix experiments: {column} differs between "
                    f"{quote(other.label)} and {quote(row.label)}"
                )
        if row.key in keys:
            raise PocdclError(f"the results hold the run {quote(row.label)} twice")
        keys.add(row.key)
