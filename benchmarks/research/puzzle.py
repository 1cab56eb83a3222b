"""Why the candidate with the fewest new edges undoes the most, which the paper leaves open.

python -m benchmarks.research.puzzle puzzle.jsonl FOLDER

FOLDER holds the public formulas that docs/results.md lists. The first tables set rules that go by
a level's size beside those that go by its edges. The last one looks inside sampled conflicts.
"""

import argparse
import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count, product
from pathlib import Path
from statistics import fmean, stdev

from benchmarks.research.intervals import clause_checks, cpu_seconds, estimate, print_table
from benchmarks.research.ledger import Ledger, Outcome, Problem, built_in, generated, public_groups
from pocdcl import Candidate, Formula
from pocdcl.engine.algorithm.heuristics import HEURISTICS
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.score import read_score
from pocdcl.engine.structures.levels import size_of

RULES = ("to", "po-least-deps", "max(size)", "po-most-deps", "min(size)")
# Large levels mostly have many parents. The last two rules set those measures against each other.
WIDE_RULES = (*RULES, "po", "max(parents)", "max(size - 5*parents)", "max(5*parents - size)")
WIDE_SEEDS, PUBLIC_SEEDS = range(9001, 9009), range(9001, 9013)
PAIRS = (
    ("po-least-deps", "po-most-deps"),
    ("po-least-deps", "max(size)"),
    ("min(size)", "po-most-deps"),
    ("min(size)", "to"),
)
SAMPLED_WIDTH, SAMPLE_EVERY = 4, 20


def undone_per_conflict(outcome: Outcome) -> float:
    return outcome.statistics["undone"] / outcome.statistics["conflicts"]


MEASURES = {
    "Undone per conflict": undone_per_conflict,
    "Checks": clause_checks,
    "Time": cpu_seconds,
}


def print_group(
    ledger: Ledger, problems: Sequence[Problem], rules: Sequence[str], seeds: range
) -> None:
    """Print each rule's figures over those of `to`, and then those of the PAIRS."""
    # The rules take turns, so that a busy machine slows them alike.
    for seed, problem, rule in product(seeds, problems, rules):
        ledger.run(problem, built_in(rule), seed)
    rows = [
        [
            f"{rule} over {rival}",
            *(
                estimate(ledger, problems, built_in(rule), seeds, measure)
                / estimate(ledger, problems, built_in(rival), seeds, measure)
                for measure in MEASURES.values()
            ),
        ]
        for rule, rival in dict.fromkeys([*((rule, "to") for rule in rules[1:]), *PAIRS])
    ]
    print_table(["Ratio", *MEASURES], rows)


def picked(engine: Engine) -> Candidate:
    """Return the candidate that the engine is about to take."""
    rule, candidates = engine.settings.strategy, readout.candidates(engine.state)
    if len(candidates) == 1:
        return candidates[0]
    return (HEURISTICS[rule].scores[0] if rule in HEURISTICS else read_score(rule)).pick(candidates)


def sampled(formula: Formula, rule: str, seed: int) -> dict[str, float]:
    """Return means of the pick at one conflict and of what the next conflict undoes.

    The literals undone fall into three parts. The conflict's level may be the one that was just
    picked, and then its old literals go. Those that it has gained since go in any case, and so do
    the other deleted levels.
    """
    engine = built_in(rule).start(formula, seed)
    state, counters = engine.state, engine.state.counters
    seen: dict[str, list[float]] = defaultdict(list)
    for conflict in count(SAMPLE_EVERY, SAMPLE_EVERY):
        if not engine.run(Until(conflicts=conflict)):
            break
        first, decisions = picked(engine), counters.decisions
        if state.candidates.count > 1:
            seen["Size"].append(first.size)
            seen["Parents"].append(len(first.parents))
        if not engine.run(Until(conflicts=conflict + 1)):
            break
        is_reopened = counters.decisions == decisions
        old, whole = first.size if is_reopened else 0, size_of(state.levels, state.levels.current)
        seen["In the pick, %"].append(100 * is_reopened)
        seen["Old literals"].append(old)
        seen["New literals"].append(whole - old)
        seen["Other levels"].append(picked(engine).undos - whole)
    return {name: fmean(values) for name, values in seen.items()}


def print_samples() -> None:
    """Print the means of `sampled` over the seeds, with two standard errors."""
    formula = generated("superscalar", width=SAMPLED_WIDTH).formula()
    rows = []
    for rule in WIDE_RULES[1:]:
        runs = [sampled(formula, rule, seed) for seed in WIDE_SEEDS]
        columns = {name: [run[name] for run in runs] for name in sorted(runs[0])}
        cells = (
            f"{fmean(values):.1f} ± {2 * stdev(values) / math.sqrt(len(values)):.1f}"
            for values in columns.values()
        )
        rows.append([rule, *cells])
    print_table(["Rule", *columns], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Set picking by size beside picking by edges.")
    parser.add_argument("ledger", type=Path, help="the file that keeps the runs")
    parser.add_argument("folder", type=Path, help="the public formulas")
    arguments = parser.parse_args()
    ledger = Ledger(arguments.ledger)

    print("Wide UNSAT:\n")
    wide = [generated("superscalar", width=width) for width in (3, 4, 5)]
    print_group(ledger, wide, WIDE_RULES, WIDE_SEEDS)
    for group, problems in public_groups(ledger, arguments.folder, PUBLIC_SEEDS[0]).items():
        print(f"{group}:\n")
        print_group(ledger, problems, RULES, PUBLIC_SEEDS)
    print(f"{len(ledger):,} runs took {ledger.cpu_minutes:.0f} minutes of CPU time.\n")
    print(f"Every {SAMPLE_EVERY}th conflict and the next, at width {SAMPLED_WIDTH}:\n")
    print_samples()


if __name__ == "__main__":
    main()
