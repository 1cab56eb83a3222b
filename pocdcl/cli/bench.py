"""`pocdcl bench`: formulas × strategies × seeds, into results.csv and report.html."""

import argparse
import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

from pocdcl.cli import arguments
from pocdcl.engine.compiling.compiler import ANNOUNCEMENT, COMPILER
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.settings import PAPER_STRATEGIES, PRESETS
from pocdcl.errors import PocdclError
from pocdcl.experiments.outcomes.results import Results, Witnesses
from pocdcl.experiments.outcomes.rows import FAILED, TIMED_OUT, Row
from pocdcl.experiments.report.document import report_html
from pocdcl.experiments.running.cluster import Cluster
from pocdcl.experiments.running.dispatch import POLL_SECONDS, Backend, Running
from pocdcl.experiments.running.grid import Grid
from pocdcl.experiments.running.inputs import from_paths
from pocdcl.experiments.running.pool import Pool
from pocdcl.experiments.running.store import Store, locked, write_whole
from pocdcl.formula.messages import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="formulas, or folders of them")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder to write or resume")
    add(
        "--strategies",
        default=",".join(PAPER_STRATEGIES),
        metavar="A,B",
        help="names, or your own as FILE.py:function; default: the paper's seven",
    )
    add("--preset", choices=PRESETS, default="glucose", help="default: glucose")
    add(
        "--seeds",
        type=arguments.whole_number(1),
        default=1,
        metavar="N",
        help="run seeds 0 to N-1; default: 1, but it takes 3 to tell a result from luck",
    )
    add(
        "--timeout",
        type=arguments.seconds,
        default=60,
        metavar="SECONDS",
        help="CPU time for each run's search; default: 60",
    )
    add(
        "--jobs",
        type=arguments.whole_number(1),
        metavar="N",
        help="runs at a time; default: one for each core, or for each thread of the cluster",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster; needs pocdcl[cluster]")


def run(options: argparse.Namespace) -> int:
    strategies = [own_heuristics.load(name.strip()) for name in options.strategies.split(",")]
    inputs = from_paths(options.paths)
    grid = Grid(inputs, strategies, options.seeds, options.timeout, options.preset)
    with locked(options.out), _terminated_like_ctrl_c():
        store = Store(options.out, (run.row for run in grid.runs()))
        if store.newly_aside:
            _note(
                f"moved {counted(store.newly_aside, 'row')} of other formulas, settings or "
                f"versions to {store.aside_path}"
            )
        report = options.out / "report.html"
        report.unlink(missing_ok=True)  # If this command is killed, an old one would mislead.
        try:
            _complete(Running(grid, store.rows), store, options)
        except KeyboardInterrupt:
            _note("stopped; the same command resumes")
            raise
        finally:
            results = Results(store.rows)
            write_whole(report, report_html(results).encode())
    _note(f"wrote {store.path} and {report}")
    if results.disagreements:
        raise PocdclError(f"ERROR: runs disagree on an answer: {'; '.join(results.disagreements)}")
    if len(results.failures) == len(results.rows):
        raise PocdclError("every run failed")
    if results.failures:
        _note(f"{counted(len(results.failures), 'run')} failed; the same command tries again")
    return 0


def _complete(running: Running, store: Store, options: argparse.Namespace) -> None:
    if running.done:
        _note(f"{running.done:,} of {counted(running.total, 'run')} done already")
    if running.done == running.total:
        return
    witnesses = Witnesses(store.rows)
    with contextlib.closing(_backend(options, running.total - running.done)) as backend:
        for row in running.rows(backend):
            store.add(row)
            _note(f"[{running.done}/{running.total}] {row.label}: {_outcome(row)}")
            if disagreement := witnesses.hear(row):
                _note(f"ERROR: {disagreement}")


def _backend(options: argparse.Namespace, runs: int) -> Backend:
    if options.scheduler is not None:
        cluster = Cluster(options.scheduler, options.jobs)
        if not cluster.capacity():
            _note("the cluster has no workers yet; waiting for one")
        return cluster
    # Once here, rather than once in each worker.
    announced = False
    while not COMPILER.wait(POLL_SECONDS):
        if COMPILER.compiling and not announced:
            _note(ANNOUNCEMENT)
            announced = True
    return Pool(min(runs, options.jobs or _cores()))


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _outcome(row: Row) -> str:
    if row.result == FAILED:
        return f"FAILED: {row.message}"
    return "time-out" if row.result == TIMED_OUT else f"{row.result} in {row.cpu_seconds:.3f} s"


def _note(text: str) -> None:
    print(text, file=sys.stderr)


@contextlib.contextmanager
def _terminated_like_ctrl_c() -> Iterator[None]:
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
