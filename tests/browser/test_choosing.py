"""The choice as it is painted: on a laptop, a projector and a phone."""

import pytest
from playwright.sync_api import expect

from pocdcl.formula.writer import to_dimacs
from scripts.browser import Visitor
from tests.browser.test_stepping import THREE_CANDIDATES, at_step, blocks, says
from tests.debugger.helpers import loosely_tied
from tests.geometry import assert_arrows_miss_boxes

# Ten decisions that have nothing to do with each other, and an eleventh that conflicts with all.
TEN_CANDIDATES = "".join(f"{' '.join(map(str, range(-11, 0)))} {last} 0\n" for last in (12, -12))
OVERFLOWING = """(all) => all
    .filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1)
    .map((e) => e.className)"""


def overflowing(user, parts):
    return user.page.locator(parts).evaluate_all(OVERFLOWING)


def edges(user):
    return {(edge["from"], edge["to"]) for edge in user.drawn()["edges"]}


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_graph_the_candidates_and_a_view_share_the_screen(visit, theme):
    user = visit(THREE_CANDIDATES, theme=theme)
    user.press("Next choice", "Implications")
    for part in (".graph", ".candidates", "[data-view=implications]", ".trail"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    assert overflowing(user, "[data-testid=stMain], .narration, .body, .scrolls, .sheet") == []
    rows = user.page.locator(".candidates tbody tr")
    expect(rows).to_contain_text(
        ["L82 fewest3?Choose L3", "L5, L85 most3?Choose L4", "L7, L843?Choose L6"]
    )
    expect(rows.last).to_contain_text("newest")
    choice = user.page.locator(".choice")
    for text in ("Conflict 1", "CDCL: L6", "L1 < L2 < L3"):
        expect(choice).to_contain_text(text)
    user.press("Sort by: Literals undone")
    expect(rows.locator("b")).to_have_text(["L4", "L6", "L3"])


def test_pointing_and_focusing_preview_a_candidate(visit):
    user = visit(THREE_CANDIDATES)
    user.press("Next choice")
    before, nodes = edges(user), user.drawn()["nodes"]
    user.graph.hover(position=user.point_at("L4"))
    assert (blocks(user, "doomed"), blocks(user, "spared")) == (["L5", "L8"], ["L7"])
    user.button("Choose L6").hover()
    assert edges(user) - before == {("L1", "L6"), ("L3", "L6"), ("L4", "L6")}
    assert user.drawn()["nodes"] == nodes
    assert_arrows_miss_boxes(user.drawn())
    user.page.mouse.move(0, 0)
    assert blocks(user, "doomed") == [] and edges(user) == before
    user.button("Choose L3").focus()
    assert blocks(user, "doomed") == ["L8"]


def test_a_large_choice_is_found_folded_opened_and_painted_clear_of_boxes(visit):
    user = visit()
    user.paste(to_dimacs(loosely_tied(1)))
    user.show("History")
    user.pick("Rows", "candidates")
    user.page.locator(".jumps tbody tr").first.click()
    says(user, "candidates")
    for button in user.page.locator("button.choose").all():
        button.hover()
        assert_arrows_miss_boxes(user.drawn())
    assert overflowing(user, ".choice .body") == []
    folded = [node["id"] for node in user.drawn()["nodes"]]
    user.graph.click(position=user.point_at(next(n for n in folded if not n.startswith("L"))))
    expect(user.button("Fold")).to_be_visible()
    assert len(user.drawn()["nodes"]) > len(folded)
    user.page.get_by_label("Show all").check()
    assert all(node["id"].startswith("L") for node in user.settle().drawn()["nodes"])
    assert_arrows_miss_boxes(user.drawn())


def test_ten_candidates_need_no_scrolling(visit):
    user = visit()
    user.paste(TEN_CANDIDATES)
    user.press("Next choice")
    expect(user.page.locator("button.choose")).to_have_count(10)
    expect(user.page.locator(".choice .remarks")).to_contain_text("All delete just L11")
    assert overflowing(user, "[data-testid=stMain], .choice .body, .choice .scrolls") == []
    assert user.page.locator("[data-view]").bounding_box()["height"] >= 200
    user.show("Implications")  # For a drawing's sake, they do scroll.
    assert user.page.locator(".drawing").bounding_box()["height"] >= 260


def test_a_small_graph_fills_a_projector(visit):
    user = visit(THREE_CANDIDATES, size=(1920, 1080))
    user.press("Next choice")
    panel, nodes = user.graph.bounding_box(), user.drawn()["nodes"]
    for axis, size in (("x", "width"), ("y", "height")):
        ends = [node[axis] + side * node[size] / 2 for node in nodes for side in (-1, 1)]
        assert 0.75 * panel[size] < max(ends) - min(ends) < panel[size]


def test_on_a_phone_a_first_tap_previews_and_a_swipe_scrolls(browser, server):
    phone = browser.browser.new_context(has_touch=True, is_mobile=True)
    user = Visitor(phone, server.address, size=(390, 844)).open(THREE_CANDIDATES)
    user.button("Next choice").tap()
    at_step(user, 16)
    assert overflowing(user, ".page, .panel > header, .narration, .choice .scrolls") == []
    user.graph.tap(position=user.point_at("L4"))
    assert blocks(user, "doomed") == ["L5", "L8"]

    top, nodes = user.graph.bounding_box()["y"], user.drawn()["nodes"]
    touch = phone.new_cdp_session(user.page)
    for kind, up in [("touchStart", 0), *(("touchMove", 20 * n) for n in range(1, 9))]:
        point = {"x": 200, "y": top + 250 - up}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert user.drawn()["nodes"] == nodes and user.graph.bounding_box()["y"] < top - 50

    user.button("Choose L3").tap()
    assert blocks(user.settle(), "doomed") == ["L8"]
    at_step(user, 16)
    user.button("Choose L3").tap()
    says(user, "Backtrack to L3")
    assert user.faults == []
    phone.close()
