from playwright.sync_api import expect


def test_a_student_picks_the_first_unit_clause_and_jumps_back(visit):
    user = visit()
    user.pick("Strategy", "to")
    user.paste("(¬a∨p)(¬p∨r)(¬p∨¬r)(¬a∨¬r)", decisions="a@2")
    user.press("Step", "Step", "c1: imply p", "c2: imply r", "c3: conflict", "Step")
    narration = user.page.locator(".narration")
    expect(narration).to_contain_text("learns γ = ¬p. It must backjump to L0")
    expect(user.page.locator("[data-view=implications] .node.learnt")).to_contain_text("p")
    expect(user.page.locator("[data-view=clauses]")).to_be_visible()

    user.page.reload()
    user.settle().press("Backjump to L0", "Step", "Step", "Step")
    expect(narration).to_contain_text("That opens level L1")
