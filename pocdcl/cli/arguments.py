"""Argument types that say what they expect."""

import argparse
import math
from collections.abc import Callable


def whole_number(low: int, high: float = math.inf) -> Callable[[str], int]:
    def convert(text: str) -> int:
        try:
            if low <= int(text) <= high:
                return int(text)
        except ValueError:
            pass
        bounds = f"from {low} to {high}" if high < math.inf else f"from {low}"
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number {bounds}")

    return convert


def seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")


def numbers(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 4,3") from None
