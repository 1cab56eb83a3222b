"""Glucose's restarts: start over when the recent learnt clauses are worse than usual."""

from dataclasses import dataclass

from pocdcl.engine.kernel import Ints, kernel

TRAIL_WINDOW, LONG_TRAIL, POSTPONE_AFTER_CONFLICTS = 5000, 1.4, 10_000


@dataclass
class Window:
    """The latest values of a series, and their sum."""

    values: Ints
    count: int = 0
    total: int = 0


@dataclass
class Restarts:
    enabled: bool
    margin: float
    may_postpone: bool
    recent_lbds: Window
    recent_trails: Window
    total_lbd: int = 0


@kernel
def slide(window: Window, value: int) -> None:
    index = window.count % len(window.values)
    if is_full(window):
        window.total -= window.values[index]
    window.values[index] = value
    window.total += value
    window.count += 1


@kernel
def is_full(window: Window) -> bool:
    return window.count >= len(window.values)


@kernel
def postpone_restart(restarts: Restarts) -> None:
    restarts.recent_lbds.count = 0
    restarts.recent_lbds.total = 0


@kernel
def note_conflict(restarts: Restarts, conflicts: int, trail_size: int, lbd: int) -> None:
    if restarts.may_postpone:
        slide(restarts.recent_trails, trail_size)
        # An unusually long trail may be close to a model, which a restart would throw away.
        if (
            conflicts > POSTPONE_AFTER_CONFLICTS
            and is_full(restarts.recent_lbds)
            and trail_size * TRAIL_WINDOW > LONG_TRAIL * restarts.recent_trails.total
        ):
            postpone_restart(restarts)
    slide(restarts.recent_lbds, lbd)
    restarts.total_lbd += lbd


@kernel
def restart_is_due(restarts: Restarts, conflicts: int) -> bool:
    recent = restarts.recent_lbds
    return (
        restarts.enabled
        and is_full(recent)
        and restarts.margin * recent.total / len(recent.values) > restarts.total_lbd / conflicts
    )
