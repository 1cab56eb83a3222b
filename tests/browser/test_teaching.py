"""A lesson, a comparison, the quiz and an experiment."""

from pathlib import Path

from playwright.sync_api import expect

from pocdcl.experiments import load_results
from tests.browser.test_stepping import at_step, says

FIXTURES = Path(__file__).parents[1] / "fixtures"


def answer(user, *labels):
    for label in labels:
        user.page.locator(".question").get_by_label(label, exact=True).check()
    user.press("Check")
    return user.page.locator(".feedback")


def test_a_whole_lesson_with_a_wrong_answer(visit):
    user = visit("/learn")
    user.page.get_by_text("Candidates and maximality").click()
    expect(user.page.locator(".lesson h2")).to_have_text("Candidates and maximality")
    expect(user.button("Step")).to_be_disabled()
    expect(user.page.locator(".block.candidate, .options")).to_have_count(0)
    feedback = answer(user, "L1", "L3", "L4", "L6")
    expect(feedback).to_contain_text("Not quite")
    expect(feedback).to_contain_text("below another of its levels: L1 < L2 < L3")
    user.press("Next page")
    user.page.reload()
    expect(answer(user.settle(), "L5", "L8")).to_contain_text("Right.")
    says(user, "Backtrack to L4")
    for labels in (["L1", "L3", "L6"], ["L0"]):
        user.press("Next page")
        expect(answer(user, *labels)).to_contain_text("Right.")
    user.press("Finish the lesson")
    expect(user.page.get_by_text("Candidates and maximality ✓")).to_be_visible()
    expect(user.page.locator(".lesson h2")).to_have_text("The heuristics")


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


def test_the_quiz_on_any_formula(visit):
    user = visit("/?example=new-dependencies")
    user.page.get_by_label("Quiz me").check()
    user.press("Next conflict")
    expect(user.page.locator(".narration")).not_to_contain_text("assertion level")
    for labels in (["L2", "L3"], ["L3"], ["L5"]):
        expect(answer(user, *labels)).to_contain_text("Right.")
        user.press("Go on")
    expect(user.button("Choose L2")).to_be_visible()


def test_the_keyboard_alone_goes_from_question_to_question(visit):
    def keys(*names):
        for name in names:
            user.page.keyboard.press(name)
            user.settle()

    user = visit("/?example=new-dependencies")
    user.page.get_by_label("Quiz me").check()
    keys("c", "Tab", "Tab", "Space", "Tab", "Space", "Enter")
    expect(user.page.locator(".feedback")).to_contain_text("Right.")
    keys("Enter", "ArrowRight", "Enter")
    expect(user.page.locator(".feedback")).to_contain_text("Right.L3 has the highest number")
    user.open("/learn").press("Next page")
    keys("Space", "Enter")
    expect(user.page.locator(".feedback")).to_contain_text("Right.")
    keys("Enter")
    expect(user.page.locator(".lesson header")).to_contain_text("page 3 of")


def test_a_comparison(visit):
    user = visit("/compare?example=wasted-backjump")
    user.press("First difference")
    says(user, "PO-CDCL (po) keeps L2, L3 and L4")
    expect(user.page.locator(".account").first).to_contain_text("The other side keeps b, x, c")
    user.press("Step")
    says(user, "PO-CDCL (po) wins")
    user.open("/compare?example=dense").press("First difference")
    says(user, "They never differ")
    user.open("/compare?example=cdcl-wins").press("To end")
    says(user, "CDCL (to) wins. Conflicts: 1 on the left, 9 on the right.")
    user.press("Back")
    says(user, "At conflict 9")
    user.press("Run all strategies")
    expect(user.page.locator("#all-strategies tbody tr")).to_have_count(9)
    user.press("Debug to-phase")
    expect(user.page.get_by_role("heading", name="Levels (total order)")).to_be_visible()
    at_step(user, 0)


def test_an_experiment(visit):
    user = visit("/experiments")
    user.page.get_by_text("The debugger's formula").click()
    user.button("Run").click()
    expect(user.page.get_by_text("21 of 21 runs, finished")).to_be_visible(timeout=180_000)
    user.press("Cactus plots")
    expect(user.page.locator(".report-section svg").first).to_be_visible()
    results = user.download("results.csv")
    assert {row.result for row in load_results(results.read_bytes()).rows} == {"SAT"}
    assert "<svg" in user.download("report.html").read_text(encoding="utf-8")
    other = visit("/experiments")
    other.page.get_by_text("Open earlier results").click()
    other.choose_file(results)
    expect(other.page.get_by_text("Results from a file.")).to_be_visible()
