"""Measure what the partial order costs: clause checks per second of `po` over `to-phase`.

python -m benchmarks.overhead FOLDER

The two searches take turns every million ticks, so that a busy machine slows both alike.
"""

import argparse
import time
from pathlib import Path
from statistics import geometric_mean

from pocdcl import PRESETS, Formula, read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings

TURN, MOST_TICKS = 1_000_000, 60_000_000


def checks_per_second(formula: Formula, preset: str) -> list[float]:
    engines = [Engine(formula, Settings(strategy, preset)) for strategy in ("to-phase", "po")]
    seconds = dict.fromkeys(engines, 0.0)
    for ticks in range(TURN, MOST_TICKS + 1, TURN):
        for engine in engines:
            start = time.process_time()
            engine.run(Until(ticks=ticks))
            seconds[engine] += time.process_time() - start
    return [engine.state.counters.clause_checks / seconds[engine] for engine in engines]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the cost of the partial order.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--preset", choices=PRESETS, default="glucose")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.cnf*"))
    if not paths:
        parser.error("there must be a .cnf file in the folder")
    COMPILER.wait()

    print(f"{'Million checks/s':<18}{'to-phase':>10}{'po':>10}{'ratio':>10}")
    ratios = []
    for path in paths:
        total, partial = checks_per_second(read_formula(path), arguments.preset)
        ratios.append(partial / total)
        name = path.name.partition(".")[0]
        print(f"{name:<18}{total / 1e6:10.1f}{partial / 1e6:10.1f}{ratios[-1]:10.2f}", flush=True)
    print(f"{'geometric mean':<38}{geometric_mean(ratios):10.2f}")


if __name__ == "__main__":
    main()
