"""`pocdcl bench`: formulas × strategies × presets × seeds, into results.csv and a report."""

import argparse
import contextlib
import os
import re
import sys
from pathlib import Path

from pocdcl.child_process import terminated_like_ctrl_c
from pocdcl.cli import arguments
from pocdcl.engine.compiling.compiler import ANNOUNCEMENT, COMPILER
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.settings import PAPER_STRATEGIES, PRESETS
from pocdcl.errors import PocdclError
from pocdcl.experiments import (
    FAILED,
    FILES,
    POLL_SECONDS,
    TIMED_OUT,
    Backend,
    Cluster,
    Grid,
    Pool,
    Results,
    Row,
    Running,
    Store,
    Witnesses,
    clock,
    from_paths,
    locked,
    recipes,
    report_html,
)
from pocdcl.outputs import refuse_overwriting, write_whole
from pocdcl.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="PATH", help="formulas, or folders of them")
    add(
        "--paper",
        action="store_true",
        help="in place of PATH, repeat the paper's experiment in small: generated processors, "
        f"{recipes.PAPER_SEEDS} seeds, and the presets {' and '.join(recipes.PAPER_PRESETS)}",
    )
    add("--out", required=True, type=Path, metavar="DIR", help="the folder to write or resume")
    add(
        "--strategies",
        default=",".join(PAPER_STRATEGIES),
        metavar="A,B",
        help="names, scores such as 'min(size)', or your own functions as FILE.py:function; "
        "default: the paper's seven",
    )
    add("--preset", metavar="A,B", help=f"one or more of {', '.join(PRESETS)}; default: glucose")
    add(
        "--seeds",
        type=arguments.whole_number(1),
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
    # A comma between brackets is a mistake in a score, whose error should quote all of it.
    names = re.split(r",(?![^()]*\))", options.strategies)
    strategies = [own_heuristics.load(name.strip()) for name in names]
    report = options.out / "report.html"
    refuse_overwriting(options.paths, [report, *(options.out / name for name in FILES)])
    grid = _grid(options, strategies)
    with locked(options.out), terminated_like_ctrl_c():
        store = Store(options.out, (run.row for run in grid.runs()))
        if store.newly_aside:
            _note(
                f"moved {counted(store.newly_aside, 'row')} of other formulas, settings or "
                f"versions to {store.aside_path}"
            )
        report.unlink(missing_ok=True)  # If this command is killed, an old one would mislead.
        try:
            _complete(Running(grid, store.rows), store, options)
        except KeyboardInterrupt:
            _note("stopped; the same command resumes")
            raise
        finally:
            store.catch_up()
            results = Results(store.rows)
            write_whole(report, report_html(results))
    if store.blocked:
        _note(f"wrote {report}, but not {store.blocked}: close it, and repeat the command")
    else:
        _note(f"wrote {store.path} and {report}")
    if results.disagreements:
        raise PocdclError(f"ERROR: runs disagree on an answer: {'; '.join(results.disagreements)}")
    if len(results.failures) == len(results.rows):
        raise PocdclError("every run failed")
    if results.failures:
        _note(f"{counted(len(results.failures), 'run')} failed; the same command tries again")
    return 0


def _grid(options: argparse.Namespace, strategies: list[str]) -> Grid:
    if options.paper == bool(options.paths):
        raise PocdclError("give either formulas as PATH, or --paper (see `pocdcl bench --help`)")
    presets = list(recipes.PAPER_PRESETS) if options.paper else ["glucose"]
    if options.preset is not None:
        presets = [name.strip() for name in options.preset.split(",")]
    seeds = options.seeds or (recipes.PAPER_SEEDS if options.paper else 1)
    paths = _write_paper_formulas(options.out / "formulas") if options.paper else options.paths
    return Grid(from_paths(paths), strategies, seeds, options.timeout, presets)


def _write_paper_formulas(folder: Path) -> list[Path]:
    """Write the paper's formulas as files, so that `pocdcl solve` can repeat any one run."""
    _note(f"generating {len(recipes.PAPER)} formulas in {folder}")
    paths = [folder / recipe.family / recipe.file for recipe in recipes.PAPER]
    for recipe, path in zip(recipes.PAPER, paths, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, recipe.data)
    return paths


def _complete(running: Running, store: Store, options: argparse.Namespace) -> None:
    if running.done:
        _note(f"{running.done:,} of {counted(running.total, 'run')} done already")
    if running.done == running.total:
        return
    witnesses, told_of = Witnesses(store.rows), None
    with contextlib.closing(_backend(options, running.total - running.done)) as backend:
        for row in running.rows(backend):
            store.add(row)
            _note(f"[{running.done}/{running.total}] {row.label}: {_outcome(row)}")
            if store.blocked and store.blocked != told_of:
                _note(
                    f"{store.blocked} is read-only, or open in another program; "
                    f"until it is free, new rows go to {store.waiting_path}"
                )
            told_of = store.blocked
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
    if row.result == TIMED_OUT:
        return "time-out"
    outcome = f"{row.result} after {counted(row.clause_checks, 'clause check')}"
    can_time = clock.can_measure(max(clock.COARSE_TICKS), row.cpu_seconds)
    return f"{outcome}, in {row.cpu_seconds:.2f} s" if can_time else outcome


def _note(text: str) -> None:
    print(text, file=sys.stderr)
