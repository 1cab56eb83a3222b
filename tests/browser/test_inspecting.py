"""The tabs that look into a moment, and those that ask what if."""

from playwright.sync_api import expect

from tests.browser.test_stepping import at_step, says


def test_a_selection_is_lit_in_every_view(visit):
    user = visit()
    user.press("Next choice", "Implications")
    expect(user.page.locator(".diagram")).to_contain_text("first UIP")
    user.page.locator(".diagram [data-key=v14]").click()
    expect(user.page.locator(".inspector")).to_contain_text("14 was implied at L8 by c6")
    expect(user.page.locator(".trail .lit")).to_have_text(["L8", "14"])
    user.press("Clauses")
    expect(user.page.locator("#clauses .lit")).to_have_text(["14", "¬14"])
    user.pick("State", "false")
    expect(user.page.locator("#clauses tbody tr")).to_have_count(1)


def test_analysis_algorithm_invariants_and_charts(visit):
    user = visit("/?example=first-uip")
    user.press("Next conflict", "Analysis", "Resolve", "Resolve")
    expect(user.page.locator("#analysis")).to_contain_text("The clause so far: ¬e ∨ ¬f ∨ ¬a")
    edges = "(e) => e.network.body.data.edges.getIds()"
    assert user.graph.evaluate(edges) == ["e1-2", "e1-3", "e2-3"]
    user.page.get_by_label("Reduced").check()
    assert user.settle().graph.evaluate(edges) == ["e1-2", "e2-3"]
    user.press("Algorithm", "Step")
    expect(user.page.locator(".code [aria-current]").first).to_contain_text("among the candidates")
    user.page.get_by_label("Check the invariants").check()
    expect(user.page.locator(".findings")).to_contain_text("HoldsAfter a backtrack")
    user.press("To end", "Statistics")
    user.page.locator(".bars i").first.click()
    at_step(user, 10)


def test_what_if_the_tree_and_branches(visit):
    user = visit("/?example=choice-matters")
    user.press("Next choice", "What if", "Try each candidate")
    expect(user.page.locator("#what-if tbody tr")).to_have_text(
        ["L2SAT249123Take", "L4SAT10139554Take"]
    )
    user.press("To end", "Explore the tree")
    expect(user.page.locator("#what-if")).to_contain_text("Best: L2 (2 conflicts, 49 checks)")
    user.page.locator(".tree .group", has_text="best").click()
    says(user, "after 2 conflicts")
    user.page.get_by_role("button", name="Branches").click()
    expect(user.page.locator("#branches tbody tr").last).to_contain_text("chose L2")
    user.press("Switch")
    says(user, "after 10 conflicts")
