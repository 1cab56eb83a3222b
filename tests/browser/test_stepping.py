"""Loading, moving and choosing."""

import gzip

from playwright.sync_api import expect

from pocdcl.formula.writer import to_dimacs
from tests.formulas import EXAMPLES, pigeonhole

THREE_CANDIDATES = "/?example=three-candidates"


def at_step(user, position):
    expect(user.page.locator("[data-step]").first).to_have_attribute("data-step", str(position))


def says(user, text):
    expect(user.page.locator(".narration")).to_contain_text(text)


def blocks(user, style):
    found = user.page.locator(f".block.{style}")
    return [block.get_attribute("data-block") for block in found.all()]


def test_the_first_screen_is_calm_and_leads_to_the_lessons(visit):
    user = visit()
    # The caption's field is out of sight until there is a mark.
    in_sight = "a, button, select, input:not(#caption), summary"
    controls = user.page.locator(in_sight).filter(visible=True)
    assert controls.filter(has_not_text="Skip to main content").count() <= 28
    expect(user.page.locator("#welcome")).to_contain_text("PO-CDCL is a way to solve SAT")
    user.button("New to this? Start with the lessons").click()
    user.page.wait_for_url("**/learn*")


def test_upload_step_click_a_candidate_and_reach_the_answer(visit, tmp_path):
    path = tmp_path / "mine.cnf.gz"
    path.write_bytes(gzip.compress((EXAMPLES / "new-dependencies.cnf").read_bytes()))
    user = visit()
    says(user, "Press Step")
    user.upload(path)
    expect(user.page.locator(".opened")).to_contain_text("7 variables, 3 clauses")
    user.press("Step", "Step", "Step")
    says(user, "c1 (¬1 ∨ ¬2 ∨ 6) is unit, so 6 is implied at L2. L2 now depends on L1: Δ gains")
    user.press("Back")
    at_step(user, 2)
    user.press("Next choice")
    user.graph.click(position=user.point_at("L2"))
    says(user, "Backtrack to L2: L5 is deleted")
    assert (blocks(user, "deleted"), blocks(user, "saved")) == (["L5"], ["L4"])
    user.press("To end")
    says(user, "SAT: every variable is assigned")


def test_an_edge_explains_itself(visit):
    user = visit("/?example=true-watch")
    user.press("To end")
    user.graph.click(position=user.point_at("L1", "L2"))
    for place in (".inspector", ".tip"):
        expect(user.page.locator(place)).to_contain_text("true-watch edge: a watch of c1")


def test_keys_alone_and_no_press_is_lost(visit):
    user = visit(THREE_CANDIDATES)
    for key in ["ArrowRight"] * 9 + ["ArrowLeft"] * 2:
        user.page.keyboard.press(key)
    at_step(user, 7)
    user.page.keyboard.press("n")
    at_step(user, 16)
    user.page.keyboard.press("2")
    says(user, "Backtrack to L4")
    user.page.keyboard.press("g")
    expect(user.page.locator("#glossary")).to_be_visible()


def test_zoom_pan_and_positions_survive_steps(visit):
    user = visit(THREE_CANDIDATES)
    user.type("Position", "9")
    user.graph.hover()
    user.page.mouse.wheel(0, 200)
    before = user.point_at("L3")
    user.page.mouse.move(0, 0)
    user.press("Step", "Step", "Next choice", "Back")
    assert user.point_at("L3") == before
    user.press("Fit")
    assert user.point_at("L3") != before


def test_grains_the_timeline_and_a_decision_by_hand(visit):
    user = visit("/?example=propagation")
    user.pick("How far one press goes", "ticks")
    user.press("Step", "Step", "Step", "Step")
    at_step(user, "2+1")
    says(user, "the watch moves to c")
    user.pick("How far one press goes", "phases")
    user.press("Step")
    says(user, "a decision is due")
    user.type("Literal to decide", "a")
    expect(user.page.get_by_role("alert")).to_contain_text("Unassigned variables: e, f, g")
    user.type("Literal to decide", "¬g")
    says(user, "Decide ¬g")
    user.open("/?example=choice-matters")
    user.page.locator(".marks .at-choice").nth(1).click()
    says(user, "candidates")
    user.page.get_by_label("Timeline").fill("3")
    at_step(user, 3)


def test_play_waits_for_me_unless_a_heuristic_chooses(visit):
    user = visit(THREE_CANDIDATES)
    user.press("Play")
    user.pick("Speed", "20")
    at_step(user, 16)
    expect(user.button("Play")).to_be_visible()
    user.press("To start")
    user.pick("Who chooses", "po-most-undos")
    user.press("Play")
    says(user, "SAT")
    user.type("Position", "17")
    says(user, "Backtrack to L4")
    user.pick("Who chooses", "")
    user.press("Back", "Choose L3")
    says(user, "Backtrack to L3")


def test_a_breakpoint_and_the_stop_button_end_a_long_run(visit):
    user = visit()
    user.paste(to_dimacs(pigeonhole(13)))
    expect(user.page.locator(".opened")).to_contain_text("182 variables")
    user.show("Breakpoints")
    user.pick("Pause at", "conflict")
    user.type("Which", "40")
    user.press("To end")
    says(user, "Breakpoint: conflict 40")
    before = int(user.graph.get_attribute("data-step"))
    user.button("To end").click()
    expect(user.page.locator("#progress")).to_contain_text("conflict")
    user.press("Stop")
    assert int(user.graph.get_attribute("data-step")) > before


def test_a_breakpoint_that_never_fired_says_so(visit):
    user = visit()
    user.show("Breakpoints")
    user.pick("Pause at", "candidates")
    user.type("Which", "4")
    user.press("To end")
    says(user, "Breakpoint never fired: at least 4 candidates")


def test_a_double_click_counts_once_except_on_a_move_and_the_focus_is_never_lost(visit):
    user = visit("/?example=three-candidates")
    user.button("Step").dblclick()
    expect(user.graph).to_have_attribute("data-step", "2")
    user.show("Breakpoints")
    for literal in "123":
        user.type("Which", literal)
    user.button("Remove").first.dblclick(delay=150)
    expect(user.settle().button("Remove")).to_have_count(2)
    user.button("Remove").last.press("Enter")
    expect(user.page.locator("[data-view=breakpoints]")).to_be_focused()
    user.open("/learn?lesson=propagation").button("Next page").dblclick(delay=150)
    expect(user.settle().page.locator(".where summary")).to_contain_text("page 2 of")
