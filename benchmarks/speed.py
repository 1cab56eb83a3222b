"""Time the search beside Glucose 3, MiniSat and CaDiCaL, on a folder of formulas.

python -m benchmarks.speed FOLDER --seeds 5

A seed renames the variables, in the same way for every solver. The solvers take turns on each
formula, so that load weighs on all alike. Times are processor time, without loading.
"""

import argparse
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
from pysat import solvers as pysat

from pocdcl import Formula, Solver, read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.formula.cnf import assemble, flat

REFERENCES = ("glucose3", "minisat22", "cadical195")


class Run(NamedTuple):
    satisfiable: bool
    seconds: float
    conflicts: int
    propagations: int
    clause_checks: int = 0  # PySAT does not count them.


def renamed(formula: Formula, seed: int) -> Formula:
    literals, offsets = flat(formula)
    names = np.random.RandomState(seed).permutation(formula.variables) + 1
    shuffled = np.sign(literals) * names[np.abs(literals) - 1]
    return assemble(shuffled if seed else literals, offsets, formula.variables, {}, ())


def run(name: str, formula: Formula) -> Run:
    if name in REFERENCES:
        with pysat.Solver(name, bootstrap_with=formula.clauses) as reference:
            start = time.process_time()
            satisfiable = reference.solve()
            seconds, totals = time.process_time() - start, reference.accum_stats()
        return Run(satisfiable, seconds, totals["conflicts"], totals["propagations"])
    solver = Solver(formula, strategy=name, preset="glucose")
    start = time.process_time()
    satisfiable = solver.solve() == "SAT"
    seconds, counted = time.process_time() - start, solver.statistics
    return Run(satisfiable, seconds, counted.conflicts, counted.propagations, counted.clause_checks)


def mean(runs: list[Run], field: str) -> float:
    return geometric_mean(max(getattr(run, field), 1e-6) for run in runs)


def report(label: str, runs: dict[str, list[Run]]) -> None:
    def ratio(field: str, name: str, baseline: str) -> float:
        return mean(runs[name], field) / mean(runs[baseline], field)

    slowdown = ratio("seconds", "to-phase", "glucose3")
    figures = [
        *(mean(its_runs, "seconds") for its_runs in runs.values()),
        slowdown,
        ratio("conflicts", "to-phase", "glucose3"),
        ratio("propagations", "to-phase", "glucose3") / slowdown,
        ratio("clause_checks", "po", "to-phase") / ratio("seconds", "po", "to-phase"),
    ]
    print(f"{label:<18}" + "".join(f"{figure:11.3f}" for figure in figures), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the search against other solvers.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--glucose-only", action="store_true", help="skip MiniSat and CaDiCaL")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.cnf*"))
    if not paths or arguments.seeds < 1:
        parser.error("there must be a .cnf file in the folder, and a seed")
    names = ("to-phase", "po", *REFERENCES[: 1 if arguments.glucose_only else None])
    COMPILER.wait()

    print("Geometric means: seconds; to-phase over Glucose 3 in time, conflicts and propagations")
    print("per second; po over to-phase in clause checks per second.")
    columns = (*names, "time", "conflicts", "props/s", "checks/s")
    print(" " * 18 + "".join(f"{column:>11}" for column in columns))
    everything: dict[str, list[Run]] = {name: [] for name in names}
    for path in paths:
        original = read_formula(path)
        for seed in range(arguments.seeds):
            formula = renamed(original, seed)
            for name in names:
                everything[name].append(run(name, formula))
        latest = {name: runs[-arguments.seeds :] for name, runs in everything.items()}
        if len({run.satisfiable for runs in latest.values() for run in runs}) > 1:
            raise SystemExit(f"the solvers disagree on {path}")
        report(path.name.partition(".")[0], latest)
    report("all", everything)


if __name__ == "__main__":
    main()
