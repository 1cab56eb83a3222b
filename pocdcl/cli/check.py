"""`pocdcl check`: judges traces by the rules, and prints a line for each."""

import argparse
import json
import sys
from pathlib import Path

from pocdcl.debugger.traces.checking import Check, Verdict, check_trace
from pocdcl.errors import PocdclError, TraceError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.reading.reader import read_formula
from pocdcl.jobs import finish
from pocdcl.wording import listed, quote

VALID, BROKEN = 0, 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("traces", nargs="+", metavar="TRACE", help="a file of events, or - for standard input")
    add(
        "--formula",
        type=Path,
        metavar="FILE",
        help="the formula that every trace must be about; a trace may then leave out its clauses",
    )
    add("--json", action="store_true", help="print a JSON object for each trace")


def run(options: argparse.Namespace) -> int:
    formula = read_formula(options.formula) if options.formula else None
    for note in formula.notes if formula is not None else ():
        print(f"note: {options.formula}: {note}", file=sys.stderr)
    status, unread = VALID, []
    for file in options.traces:
        name = file if file.isprintable() else quote(file)
        try:
            verdict, is_readable = _check(file, formula), True
        except TraceError as error:
            if len(options.traces) == 1 and not options.json:
                raise PocdclError(f"{name}: {error}") from None
            verdict, is_readable = Verdict(False, error.line, f"Unreadable: {error}"), False
            unread.append(name)
        for note in verdict.notes:
            print(f"note: {name}: {note}", file=sys.stderr)
        row = {"file": file, "readable": is_readable, **vars(verdict)}
        _print(json.dumps(row) if options.json else f"{name}: {verdict.message}")
        status = status if verdict.valid else BROKEN
    if unread:
        raise PocdclError(f"cannot read {listed(unread)}")
    return status


def _check(file: str, formula: Formula | None) -> Verdict:
    if file == "-":
        return finish(Check(formula).read(sys.stdin.buffer))
    return check_trace(file, formula)


def _print(line: str) -> None:
    """Print a verdict, even to output that has no ∨, as redirected output on Windows has not."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        line.encode(encoding)
    except UnicodeEncodeError:
        line = line.translate(str.maketrans({"¬": "-", "∨": "|", "…": "..."}))
        line = line.encode(encoding, "backslashreplace").decode(encoding)
    print(line, flush=True)
