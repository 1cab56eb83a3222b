"""One run's outcome, with everything that it depended on."""

import re
from dataclasses import dataclass, field, replace

ANSWERS = ("SAT", "UNSAT")
TIMED_OUT, FAILED = "UNKNOWN", "ERROR"
MAX_TEXT = 1000

# A row's `engine_hash`. Rows of another version are made again, which may take users hours. So
# raise it only when the same file, strategy, preset and seed would give other counts. The replay
# fixtures, and tests/experiments/test_search_version.py, fail when that has happened.
SEARCH_VERSION = "search-1"

AddedColumn = tuple[str, int]  # Its heading, and how many before it have the same.

# Controls, line breaks, changes of writing direction, and what UTF-8 or XML cannot hold.
_UNPRINTABLE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


@dataclass(frozen=True, kw_only=True)
class Row:
    """A row is one run.

    Its fields are the columns of results.csv, which docs/experiments.md defines.
    """

    family: str
    file: str
    strategy: str  # Empty in the one row of a file that cannot be read.
    seed: int
    result: str = FAILED
    cpu_seconds: float = 0.0
    conflicts: int = 0
    decisions: int = 0
    propagations: int = 0
    clause_checks: int = 0
    undone: int = 0
    saved: int = 0
    multi_candidate_conflicts: int = 0
    multi_candidates: int = 0
    density: float | None = None
    message: str = ""
    preset: str
    timeout: float
    formula_hash: str
    heuristic_hash: str
    engine_hash: str
    # The cells of the columns that a user has added to the file.
    added: dict[AddedColumn, str] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return f"{self.family}/{self.file}"

    @property
    def label(self) -> str:
        if not self.strategy:
            return self.name
        return f"{self.name}, {self.strategy}, {self.preset}, seed {self.seed}"

    @property
    def seconds(self) -> float:
        """The time of the run, where a time-out counts as the limit."""
        return self.timeout if self.result == TIMED_OUT else self.cpu_seconds

    @property
    def key(self) -> tuple[object, ...]:
        """A value that two rows share exactly if one can stand for the other."""
        run = self.family, self.file, self.strategy, self.seed, self.preset, self.timeout
        return *run, self.formula_hash, self.heuristic_hash, self.engine_hash


def unreadable(row: Row, error: Exception) -> Row:
    """Return the row that stands for all the runs of a file that cannot be read."""
    return replace(row, strategy="", seed=0, heuristic_hash="", message=printable(str(error)))


def printable(text: str) -> str:
    """Return `text` as one line of bounded length that a terminal, a file and a page all take."""
    line = _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
    return line if len(line) <= MAX_TEXT else line[: MAX_TEXT - 1] + "…"
