"""Time the page in Chromium, from a press until the new step is drawn.

python -m benchmarks.page SMALL.cnf LARGE.cnf
"""

import argparse
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, Locator, expect

from benchmarks.peak import peak_memory
from scripts.browser import APP, Visitor, chromium, serving

BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_button.py"))),
    *("--server.headless=true", "--server.port={port}"),
)
# The clock stops once the frame with the new `data-step` has been painted.
TIMED = """(control, value) => new Promise((resolve) => {
    const position = () => document.querySelector("[data-step]")?.dataset.step;
    const [before, start] = [position(), performance.now()];
    const stop = () => setTimeout(() => resolve(performance.now() - start));
    const watcher = new MutationObserver(() => {
        if ([before, undefined].includes(position())) return;
        watcher.disconnect();
        // The graph sets it while it draws a frame; a plain element still has that ahead.
        document.querySelector(".graph") ? stop() : requestAnimationFrame(stop);
    });
    watcher.observe(document, {subtree: true, childList: true, attributeFilter: ["data-step"]});
    if (value === null) return control.click();
    control.value = value;
    control.dispatchEvent(new Event("change", {bubbles: true}));
})"""


def timed(control: Locator, value: int | None = None) -> float:
    control.page.wait_for_timeout(250)  # A person's pace, so that the last glide has ended.
    return float(control.evaluate(TIMED, value))


def report(label: str, times: list[float]) -> None:
    print(f"{label:<28}median {statistics.median(times):6.0f} ms, worst {max(times):6.0f} ms")


def small_formula(browser: Browser, path: Path, presses: int) -> None:
    with serving([*APP, str(path)]) as app, serving(BARE) as bare:
        user, other = Visitor(browser, app.address).open(), Visitor(browser, bare.address)
        other.page.goto(bare.address)
        expect(other.page.locator("[data-step]")).to_be_attached()
        yardstick = []
        for name in ("Step", "Back"):
            times = []
            for _ in range(presses):
                times.append(timed(user.button(name)))
                yardstick.append(timed(other.button("Step")))
            report(name, times)
        report("A bare Streamlit button", yardstick)
        for visitor in (user, other):
            visitor.page.close()


def command_line_seconds(path: Path, conflicts: int) -> float:
    solve = [sys.executable, "-m", "pocdcl", "solve", str(path), f"--max-conflicts={conflicts}"]
    start = time.perf_counter()
    if subprocess.run(solve, capture_output=True, check=False).returncode:
        raise SystemExit(f"`pocdcl solve` does not reach conflict {conflicts:,} on {path}")
    return time.perf_counter() - start


def large_formula(browser: Browser, path: Path, conflicts: int, presses: int) -> None:
    with serving([*APP, str(path)]) as app, peak_memory(app.pid) as peak:
        user = Visitor(browser, app.address).open()
        user.page.get_by_text("glucose", exact=True).click()
        expect(user.page.get_by_role("spinbutton", name="Seed")).to_be_visible()
        user.settle().press("Breakpoints")
        user.pick("Pause at", "conflict")
        user.type("Which", str(conflicts))
        reference = statistics.median(command_line_seconds(path, conflicts) for _ in range(3))
        seconds = timed(user.button("To end")) / 1000
        expect(user.page.locator(".narration")).to_contain_text("Breakpoint")
        print(f"To conflict {conflicts:,}: {seconds:.2f} s; `pocdcl solve` {reference:.2f} s")
        last = int(user.graph.get_attribute("data-step") or 0)
        for name in ("Back", "Step"):
            report(name, [timed(user.button(name)) for _ in range(presses)])
        jumps, backs = [], []
        for step in random.Random(0).sample(range(1, last), presses):
            jumps.append(timed(user.page.get_by_label("Position"), step))
            backs.append(timed(user.button("Back")))
        report("A jump to a random step", jumps)
        report("Back, after a jump", backs)
        print(f"The server's peak memory: {peak():.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the page from press to picture.")
    parser.add_argument("small", type=Path, help="stepped from its start, under `textbook`")
    parser.add_argument("large", type=Path, help="run to a conflict, under `glucose`")
    parser.add_argument("--conflicts", type=int, default=10_000)
    parser.add_argument("--presses", type=int, default=40)
    arguments = parser.parse_args()
    command_line_seconds(arguments.large, arguments.conflicts)  # Warms the compiler's cache.
    with chromium() as browser:
        print(arguments.small.name)
        small_formula(browser, arguments.small.resolve(), arguments.presses)
        print(arguments.large.name)
        large_formula(browser, arguments.large.resolve(), arguments.conflicts, arguments.presses)


if __name__ == "__main__":
    main()
