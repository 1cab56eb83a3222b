"""The tabs that look into a moment."""

from playwright.sync_api import expect

from pocdcl.formula.writer import to_dimacs
from tests.browser.test_stepping import at_step, says
from tests.formulas import pigeonhole


def test_a_selection_is_lit_in_every_view(visit):
    user = visit("/?example=three-candidates")
    user.press("Next choice", "Implications")
    expect(user.page.locator("#view .diagram")).to_contain_text("first UIP")
    user.page.locator("#view .diagram [data-key=v14]").click()
    expect(user.page.locator(".inspector")).to_contain_text("14 was implied at L8 by c6")
    expect(user.page.locator(".trail .lit")).to_have_text(["L8", "14"])
    user.press("Clauses")
    expect(user.page.locator("#clauses .lit")).to_have_text(["14", "¬14"])
    user.paste(to_dimacs(pigeonhole(5)))
    user.press("Next conflict")
    user.pick("State", "false")
    assert set(user.page.locator("#clauses .state").all_inner_texts()) == {"false"}


def test_an_edge_lights_the_implication_or_the_watch_that_made_it(visit):
    user = visit("/?example=three-candidates")
    user.press("Next choice")
    user.graph.click(position=user.point_at("L4", "L5"))
    lit = user.page.locator("[data-view=implications] .node.lit text:first-of-type")
    expect(lit).to_have_text(["4 γ", "11"])
    user.open("/?example=true-watch")
    user.press("To end")
    user.graph.click(position=user.point_at("L1", "L2"))
    expect(user.page.locator("[data-view=watches] .pinned .lit").first).to_have_text("L1 < L2")
    expect(user.page.locator(".pinned .literal.lit")).to_have_count(2)


def test_watches_and_history(visit):
    user = visit("/?example=true-watch")
    user.show("Watches")
    user.press("Step", "Step", "Next check")
    expect(user.page.locator("#watches tr.acting")).to_contain_text("is true, adds L1 < L2")
    user.open("/?example=choice-matters")
    user.press("To end")
    user.show("History")
    user.page.locator("#history .history-row").nth(2).click()
    says(user, "Backtrack to")
    expect(user.page.locator(".action h2")).to_contain_text("3 conflicts")


def test_analysis_algorithm_invariants_and_charts(visit):
    user = visit("/?example=first-uip")
    user.press("Next conflict")
    user.show("Analysis")
    user.press("Resolve", "Resolve")
    expect(user.page.locator("#analysis")).to_contain_text("The clause so far: ¬e ∨ ¬f ∨ ¬a")
    user.show("Algorithm")
    user.press("Step")
    expect(user.page.locator(".code [aria-current]").first).to_contain_text("one of the candidates")
    user.page.get_by_label("Check the invariants").check()
    expect(user.page.locator(".findings")).to_contain_text("HoldsAfter a backtrack")
    user.open("/?example=one-good-choice").press("To end")
    user.show("History")
    user.page.locator(".bars i").first.click()
    at_step(user, 13)  # The first conflict.


def test_unsat_leads_back_to_a_conflict_from_a_list_that_opens(visit):
    user = visit("/?example=pigeonhole")
    user.press("To end", "Why unsatisfiable?")
    view = user.page.locator("[data-view=analysis]")
    expect(view.get_by_text("the empty clause", exact=True)).to_be_in_viewport()
    expect(user.button("c23")).to_be_hidden()
    user.button("3 more").click()
    user.press("c23", "All")
    expect(view).to_contain_text("This is γ, to be learnt as c23.")
