"""Exported pages, opened from disk."""

import json

import pytest
from playwright.sync_api import expect

from components.pages import exported
from components.surface.commands import kind_of
from components.views.debugger.tabs import VIEWS
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import finish
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import bundled, parse_lesson
from tests.browser.test_teaching import answer
from tests.formulas import example
from tests.geometry import assert_arrows_miss_boxes

MARKUP = "</script><u>x</u><!--"


@pytest.fixture
def opened(visit, tmp_path, compiled):
    def export_and_open(subject, frames, against=None):
        path = tmp_path / "page.html"
        path.write_text(finish(exported.write(subject, against, frames)), encoding="utf-8")
        return visit("/page.html", address=tmp_path.as_uri())

    return export_and_open


def at_step(user, position):
    expect(user.graph).to_have_attribute("data-step", str(position))


def says(user, text):
    expect(user.page.locator(".narration")).to_contain_text(text)


def test_the_reader_steps_previews_chooses_and_keeps_a_view(opened):
    user = opened(Run(example("three-candidates"), Settings(), "three"), frames=420)
    user.press("Step", "Step", "Back")
    at_step(user, 1)
    user.page.keyboard.press("n")
    at_step(user, 16)
    assert_arrows_miss_boxes(user.drawn())
    user.graph.hover(position=user.point_at("L4"))
    expect(user.page.locator(".block.doomed")).to_have_count(2)
    user.page.locator(".narration .ref").first.click()
    expect(user.page.locator(".inspector")).to_contain_text("c7")
    user.press("Deselect")
    user.show("Analysis")
    user.press("Resolve")
    expect(user.page.locator("[data-view=analysis]")).to_contain_text("1 of")
    user.press("Implications", "Choose L3")
    says(user, "Backtrack to L3")
    expect(user.page.locator("[data-view=implications]")).to_be_visible()
    user.type("Position", "19")
    at_step(user, 19)
    user.page.get_by_label("Timeline").fill("17")
    says(user, "Backtrack to L3")
    user.press("To end")
    says(user, "SAT")
    expect(user.page.get_by_role("alert")).to_have_count(0)
    calls = user.page.locator("[data-do]").evaluate_all("all => all.map((e) => e.dataset.do)")
    assert calls and all(kind_of(json.loads(call)[0]) for call in calls)
    expect(user.page.locator("[data-live], .joined:empty, label:not(:has(*))")).to_have_count(0)


def test_in_a_frame_text_stays_text_and_the_budget_is_told(opened, tmp_path):
    formula = Formula([[1, 2], [-1, 2, 3]], names={1: MARKUP[:12]})
    user = opened(Run(formula, Settings(), MARKUP), frames=2)
    (tmp_path / "course.html").write_text(
        '<iframe src="page.html" sandbox="allow-scripts" width="1100" height="640"></iframe>'
    )
    user.page.goto(user.address + "/course.html")
    page = user.page.frame_locator("iframe")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    page.get_by_role("button", name="Step").click()
    expect(page.locator(".narration")).to_contain_text(MARKUP[:12])
    expect(page.locator("u")).to_have_count(0)
    page.get_by_role("button", name="Step").click()
    expect(page.get_by_role("alert")).to_contain_text("This file goes no further")
    expect(page.locator(".graph")).to_have_attribute("data-step", "1")


def test_a_comparison_goes_to_its_first_difference(opened):
    run = Run(example("three-candidates"), Settings("to"), "three")
    user = opened(run, frames=60, against="po-least-undos")
    user.press("First difference")
    says(user, "L3")
    expect(user.page.get_by_role("alert")).to_have_count(0)


def test_a_near_miss_among_many_boxes_gets_the_reason_that_the_app_gives(opened):
    formula = "".join(f"(¬a ∨ {name}) ∧ " for name in "bcdefgh") + "(¬b ∨ ¬d ∨ ¬f ∨ h)"
    page = f"formula = '{formula}'\ndo = ['step']\nshow = []\ntext = ''\nask = 'implied'"
    lesson = parse_lesson(f"version = 3\ntitle = ''\n[[page]]\n{page}".encode())
    question = finish(page_setup.set_up(lesson, 0)).question
    right, user = question.solution, opened(lesson, frames=60)
    wrong = [option.label for option in question.options if not option.correct]
    assert (len(right), len(wrong)) == (7, 3)
    ticked = set()
    for given in ([], right[:3] + right[4:], right + wrong[1:3], right[1:] + wrong[-1:]):
        feedback = answer(user, *ticked.symmetric_difference(given))
        ticked = set(given)
        expect(feedback).to_contain_text("Not quite.")
        expect(feedback).to_contain_text(plain(question.first_mistake(given).reason))
    expect(answer(user, *ticked.symmetric_difference(right))).to_contain_text("Right.")


# Works the first control in view of a sort that is not in `tried`. It gives that sort, and
# whether the page has changed; or nothing, once every sort has been tried.
WORK_A_CONTROL = """(tried) => {
  const sortOf = (e) => (e.dataset.do ? `${e.localName} ${JSON.parse(e.dataset.do)[0]}`
    : e.dataset.key ? `${e.localName} selects` : `${e.localName} ${e.className}`);
  const control = [...document.querySelectorAll(
    ":is(button, input, select, summary, a[href], [data-do], [data-key], th[tabindex])" +
    ":not(form, :disabled, .tab[aria-expanded=true], [aria-current], [name=answer])"
  )].find((e) => e.checkVisibility() && !tried.includes(sortOf(e)));
  if (!control) return null;
  if (control.matches(".marks i")) document.querySelector("button.back").click(); // It leads here.
  const page = () => document.documentElement.className + document.querySelector("main").innerHTML
    + document.querySelectorAll(":popover-open").length;
  const [sort, before] = [sortOf(control), page()];
  if (control.matches("select, input:not([type=checkbox], [type=radio])")) {
    if (control.options) control.selectedIndex = control.selectedIndex ? 0 : 1;
    else control.value = control.value - 1;
    control.dispatchEvent(new Event("change", { bubbles: true }));
  } else control.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  return [sort, page() !== before];
}"""


def test_every_control_that_an_export_shows_does_something(opened):
    run = Run(example("three-candidates"), Settings(), "three")
    finish(run.run_to("choice"))
    views = [name.capitalize() for name, view in VIEWS.items() if not view.needs_server]
    exports = [
        ((run, 330), views),
        ((run, 20, "to"), ["History"]),
        ((bundled()["candidates"], 20), []),
    ]
    for arguments, views in exports:
        user, worked = opened(*arguments), {}
        for view in (None, *views):
            while True:
                if view:
                    user.show(view)
                    expect(user.page.get_by_role("alert")).to_have_count(0)
                if not (found := user.page.evaluate(WORK_A_CONTROL, list(worked))):
                    break
                worked.update([found])
                user.page.reload()
                user.settle()
        assert len(worked) > 5 and "button presents" in worked
        assert [sort for sort, has_changed in worked.items() if not has_changed] == []
