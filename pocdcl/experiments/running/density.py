"""The density of Δ: the share of pairs of levels that it orders, sampled along a run."""

from collections import deque
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pocdcl.engine.kernel import unwrap
from pocdcl.engine.structures.levels import Levels

# Each pause costs a fraction of a millisecond, so the gaps double until they are this long.
SHORT_GAP = 1024
# Later each gap is an eighth of the run so far, so these stand for 97% of it or more.
KEPT_SAMPLES = 32
# Above this many levels, evenly spaced ones stand for the rest: no memory is quadratic.
MAX_LOWER_LEVELS = 4096


class DensitySampler:
    """The sampler goes by conflicts, not by the clock, so a run always gives one density."""

    def __init__(self) -> None:
        self.due_at = 1
        self._gap = 1
        self._partial = True
        self._samples: deque[tuple[int, NDArray[np.int32], NDArray[np.int32]]]
        self._samples = deque(maxlen=KEPT_SAMPLES)

    def sample(self, levels: Levels) -> None:
        self._partial = levels.partial
        if levels.current >= 2:
            starts = np.append(unwrap(levels.edge_start)[1 : levels.current + 1], levels.edges.size)
            parents = unwrap(levels.edges.parent)[: levels.edges.size].copy()
            self._samples.append((self._gap, starts, parents))
        self._gap = max(min(self.due_at, SHORT_GAP), self.due_at // 8)
        self.due_at += self._gap

    def mean(self) -> float | None:
        """The mean density, or None without samples.

        Each weighs as much as the conflicts since the last.
        """
        if not self._samples:
            return None
        if not self._partial:
            return 1.0
        weighted = sum(
            weight * density(starts.tolist(), parents.tolist())
            for weight, starts, parents in self._samples
        )
        return round(weighted / sum(weight for weight, _, _ in self._samples), 6)


def density(starts: list[int], parents: list[int]) -> float:
    """Return the share of pairs of levels that a partial order relates.

    Level i, counted from 1, lies directly above the earlier parents[starts[i-1]:starts[i]].
    """
    count = len(starts) - 1
    spacing = -(-count // MAX_LOWER_LEVELS)
    at_or_below = [0]  # By level: a set of levels, as bits.
    ordered = pairs = 0
    for index, (start, end) in enumerate(pairwise(starts)):
        below = 0
        for parent in parents[start:end]:
            below |= at_or_below[parent]
        ordered += below.bit_count()
        if index % spacing == 0:
            below |= 1 << (index // spacing)
            pairs += count - 1 - index
        at_or_below.append(below)
    return ordered / pairs
