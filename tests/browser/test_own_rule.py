"""A student invents a rule, and takes it through the pages."""

from playwright.sync_api import expect


def test_a_rule_is_typed_compared_run_in_an_experiment_and_sent_as_a_link(visit):
    user = visit("/?example=three-candidates")
    page = user.page
    user.press("Next choice")
    user.pick("Who chooses", "own-rule")
    user.type("Your own rule", "min(sise)")
    expect(page.get_by_role("alert")).to_contain_text("column 5")
    expect(page.get_by_label("Your own rule", exact=True)).to_have_value("min(sise)")
    user.type("Your own rule", "min(size)")
    expect(page.locator("#choice tr", has_text="lowest")).to_contain_text("Choose L6")

    page.get_by_role("link", name="Compare").first.click()
    expect(page.locator(".one-side h2")).to_contain_text(["CDCL", "min(size)"])
    user.press("Share", "Make a link")
    link = page.get_by_role("link", name="Link to this moment").get_attribute("href")

    page.get_by_role("link", name="Experiments").first.click()
    page.get_by_role("radio", name="The debugger's formula").click()
    page.get_by_label("PO-CDCL, min(size)").check()
    user.type("Seeds", "1")
    user.press("Run")
    expect(page.get_by_text("8 of 8 runs, finished")).to_be_visible(timeout=180_000)
    assert ",min(size),0,SAT," in user.download("results.csv").read_text(encoding="utf-8")

    friend = visit(link.removeprefix("."))
    expect(friend.page.locator(".one-side h2")).to_contain_text(["CDCL", "min(size)"])
