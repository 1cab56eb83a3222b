"""`pocdcl app`: serves the debugger and opens it in a browser."""

import argparse
import os
import re
import signal
import subprocess
import sys
import threading
import webbrowser
from pathlib import Path

from pocdcl.bundle import ROOT
from pocdcl.cli import arguments
from pocdcl.debugger.files.opening import formula_in, holds_run, read_file
from pocdcl.debugger.files.run_files import read_run
from pocdcl.engine.driving import own_heuristics
from pocdcl.engine.score import is_meant_as_score
from pocdcl.errors import PocdclError
from pocdcl.jobs import finish_with_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help="a formula, a saved run or a trace")
    add("--port", type=arguments.whole_number(1, 65535), metavar="N", help="default: from 8501 on")
    add("--host", default="127.0.0.1", metavar="ADDRESS", help="default: this machine only")
    add(
        "--heuristic",
        action="append",
        default=[],
        metavar="FILE.py:function",
        help="offer your own heuristic as a strategy; may be repeated",
    )
    add(
        "--memory",
        type=arguments.whole_number(1),
        metavar="MIB",
        help="refuse large formulas past this much memory; default: 3/4 of the machine's",
    )
    add("--no-browser", action="store_true", help="only print the address")


def run(options: argparse.Namespace) -> int:
    if any(map(is_meant_as_score, options.heuristic)):
        raise PocdclError("--heuristic takes FILE.py:function; type a score under Who chooses")
    # Streamlit finds the app's other settings in .streamlit/ beside app.py.
    command = [sys.executable, "-u", "-m", "streamlit", "run", str(ROOT / "app.py")]
    command += [f"--server.address={options.host}", "--browser.gatherUsageStats=false"]
    # Unless it is headless, Streamlit may lay a promotion over the page. So we open the browser.
    command += ["--server.headless=true"]
    if options.host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks a public service for this machine's address, to print it.
        command += ["--browser.serverAddress=localhost"]
    if options.port:
        command += [f"--server.port={options.port}"]
    # A bad file or heuristic is better refused here than in the page.
    command += ["--", *(f"--heuristic={own_heuristics.load(spec)}" for spec in options.heuristic)]
    if options.memory:
        command += [f"--memory={options.memory}"]
    if options.file:
        _check_file(options.file)
        command += [str(options.file.resolve())]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: server.terminate())
        opens_browser = not options.no_browser
        for line in server.stdout or ():
            sys.stdout.buffer.write(line)
            sys.stdout.flush()
            if opens_browser and (address := re.search(rb"URL: (http[!-~]+)", line)):
                opens_browser = False
                _open_in_browser(address[1].decode())
        return server.wait()


def _check_file(path: Path) -> None:
    """Open the file as the app will, so that a bad one is refused before the server starts."""
    data = read_file(path)
    if holds_run(data):
        finish_with_progress(read_run(path, data))
    else:
        formula_in(path, data)


def _open_in_browser(address: str) -> None:
    """Open the app's address in a browser, in a thread and only if there is a display.

    Some browsers return only when they close. With no display, one would take the terminal.
    """
    has_display = any(name in os.environ for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    if has_display or sys.platform != "linux":
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
