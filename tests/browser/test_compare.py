"""The Compare page, as a lecturer uses it."""

from pathlib import Path
from xml.etree import ElementTree

from playwright.sync_api import expect

from pocdcl import STRATEGIES
from tests.geometry import assert_arrows_miss_boxes

FIXTURES = Path(__file__).parents[1] / "fixtures"


def says(user, words):
    expect(user.page.locator(".narration")).to_contain_text(words)


def side(user, index):
    return user.page.locator(".one-side").nth(index)


def test_a_choice_survives_a_link_and_a_reload(visit):
    user = visit("/compare?example=three-candidates")
    user.pick("Second strategy", "po-least-undos")
    expect(user.page.get_by_label("The formula").locator("li")).to_have_count(7)
    user.press("Step")
    says(user, "Both decide 1.")
    user.press("First difference")
    says(user, "PO-CDCL (fewest undone) goes back to L3")
    user.press("Back")
    for index in (0, 1):
        expect(side(user, index).locator(".facts")).to_contain_text("c7 (¬4 ∨ ¬6 ∨ ¬8 ∨ ¬14)")
        expect(side(user, index).locator(".facts")).to_contain_text("(¬8 ∨ ¬1 ∨ ¬3 ∨ ¬4 ∨ ¬6)")

    choose = user.page.get_by_role("button", name="Choose L4")
    choose.hover()
    expect(side(user, 1).locator(".block.doomed")).to_have_count(2)
    expect(side(user, 0).locator(".block.doomed")).to_have_count(0)
    user.wait_until_still()
    for graph in user.page.locator(".graph").all():
        assert_arrows_miss_boxes(graph.evaluate("(element) => element.drawn()"))
    scales = user.page.locator(".graph .camera").evaluate_all(
        "(cameras) => cameras.map((camera) => camera.getScreenCTM().a.toFixed(3))"
    )
    assert len(scales) == 2 and scales[0] == scales[1]
    choose.click()
    says(user, "goes back to L4, as you chose")

    user.press("Share", "Make a link")
    link = user.page.get_by_role("link", name="Link to this moment").get_attribute("href")
    figure = ElementTree.parse(user.download("Both level graphs as SVG"))
    assert {"CDCL", "PO-CDCL, fewest undone, with your choice"} <= set(figure.getroot().itertext())
    user.page.reload()
    says(user, "goes back to L4, as you chose")
    says(visit(link.removeprefix(".")), "goes back to L4, as you chose")


def test_words_marks_and_matches_on_a_small_screen(visit):
    user = visit("/compare?example=components")
    user.page.set_viewport_size({"width": 1024, "height": 768})
    user.press("History")
    side(user, 1).get_by_title("Conflict 3:").click()
    says(user, "At conflict 3, CDCL undoes 12 literals")
    expect(side(user, 1).locator(".facts")).to_contain_text("It keeps 2 literals (✓)")
    expect(side(user, 1).locator(".block.saved .ref:not(.name)")).to_have_count(2)
    expect(side(user, 0).locator(".block.deleted .ref:not(.name)")).to_have_count(12)
    user.press("Levels")
    for block in user.page.locator(".trail .block").all():
        expect(block).to_be_in_viewport(ratio=0.99)

    side(user, 0).locator(".trail").locator(".name").nth(1).click()
    expect(user.page.locator(".trail .name.lit")).to_have_count(2)
    user.unfold("Phase saving")
    user.page.get_by_label("Phase saving").check()
    expect(side(user, 0).get_by_role("heading").first).to_have_text("CDCL, phase saving")


def test_dpll_the_verdict_and_the_way_into_the_debugger(visit):
    user = visit("/compare?example=cdcl-wins")
    user.press("To end")
    says(user, "CDCL wins, with 1 conflict against 9")
    user.pick("Second strategy", "dpll")
    user.press("First difference")
    says(user, "DPLL learns nothing")
    user.press("All strategies")
    expect(user.page.locator("#all-strategies tbody tr")).to_have_count(len(STRATEGIES))
    user.press("Debug CDCL, phase saving")
    expect(user.page.get_by_label("Strategy", exact=True)).to_have_value("to")
    expect(user.page.get_by_label("Phase saving", exact=True)).to_be_checked()
    user.page.go_back()
    user.page.locator("#all-strategies").wait_for()
    user.press("Levels")
    says(user, "DPLL learns nothing")
    expect(side(user, 1).get_by_role("heading").first).to_have_text("DPLL")


def test_a_link_of_version_1(visit):
    user = visit("/compare?" + (FIXTURES / "comparison-link-v1.txt").read_text().strip())
    says(user, "At conflict 2")
    expect(side(user, 1).get_by_role("heading").first).to_contain_text("with your choice")
