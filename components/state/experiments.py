"""A visitor's experiment: its set-up and files, its results, and which of them are shown."""

import base64
import time
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from components.state.stored import LargeText, restore_fields
from pocdcl.engine.settings import PAPER_STRATEGIES, PRESETS, strategy_names
from pocdcl.errors import PocdclError
from pocdcl.experiments import (
    MAX_TIMEOUT,
    Experiment,
    Results,
    Row,
    from_csv,
    hash_of,
    load_results,
    recipes,
    to_csv,
)
from pocdcl.formula.limits import APP_MAX_BYTES
from pocdcl.memory_budget import MIB

SOURCES = ("sample", "paper", "open", "uploaded")
SECTIONS = ("set-up", "overview", "by family", "cactus plots", "head to head", "the partial order")
MAX_SEEDS, MAX_FILES, MAX_SET_ASIDE = 20, 200, 5_000
# While an experiment runs, the browser gets its rows anew this often.
KEEP_SECONDS = 5


@dataclass
class SetUp:
    source: str = "sample"
    strategies: list[str] = field(default_factory=lambda: list(PAPER_STRATEGIES))
    presets: list[str] = field(default_factory=lambda: ["glucose"])
    seeds: int = 3
    timeout: int = 10

    @staticmethod
    def of_paper() -> "SetUp":
        return SetUp(
            "paper",
            presets=list(recipes.PAPER_PRESETS),
            seeds=recipes.PAPER_SEEDS,
            timeout=MAX_TIMEOUT,
        )

    def restore(self, kept: dict[str, Any]) -> None:
        seeds, seconds = range(1, MAX_SEEDS + 1), range(1, MAX_TIMEOUT + 1)
        restore_fields(self, kept, source=SOURCES, seeds=seeds, timeout=seconds)
        ticked = kept["strategies"]
        self.strategies = [name for name in strategy_names(ticked) if name in ticked]
        self.presets = [name for name in reversed(PRESETS) if name in kept["presets"]]


@dataclass(frozen=True)
class File:
    name: str
    data: bytes

    @cached_property
    def hash(self) -> str:
        return hash_of(self.data)

    def record(self) -> list[object]:
        def write() -> str:
            return base64.b64encode(self.data).decode()

        return [self.name, LargeText(f"file-{self.hash}", len(self.data) * 4 // 3, write)]


@dataclass
class ExperimentsState:
    set_up: SetUp = field(default_factory=SetUp)
    files: list[File] = field(default_factory=list)
    # The debugger's formula as it was run, so that its points open after the debugger moves on.
    opened: File | None = None
    left_out: str = ""  # What the debugger's run had then, and the experiment has not.
    # By a number field's label, the text that it refused and still shows.
    refused: dict[str, str] = field(default_factory=dict)
    experiment: Experiment | None = None
    results: Results | None = None
    is_from_file: bool = False
    is_complete: bool = True
    is_active: bool = False  # More rows will arrive.
    section: str = SECTIONS[0]
    across: str = ""  # The scatter plot's strategies; empty for the usual ones.
    up: str = ""
    # The runs of the experiments before, which a later one need not make again.
    _set_aside: tuple[Row, ...] = ()
    _kept_aside: LargeText | None = None
    _kept: LargeText | None = None
    _kept_results: Results | None = None
    _kept_at: float = 0.0

    def runs_made(self) -> tuple[Row, ...]:
        """Return the latest of this visitor's own runs. Rows from a file are not taken on trust."""
        self.refresh()
        shown = self.results.rows if self.results and not self.is_from_file else []
        others = {row.key: row for row in self._set_aside}
        for row in shown:
            others.pop(row.key, None)
        return (*others.values(), *shown)[-MAX_SET_ASIDE:]

    def replace(self, experiment: Experiment | None, results: Results | None) -> None:
        self._set_runs_aside(self.runs_made())
        if self.experiment:
            self.experiment.cancel()
        self.experiment, self.results, self._kept_at = experiment, results, 0.0
        self.is_from_file, self.is_complete = experiment is None, True
        self.section, self.left_out = "overview", ""

    def _set_runs_aside(self, rows: tuple[Row, ...]) -> None:
        self._set_aside = rows
        self._kept_aside = LargeText.of(to_csv(rows).decode()) if rows else None

    def refresh(self) -> bool:
        """Take in the rows that have arrived, and return whether more will."""
        self.is_active = False
        if self.experiment is None:
            return False
        progress = self.experiment.progress()
        if self.results is None or len(self.results.rows) != self.experiment.row_count:
            self.results = self.experiment.results()
        self.is_complete, self.is_active = progress.state == "finished", progress.active
        return progress.active

    def add_file(self, new: File) -> str:
        """Add a file and return the name that it gets. A second file of one name is numbered."""
        held = {file.name: file.data for file in self.files}
        name, copy = new.name, 1
        while held.get(name, new.data) != new.data:
            copy += 1
            name = f"({copy}) {new.name}"
        files = self.files if name in held else [*self.files, File(name, new.data)]
        if len(files) > MAX_FILES or sum(len(file.data) for file in files) > APP_MAX_BYTES:
            raise PocdclError(
                f"the page holds at most {MAX_FILES} files and {APP_MAX_BYTES // MIB} MiB in all; "
                "`pocdcl bench` takes more"
            )
        self.files = files
        return name

    def record(self) -> dict[str, Any]:
        is_active = self.refresh()
        is_due = not is_active or time.monotonic() - self._kept_at > KEEP_SECONDS
        if is_due and self.results is not self._kept_results:
            self._kept = None
            if self.results and self.results.rows:
                self._kept = LargeText.of(self.results.to_csv().decode())
            self._kept_results, self._kept_at = self.results, time.monotonic()
        return {
            "set_up": asdict(self.set_up),
            "files": [file.record() for file in self.files],
            "opened": self.opened.record() if self.opened else None,
            "left_out": self.left_out,
            "results": [self._kept] if self._kept else [],
            "set_aside": self._kept_aside,
            "is_from_file": self.is_from_file,
            "is_complete": self.is_complete,
            "section": self.section,
            "across": self.across,
            "up": self.up,
        }

    def restore(self, kept: dict[str, Any], by_link: bool) -> None:
        self.set_up.restore(kept["set_up"])
        shown = ("is_from_file", "is_complete", "section", "across", "up", "left_out")
        restore_fields(self, {name: kept.get(name) for name in shown}, section=SECTIONS)
        self.files = [_file(name, text) for name, text in kept["files"] if text is not None]
        lost = [name for name, text in kept["files"] if text is None]
        if kept["opened"] and kept["opened"][1] is not None:
            self.opened = _file(*kept["opened"])
        if text := kept.get("set_aside"):
            self._set_runs_aside(tuple(from_csv(text.encode())))
        for text in kept["results"]:
            if text is None:
                lost.append("the results")
            else:
                self.results = load_results(text.encode())
        if lost:
            raise PocdclError(f"Of the experiment, this browser no longer holds {', '.join(lost)}.")


def _file(name: str, text: str) -> File:
    return File(str(name), base64.b64decode(text))
