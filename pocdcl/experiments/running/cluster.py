"""The Dask back end. A task carries its formula and heuristic, so no disk need be shared."""

import logging
import uuid
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.errors import PocdclError
from pocdcl.experiments.outcomes.rows import Row
from pocdcl.experiments.running.dispatch import POLL_SECONDS, Deliver
from pocdcl.experiments.running.grid import Task
from pocdcl.experiments.running.worker import Worker

CONNECT_SECONDS = 10


class Cluster:
    def __init__(self, address: str, jobs: int | None = None) -> None:
        try:
            import distributed
        except ImportError:
            raise PocdclError(
                "--scheduler needs Dask: install pocdcl with its `cluster` extra"
            ) from None
        # What goes wrong is told once, as an error or a row.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        self._address, self._jobs = address, jobs
        self._futures: set[Any] = set()  # Dask drops a task whose future is dropped.
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise PocdclError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def capacity(self) -> int:
        """Asked again and again, as workers come and go."""
        try:
            threads: int = sum(self._client.nthreads().values())
        except Exception:  # Dask has many errors for a connection that is gone.
            raise self._lost() from None
        return min(threads, self._jobs or threads)

    def submit(self, task: Task, deliver: Deliver, cancelled: Callable[[], bool]) -> None:
        """Closing the cluster cancels its tasks, so `cancelled` is not asked."""

        def done(future: Any) -> None:
            try:
                deliver(future.result())
            except CancelledError:
                deliver(self._lost())
            except Exception as error:
                deliver(task.failed(f"{type(error).__name__} on the cluster: {error}"))
            self._futures.discard(future)

        key = f"pocdcl-{uuid.uuid4().hex}"
        try:
            with warnings.catch_warnings():
                # Scattered data would die with its worker; a task that holds it is just rerun.
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(_run_on_worker, task, key, key=key)
        except Exception:
            raise self._lost() from None
        self._futures.add(future)
        future.add_done_callback(done)

    def close(self) -> None:
        self._client.close()

    def _lost(self) -> PocdclError:
        return PocdclError(f"lost the Dask scheduler at {self._address}; the same command resumes")


def _run_on_worker(task: Task, key: str) -> Row:
    from distributed import get_worker

    # Dask cannot stop a thread, so without this a stopped command's runs would go to their limit.
    state = get_worker().state.tasks[key]

    def cancelled() -> bool:
        return bool(state.state == "cancelled")

    # The worker's threads share this compiler. It fills the cache that their processes load from.
    while not (COMPILER.wait(POLL_SECONDS) or cancelled()):
        pass
    worker = Worker()
    try:
        return worker.run(task, cancelled)
    finally:
        worker.close()
