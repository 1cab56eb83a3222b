"""Gets the compiled search ready without making anyone wait. Until then, it is interpreted."""

import contextlib
import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from pocdcl.engine.algorithm.state import State

Search = Callable[[State], None]

ANNOUNCEMENT = "compiling the engine, once; this takes about half a minute"


class _CacheMissError(Exception):
    pass


class Compiler:
    """Loads the compiled search from Numba's cache, which a child process fills if need be.

    Compiling in a thread would hold the interpreter's lock against the page for many seconds.
    """

    def __init__(self) -> None:
        self.search: Search | None = None
        self.compiling = False  # True while the cache is being filled.
        self._done = threading.Event()
        self._lock = threading.Lock()
        self._started = False

    def start(self) -> None:
        with self._lock:
            if not self._started:
                self._started = True
                threading.Thread(target=self._prepare, name="compiler", daemon=True).start()

    def wait(self, seconds: float | None = None) -> bool:
        """Start if need be, and return whether the compiler has finished within the time."""
        self.start()
        return self._done.wait(seconds)

    def _prepare(self) -> None:
        try:
            from pocdcl.engine.compiling.lowering import can_cache, compile_search

            with contextlib.suppress(_CacheMissError):
                self.search = _from_cache(compile_search)
            if self.search is None:
                self.compiling = True
                if can_cache():
                    _fill_cache()
                self.search = compile_search()
        except Exception:
            logging.getLogger("pocdcl").exception("compiling failed; the search stays interpreted")
        finally:
            self.compiling = False
            self._done.set()


def _from_cache(compile_search: Callable[[], Search]) -> Search:
    from numba.core import event

    thread = threading.current_thread()

    class RefuseToCompile(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if threading.current_thread() is thread:
                raise _CacheMissError

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", RefuseToCompile()):
        return compile_search()


def _fill_cache() -> None:
    # If this fails, the caller compiles for itself. If the caller exits first, the child still
    # finishes, so that a series of runs with short time-outs gets its cache too.
    with contextlib.suppress(OSError):
        subprocess.run(
            [
                sys.executable,
                "-c",
                "import pocdcl.engine.compiling.lowering as m; m.compile_search()",
            ],
            cwd=Path(__file__).parents[3],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            check=False,
        )


COMPILER = Compiler()
