"""What the server was started with.

streamlit run app.py -- [FILE] [--heuristic SPEC]... [--memory MIB]
"""

import argparse
import contextlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import psutil

from components.state.visit import Visit
from pocdcl.debugger.files import new_runs
from pocdcl.debugger.files.opening import formula_in, holds_run, read_file
from pocdcl.debugger.files.run_files import read_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.settings import Settings
from pocdcl.errors import PocdclError
from pocdcl.jobs import finish
from pocdcl.memory_budget import BUDGET, MIB, keep_heaps_trimmed

# A container's limit, under the second and the first version of Linux's control groups.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def new_visit() -> Visit:
    """Return a visit that shows FILE, if the server was started with one."""
    keep_heaps_trimmed()
    COMPILER.start()
    visit = Visit()
    try:
        if first_run := _start_up():
            visit.open(first_run())
    except PocdclError as error:
        visit.tell(str(error), is_error=True)
    return visit


@cache
def _start_up() -> Callable[[], Run] | None:
    """Set the budget and load the heuristics. Return what makes a visitor's own run of FILE.

    Only the command line names files and code, never a visitor.
    """
    parser = argparse.ArgumentParser()
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--heuristic", action="append", default=[])
    parser.add_argument("--memory", type=int)
    options, _ = parser.parse_known_args()
    process = psutil.Process()
    limit = options.memory * MIB if options.memory else _usable_memory() * 3 // 4
    BUDGET.set(limit, lambda: process.memory_info().rss)
    for spec in options.heuristic:
        own_heuristics.load(spec)
    if not options.file:
        return None
    path, data = options.file, read_file(options.file)
    if holds_run(data):
        return lambda: finish(read_run(path, data))
    formula, text = formula_in(path, data), new_runs.editable_text(data)
    return lambda: new_runs.by_names(formula, text, path.name, Settings())


def _usable_memory() -> int:
    limits = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(OSError, ValueError):  # No container, or "max".
            limits.append(int(Path(path).read_text()))
    return min(limits)
