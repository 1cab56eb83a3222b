"""Saved runs as files, for programs: reading one, and writing the moment of a `Solver` as one."""

import copy
import time
from dataclasses import replace
from pathlib import Path

from pocdcl.debugger.files import saved_run
from pocdcl.debugger.files.new_runs import MAX_TITLE
from pocdcl.debugger.files.opening import holds_run, read_file
from pocdcl.debugger.files.saved_run import MAX_INTERVENTIONS, SavedRunError
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Script, before
from pocdcl.debugger.traces.reading import is_trace
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.errors import PocdclError
from pocdcl.formula.limits import APP_MAX_BYTES, APP_MAX_VARIABLES
from pocdcl.jobs import Job
from pocdcl.outputs import write_whole

INTERPRETED_SECONDS = 1  # A replay that takes longer waits for the compiled search.


def run_in(data: bytes, file_name: str) -> Job[Run]:
    """Open a saved run, or another solver's trace."""
    if is_trace(data):
        return (yield from TracedRun.read(data, file_name[:MAX_TITLE]))
    if not holds_run(data):
        raise SavedRunError("This is not a saved pocdcl run.")
    return (yield from saved_run.from_json(data))


def read_run(path: Path, data: bytes | None = None) -> Job[Run]:
    """Open the saved run or trace in a file. Pass its `data` if it has been read already."""
    job = run_in(read_file(path) if data is None else data, path.name)
    deadline = time.monotonic() + INTERPRETED_SECONDS
    try:
        while True:
            yield next(job)
            if time.monotonic() > deadline:
                COMPILER.wait()
    except StopIteration as end:
        run: Run = end.value
        return run
    except PocdclError as error:
        raise SavedRunError(f"{path}: {error}") from None


def write_moment(
    path: Path, now: Snapshot, script: Script, agreed: Script, origin: Run | None
) -> None:
    """Save a run whose cursor is at `now`, to which `script` has led. Nothing is replayed.

    `agreed` is as in `Branch`. `origin` is the run that the search was loaded from, if it
    was, and the file keeps all of that.
    """
    if len(script) > MAX_INTERVENTIONS:
        raise _too_large(f"{len(script):,} moves and choices", MAX_INTERVENTIONS)
    if now.formula.variables > APP_MAX_VARIABLES:
        raise _too_large(f"{now.formula.variables:,} variables", APP_MAX_VARIABLES)
    run = copy.copy(origin) if origin else Run(now.formula, now.settings, path.stem[:MAX_TITLE])
    run.branch = _branch_to(now, script, run)
    run.branch.agreed = tuple(sorted({*run.branch.agreed, *agreed}))[:MAX_INTERVENTIONS]
    others = [branch for branch in run.branches if branch.name != run.branch.name]
    run.branches = sorted([*others, run.branch], key=lambda branch: int(branch.name))
    data = saved_run.to_json(run).encode()
    if len(data) > APP_MAX_BYTES:
        raise _too_large(f"{len(data):,} bytes", APP_MAX_BYTES)
    write_whole(path, data)


def _branch_to(now: Snapshot, script: Script, run: Run) -> Branch:
    """Return a branch with its cursor at `now`.

    It stands in for any of the run's that has its name. As in the app, a new branch begins only
    where the user would lose a future that they have seen.
    """

    def shared_ticks(branch: Branch) -> int:
        """Count the ticks to `now` that the branch has seen; -1 if it has gone another way."""
        tick = min(now.tick, branch.reached)
        return tick if before(branch.script, tick) == before(script, tick) else -1

    nearest = max((run.branch, *run.branches), key=shared_ticks)
    if shared_ticks(nearest) == now.tick:
        return replace(nearest, cursor=now.tick)
    if shared_ticks(nearest) < 0:
        nearest = Branch(run.new_branch_name())
    return Branch(nearest.name, script, now.tick, now.tick, now.digest, agreed=nearest.agreed)


def _too_large(size: str, limit: int) -> SavedRunError:
    return SavedRunError(f"cannot save a run with {size}: a saved run holds up to {limit:,}")
