"""Time the page in Chromium, from a press until the new step is drawn.

python -m benchmarks.page SMALL.cnf [LARGE.cnf]
python -m benchmarks.page SMALL.cnf --beside FOLDER

First, new visitors load the page. Then the small formula is stepped with each view open, close to
the server and 200 ms away from it. With --beside, this tree and the checkout in FOLDER take turns
to step: on the small formula, and with 160 boxes in the level graph.
"""

import argparse
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser, Locator, expect

from benchmarks.peak import peak_memory
from components.views.debugger.tabs import VIEWS
from pocdcl import Formula, Solver
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.formula.writer import to_dimacs
from scripts.browser import APP, Visitor, chromium, serving
from scripts.proxy import proxy_to

DELAY_SECONDS = 0.2  # There and back.
FIRST_STEP = 25  # Far enough into a run for the views to have something to show.
BOXES = 160
ROUNDS = 6  # Of stepping forward and back again, when two checkouts are compared.
BARE, SHELL = (
    (
        *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name(name))),
        *("--server.headless=true", "--server.port={port}"),
    )
    for name in ("bare_button.py", "empty_shell.py")
)
# The clock stops once the frame with the new `data-step` has been painted.
TIMED = """(control, value) => new Promise((resolve) => {
    const position = () => document.querySelector("[data-step]")?.dataset.step;
    const [before, start] = [position(), performance.now()];
    const stop = () => setTimeout(() => resolve(performance.now() - start));
    const watcher = new MutationObserver(() => {
        if ([before, undefined].includes(position())) return;
        watcher.disconnect();
        requestAnimationFrame(stop);
    });
    watcher.observe(document, {subtree: true, childList: true, attributeFilter: ["data-step"]});
    if (value === null) return control.click();
    control.value = value;
    control.dispatchEvent(new Event("change", {bubbles: true}));
})"""

LOADED = """window.loaded = new Promise((resolve) => {
    const stop = () => setTimeout(() => resolve(performance.now()));
    const note = () => document.querySelector("[data-step]") && requestAnimationFrame(stop);
    const changes = {subtree: true, childList: true, attributes: true};
    new MutationObserver(note).observe(document, changes);
})"""


def timed(control: Locator, value: int | None = None) -> float:
    control.page.wait_for_timeout(250)  # A person's pace, so that the last glide has ended.
    return float(control.evaluate(TIMED, value))


def report(label: str, times: list[float]) -> None:
    print(f"{label:<28}median {statistics.median(times):6.0f} ms, worst {max(times):6.0f} ms")


def small_formula(browser: Browser, path: Path, presses: int) -> None:
    with (
        serving([*APP, str(path)]) as app,
        serving(BARE) as bare,
        proxy_to(app.address) as network,
    ):
        user, other = Visitor(browser, network.address).open(), Visitor(browser, bare.address)
        other.page.goto(bare.address)
        expect(other.page.locator("[data-step]")).to_be_attached()
        print(
            f"{'Medians, in ms':<28}{'Step':>6}{'Back':>6}{'Bare':>6}{'Ratio':>7}{'kB/press':>10}"
        )
        for delay in (0, DELAY_SECONDS):
            for view in VIEWS:
                network.round_trip_seconds = 0
                user.type("Position", str(FIRST_STEP))
                user.show(view.capitalize())
                network.round_trip_seconds, sent = delay, network.reply_bytes
                step, back, yardstick = step_and_back(user, other, presses)
                ratio = max(step, back) / yardstick
                size = (network.reply_bytes - sent) / (2 * presses) / 1000
                label = f"{view}, {1000 * delay:.0f} ms away"
                print(f"{label:<28}{step:6.0f}{back:6.0f}{yardstick:6.0f}{ratio:7.2f}{size:10.0f}")
        for visitor in (user, other):
            visitor.page.close()


def step_and_back(user: Visitor, other: Visitor, presses: int) -> list[float]:
    """Return the medians of Step, of Back and of the bare button, which has no delay.

    The bare button's presses come apart, or they would give the app's answers time to arrive.
    """
    times = [[timed(user.button(name)) for _ in range(presses)] for name in ("Step", "Back")]
    user.settle()
    times.append([timed(other.button("Step")) for _ in range(presses)])
    return [statistics.median(each) for each in times]


def many_levels() -> tuple[Formula, int]:
    """Return a formula with many levels, and the first step at which its run has BOXES of them.

    Each decision depends on up to two earlier ones.
    """
    draw, decisions = random.Random(0), range(1, 2 * BOXES)
    clauses = [
        [*(-x for x in draw.sample(range(1, v), min(v - 1, v % 3))), -v, 2 * BOXES + v]
        for v in decisions
    ]
    solver, step = Solver(clauses), 0
    while len(solver.levels) <= BOXES:
        solver.step()
        step += 1
    return Formula(clauses), step


