"""Time the checker on the first 100,000 events of a run's trace, and on ten times as many.

python -m benchmarks.traces FORMULA [--strategies to,po] [--preset glucose]

Each trace is timed as pocdcl writes it, and in the short form, with clauses by their literals.
"""

import argparse
import tempfile
import time
from itertools import islice
from pathlib import Path

from pocdcl import check_trace, read_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving import records
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.events import TRACE, Event
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula

SIZES = (100_000, 1_000_000)


def events_of(formula: Formula, settings: Settings) -> list[Event]:
    engine, events = Engine(formula, settings), list[Event]()
    while len(events) < SIZES[-1] and not engine.finished:
        engine.run(Until(ticks=engine.tick + 100_000), TRACE, events.append)
    return events


def in_short_form(formula: Formula, events: list[Event]) -> list[Event]:
    clauses, short = dict(enumerate(formula.clauses, 1)), []
    for event in events:
        kind = event["event"]
        if kind == "learn":
            clauses[event["clause"]] = event["literals"]
        if kind == "imply":
            short.append(event | {"reason": clauses[event["reason"]]})
        elif kind in ("conflict", "forget"):
            short.append(event | {"clause": clauses[event["clause"]]})
        elif kind not in ("analyze", "choose"):
            short.append(event)
    return short


def report(label: str, start: str, events: list[Event]) -> None:
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trace.jsonl"
        for size in SIZES:
            path.write_text(start + "".join(map(records.trace_line, islice(events, size))))
            began = time.process_time()
            verdict = check_trace(path)
            seconds = time.process_time() - began
            assert verdict.valid, verdict.message
            figures.append(f"{min(size, len(events)):>9,} events {seconds:6.2f} s")
    print(f"{label:<20}", *figures, sep="  ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formula", type=Path)
    parser.add_argument("--strategies", default="to,po")
    parser.add_argument("--preset", default="glucose")
    options = parser.parse_args()
    formula = read_formula(options.formula)
    COMPILER.wait()
    for strategy in options.strategies.split(","):
        settings = Settings(strategy, options.preset)
        start, events = "".join(records.start_line(formula, settings)), events_of(formula, settings)
        report(f"{strategy}, in full", start, events)
        report(f"{strategy}, short", start, in_short_form(formula, events))


if __name__ == "__main__":
    main()
