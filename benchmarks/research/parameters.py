"""Why Glucose 1.0's parameters hurt CDCL and not PO-CDCL: change one at a time.

python -m benchmarks.research.parameters parameters.jsonl

Each parameter is changed from both ends, since one may matter only beside another.
"""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from benchmarks.research.intervals import clause_checks, estimate, print_table
from benchmarks.research.ledger import Ledger, Outcome, built_in, generated
from pocdcl.engine.presets import PARAMETERS

PROBLEMS = [generated("superscalar", width=width) for width in (4, 5)]
STRATEGIES = ("to", "po-most-deps")
SEEDS = range(1, 9)


def differences() -> list[str]:
    old, modern = PARAMETERS["glucose1"], PARAMETERS["glucose"]
    return [f.name for f in fields(old) if getattr(old, f.name) != getattr(modern, f.name)]


def blend(base: str, other: str, names: tuple[str, ...]) -> str:
    """Register a preset that is `base` but for these parameters of `other`; return its name."""
    preset = f"{base} with the {' and '.join(names)} of {other}"
    changes = {name: getattr(PARAMETERS[other], name) for name in names}
    PARAMETERS[preset] = replace(PARAMETERS[base], **changes)
    return preset


def conflicts(outcome: Outcome) -> float:
    return outcome.statistics["conflicts"]


def conflicts_per_restart(outcome: Outcome) -> float:
    return conflicts(outcome) / (1 + outcome.statistics["restarts"])


def print_against(ledger: Ledger, base: str, presets: list[str]) -> None:
    header = ["Preset"]
    for strategy in STRATEGIES:
        header += [f"{strategy}: checks", "conflicts", "conflicts per restart"]
    rows = []
    for preset in presets:
        cells: list[object] = [preset]
        for strategy in STRATEGIES:
            before, after = (
                (ledger, PROBLEMS, built_in(strategy, name), SEEDS) for name in (base, preset)
            )
            for measure in (clause_checks, conflicts):
                ratio = estimate(*after, measure) / estimate(*before, measure)
                cells.append("1" if preset == base else ratio)
            cells.append(f"{estimate(*after, conflicts_per_restart).value:,.0f}")
        rows.append(cells)
    print(f"Checks and conflicts as multiples of the same strategy's under {base}:\n")
    print_table(header, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Vary the presets' parameters one at a time.")
    parser.add_argument("ledger", type=Path, help="the file that keeps the runs")
    ledger = Ledger(parser.parse_args().ledger)

    for base, other in (("glucose", "glucose1"), ("glucose1", "glucose")):
        singles = [blend(base, other, (name,)) for name in differences()]
        restarts = blend(base, other, ("restart_window", "restart_margin"))
        print_against(ledger, base, [base, *singles, restarts, other])
    PARAMETERS["glucose without restarts"] = replace(PARAMETERS["glucose"], restart_window=0)
    print_against(ledger, "glucose", ["glucose without restarts"])
    print(f"{len(ledger):,} runs took {ledger.cpu_minutes:.0f} minutes of CPU time.")


if __name__ == "__main__":
    main()
