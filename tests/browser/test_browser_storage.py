"""Files, links, reloads and exports; and visitors who must not meet."""

import json

import dratify
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pocdcl import Formula
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.formula.writer import to_dimacs
from scripts.browser import Visitor
from tests.browser.test_stepping import at_step, says
from tests.formulas import AWKWARD_NAMES, EXAMPLES, example


def with_two_branches(visit):
    user = visit("/?example=three-candidates")
    user.press("Next choice", "Choose L3", "Back", "Choose L4", "Save")
    return user


def has_both_branches(user):
    says(user, "Backtrack to L4")
    user.page.get_by_role("button", name="Branches").click()
    expect(user.page.locator("#branches tbody")).to_contain_text("chose L3")


def test_a_reload_loses_nothing_and_a_link_starts_afresh(visit):
    user = with_two_branches(visit)
    user.page.reload()
    expect(user.settle().page.locator("#save")).to_be_visible()
    has_both_branches(user)
    user.open("/learn").open("/")
    says(user, "Backtrack to L4")
    user.open("/?example=first-uip")
    at_step(user, 0)
    user.page.get_by_role("button", name="Reopen the previous run").click()
    says(user, "Backtrack to L4")


def test_a_file_and_a_link_open_for_someone_else(visit, tmp_path):
    user = with_two_branches(visit)
    saved = user.download("Download the run")
    user.press("Make a link")
    has_both_branches(visit(user.page.locator("#link").get_attribute("href")[1:]))

    other = visit("/?example=true-watch")
    other.press("Step")
    newer = tmp_path / "newer.json"
    newer.write_text(json.dumps(json.loads(saved.read_text()) | {"version": 99}))
    other.upload(newer)
    expect(other.page.get_by_role("alert")).to_contain_text("newer pocdcl")
    at_step(other, 1)
    other.upload(saved)
    has_both_branches(other)


def test_the_sidebar_follows_a_saved_run_and_does_not_undo_it(visit, tmp_path):
    path, user = tmp_path / "run.json", visit()
    settings = Settings("po-most-deps", "glucose", seed=3, phase_saving=True)
    path.write_text(saved_run.to_json(Run(example("circuit"), settings, "mine")))
    user.upload(path)
    expect(user.page.get_by_role("spinbutton", name="Seed").last).to_have_value("3")
    user.press("Step", "Step", "Save")
    at_step(user, 2)
    assert json.loads(user.download("Download the run").read_text())["settings"] == vars(settings)
    user.page.get_by_text("textbook", exact=True).last.click()
    at_step(user, 0)


def test_a_press_while_the_sidebar_still_changes_undoes_nothing(browser, server):
    def relay(page_end):
        def pass_on(message):
            # Until it hears that a run has ended, the page keeps sending replaced widgets' values.
            if not (holding and ForwardMsg.FromString(message).HasField("script_finished")):
                page_end.send(message)

        page_end.connect_to_server().on_message(pass_on)

    user, holding = Visitor(browser, server.address), False
    user.page.route_web_socket("**/stream", relay)
    user.open().page.get_by_role("tab", name="Paste").click()
    user.page.locator("textarea").fill("(rain ∨ snow)")
    holding = True
    user.button("Load").click()
    expect(user.page.locator(".glance")).to_contain_text("rain")
    user.press("Step")
    says(user, "Decide rain")
    user.page.close()


def test_bad_links_are_refused_and_name_no_file(visit):
    user = visit("/?example=../pyproject")
    expect(user.page.get_by_role("alert")).to_contain_text("There is no example")
    user.open("/?run=abc")
    expect(user.page.get_by_role("alert")).to_contain_text("The link is damaged")
    at_step(user, 0)


def test_downloads(visit):
    user = visit("/?example=pigeonhole")
    user.press("Next conflict", "Save")
    assert user.download("Level graph as SVG").read_text().startswith("<svg")
    assert "first UIP" in user.download("Implication graph as DOT").read_text()
    assert "tikzpicture" in user.download("Level graph as TikZ").read_text()
    user.press("To end")
    formula = dratify.parse_dimacs((EXAMPLES / "pigeonhole.cnf").read_text())
    assert dratify.check_proof(formula, user.download("Proof").read_text()).ok
    assert json.loads(user.download("Trace").read_text().splitlines()[-1])["result"] == "UNSAT"
    user.open("/?example=true-watch").press("To end", "Save")
    assert user.download("Model").read_text() == "s SATISFIABLE\nv 1 2 0\n"


def test_names_stay_text_in_the_page_and_its_tooltips(visit, tmp_path):
    names = dict(enumerate(AWKWARD_NAMES, 1))
    path = tmp_path / "**bold** [link](x) <i>.cnf"
    path.write_text(to_dimacs(Formula(example("three-candidates").clauses, names=names)))
    user = visit()
    user.upload(path)
    expect(user.page.locator(".opened h2")).to_have_text(path.name)
    user.press("Next choice", "Implications")
    user.graph.hover(position=user.point_at("L1"))
    for place in (".narration", ".trail", ".tip", ".diagram"):
        expect(user.page.locator(place)).to_contain_text(names[1])
    assert user.page.locator(".pocdcl :is(img, script, u)").count() == 0


def test_visitors_share_nothing(visit):
    first, second = visit(), visit()
    first.press("Next choice", "Choose L4")
    second.press("Step")
    first.press("Step")
    at_step(first, 18)
    at_step(second, 1)
