"""Show how the time grows to open a saved run, and to call `network()` with a wide γ.

python -m benchmarks.growth
"""

import time
from collections.abc import Callable
from functools import partial

from pocdcl import Formula, Solver
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Intervention, Kind, Scenario
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish


def opening(moves: int) -> Callable[[], object]:
    """Return a function that opens a run of hand-made decisions.

    With no clauses, each takes 2 ticks.
    """
    script = tuple(Intervention(2 * n - 1, "decide", -n) for n in range(1, moves + 1))
    run = finish(Run.of(Scenario(Formula([], variables=moves), Settings(), script)))
    return partial(_open, saved_run.to_json(run))


def opening_picks(kind: Kind, moves: int) -> Callable[[], object]:
    """Return a function that opens a run of picked unit clauses, or of pure literals.

    Clause n holds only the literal n, so one script serves for both kinds.
    """
    script = tuple(Intervention(tick, kind, moves - tick) for tick in range(moves))
    units = Formula([[variable] for variable in range(1, moves + 1)])
    run = finish(Run.of(Scenario(units, Settings("to"), script)))
    return partial(_open, saved_run.to_json(run))


def _open(text: str) -> Run:
    return finish(saved_run.from_json(text))


def drawing(levels: int) -> Callable[[], object]:
    """Return a function that makes the network at a conflict whose γ spans every level."""
    decisions = [-variable for variable in range(1, levels + 1)]
    solver = Solver([[*decisions, levels + 1], [*decisions, -levels - 1]])
    while not solver.candidates:
        solver.step()
    return solver.network


def main() -> None:
    cases = (
        ("opening a saved run", "moves", opening, (2_000, 10_000, 40_000)),
        ("opening a saved run", "picks", partial(opening_picks, "propagate"), (500, 2_000, 8_000)),
        ("opening a saved run", "pure", partial(opening_picks, "pure"), (500, 2_000, 8_000)),
        ("network()", "levels", drawing, (500, 1_500, 5_000)),
    )
    COMPILER.wait()
    drawing(2)()  # The first call imports pyvis.
    for name, unit, prepare, sizes in cases:
        for size in sizes:
            work, started = prepare(size), time.process_time()
            work()
            seconds = time.process_time() - started
            each = f"{1e6 * seconds / size:5.0f} µs each"
            print(f"{name:20}{size:7,} {unit:7}{seconds:7.2f} s of CPU, {each}")


if __name__ == "__main__":
    main()
