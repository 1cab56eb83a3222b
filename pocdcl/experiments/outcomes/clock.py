"""How coarse the clock was that timed some runs.

Python reports 100 nanoseconds for the CPU clock of Windows, which ticks every 15.6 milliseconds,
and results.csv may come from another machine. So the tick is read from the times themselves.
"""

from collections.abc import Sequence

# Those of Windows, and of systems that count CPU time by a timer's interrupts.
COARSE_TICKS = (1 / 64, 0.0156, 0.01, 0.004, 0.001)
FINE_TICK = 1e-6  # results.csv holds microseconds.
# A time may be a tick off, so one of fewer ticks than this is not compared.
FEWEST_TICKS = 5


def tick_of(times: Sequence[float]) -> float:
    """The coarsest tick that matters to these times, and of which they are whole multiples."""
    for tick in COARSE_TICKS:
        errors = [abs(time - round(time / tick) * tick) for time in times if time < 20 * tick]
        if errors and max(errors) <= 3 * FINE_TICK:
            return tick
    return FINE_TICK


def can_measure(tick: float, time: float) -> bool:
    return time >= FEWEST_TICKS * tick
