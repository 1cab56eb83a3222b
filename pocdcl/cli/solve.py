"""`pocdcl solve`: the answer for one formula, in the SAT competition's conventions."""

import argparse
import contextlib
import json
import math
import signal
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from itertools import takewhile
from pathlib import Path
from typing import TextIO

from pocdcl.cli import arguments
from pocdcl.cli.overwriting import DimacsOutput, refuse_replacing_formula
from pocdcl.debugger.exploring.refutation import Antecedents
from pocdcl.debugger.files.opening import read_file
from pocdcl.debugger.traces.reading import is_trace
from pocdcl.engine.compiling.compiler import ANNOUNCEMENT
from pocdcl.engine.driving import own_heuristics, records
from pocdcl.engine.driving.driver import Engine, Result
from pocdcl.engine.driving.events import ANTECEDENTS, PROOF, TRACE, Event
from pocdcl.engine.driving.solving import Solving, Statistics
from pocdcl.engine.settings import (
    DEFAULT_LEARNING,
    LEARNING_SCHEMES,
    MAX_SEED,
    PRESETS,
    STRATEGIES,
    Settings,
)
from pocdcl.engine.structures.progress import Counters
from pocdcl.errors import FormulaError, NotCnfError, PocdclError
from pocdcl.formula.cnf import Formula, flat
from pocdcl.formula.reading.reader import read_formula, read_stream
from pocdcl.formula.typed_decisions import read_decisions
from pocdcl.formula.typed_literals import write_literals
from pocdcl.jobs import finish
from pocdcl.outputs import Output, refuse_overwriting
from pocdcl.wording import counted

EXIT_STATUS = {"SAT": 10, "UNSAT": 20, "UNKNOWN": 0}
NO_SEARCH = Statistics(**vars(Counters()), search_seconds=0.0)
MAX_SHOWN_CLAUSES, MAX_SHOWN_LITERALS = 50, 500
OUTPUTS = ("cnf", "trace", "proof", "core")  # The flags that name a file to write.
TRUTH_VALUES = {"true": True, "false": False}
POLL_SECONDS = 0.02
GRACE_SECONDS = 0.3  # For the search to pause.
WRITING_SECONDS = 5  # The same, where it has files to finish.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the formula, or - for standard input")
    add(
        "--strategy",
        default="po",
        metavar="NAME",
        help=f"{', '.join(STRATEGIES)}, a score such as 'min(size)', or your own function as "
        "FILE.py:function; default: po",
    )
    add("--preset", choices=PRESETS, default="glucose", help="default: glucose")
    add(
        "--seed",
        type=arguments.whole_number(0, MAX_SEED),
        default=0,
        metavar="N",
        help="seeds po-random; other than 0, shuffles the glucose preset's first variable order",
    )
    add(
        "--learning",
        choices=tuple(LEARNING_SCHEMES),
        default=DEFAULT_LEARNING,
        help=f"whose clause a conflict teaches; default: {DEFAULT_LEARNING}",
    )
    add(
        "--first-value",
        choices=tuple(TRUTH_VALUES),
        help="the value that decisions try first; default: true under textbook, otherwise false",
    )
    add("--phase-saving", action="store_true", help="save phases under any strategy")
    add("--decide", default="", metavar="1,-2", help="the first decisions, by number or by name")
    add(
        "--choose",
        type=arguments.numbers,
        default=[],
        metavar="4,3",
        help="the first choices among several candidate levels",
    )
    add("--max-conflicts", type=arguments.whole_number(0), metavar="N", help="stop after N")
    add("--timeout", type=arguments.seconds, default=math.inf, metavar="SECONDS", help="stop then")
    add("--trace", type=Path, metavar="PATH", help="write every event, as JSON Lines")
    add("--proof", type=Path, metavar="PATH", help="write a text DRAT proof")
    add("--core", type=Path, metavar="PATH", help="after UNSAT, write the input clauses it used")
    add("--cnf", type=Path, metavar="PATH", help="write the formula as it is solved, in DIMACS")
    add("--json", action="store_true", help="print one JSON object")
    add("--strict", action="store_true", help="refuse a formula that needs repair")
    add("--to-cnf", action="store_true", help="convert a formula that is not in CNF")


