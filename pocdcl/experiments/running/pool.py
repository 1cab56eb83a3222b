"""The local back end: a fixed number of worker processes, first come first served."""

import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue

from pocdcl.experiments.running.dispatch import Deliver
from pocdcl.experiments.running.grid import Task
from pocdcl.experiments.running.worker import Worker

IDLE_SECONDS = 3


class Pool:
    """Several experiments can share one. A process with nothing to do ends."""

    def __init__(self, jobs: int) -> None:
        self._queue: SimpleQueue[tuple[Task, Deliver, Callable[[], bool]] | None] = SimpleQueue()
        self._closed = False
        self._threads = [
            threading.Thread(target=self._serve, name="pool", daemon=True) for _ in range(jobs)
        ]
        for thread in self._threads:
            thread.start()

    def capacity(self) -> int:
        return len(self._threads)

    def submit(self, task: Task, deliver: Deliver, cancelled: Callable[[], bool]) -> None:
        self._queue.put((task, deliver, lambda: self._closed or cancelled()))

    def close(self) -> None:
        self._closed = True
        for _ in self._threads:
            self._queue.put(None)
        for thread in self._threads:
            thread.join()

    def _serve(self) -> None:
        worker = Worker()
        while True:
            try:
                request = self._queue.get(timeout=IDLE_SECONDS)
            except Empty:
                worker.close()
                continue
            if request is None:
                worker.close()
                return
            task, deliver, cancelled = request
            if not cancelled():
                deliver(worker.run(task, cancelled))
            del request, task, deliver, cancelled  # They hold a formula and its experiment.
