"""Child processes that leave Ctrl-C to their parent, which then ends them."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

# A terminal sends Ctrl-C to a whole group of processes, so a child gets a group of its own. It
# also ignores the signal before it imports anything, in case it is sent there all the same.
_IGNORE_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)"
_NEW_GROUP_ON_WINDOWS: int = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


def start_python(statements: str, folder: Path) -> "subprocess.Popen[bytes]":
    """Run Python statements, which may import from `folder`, with pipes for input and output."""
    path = os.pathsep.join(filter(None, (str(folder), os.environ.get("PYTHONPATH"))))
    return subprocess.Popen(
        # -P keeps the user's own files in the working folder from hiding modules of the same name.
        [sys.executable, "-P", "-c", f"{_IGNORE_CTRL_C}; {statements}"],
        env=os.environ | {"PYTHONPATH": path},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=_NEW_GROUP_ON_WINDOWS,
    )


@contextlib.contextmanager
def terminated_like_ctrl_c() -> Iterator[None]:
    """Let SIGTERM raise KeyboardInterrupt, so that a command ends its children before itself."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread can handle signals.
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
