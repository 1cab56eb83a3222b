"""Lessons, their addresses, and practice."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.test_stepping import says
from tests.geometry import assert_arrows_miss_boxes

FIXTURES = Path(__file__).parents[1] / "fixtures"


def answer(user, *labels):
    for label in labels:
        user.page.locator(".question").get_by_label(label, exact=True).click()
    user.press("Check")
    return user.page.locator(".feedback")


def test_a_whole_lesson_with_a_wrong_answer(visit):
    user = visit("/learn")
    user.press("Candidates and maximality")
    expect(user.page.locator(".lesson h2")).to_have_text("Candidates and maximality")
    expect(user.page).to_have_url(f"{user.address}/learn?lesson=candidates")
    expect(user.page.locator(".block.candidate, .candidates")).to_have_count(0)
    feedback = answer(user, "L1", "L3", "L4", "L6")
    expect(feedback).to_contain_text("below another of its levels: L1 < L2 < L3")
    expect(answer(user, "L1")).to_contain_text("Right.")  # The other ticks have stayed.
    assert_arrows_miss_boxes(user.drawn())
    user.press("Next page")
    user.page.reload()
    expect(answer(user.settle(), "L5", "L8")).to_contain_text("Right.")
    user.press("Next page")
    says(user, "Backtrack to L4")
    answer(user, "L1", "L3", "L6")
    user.press("Next page", "Next page")
    answer(user, "L0")
    user.press("Next page", "Summary")
    expect(user.page.locator(".score")).to_contain_text("3 of 4 right at the first try")
    expect(user.button("Candidates and maximality ✓")).to_be_visible()
    user.press("Next lesson")
    expect(user.page).to_have_url(f"{user.address}/learn?lesson=heuristics")
    user.open("/learn?lesson=dpll&page=3")
    expect(user.page.locator(".lesson header")).to_contain_text("page 3 of 5")
    expect(user.button("Candidates and maximality ✓")).to_be_visible()


def test_a_lecturers_own_lesson(visit, tmp_path):
    user, path = visit("/learn"), tmp_path / "mine.toml"
    source = (FIXTURES / "lesson-v1.toml").read_text(encoding="utf-8")
    user.page.get_by_text("Load your own lesson").click()
    path.write_text(source.replace('"conflict"', '"conflcit"'), encoding="utf-8")
    user.choose_file(path)
    expect(user.page.get_by_role("alert")).to_contain_text("Page 1 of the lesson: unknown move")
    path.write_text(source.replace("My lesson", "<u>Mine</u> **now**"), encoding="utf-8")
    user.choose_file(path)
    expect(user.page.locator(".lesson h2")).to_have_text("<u>Mine</u> **now**")


def test_a_link_gives_an_exercise_and_a_bad_one_is_told(visit):
    user = visit("/learn?exercise=1")
    expect(answer(user, "¬p", "¬q", "r", "s", "¬t", "u", "w")).to_contain_text("Right.")
    for _ in range(7):
        user.page.keyboard.press("PageDown")
    expect(user.page.locator(".score")).to_contain_text("1 of 7 right")
    user.press("Next exercise")
    expect(user.page).to_have_url(f"{user.address}/learn?exercise=2")
    expect(user.page.locator(".lesson header")).to_contain_text("Score: 1 of 1")
    user.open("/learn?exercise=0")
    expect(user.page.get_by_role("alert")).to_contain_text("There is no exercise '0'")


def test_the_keyboard_alone_goes_from_question_to_question(visit):
    def keys(*names):
        for name in names:
            user.page.keyboard.press(name)
            user.settle()

    user = visit("/learn")
    user.press("Next page")
    keys("Space", "Enter")
    expect(user.page.locator(".feedback")).to_contain_text("Right.")
    keys("Enter", "ArrowRight", "Enter")
    expect(user.page.locator(".feedback")).to_contain_text("Not quite.")
    keys("ArrowLeft", "Enter", "Enter")
    expect(user.page.locator(".lesson header")).to_contain_text("page 4 of")
