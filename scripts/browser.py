"""Serves the app on loopback and drives it in Chromium: for tests, benchmarks and screenshots."""

import contextlib
import os
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from playwright.sync_api import Browser, BrowserContext, Locator, Page, expect, sync_playwright

ROOT = Path(__file__).parents[1]
FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync"
)
PATIENCE_MS = 60_000
# The system gives higher ports to outgoing connections, which could take ours as the server starts.
PORTS = range(20_000, 32_000)
FOLDED_SETTINGS = ("Preset", "Seed", "Phase saving", "Learning")
FOLDED_CONTROLS = (
    *("To start", "How far one press goes", "Play", "Position"),
    *("Next decision", "Literal to decide"),
)
GRAPHS_ARE_STILL = """() => [...document.querySelectorAll(".graph")]
    .every((graph) => !graph.getAnimations({subtree: true}).length)"""
APP = (sys.executable, "-m", "pocdcl", "app", "--no-browser", "--port={port}")
STREAMLIT_RUN = (
    *(sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")),
    *("--server.headless=true", "--server.port={port}"),
)


class Server(NamedTuple):
    address: str
    pid: int
    log: Path


def find_chromium() -> str | None:
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS.split())


def free_port() -> int:
    for port in random.SystemRandom().sample(PORTS, 100):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise RuntimeError("no port on this machine seems to be free")


@contextlib.contextmanager
def serving(command: Sequence[str] = APP, folder: Path = ROOT, port: int = 0) -> Iterator[Server]:
    """Run a server for the length of a `with` block.

    `{port}` in the command stands for `port`, or else for a free one.
    """
    port = port or free_port()
    words = [word.replace("{port}", str(port)) for word in command]
    with tempfile.TemporaryDirectory() as scratch, (log := Path(scratch, "log")).open("w") as file:
        process = subprocess.Popen(words, cwd=folder, stdout=file, stderr=file)
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while "URL:" not in log.read_text():
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"the app did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.terminate()
            process.wait()


class Visitor:
    """A visitor is one person at one browser tab."""

    def __init__(
        self,
        browser: Browser | BrowserContext,
        address: str,
        theme: Literal["light", "dark"] = "light",
        size: tuple[int, int] = (1366, 768),
    ) -> None:
        self.address = address
        self.page: Page = browser.new_page()
        self.page.set_viewport_size({"width": size[0], "height": size[1]})
        self.page.emulate_media(color_scheme=theme)
        self.page.set_default_timeout(PATIENCE_MS)
        self.faults: list[str] = []  # Script errors, and requests that would leave the server.
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("request", lambda request: self._note_request(request.url))

    def _note_request(self, url: str) -> None:
        if not url.startswith((self.address, "blob:", "data:")):
            self.faults.append(f"a request to {url}")

    def open(self, path: str = "/") -> "Visitor":
        self.page.goto(self.address + path)
        return self.settle()

    def settle(self) -> "Visitor":
        idle = ".surface[aria-busy=false]:not(:has(#progress))"
        self.page.wait_for_function("(idle) => document.querySelector(idle)", arg=idle, polling=20)
        return self

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name, exact=True)

    def unfold(self, name: str) -> None:
        """Bring the control with this name into view, if it is one that starts folded."""
        if name in FOLDED_SETTINGS and not self.page.get_by_label(name).is_visible():
            self.page.locator("#more-settings summary").click()
        if name in FOLDED_CONTROLS and self.button("More controls").is_visible():
            self.press("More controls")

    def press(self, *names: str) -> None:
        for name in names:
            self.unfold(name)
            self.button(name).first.click()
            self.settle()

    def pick(self, label: str, value: str) -> None:
        self.unfold(label)
        self.page.get_by_label(label).select_option(value)
        self.settle()

    def type(self, label: str, text: str) -> None:
        field = self.page.get_by_label(label, exact=True)
        self.unfold(label)
        field.fill(text)
        field.press("Enter")
        self.settle()

    def upload(self, path: Path) -> None:
        self.pick("Example", "upload")
        self.choose_file(path)

    def choose_file(self, path: Path) -> None:
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_test_id("stFileUploaderDropzone").click(position={"x": 4, "y": 4})
        chooser.value.set_files(path)

    def paste(self, text: str, decisions: str = "") -> None:
        self.press("Edit")
        # As one event, like a real paste: `fill` would insert the text line by line.
        put = "(e, text) => (e.value = text, e.dispatchEvent(new Event('input', {bubbles: true})))"
        self.page.get_by_label("Formula", exact=True).evaluate(put, text)
        self.page.get_by_label("Decisions", exact=True).fill(decisions)
        self.press("Load")

    def show(self, view: str) -> None:
        """Open a view, from its tab or from the menu beside the tabs."""
        if not self.button(view).is_visible():
            self.page.locator(".tabs .menu summary").click()
        self.press(view)

    def download(self, name: str) -> Path:
        with self.page.expect_download() as started:
            self.press(name)
        return started.value.path()

    @property
    def graph(self) -> Locator:
        return self.page.locator(".graph").first

    def wait_until_still(self) -> None:
        """Wait for the graphs to stop gliding and fading."""
        # A zoom or a preview begins only when the browser next paints.
        self.page.evaluate(
            "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
        )
        self.page.wait_for_function(GRAPHS_ARE_STILL, polling=20)

    def drawn(self) -> dict[str, Any]:
        self.wait_until_still()
        painted: dict[str, Any] = self.graph.evaluate("(graph) => graph.drawn()")
        return painted

    def point_at(self, *levels: str) -> dict[str, Any]:
        """Return where in the graph's element a level is, or the middle between several."""
        nodes = [node for node in self.drawn()["nodes"] if node["id"] in levels]
        return {axis: sum(node[axis] for node in nodes) / len(nodes) for axis in "xy"}
