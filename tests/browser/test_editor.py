"""Typing a formula and its decisions."""

import re

from playwright.sync_api import expect

from tests.browser.test_stepping import at_step, says

MINE = "\n# From <b>the</b> board\n(x10 ∨ ¬x2 ∨ x11)\n(x1 ∨ x3)\n(x7 ∨ x4 ∨ x12)\n"


def field(user, label):
    return user.page.get_by_label(label, exact=True)


def recent(user):
    user.pick("Example", "recent")
    user.settle()
    return user.page.locator("#recent-runs .reopen")


def test_a_typed_example_follows_its_decisions_and_keeps_its_text(visit):
    user = visit("/?example=first-uip")
    user.press("Edit")
    expect(field(user, "Formula")).to_have_value(re.compile(r"\(¬a ∨ ¬b ∨ d\)"))
    expect(user.page.locator(".first-conflict")).to_contain_text("c6 is false")
    field(user, "Formula").fill(MINE)
    field(user, "Decisions").fill("¬x1, x3, 7")
    expect(user.page.locator(".as-read li").first).to_contain_text("x10 ∨ ¬x2 ∨ x11")
    expect(user.page.locator(".remark").last).to_contain_text("x3 cannot be decided")
    user.press("Load", "Step")
    says(user, "Decide ¬x1")
    user.press("Step", "Step")
    says(user, "Decide x7")
    user.press("Step")
    says(user, "Decide x2")

    user.page.reload()
    at_step(user.settle(), 4)
    user.press("Edit")
    expect(field(user, "Formula")).to_have_value(MINE)
    expect(field(user, "Decisions")).to_have_value("¬x1, x3, 7")


def test_refused_text_is_marked_and_never_lost(visit):
    user, text = visit("/compare"), "p cnf 2 1\n1 <b>two</b> 0"
    user.pick("Example", "true-watch-edge")
    user.paste(text)
    expect(user.page.get_by_role("alert")).to_contain_text("<b>two</b>")
    expect(user.page.locator(".lines .error")).to_have_text("1 <b>two</b> 0")
    field(user, "Formula").fill(text + " c")
    user.page.reload()  # Before the server has heard of the last keys.
    expect(field(user.settle(), "Formula")).to_have_value(text + " c")

    user.press("Discard my changes", "Bring my changes back", "Close")
    expect(user.page.locator(".opened")).to_contain_text("not loaded")
    user.pick("Example", "one-chain")
    recent(user).filter(has_text="not loaded").filter(has_text="true-watch-edge").click()
    expect(field(user, "Formula")).to_have_value(text + " c")


def test_a_file_that_is_not_in_cnf_is_converted_on_request(visit, tmp_path):
    user, path = visit(), tmp_path / "rule.txt"
    path.write_text("(a & b) | c")
    user.upload(path)
    user.press("Convert to CNF")
    expect(user.page.locator(".as-read li")).to_have_count(2)
    user.page.keyboard.press("e")  # Outside the editor, this runs to the end.
    at_step(user.settle(), 0)
    user.press("Load")
    expect(user.page.locator(".opened")).to_contain_text("rule.txt3 variables, 2 clauses")
    user.press("Edit")
    expect(user.page.locator(".as-read li")).to_have_count(2)
    field(user, "Formula").fill("(a | b) & c | d")  # A bracket is missing.
    expect(user.page.locator(".remark.error")).to_contain_text("not in CNF")
