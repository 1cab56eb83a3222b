"""A choice by hand: whether it was better, why, and how that very run compares with CDCL."""

from playwright.sync_api import expect

from tests.browser.test_choosing import overflowing
from tests.browser.test_stepping import says
from tests.formulas import EXAMPLES


def test_from_a_typed_formula_to_the_verdict_on_that_very_run(visit):
    user = visit("/?example=dense")
    user.paste((EXAMPLES / "one-good-choice.cnf").read_text(encoding="utf-8"))
    clauses = user.page.locator(".glance")
    expect(clauses).to_have_css("column-count", "2")
    user.press("Next choice", "What if")
    expect(clauses).to_have_css("column-count", "2")  # The table has not rearranged them.
    expect(user.page.locator(".finding")).to_contain_text("L1 is best")
    expect(user.page.locator("#what-if")).to_be_focused()  # On Step, Enter would choose unseen.
    expect(user.page.locator(".under-graph .caption")).to_contain_text("Why not another level?")
    user.button("Choose L1").hover()
    expect(user.page.locator(".legend:visible")).to_contain_text("new edge")
    table = user.download("CSV").read_text().splitlines()
    assert [line.split(",")[2] for line in table] == ["conflicts", "1", "5", "4"]
    user.press("Why L1")
    expect(user.page.locator(".finding")).to_have_text(
        "Going back to L1 is better than going back to L4, with 1 conflict against 4."
    )
    says(user, "Only going back to L4 keeps the decision b. The run with L1 ends with SAT")
    user.press("Choose L1 at conflict 1", "To end")
    user.page.get_by_role("link", name="Compare").click()
    user.button("First difference").wait_for()
    user.press("To end")
    says(user, "PO-CDCL (newest, with your choice) wins, with 1 conflict against 5")


def test_the_tree_and_branches(visit):
    user = visit("/?example=choice-matters")
    user.press("To end")
    user.show("Branches")
    user.press("Find the best and the worst")
    best = user.page.locator("#branches tr.best")
    expect(best).to_contain_text("Best possible: L2 at conflict 1")
    best.get_by_text("Switch").press("Enter")
    expect(best.get_by_text("Shown")).to_be_focused()
    user.settle().press("To end")
    says(user, "after 2 conflicts")
    first = user.page.locator("#branches tbody tr").first
    first.get_by_text("Delete").dblclick()
    expect(first.get_by_text("Undo")).to_be_focused()
    user.settle().press("Undo", "Switch")
    says(user, "after 10 conflicts")


def test_on_a_phone_every_button_lies_inside_its_table(visit):
    user = visit(size=(390, 844))
    user.press("Next choice", "What if")
    assert overflowing(user, ".scrolls") == []
    user.press("Why L1")
    expect(user.page.locator(".narration")).to_be_in_viewport(ratio=1)
    user.press("First difference")
    says(user, "One goes back to L1, and the other to L4.")
    user.press("Choose L1 at conflict 1", "Back", "Choose L3")
    user.show("Branches")
    expect(user.button("Switch")).to_have_count(1)
    assert overflowing(user, ".scrolls") == []