def run(options: argparse.Namespace) -> int:
    _refuse_overwriting(options)
    job = _Job(options)
    with _stopped_by_signals(job):
        job.start()
        while job.is_alive() and not job.stopped and time.monotonic() < job.deadline:
            job.join(POLL_SECONDS)
        job.stopped = True
        job.join(WRITING_SECONDS if job.outputs else GRACE_SECONDS)
    if job.error:
        raise job.error
    for output in list(job.outputs.values()):
        if output.discard():
            _note(f"the run did not stop in time to finish {output.path}, so it is not written")
    result, model = job.answer
    totals = job.solving.statistics if job.solving else NO_SEARCH
    _print_as_read(job.formula, sys.stderr if options.json else sys.stdout)
    _report(result, model, job.formula.names, totals, options.json)
    return EXIT_STATUS[result]


class _Job(threading.Thread):
    """A job reads and solves in a thread, so that the command can end on time wherever it is stuck.

    That may be a silent pipe, a huge file or a user's heuristic.
    """

    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__(name="solve", daemon=True)
        self.options = options
        self.deadline = time.monotonic() + options.timeout
        self.stopped = False
        self.solving: Solving | None = None
        self.answer: tuple[Result, list[int] | None] = "UNKNOWN", None
        self.formula = Formula([])
        self.outputs: dict[str, Output] = {}
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self._solve()
        except BaseException as error:
            self.error = error

    def _solve(self) -> None:
        options = self.options
        strategy = own_heuristics.load(options.strategy)
        settings = Settings(
            strategy,
            options.preset,
            options.seed,
            options.phase_saving,
            first_value=TRUTH_VALUES.get(options.first_value),
            learning=options.learning,
        )
        formula = _read(options.file, options.strict, options.to_cnf)
        for note in formula.notes:
            _note(note)
        formula, decisions = _decisions(formula, options.decide)
        self.formula = formula
        # A variable that the formula lacks is refused only if the run comes to it.
        known = takewhile(lambda literal: abs(literal) <= formula.variables, decisions)
        engine = Engine(formula, replace(settings, decisions=tuple(known)))
        solving = self.solving = Solving(
            engine,
            options.choose,
            decisions,
            on_compiling=lambda: _note(ANNOUNCEMENT),
            interrupted=lambda: self.stopped,
        )
        with contextlib.ExitStack() as stack:
            for name in OUTPUTS:
                if path := getattr(options, name):
                    self.outputs[name] = stack.enter_context(Output(path))
            self._search(solving)
            for output in self.outputs.values():
                output.close()  # They belong together, so none replaces its file until all can.
        waiting = decisions[engine.state.scripted.next :]
        for flag, unused in (("--decide", waiting), ("--choose", solving.choices)):
            if unused:
                _note(f"the run ended before it used {flag}={','.join(map(str, unused))}")
        self.answer = engine.result, engine.model()

    def _search(self, solving: Solving) -> None:
        engine = solving.engine
        antecedents = Antecedents(engine.settings.learns)
        cnf, trace, proof, core = map(self.outputs.get, OUTPUTS)
        dimacs = {x: DimacsOutput(x.path, engine.formula) for x in (cnf, core) if x}

        def write(event: Event) -> None:
            if event["event"] == "antecedents":
                antecedents.note(event)
                return
            if trace:
                trace.write(records.trace_line(event))
            if proof:
                proof.write(records.proof_line(event))

        if cnf:
            cnf.write(dimacs[cnf].text(engine.formula))
        if trace:
            for piece in records.start_line(engine.formula, engine.settings):
                trace.write(piece)
        record = (TRACE if trace else PROOF if proof else 0) | (ANTECEDENTS if core else 0)
        solving.run(self.options.max_conflicts, self.deadline, record, write)
        if trace and not engine.finished:
            trace.write(records.trace_line({"event": "result", "result": "UNKNOWN"}))
        if core and engine.result == "UNSAT":
            used = finish(antecedents.refutation(engine)).core_of(engine.formula)
            core.write(dimacs[core].text(used))
        elif core:
            core.discard()
            _note(f"only UNSAT has a core, so {core.path} is not written")


