"""The level graph in the page: by keyboard and mouse, in motion, and as Whole Δ."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_stepping import at_step, blocks, says

EXAMPLE = "/?example=three-candidates"
# Presses a button, and tells what has begun to move once the step is drawn.
MOVING = """(button) => new Promise((resolve) => {
    const graph = document.querySelector(".graph");
    const described = ({ effect, transitionProperty }) => {
        const shape = effect.target.closest("g");
        return `${shape.dataset.id ?? shape.classList} ${transitionProperty ?? "fades"}`;
    };
    new MutationObserver(() => resolve(graph.getAnimations({ subtree: true }).map(described)))
        .observe(graph, { attributeFilter: ["data-step"] });
    button.click();
})"""


@pytest.fixture
def user(visit):
    at_choice = visit(EXAMPLE)
    at_choice.press("Next choice")
    return at_choice


def box(user, key):
    return user.graph.locator(f".node[data-key={key}]")


def tab_to(user, target):
    for _ in range(30):
        user.page.keyboard.press("Tab")
        if target.evaluate("(element) => element === document.activeElement"):
            return
    pytest.fail("Tab does not reach it")


def test_focus_previews_a_candidate_and_enter_chooses_it(user):
    expect(box(user, "L3")).to_have_accessible_name(
        "L3 holds 3, 10. γ negates 3. It depends on L2. It is a candidate."
    )
    tab_to(user, box(user, "L4"))
    assert blocks(user, "doomed") == ["L5", "L8"]
    expect(user.graph.locator(".node.deleted .label")).to_have_text(["L5 ✕", "L8 ✕"])
    expect(user.page.locator(".tip")).to_contain_text("Going back to L4 deletes L5 and L8,")
    user.page.keyboard.press("ArrowDown")
    expect(user.page.locator(".tip")).to_contain_text("Not L5: going back there deletes L8.")
    assert blocks(user, "doomed") == ["L8"]
    user.page.keyboard.press("Enter")
    expect(user.page.locator(".inspector")).to_contain_text("L5 holds 5, 11 and 12.")
    at_step(user, 16)
    expect(user.graph.locator(".node.candidate .label")).to_have_text(["L3 ★", "L4 ★", "L6 ★"])
    user.page.keyboard.press("ArrowUp")
    user.page.keyboard.press("Enter")
    says(user, "Backtrack to L4")
    user.page.keyboard.press("ArrowRight")
    at_step(user, 18)
    expect(box(user, "L4")).to_be_focused()


def test_the_keyboard_selects_clauses_and_literals_and_tab_leaves_their_list(user):
    user.show("Clauses")
    clauses = user.page.locator("#clauses")
    tab_to(user, clauses.locator("[data-key=c1]"))
    user.page.keyboard.press("Enter")
    expect(user.page.locator(".inspector")).to_contain_text("c1")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "Space"):
        user.page.keyboard.press(key)
    expect(user.page.locator(".inspector")).to_contain_text("9 was implied at L2 by c1")
    user.page.keyboard.press("Tab")
    expect(clauses.locator("table :focus")).to_have_count(0)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_backtrack_glides_and_fades_unless_the_user_prefers_less_motion(user, motion):
    user.page.emulate_media(reduced_motion=motion)
    user.press("Choose L4")
    user.drawn()
    moving = set(user.button("Step").evaluate(MOVING))
    if motion == "reduce":
        assert moving == set()
    else:
        assert {"L4 transform", "deleted leaving fades", "arrow plain fades"} <= moving
    assert {node["id"] for node in user.drawn()["nodes"]}.isdisjoint({"L5", "L8"})
    expect(user.graph.locator(".leaving")).to_have_count(0)


def test_a_drag_from_a_candidate_pans_and_does_not_choose(user):
    before, corner = user.point_at("L2"), box(user, "L4").bounding_box()
    box(user, "L4").hover(position={"x": 20, "y": 20})
    user.page.mouse.down()
    user.page.mouse.move(corner["x"] + 60, corner["y"] - 10, steps=3)
    user.page.mouse.up()
    moved = {"x": before["x"] + 40, "y": before["y"] - 30}
    assert user.settle().point_at("L2") == pytest.approx(moved, abs=4)
    at_step(user, 16)
    user.press("Fit")
    assert user.point_at("L2") == pytest.approx(before)


def test_whole_delta_opens_on_demand_at_the_selected_level_and_downloads(user, tmp_path):
    assert not user.page.evaluate("'vis' in window")
    box(user, "L2").click()
    user.settle().press("Whole Δ")
    view = user.page.frame_locator("dialog iframe")
    expect(view.locator("h1")).to_have_text("Whole Δ at step 16: 8 levels and 6 edges")
    expect(view.locator("aside section")).to_have_text(
        ["It depends on 1 levelL1", "It is needed by 1 levelL3"]
    )
    user.download("Download as HTML").replace(tmp_path / "delta.html")
    view.get_by_role("button", name="L3").click()
    user.page.keyboard.press("Escape")
    expect(user.button("Whole Δ")).to_be_focused()
    expect(user.page.locator("dialog.whole-delta")).to_have_count(0)

    user.address = tmp_path.as_uri()
    user.page.goto(f"{user.address}/delta.html")
    user.page.get_by_role("combobox", name="Level").select_option("8")
    expect(user.page.locator("aside button")).to_have_text(["L1", "L3"])
