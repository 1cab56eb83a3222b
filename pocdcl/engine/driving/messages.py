"""Wording that the engine's refusals share."""

from collections.abc import Callable

MOST_NAMED = 30


def listed(numbers: list[int], name: Callable[[int], str] = str) -> str:
    more = len(numbers) - MOST_NAMED
    return ", ".join(map(name, numbers[:MOST_NAMED])) + (f" and {more:,} more" if more > 0 else "")
