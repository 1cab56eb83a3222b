"""Makes one run, and times its search by the CPU."""

import functools
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pocdcl.debugger.files.opening import open_formula
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import ANALYZING
from pocdcl.errors import FormulaError, PocdclError
from pocdcl.experiments.outcomes.rows import SEARCH_VERSION, TIMED_OUT, Row, printable, unreadable
from pocdcl.experiments.running.density import DensitySampler
from pocdcl.experiments.running.grid import HeuristicFile, Task
from pocdcl.formula.cnf import Formula
from pocdcl.formula.reading.reader import parse_formula


def measure(task: Task, report: Callable[[bool], object]) -> Row:
    """Make a run. Any error becomes the row's message, and `report` hears when a search is on."""
    if task.row.engine_hash != SEARCH_VERSION:
        return task.failed("the worker has another version of pocdcl's engine than the command")
    try:
        return _measure(task, report)
    except FormulaError as error:
        return unreadable(task.row, error)
    except PocdclError as error:
        return task.failed(str(error))
    except MemoryError:
        return task.failed("the run needs more memory than there is")
    except Exception as error:
        return task.failed(f"{type(error).__name__}: {error}")


def _measure(task: Task, report: Callable[[bool], object]) -> Row:
    row = task.row
    formula = _formula(task.data, task.app_limits)
    strategy = _load(task.heuristic) if task.heuristic else row.strategy
    _warm_up()
    engine = Engine(formula, Settings(strategy, row.preset, row.seed))
    pacer, sampler = Pacer(), DensitySampler()
    seconds = 0.0
    while not engine.finished and seconds < row.timeout:
        report(True)
        until = Until(conflicts=sampler.due_at)
        started = time.thread_time()
        at_conflict = pacer.run(engine, until)
        seconds += time.thread_time() - started
        if at_conflict:
            sampler.sample(engine.state.levels)
    report(False)

    counters = engine.state.counters
    return replace(
        row,
        result=engine.result if seconds <= row.timeout else TIMED_OUT,
        cpu_seconds=round(min(seconds, row.timeout), 6),
        conflicts=counters.conflicts,
        decisions=counters.decisions,
        propagations=counters.propagations,
        clause_checks=counters.clause_checks,
        undone=counters.undone,
        saved=counters.saved,
        multi_candidate_conflicts=counters.multi_candidate_conflicts,
        multi_candidates=_multi_candidates(engine),
        density=sampler.mean(),
        message=printable("; ".join(formula.notes)),
    )


def _multi_candidates(engine: Engine) -> int:
    """Return the number of candidates, summed over the conflicts that had several."""
    counters = engine.state.counters
    if not counters.multi_candidate_conflicts:  # As under DPLL, whose conflicts have none at all.
        return 0
    last_is_unanalysed = engine.progress.stage == ANALYZING or engine.result == "UNSAT"
    analysed = counters.conflicts - last_is_unanalysed
    with_one_candidate = analysed - counters.multi_candidate_conflicts
    return counters.candidates - with_one_candidate


@functools.lru_cache(maxsize=1)
def _formula(data: bytes, app_limits: bool) -> Formula:
    return open_formula(data) if app_limits else parse_formula(data)


def _load(heuristic: HeuristicFile) -> str:
    """Load a heuristic afresh, so that no run sees what another left in the file's variables."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, heuristic.file)
        path.write_bytes(heuristic.source)
        return own_heuristics.load(f"{path}:{heuristic.function}")


@functools.cache
def _warm_up() -> None:
    """Call the compiled search once, so that no run is timed interpreted or pays for that call."""
    COMPILER.wait()
    if COMPILER.search is None:
        raise PocdclError("the engine could not be compiled, so it cannot be timed")
    Engine(Formula([[1, 2]]), Settings()).run(Until())
