"""Present, measured as it is painted on a projector."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.test_accessibility import serious_faults

MEASURE = Path(__file__).with_name("legibility.js").read_text(encoding="utf-8")
LEAST_TEXT, LEAST_LITERAL = 19, 26  # Pixels, at 1920×1080.


def assert_legible(user):
    user.wait_until_still()
    found = user.page.evaluate(MEASURE)
    assert any(text["isLiteral"] for text in found["texts"])
    too_small = {
        (text["name"], round(text["size"], 1))
        for text in found["texts"]
        if text["size"] < (LEAST_LITERAL if text["isLiteral"] else LEAST_TEXT)
    }
    assert (too_small, found["scrolling"]) == (set(), [])


def test_every_page_is_legible_from_the_back_row_and_at_twice_the_size(visit):
    user = visit("/?example=choice-matters")  # Of the small examples, it has the most clauses.
    user.page.set_viewport_size({"width": 1920, "height": 1080})
    sidebar = user.page.get_by_test_id("stSidebar")
    user.press("Present")
    expect(sidebar).to_be_hidden()
    expect(user.page.get_by_role("link", name="Experiments")).to_be_hidden()
    assert_legible(user)
    user.press("Next choice")
    assert_legible(user)
    assert serious_faults(user.page) == []
    candidate = user.page.locator(".graph .node.candidate").first
    candidate.hover()
    expect(user.page.locator(".graph .node.deleted").first).to_be_visible()

    user.page.set_viewport_size({"width": 960, "height": 540})  # As at a zoom of 200%.
    expect(user.page.locator("#clauses .is-false").first).to_be_in_viewport(ratio=0.95)
    user.page.set_viewport_size({"width": 1920, "height": 1080})
    user.press("To end")
    assert_legible(user)
    user.press("Leave")
    expect(sidebar).to_be_visible()

    for address in ("/compare?example=one-good-choice", "/learn?lesson=candidates"):
        user.open(address).page.keyboard.press("s")
        expect(sidebar).to_be_hidden()
        assert_legible(user)


@pytest.mark.parametrize(
    ("example", "strategy", "conflicts", "views"),
    [
        ("choice-matters", "po", 2, ["Implications", "Analysis"]),  # The widest implication graph.
        ("choice-matters", "to", 2, ["Clauses", "Algorithm"]),
        ("choice-matters", "po", 7, ["History"]),
        ("three-chains", "po", 1, ["Implications", "Algorithm"]),  # The tallest.
        ("components", "to", 2, ["History"]),
    ],
)
def test_the_fullest_views_are_legible_too(visit, example, strategy, conflicts, views):
    user = visit(f"/?example={example}", size=(1920, 1080))
    user.pick("Strategy", strategy)
    user.press("Present", *["Next conflict"] * conflicts)
    for view in views:
        user.show(view)
        assert_legible(user)
