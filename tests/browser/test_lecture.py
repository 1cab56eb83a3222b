"""A lecturer marks moments, and presents them with a clicker."""

from playwright.sync_api import expect


def line(user):
    return user.page.locator(".caption-line")


def test_marks_are_made_by_keyboard_and_presented_with_a_clicker(visit):
    user = visit()
    keys = user.page.keyboard
    keys.press("PageDown")
    expect(user.graph).to_have_attribute("data-step", "1")
    # Typed before the server answers, and made of letters that are keys to other things.
    keys.type("mcnep\n")
    expect(line(user)).to_contain_text("Mark 1 of 1cnep")
    user.press("Next choice", "Mark")
    keys.press("ArrowRight")  # No caption is wanted, so the arrow steps.
    expect(user.graph).to_have_attribute("data-step", "14")
    user.press("Back", "Choose L1", "Mark")
    keys.type("<b>L1</b>")
    keys.press("PageUp")  # The caption is kept, although it was not ended by Enter.
    expect(line(user)).to_contain_text("Mark 2 of 3")

    user.press("All marks", "Move mark 3 up", "Delete mark 1", "Undo deleting mark 1", "All marks")
    user.page.reload()
    user.settle().press("Present")
    keys.press("PageUp")
    expect(line(user).locator("p")).to_have_text("<b>L1</b>")
    expect(line(user).locator("p")).to_be_visible()
    expect(user.graph).to_have_attribute("data-step", "14")
    keys.press("PageUp")
    expect(line(user)).to_contain_text("Mark 1 of 3cnep")
