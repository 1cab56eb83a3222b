"""Work that may take long, cut into slices so that it can show its progress and be dropped."""

import sys
from collections.abc import Generator
from typing import TypeVar

T = TypeVar("T")
# Between slices, a job yields a line on how far it is.
Job = Generator[str, None, T]


def finish(job: Job[T]) -> T:
    """Do all of a job now."""
    try:
        while True:
            next(job)
    except StopIteration as end:
        value: T = end.value
        return value


def finish_with_progress(job: Job[T]) -> T:
    """Finish a command's job, and show its lines on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        return finish(job)
    try:
        while True:
            print(f"\r{next(job):<40}", end="", file=sys.stderr, flush=True)
    except StopIteration as end:
        value: T = end.value
        return value
    finally:
        print(f"\r{'':<40}\r", end="", file=sys.stderr)


def labelled(label: str, job: Job[T]) -> Job[T]:
    """The same job, with `label` in front of each of its lines."""
    try:
        while True:
            yield f"{label}: {next(job)}"
    except StopIteration as end:
        value: T = end.value
        return value
