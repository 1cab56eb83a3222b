"""Keeps the outcome of each run in a file, so a study that was stopped goes on where it was."""

import functools
import json
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from pocdcl import Formula, read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.driving.solving import Solving
from pocdcl.engine.settings import Settings
from pocdcl.generators import generate


@dataclass(frozen=True)
class Problem:
    name: str
    formula: Callable[[], Formula]


@dataclass(frozen=True)
class Method:
    """A method of searching makes an engine at its start from a formula and a seed."""

    name: str
    start: Callable[[Formula, int], Engine]


def generated(family: str, seed: int = 0, **parameters: float) -> Problem:
    name = " ".join([family, *(f"{key}={value}" for key, value in parameters.items())])
    return Problem(
        f"{name} seed={seed}",
        functools.cache(lambda: generate(family, seed, 10**7, **parameters)),
    )


def from_file(path: Path) -> Problem:
    return Problem(path.name, functools.cache(lambda: read_formula(path)))


def built_in(strategy: str, preset: str = "glucose", phase_saving: bool = False) -> Method:
    def start(formula: Formula, seed: int) -> Engine:
        return Engine(formula, Settings(strategy, preset, seed, phase_saving))

    return Method(f"{strategy} {preset}{' saving phases' if phase_saving else ''}", start)


@dataclass(frozen=True)
class Outcome:
    result: str
    statistics: dict[str, float]
    cpu_seconds: float  # With the loading of the formula into the engine.


class Ledger:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._outcomes: dict[tuple[str, str, int], Outcome] = {}
        for line in path.read_text().splitlines() if path.exists() else []:
            problem, method, seed, outcome = json.loads(line)
            self._outcomes[problem, method, seed] = Outcome(**outcome)

    @property
    def cpu_minutes(self) -> float:
        return sum(outcome.cpu_seconds for outcome in self._outcomes.values()) / 60

    def __len__(self) -> int:
        return len(self._outcomes)

    def run(self, problem: Problem, method: Method, seed: int) -> Outcome:
        """Return the outcome of this run, which is made now if it is new. No limit cuts it off."""
        key = problem.name, method.name, seed
        if key not in self._outcomes:
            COMPILER.wait()
            formula = problem.formula()
            started = time.process_time()
            solving = Solving(method.start(formula, seed))
            solving.run()
            seconds = time.process_time() - started
            outcome = Outcome(solving.engine.result, asdict(solving.statistics), seconds)
            self._outcomes[key] = outcome
            with self._path.open("a") as file:
                print(json.dumps([*key, asdict(outcome)]), file=file)
        return self._outcomes[key]


def public_groups(ledger: Ledger, folder: Path, seed: int) -> dict[str, list[Problem]]:
    """Return a folder's formulas by their answer, which a run of `to` with this seed finds."""
    found: dict[str, list[Problem]] = {"Public UNSAT": [], "Public SAT": []}
    for problem in map(from_file, sorted(folder.glob("*.cnf*"))):
        found[f"Public {ledger.run(problem, built_in('to'), seed).result}"].append(problem)
    return {name: problems for name, problems in found.items() if problems}
