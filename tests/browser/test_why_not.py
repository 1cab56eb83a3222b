"""A newcomer asks what a term means, and tries what the rules forbid."""

import pytest
from playwright.sync_api import expect

from scripts.browser import Visitor
from tests.browser.test_stepping import at_step, blocks


def test_by_touch_a_term_explains_itself_and_a_level_or_an_edge_says_what_would_break(
    browser, server
):
    phone = browser.browser.new_context(has_touch=True, is_mobile=True)
    user = Visitor(phone, server.address, size=(390, 844)).open("/?example=true-watch-needed")
    page, note = user.page, user.page.locator(".term-note")
    user.button("Next conflict").tap()
    at_step(user, 9)
    page.locator(".narration .term", has_text="candidate").tap()
    expect(note).to_contain_text("A level that the solver may go back to.")
    expect(note).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(note).to_be_hidden()
    page.locator(".narration .term", has_text="learns").focus()
    expect(note).to_contain_text("Learnt clause, γ")
    page.keyboard.press("Escape")

    user.graph.tap(position=user.point_at("L2"))
    expect(page.locator(".tip")).to_contain_text("Not L2: going back there deletes L3 and L4.")
    assert blocks(user, "doomed") == ["L3", "L4"]
    user.graph.tap(position=user.point_at("L2"))
    expect(page.locator(".inspector")).to_contain_text("L2 holds b and t.")
    at_step(user, 9)

    user.graph.tap(position=user.point_at("L2", "L3"))
    user.settle().button("Without this edge").tap()
    expect(page.locator(".inspector")).to_contain_text("so c2 (t ∨ ¬c) is unit.")
    expect(user.graph.locator(".node.deleted .label")).to_have_text(["L2 ✕", "L4 ✕"])
    page.wait_for_timeout(600)  # Any sooner, the two taps would count as one double tap.
    user.button("Without this edge").tap()
    expect(user.graph.locator(".node.deleted")).to_have_count(0)
    assert user.faults == []
    phone.close()


def test_both_sides_of_a_comparison_have_one_scale(visit):
    user = visit("/compare?example=three-chains")
    user.press("Next choice")
    user.drawn()
    floors = user.page.locator(".graph").evaluate_all("all => all.map((g) => g.drawn().nodes[0])")
    assert floors[0]["height"] == pytest.approx(floors[1]["height"])
    assert floors[0]["y"] == pytest.approx(floors[1]["y"], abs=2)
