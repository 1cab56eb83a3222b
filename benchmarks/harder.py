"""Time the search beside Kissat 4, on formulas that take seconds.

python -m benchmarks.harder FILE...

Kissat also simplifies a formula as it searches, which pays on long runs. Times are processor time,
without loading, from one run of each solver.
"""

import argparse
import time
from pathlib import Path

from pysat.solvers import Kissat404

from benchmarks.speed import run
from pocdcl import read_formula
from pocdcl.engine.compiling.compiler import COMPILER


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the search against Kissat.")
    parser.add_argument("files", type=Path, nargs="+")
    paths = parser.parse_args().files
    COMPILER.wait()
    print(f"{'Seconds':<24}{'to-phase':>10}{'Kissat':>10}{'Ratio':>8}")
    for path in paths:
        formula = read_formula(path)
        ours = run("to-phase", formula)
        with Kissat404(bootstrap_with=formula.clauses) as kissat:
            start = time.process_time()
            if kissat.solve() != ours.satisfiable:
                raise SystemExit(f"the solvers disagree on {path}")
            seconds = time.process_time() - start
        ratio = ours.seconds / seconds
        print(f"{path.name:<24}{ours.seconds:10.1f}{seconds:10.1f}{ratio:8.2f}", flush=True)


if __name__ == "__main__":
    main()
