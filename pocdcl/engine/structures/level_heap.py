"""A set of levels that hands them out from the end of the trail backwards: a binary heap."""

from dataclasses import dataclass

from pocdcl.engine.kernel import Ints, kernel


@dataclass
class LevelHeap:
    levels: Ints
    size: int = 0


@kernel
def push(heap: LevelHeap, level: int) -> None:
    levels, index = heap.levels, heap.size
    heap.size += 1
    while index > 0 and levels[(index - 1) >> 1] < level:
        levels[index] = levels[(index - 1) >> 1]
        index = (index - 1) >> 1
    levels[index] = level


@kernel
def pop_last(heap: LevelHeap) -> int:
    levels, size = heap.levels, heap.size - 1
    last, sinking = levels[0], levels[size]
    heap.size = size
    index, child = 0, 1
    while child < size:
        # levels[size] still holds `sinking`, so reading a missing sibling is harmless.
        if levels[child + 1] > levels[child]:
            child += 1
        if levels[child] <= sinking:
            break
        levels[index] = levels[child]
        index, child = child, 2 * child + 1
    levels[index] = sinking
    return last
