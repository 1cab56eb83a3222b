"""A child process that makes runs, so that a crash or a cancelled run takes nothing with it.

Not `multiprocessing`: that runs the parent's main script again, which under Streamlit is the
page, and a Dask worker may not use it. Only pocdcl's own tasks and rows cross the pipes.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from pocdcl.child_process import start_python
from pocdcl.experiments.outcomes.rows import Row
from pocdcl.experiments.running.grid import Task
from pocdcl.experiments.running.measuring import measure

POLL_SECONDS = 0.1
# A search reports after each slice. Only a user's heuristic that hangs stays silent this long.
STUCK_SECONDS = 60


class Worker:
    """A worker makes runs in a child process.

    That starts with the first run, and again after a run that ended it.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[Row | bool | None] = SimpleQueue()

    def run(self, task: Task, cancelled: Callable[[], bool]) -> Row:
        try:
            self._send(task)
        except OSError as error:
            self.close()
            return task.failed(f"cannot reach the worker process: {error.strerror}")
        searching, silence = False, 0.0
        while not cancelled():
            try:
                reply = self._replies.get(timeout=POLL_SECONDS)
            except Empty:
                silence += POLL_SECONDS  # Not by the clock, which runs on while suspended.
                if searching and silence > STUCK_SECONDS:
                    self.close()
                    return task.failed(f"the search made no step for {STUCK_SECONDS} seconds")
                continue
            if isinstance(reply, Row):
                return reply
            if reply is None:
                return task.failed(f"the worker process died with exit status {self.close()}")
            searching, silence = reply, 0.0
        self.close()
        return task.failed("cancelled")

    def close(self) -> int | None:
        """End the process, if there is one, and return its exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        process.kill()
        with contextlib.suppress(OSError):
            assert process.stdin
            process.stdin.close()
        return process.wait()

    def _send(self, task: Task) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            statements = f"import {__name__} as worker; worker.serve()"
            self._process = start_python(statements, Path(__file__).parents[3])
            replies = self._replies = SimpleQueue()
            _listen(self._process.stdout, replies.put, at_end=lambda: replies.put(None))
        _write(self._process.stdin, task)


def serve() -> None:
    """Make runs in the child process.

    It ends when its input does, so it never outlives its parent.
    """
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # A user's heuristic may read or print, but not on the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr

    def reply(message: Row | bool) -> None:
        try:
            _write(replies, message)
        except OSError:
            os._exit(0)

    tasks: SimpleQueue[Task] = SimpleQueue()
    _listen(requests, tasks.put, at_end=lambda: os._exit(0))
    while True:
        reply(measure(tasks.get(), reply))


def _write(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe
    pickle.dump(message, pipe)
    pipe.flush()


def _listen(
    pipe: IO[bytes] | None, receive: Callable[[Any], object], at_end: Callable[[], object]
) -> None:
    def read() -> None:
        assert pipe
        try:
            with pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    receive(pickle.load(pipe))
        finally:
            at_end()

    threading.Thread(target=read, name="worker-pipe", daemon=True).start()
