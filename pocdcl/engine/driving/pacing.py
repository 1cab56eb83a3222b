"""Cuts a long run into slices of about equal time, so that it can be stopped between them."""

import time
from dataclasses import replace

from pocdcl.engine.driving.driver import Engine, Sink, Until

SLICE_SECONDS = 0.04
FEWEST_TICKS = 500


class Pacer:
    """Ticks differ in cost a thousandfold, by formula and by backend, so it measures them."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._ticks = 4 * FEWEST_TICKS

    def run(self, engine: Engine, until: Until, record: int = 0, sink: Sink | None = None) -> bool:
        """Like Engine.run, for one slice."""
        first, started = engine.tick, time.perf_counter()
        hit = engine.run(replace(until, ticks=min(until.ticks, first + self._ticks)), record, sink)
        elapsed = max(time.perf_counter() - started, 1e-6)
        self.seconds += elapsed
        if engine.tick - first >= self._ticks:
            self._ticks = max(FEWEST_TICKS, int(self._ticks * min(4, SLICE_SECONDS / elapsed)))
        return hit