def _read(file: str, strict: bool, to_cnf: bool) -> Formula:
    if file == "-" and sys.stdin is None:
        raise PocdclError("cannot read standard input: it is closed")
    try:
        if file == "-":
            return read_stream(sys.stdin.buffer, strict=strict, to_cnf=to_cnf)
        return read_formula(file, strict=strict, to_cnf=to_cnf)
    except NotCnfError as error:
        raise PocdclError(f"{error}. To have it converted, pass --to-cnf") from None
    except FormulaError:
        if Path(file).is_file() and is_trace(read_file(Path(file))):
            advice = "`pocdcl check` judges it, and `pocdcl app` steps through it"
            raise PocdclError(f"{file}: this is a trace, and not a formula; {advice}") from None
        raise


def _decisions(formula: Formula, typed: str) -> tuple[Formula, tuple[int, ...]]:
    """Read the list of `--decide`, and return it with the formula, which may gain variables.

    Numbers are the solver's own, as on the `v` line. Say so where a name suggests otherwise.
    """
    if not typed:
        return formula, ()
    try:
        larger, decisions, notes = read_decisions(formula, typed, by_number=True)
    except PocdclError as error:
        raise PocdclError(f"--decide: {error}") from None
    for note in notes:
        _note(f"--decide: {note}")
    try:
        is_plain = decisions == read_decisions(formula, typed).literals
    except PocdclError:
        is_plain = not formula.names
    if not is_plain:
        _note(
            f"--decide={typed} decides {write_literals(larger, decisions)}: its numbers are "
            "those of the 'v' line; to go by names, write the names"
        )
    return larger, decisions


def _note(text: str) -> None:
    print(f"c note: {text}", file=sys.stderr)


def _refuse_overwriting(options: argparse.Namespace) -> None:
    formula = Path("/dev/stdin" if options.file == "-" else options.file)
    heuristic = Path(options.strategy.rpartition(":")[0])
    refuse_overwriting([formula, heuristic], [getattr(options, name) for name in OUTPUTS])
    for path in filter(None, (options.trace, options.proof)):
        refuse_replacing_formula(path, is_for_proof=path == options.proof)


@contextlib.contextmanager
def _stopped_by_signals(job: _Job) -> Iterator[None]:
    def stop(*_: object) -> None:
        job.stopped = True

    before = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _report(
    result: Result,
    model: list[int] | None,
    names: Mapping[int, str],
    totals: Statistics,
    as_json: bool,
) -> None:
    statistics = asdict(totals)
    statistics["search_seconds"] = round(statistics["search_seconds"], 6)
    if as_json:
        report = {"result": result, "model": model, "statistics": statistics}
        print(json.dumps(report | {"names": dict(names)} if names else report))
        return
    for name, value in statistics.items():
        print(f"c {name:<26}{value}")
    if model is not None:
        for variable, name in names.items():
            _comment(f"model {name} = {'true' if model[variable - 1] > 0 else 'false'}", sys.stdout)
    print(records.answer_lines(result, model), end="")


def _print_as_read(formula: Formula, stream: TextIO) -> None:
    """Print the clauses as they were read, so that their author can check what a note says."""
    is_small = len(formula) <= MAX_SHOWN_CLAUSES and len(flat(formula)[0]) <= MAX_SHOWN_LITERALS
    if not (formula.notes and is_small):
        return
    _comment(f"read as {counted(len(formula), 'clause')}:", stream)
    for clause in formula.clauses:
        # In ASCII signs, which every terminal has.
        words = (write_literals(formula, [literal], negation="-") for literal in clause)
        _comment(f"  ({' | '.join(words)})", stream)


def _comment(text: str, stream: TextIO) -> None:
    print(f"c {text}", file=stream)
