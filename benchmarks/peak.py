"""The resident memory of a server, in MiB."""

import contextlib
import threading
from collections.abc import Callable, Iterator

import psutil

from pocdcl.memory_budget import MIB


def memory(pid: int) -> float:
    """Return the memory of the process and its children."""
    parent, total = psutil.Process(pid), 0
    for process in (parent, *parent.children(recursive=True)):
        with contextlib.suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / MIB


@contextlib.contextmanager
def peak_memory(pid: int) -> Iterator[Callable[[], float]]:
    """Gives a function for the most so far, sampled five times a second."""
    samples, done = [memory(pid)], threading.Event()

    def sample() -> None:
        while not done.wait(0.2):
            samples.append(memory(pid))

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield lambda: max(samples)
    finally:
        done.set()
        thread.join()
