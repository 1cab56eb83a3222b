"""Measure what the partial order costs, in clause checks per second.

python -m benchmarks.overhead FOLDER

`po` and `to-phase` make different searches. The lean backtrack with the last level as its pick
makes the very search of `to`, so their ratio is the cost of keeping Δ alone.
The searches take turns every million ticks, so that a busy machine slows all alike.
"""

import argparse
import time
from pathlib import Path
from statistics import geometric_mean

from pocdcl import PRESETS, Formula, read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings

TURN, MAX_TICKS = 1_000_000, 60_000_000
COLUMNS = ("to-phase", "po", "ratio", "to", "to with Δ", "ratio")


def checks_per_second(formula: Formula, preset: str) -> list[float]:
    """Return each search's clause checks per second, in the order of COLUMNS, less the ratios."""
    strategies = ("to-phase", "po", "to", "po-lean")
    engines = [Engine(formula, Settings(strategy, preset)) for strategy in strategies]
    engines[-1].set_heuristic("max(position)")
    seconds = dict.fromkeys(engines, 0.0)
    for ticks in range(TURN, MAX_TICKS + 1, TURN):
        for engine in engines:
            start = time.process_time()
            engine.run(Until(ticks=ticks))
            seconds[engine] += time.process_time() - start
    return [engine.state.counters.clause_checks / seconds[engine] for engine in engines]


def print_row(name: str, values: list[float]) -> None:
    print(f"{name:<18}" + "".join(f"{value:10.2f}" for value in values), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the cost of the partial order.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--preset", choices=PRESETS, default="glucose")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.cnf*"))
    if not paths:
        parser.error("there must be a .cnf file in the folder")
    COMPILER.wait()

    print(f"{'Million checks/s':<18}" + "".join(f"{column:>10}" for column in COLUMNS))
    rows = []
    for path in paths:
        rates = checks_per_second(read_formula(path), arguments.preset)
        to_phase, po, to, with_order = (rate / 1e6 for rate in rates)
        rows.append([to_phase, po, po / to_phase, to, with_order, with_order / to])
        print_row(path.name.partition(".")[0], rows[-1])
    print_row("geometric mean", [geometric_mean(column) for column in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
