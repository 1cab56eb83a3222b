"""Measure what a score costs beside a built-in rule, in clause checks per CPU second.

python -m benchmarks.scores FOLDER [--against PYTHON]

The two sides of each pair make the very same search, so the ratio is the cost of picking alone.
With --against, the built-in rules also run under the pocdcl of that other interpreter, such as an
earlier release. Each side is a process, and they take turns, so a busy machine slows both alike.
"""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

from pocdcl import read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings

TURN, MAX_TICKS = 250_000, 10_000_000
# A weight of a million on `level` decides every choice, while the other terms are still worked out.
SCORES = (
    ("max(new_dependencies)", "po-most-deps"),
    ("max(1000000*level + 2*parents - size)", "po"),
    ("max(1000000*level + position + size + parents + undos + saved + new_dependencies)", "po"),
)
BUILT_IN = ("to", "po", "po-least-undos", "po-most-deps", "po-lean")
SCORE_TARGET, BUILT_IN_TARGET = 0.9, 0.97


def serve() -> None:
    """Answer each line of input, which names a search and a tick, with its checks and seconds."""
    COMPILER.wait()
    for line in sys.stdin:
        path, strategy, ticks = json.loads(line)
        if ticks == TURN:
            engine = Engine(read_formula(path), Settings(strategy, "glucose"))
        start = time.process_time()
        engine.run(Until(ticks=ticks))
        seconds = time.process_time() - start
        print(json.dumps([engine.state.counters.clause_checks, seconds]), flush=True)


class Side:
    """A process that searches under one interpreter's pocdcl."""

    def __init__(self, python: str) -> None:
        command = [python, "-P", __file__, "--serve"]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def run(self, path: Path, strategy: str, ticks: int) -> tuple[int, float]:
        """Search on to this tick. Return the checks so far, and the seconds of this turn."""
        assert self.process.stdin and self.process.stdout
        print(json.dumps([str(path), strategy, ticks]), file=self.process.stdin, flush=True)
        checks, seconds = json.loads(self.process.stdout.readline())
        return checks, seconds


def speed_ratio(path: Path, first: tuple[Side, str], second: tuple[Side, str]) -> float:
    """Return the checks per second of the first side and strategy, over those of the second."""
    seconds, checks = {first: 0.0, second: 0.0}, {}
    for turn, ticks in enumerate(range(TURN, MAX_TICKS + 1, TURN)):
        for side, strategy in (first, second) if turn % 2 else (second, first):
            checks[side, strategy], taken = side.run(path, strategy, ticks)
            seconds[side, strategy] += taken
    if checks[first] != checks[second]:
        raise RuntimeError(f"on {path.name}, {first[1]} and {second[1]} make different searches")
    return seconds[second] / seconds[first]


def report(name: str, ratios: list[float], target: float) -> None:
    mean = geometric_mean(ratios)
    verdict = f"the target, {target}, is {'met' if mean >= target else 'missed'}"
    print(f"{name}: {mean:.3f} ({min(ratios):.2f} to {max(ratios):.2f}); {verdict}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the cost of picking by a score.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--against", metavar="PYTHON", help="an interpreter with another pocdcl")
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.cnf*"))
    if not paths:
        parser.error("there must be a .cnf file in the folder")

    print("Ratios of checks per second: the geometric mean over the formulas, and the range.")
    one, other = Side(sys.executable), Side(sys.executable)
    for score, name in SCORES:
        ratios = [speed_ratio(path, (one, score), (other, name)) for path in paths]
        report(f"{score} over {name}", ratios, SCORE_TARGET)
    if arguments.against:
        other = Side(arguments.against)
        for name in BUILT_IN:
            ratios = [speed_ratio(path, (one, name), (other, name)) for path in paths]
            report(f"{name} over the other pocdcl's", ratios, BUILT_IN_TARGET)


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    else:
        main()
