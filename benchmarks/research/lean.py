"""Whether the lean backtrack gains, in clause checks and in time.

python -m benchmarks.research.lean lean.jsonl FOLDER

FOLDER holds the public formulas that docs/results.md lists.
"""

import argparse
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from benchmarks.research.intervals import (
    Estimate,
    clause_checks,
    cpu_seconds,
    estimate,
    print_table,
)
from benchmarks.research.ledger import Ledger, Method, Problem, built_in, generated, public_groups

BUGS = (1001, 1002, 1003, 1004, 1006)  # Seed 1005 draws the bug of seed 1003.
PRESETS = ("glucose", "glucose1")
SEEDS = range(7001, 7005)
# Our target is for `po-lean` over `to`, on one group, which gets twice the seeds.
TARGET_GROUP, TARGET_SEEDS = "Wide UNSAT", range(7001, 7009)
TARGET_CHECKS, TARGET_TIME = 0.9, 1.0


def groups(ledger: Ledger, folder: Path) -> dict[str, list[Problem]]:
    """Return the formulas of the study, by the name of their group."""
    return {
        "Wide UNSAT": [generated("superscalar", width=width) for width in (4, 5, 6)],
        "Wide SAT": [generated("superscalar", bug, width=6, bug=True) for bug in BUGS],
        **public_groups(ledger, folder, SEEDS[0]),
    }


def rivals(preset: str) -> dict[str, tuple[Method, Method]]:
    """Map each rival's name to lean and that rival, of which both or neither save phases."""
    return {
        rival: (built_in("po-lean", preset, rival == "to-phase"), built_in(rival, preset))
        for rival in ("to", "to-phase", "po-most-deps")
    }


def ratios(
    ledger: Ledger, problems: Sequence[Problem], pair: tuple[Method, Method], seeds: Sequence[int]
) -> list[Estimate]:
    """Return the first method's clause checks and time, each divided by the second's."""
    return [
        estimate(ledger, problems, pair[0], seeds, measure)
        / estimate(ledger, problems, pair[1], seeds, measure)
        for measure in (clause_checks, cpu_seconds)
    ]


def compare(ledger: Ledger, problems: Sequence[Problem], preset: str, seeds: range) -> list[str]:
    pairs = rivals(preset).values()
    # The methods take turns, so that a busy machine slows them alike.
    for seed, problem, pair in product(seeds, problems, pairs):
        for method in pair:
            ledger.run(problem, method, seed)
    return [str(ratio) for pair in pairs for ratio in ratios(ledger, problems, pair, seeds)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure po-lean against its rivals.")
    parser.add_argument("ledger", type=Path, help="the file that keeps the runs")
    parser.add_argument("folder", type=Path, help="the public formulas")
    arguments = parser.parse_args()
    ledger = Ledger(arguments.ledger)
    found = groups(ledger, arguments.folder)

    for preset in PRESETS:
        rows = []
        for group, problems in found.items():
            seeds = TARGET_SEEDS if group == TARGET_GROUP else SEEDS
            rows.append([group, *compare(ledger, problems, preset, seeds)])
        columns = [f"{rival}: {unit}" for rival in rivals(preset) for unit in ("checks", "time")]
        print(f"po-lean over each rival, under {preset}:\n")
        print_table(["Formulas", *columns], rows)

    checks, time = ratios(ledger, found[TARGET_GROUP], rivals("glucose")["to"], TARGET_SEEDS)
    for what, ratio, target in (("checks", checks, TARGET_CHECKS), ("time", time, TARGET_TIME)):
        verdict = "met" if ratio.value <= target else "missed"
        print(
            f"{TARGET_GROUP}, glucose: {ratio} of to's {what}. The target, {target}, is {verdict}."
        )
    print(f"{len(ledger):,} runs took {ledger.cpu_minutes:.0f} minutes of CPU time.")


if __name__ == "__main__":
    main()