def in_turns(users: list[Visitor], presses: int) -> dict[str, list[float]]:
    """Return the medians of Step and of Back, each with one figure for each user.

    One user's press can slow the next user's, so the order of their turns is drawn by lot.
    """
    draw = random.Random(0)
    times: dict[str, list[list[float]]] = {name: [[] for _ in users] for name in ("Step", "Back")}
    for _ in range(ROUNDS):
        for name, by_user in times.items():
            for _ in range(presses):
                for index in draw.sample(range(len(users)), len(users)):
                    by_user[index].append(timed(users[index].button(name)))
    return {name: list(map(statistics.median, by_user)) for name, by_user in times.items()}


def beside(browser: Browser, other: Path, small: Path, presses: int) -> None:
    formula, step = many_levels()
    print(f"{'Medians, in ms':<28}{'Here':>6}{'There':>7}{'Ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        large = Path(folder, "levels.cnf")
        large.write_text(to_dimacs(formula))
        for path, start in ((small, FIRST_STEP), (large, step - presses)):
            with serving([*APP, str(path)]) as here, serving([*APP, str(path)], other) as there:
                users = [Visitor(browser, app.address).open() for app in (here, there)]
                for user in users:
                    user.type("Position", str(start))
                    if path == large:
                        user.page.get_by_label("Show all").check()
                boxes = len(users[0].settle().drawn()["nodes"])
                for name, (own, others) in in_turns(users, presses).items():
                    label = f"{name}, from {boxes} boxes"
                    print(f"{label:<28}{own:6.0f}{others:7.0f}{own / others:7.2f}")
                for user in users:
                    user.page.close()


def first_load(browser: Browser, other: Path | None, visits: int) -> None:
    """Time first loads, as multiples of the empty shell's. Each visitor has an empty cache."""
    with ExitStack() as servers:
        apps = {"The empty shell": servers.enter_context(serving(SHELL))}
        apps["The bare button"] = servers.enter_context(serving(BARE))
        apps["Here"] = servers.enter_context(serving())
        if other:
            apps["There"] = servers.enter_context(serving(APP, other))
        turns = [
            [time_to_load(browser, app.address) for app in apps.values()] for _ in range(visits + 1)
        ]
    medians = [statistics.median(times) for times in zip(*turns[1:], strict=True)]
    for name, median in zip(apps, medians, strict=True):
        print(f"{'First load: ' + name:<28}{median:6.0f} ms{median / medians[0]:7.2f}")


def time_to_load(browser: Browser, address: str) -> float:
    with browser.new_page() as page:
        page.add_init_script(LOADED)
        page.goto(address, wait_until="commit")
        return float(page.evaluate("window.loaded"))


def command_line_seconds(path: Path, conflicts: int) -> float:
    solve = [sys.executable, "-m", "pocdcl", "solve", str(path), f"--max-conflicts={conflicts}"]
    start = time.perf_counter()
    if subprocess.run(solve, capture_output=True, check=False).returncode:
        raise SystemExit(f"`pocdcl solve` does not reach conflict {conflicts:,} on {path}")
    return time.perf_counter() - start


def large_formula(browser: Browser, path: Path, conflicts: int, presses: int) -> None:
    with serving([*APP, str(path)]) as app, peak_memory(app.pid) as peak:
        user = Visitor(browser, app.address).open()
        user.pick("Preset", "glucose")
        user.show("Breakpoints")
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
        user.unfold("Position")
        for step in random.Random(0).sample(range(1, last), presses):
            jumps.append(timed(user.page.get_by_label("Position"), step))
            backs.append(timed(user.button("Back")))
        report("A jump to a random step", jumps)
        report("Back, after a jump", backs)
        print(f"The server's peak memory: {peak():.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the page from press to picture.")
    parser.add_argument("small", type=Path, help="stepped under `textbook`")
    parser.add_argument("large", type=Path, nargs="?", help="run to a conflict, under `glucose`")
    parser.add_argument("--conflicts", type=int, default=10_000)
    parser.add_argument("--presses", type=int, default=20, help="of each button")
    parser.add_argument("--beside", type=Path, metavar="FOLDER", help="another version's checkout")
    arguments = parser.parse_args()
    COMPILER.wait()  # Fills the cache that the servers load from.
    with chromium() as browser:
        first_load(browser, arguments.beside, arguments.presses)
        print(arguments.small.name)
        if arguments.beside:
            beside(browser, arguments.beside, arguments.small.resolve(), arguments.presses)
        else:
            small_formula(browser, arguments.small.resolve(), arguments.presses)
        if large := arguments.large:
            print(large.name)
            large_formula(browser, large.resolve(), arguments.conflicts, arguments.presses)


if __name__ == "__main__":
    main()
