"""axe-core finds nothing serious on any page."""

import os

import pytest
from playwright.sync_api import expect

from components.pages import exported
from components.views.debugger.tabs import VIEWS
from components.views.experiments.results import SECTIONS
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.experiments import Results, report_html, to_csv
from pocdcl.jobs import finish
from scripts.browser import ROOT
from tests.browser.test_teaching import answer
from tests.experiments.helpers import row
from tests.formulas import example

AXE = ROOT / "tests/frontend/node_modules/axe-core/axe.min.js"
RUN = """async () => {
    await Promise.all(document.getAnimations()
        .filter((each) => each.effect.getComputedTiming().endTime < 1000)
        .map((each) => each.finished.catch(() => {})));
    await new Promise((resolve) => setTimeout(resolve, 150)); // See focus.js.
    const { violations } = await axe.run({ resultTypes: ["violations"], iframes: false });
    return violations
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .flatMap(({ id, nodes }) => nodes.map((at) => `${id}: ${at.html} ${at.failureSummary}`));
}"""


pytestmark = pytest.mark.skipif(
    not AXE.exists() and not os.environ.get("CI"), reason="needs `npm ci` in tests/frontend"
)


def serious_faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    return page.evaluate(RUN)


def test_axe_finds_a_button_without_a_name(browser):
    with browser.new_page() as page:
        page.set_content('<html lang="en"><title>A page</title><button></button>')
        assert [fault.partition(":")[0] for fault in serious_faults(page)] == ["button-name"]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_choice_its_preview_and_its_backtrack(visit, theme):
    user = visit("/?example=three-candidates", theme=theme)
    user.press("Next choice")
    user.button("Choose L4").hover()
    assert serious_faults(user.page) == []
    user.press("Choose L4", "More controls")
    user.page.locator(".trail .ref").first.click()
    assert serious_faults(user.settle().page) == []


def test_the_first_screen_every_view_and_every_dialog(visit):
    user = visit()
    faults = serious_faults(user.page)
    user.press("Next choice")
    user.press("What if", "Why L1")
    faults += serious_faults(user.page)
    user.press("← The choice")
    user.button("Choose L1").hover()
    faults += serious_faults(user.page)
    for name in VIEWS:
        user.show(name.capitalize())
        faults += serious_faults(user.page)
    for name in ("Share", "Exercises on this formula"):
        user.press(name)
        faults += serious_faults(user.page)
    user.press("Share", "Whole Δ")
    expect(user.page.frame_locator("dialog iframe").locator("canvas")).to_be_visible()
    faults += serious_faults(user.page) + serious_faults(user.page.frames[-1])
    user.press("Close")
    for dialog in ("Help", "Edit"):
        user.press(dialog)
        faults += serious_faults(user.page)
        user.page.keyboard.press("Escape")
    assert faults == []


def test_compare_and_learn(visit):
    user, faults = visit("/compare"), []
    for name in ("Next choice", "History", "All strategies", "Share"):
        user.press(name)
        faults += serious_faults(user.page)
    faults += serious_faults(user.open("/learn?lesson=candidates").page)
    answer(user, "L1")
    assert faults + serious_faults(user.page) == []


def test_experiments_and_their_report(visit, tmp_path):
    rows = [
        row(f"{size}.cnf", strategy, conflicts=10, clause_checks=size * len(strategy))
        for size in (100, 200, 400)
        for strategy in ("to", "po", "po-least-undos")
    ]
    (tmp_path / "results.csv").write_bytes(to_csv(rows))
    (tmp_path / "report.html").write_text(report_html(Results(rows)), encoding="utf-8")
    user = visit("/experiments")
    faults = serious_faults(user.page)
    user.page.get_by_text("Open earlier results").click()
    uploader = user.page.get_by_test_id("stFileUploader").last
    uploader.locator("input").set_input_files(tmp_path / "results.csv")
    expect(user.page.get_by_text("Results from a file.")).to_be_visible()
    for name in SECTIONS:
        user.press(name.capitalize())
        faults += serious_faults(user.page)
    user.address = tmp_path.as_uri()
    user.page.goto(f"{user.address}/report.html")
    assert faults + serious_faults(user.page) == []


def test_an_exported_page(visit, tmp_path, compiled):
    run = Run(example("three-candidates"), Settings(), "three")
    finish(run.run_to("choice"))
    (tmp_path / "page.html").write_text(finish(exported.write(run, None, 5)), encoding="utf-8")
    assert serious_faults(visit("/page.html", address=tmp_path.as_uri()).page) == []
