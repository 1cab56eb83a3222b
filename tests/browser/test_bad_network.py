"""Stalls, quick presses, and browsers unlike ours."""

import contextlib
import json

import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

from scripts.browser import Visitor
from scripts.proxy import proxy_to

HAS_FRAMES = """() => {
    const {answer, ahead} = window.pocdclLatest;
    return ahead?.data.serial === answer.data.serial && ahead.data.frames.length > 0;
}"""


@pytest.fixture
def network(server):
    with proxy_to(server.address) as proxy:
        yield proxy


def at_step(user, position):
    expect(user.graph).to_have_attribute("data-step", str(position))


def press_until_repeated(user, socket, name):
    """Press a button, and let four seconds pass, after which the page sends its call again."""
    for act in (user.button(name).click, lambda: user.page.clock.fast_forward(5000)):
        with socket.expect_event("framesent", lambda frame: b"calls" in frame):
            act()


def test_steps_are_drawn_while_the_server_is_silent(visit, network, compiled):
    user = visit(address=network.address)
    user.type("Position", "5")
    for _ in range(60):  # A server that is compiling, or busy with others, sends none.
        user.press("Back", "Step")
        with contextlib.suppress(PlaywrightTimeoutError):
            user.page.wait_for_function(HAS_FRAMES, timeout=1000, polling=20)
            break
    with network.stalled():
        user.page.keyboard.press("ArrowRight")
        at_step(user, 6)
        user.wait_until_still()  # A box's old text is in the page until it has faded.
        ahead = user.page.locator(".surface").inner_text()
    assert user.settle().page.locator(".surface").inner_text() == ahead
    user.page.reload()
    at_step(user, 6)


def test_quick_keys_mean_what_they_would_one_by_one(visit, network):
    user = visit("/?example=three-candidates", network.address)
    with network.stalled():  # Back is disabled on this page, and there is no Choose yet.
        for key in ["ArrowRight", "ArrowRight", "ArrowLeft"]:
            user.page.keyboard.press(key)
    user.settle()
    at_step(user, 1)
    with network.stalled():
        for key in ["n", "2", "ArrowRight", "ArrowLeft"]:
            user.page.keyboard.press(key)
    user.settle()
    at_step(user, 17)
    expect(user.page.locator(".narration")).to_contain_text("Backtrack to L4")


def test_a_stall_loses_neither_a_download_nor_a_new_formula(browser, network):
    with browser.browser.new_context() as context:  # Its clock is its own.
        context.clock.install()
        user = Visitor(context, network.address)
        with user.page.expect_websocket() as socket:
            user.open()
        user.press("Edit")
        user.page.get_by_label("Formula", exact=True).fill("p cnf 3 2\n1 2 0\n-1 3 0")
        with network.stalled():
            press_until_repeated(user, socket.value, "Load")
        user.settle().press("Step")
        user.press("Share")
        downloads = []
        user.page.on("download", lambda download: downloads.append(download))
        with user.page.expect_download(), network.stalled():
            press_until_repeated(user, socket.value, "Download the run")
        user.settle().press("Step")
        assert len(downloads) == 1
        assert "-1 3 0" in json.loads(downloads[0].path().read_text())["formula"]
        user.page.reload()
        expect(user.page.locator(".opened")).to_contain_text("3 variables, 2 clauses")
        at_step(user, 2)
        assert user.faults == []


def test_letter_keys_work_on_a_cyrillic_layout(visit):
    user = visit("/?example=three-candidates")
    user.page.dispatch_event("body", "keydown", {"key": "т", "code": "KeyN"})
    at_step(user, 16)
    # Dvorak has its E where QWERTY has D, and there the letter counts.
    user.page.dispatch_event("body", "keydown", {"key": "e", "code": "KeyD"})
    at_step(user, 23)


def test_colours_follow_the_theme_without_light_dark_or_streamlits_class(browser, server):
    user = Visitor(browser, server.address)
    user.page.add_init_script(
        """const find = document.querySelector.bind(document);
        document.querySelector = (selector) => find(selector.replace(".stApp", ".renamed"));"""
    )
    user.open()
    for theme, paper in (("light", "rgb(255, 255, 255)"), ("dark", "rgb(17, 21, 28)")):
        user.page.emulate_media(color_scheme=theme)
        expect(user.button("Next choice")).to_have_css("background-color", paper)
    assert user.faults == []
    user.page.close()
