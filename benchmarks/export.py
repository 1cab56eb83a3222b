"""Export the bundled examples and lessons, and time how soon each file is drawn from disk.

python -m benchmarks.export [NAME]...
python -m benchmarks.export [NAME]... --beside FOLDER

With --beside, this tree and the checkout in FOLDER take turns at exporting an example, and only
their CPU times are compared.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser

from components.pages import exported
from pocdcl.bundle import ROOT
from pocdcl.debugger.files import examples, new_runs
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.lessons.lesson import bundled
from scripts.browser import chromium

# Notes when the first frame has been painted, counted from the start of the navigation.
STOPWATCH = """window.painted = new Promise((resolve) => {
    const look = () => requestAnimationFrame(() => {
        if (!document.querySelector(".surface[aria-busy=false]")) return look();
        setTimeout(() => resolve(performance.now()));
    });
    look();
})"""

# Prints the CPU seconds of one export. It uses only names that every release has.
TIMED_EXPORT = """
import sys, time
from components.pages import exported
from pocdcl.debugger.files import new_runs
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish

COMPILER.wait()
started = time.process_time()
finish(exported.write(new_runs.of_example(sys.argv[1], Settings()), None, None))
print(time.process_time() - started)
"""
TURNS = 3


def beside(other: Path, name: str) -> None:
    """Print the CPU time of exporting an example here and in the `other` checkout, in turns."""
    ratios = []
    for _ in range(TURNS):
        here, there = (_cpu_seconds(folder, name) for folder in (ROOT, other))
        ratios.append(here / there)
        print(f"{name}: {here:.1f} s here, and {there:.1f} s in {other}")
    print(f"The median ratio is {statistics.median(ratios):.2f}; the target is at most 0.50.")


def _cpu_seconds(checkout: Path, name: str) -> float:
    # `python -c` imports from the folder that it is started in.
    command = [sys.executable, "-c", TIMED_EXPORT, name]
    return float(subprocess.check_output(command, cwd=checkout))


def opening_milliseconds(browser: Browser, path: Path) -> float:
    with browser.new_page() as page:
        page.add_init_script(STOPWATCH)
        page.goto(path.as_uri())
        return float(page.evaluate("window.painted"))


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure exported pages.")
    lessons = {f"lesson:{name}": lesson for name, lesson in bundled().items()}
    parser.add_argument("names", nargs="*")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another version's checkout")
    arguments = parser.parse_args()
    if arguments.beside:
        for name in arguments.names or [examples.FIRST]:
            beside(arguments.beside, name)
        return
    names = arguments.names or [*examples.in_menu(), *lessons]
    COMPILER.wait()
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        for name in names:
            subject = lessons.get(name) or new_runs.of_example(name, Settings())
            path, started = Path(folder, "page.html"), time.process_time()
            path.write_text(finish(exported.write(subject, None, None)), encoding="utf-8")
            seconds = time.process_time() - started
            opening = statistics.median(opening_milliseconds(browser, path) for _ in range(3))
            size = path.stat().st_size / 1000
            print(f"{name:<22}{size:5.0f} kB, made in {seconds:3.0f} s, opens in {opening:.0f} ms")


if __name__ == "__main__":
    main()
