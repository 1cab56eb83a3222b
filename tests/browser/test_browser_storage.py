"""Files, links, reloads and exports; and visitors who must not meet."""

import json
from pathlib import Path

import dratify
from playwright.sync_api import expect

from pocdcl import Formula
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import finish
from tests.browser.test_editor import recent
from tests.browser.test_stepping import at_step, says
from tests.formulas import AWKWARD_NAMES, EXAMPLES, example, pigeonhole

FIXTURES = Path(__file__).parents[1] / "fixtures"
AS_VERSION_1 = """(kept) => new Promise((done) => {
  sessionStorage["pocdcl-visit"] = JSON.stringify(kept.sessionStorage["pocdcl-visit"]);
  const opening = indexedDB.open(kept.indexedDB.name, kept.indexedDB.version);
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore("formulas", { keyPath: "id" });
    store.createIndex("time", "time");
    kept.indexedDB.formulas.forEach((formula) => store.put(formula));
  };
  opening.onsuccess = () => done(opening.result.close());
})"""
BLOCK_STORAGE = """for (const name of ["sessionStorage", "localStorage", "indexedDB"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });
}"""


def with_two_branches(visit):
    user = visit("/?example=three-candidates")
    user.press("Next choice", "Choose L3", "Back", "Choose L4")
    user.press("Share")
    return user


def has_both_branches(user):
    says(user, "Backtrack to L4")
    user.show("Branches")
    expect(user.page.locator("#branches tbody")).to_contain_text("L3 at conflict 1")


def test_a_reload_loses_nothing_and_a_link_starts_afresh(visit):
    user = with_two_branches(visit)
    user.page.reload()
    expect(user.settle().page.locator("#clauses")).to_be_visible()
    has_both_branches(user)
    user.open("/learn").open("/")
    says(user, "Backtrack to L4")
    user.open("/?example=first-uip")
    at_step(user, 0)
    recent(user).filter(has_text="2 branches").first.click()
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
    expect(user.page.get_by_label("Seed")).to_have_value("3")
    user.press("Step", "Step")
    user.press("Share")
    at_step(user, 2)
    assert (
        finish(saved_run.from_json(user.download("Download the run").read_text())).settings
        == settings
    )
    user.pick("Preset", "textbook")
    at_step(user, 0)


def test_changes_of_strategy_lose_no_run_and_another_tab_lists_them(newcomer):
    user = with_two_branches(newcomer().open)
    user.pick("Strategy", "to")
    expect(user.page.get_by_role("alert")).to_contain_text("under Recent")
    for strategy in (["po-lean", "po", "to"] * 4)[:11]:
        user.press("Step")
        user.pick("Strategy", strategy)
    expect(recent(user)).to_have_count(11)  # The one with work, and the last ten of the others.
    user.page.close()

    other = newcomer().open()
    recent(other).filter(has_text="2 branches").click()
    has_both_branches(other)
    other.pick("Strategy", "dpll")
    row = other.page.locator("#recent-runs li").filter(has_text="2 branches")
    row.get_by_label("Remove from the list").click()
    expect(row).to_have_count(1)
    row.get_by_text("Remove for good").click()
    expect(row).to_have_count(0)


def test_what_version_1_kept_is_restored(newcomer):
    user, kept = newcomer(), json.loads((FIXTURES / "browser-v1.json").read_text("utf-8"))
    user.page.goto(f"{user.address}/_stcore/health")
    user.page.evaluate(AS_VERSION_1, kept)
    user.open()
    expect(user.page.locator(".opened h2")).to_have_text("the pasted text")
    expect(user.page.locator(".trail")).to_contain_text("¬c")
    expect(user.page.locator("[data-view=clauses]")).to_be_visible()
    user.press("Share")
    saved = json.loads(user.download("Download the run").read_text())
    assert saved["branches"] == kept["sessionStorage"]["pocdcl-visit"]["run"]["branches"]
    expect(user.open("/compare").page.get_by_label("First strategy")).to_have_value("to-phase")
    expect(user.open("/learn").page.locator("#page")).to_contain_text("The learnt clause is now")
    newcomer().open("/learn").press("My lesson")


def test_a_stall_after_loading_loses_nothing(newcomer):
    def relay(page_end):
        server_end = page_end.connect_to_server()
        page_end.on_message(lambda message: stalls == "requests" or server_end.send(message))
        server_end.on_message(lambda message: pass_on(page_end, message))

    def pass_on(page_end, message):
        nonlocal stalls
        if stalls == "after the run" and b'"title": "second"' in message:
            stalls = "requests"
        if stalls != "replies":
            page_end.send(message)

    def load(name):
        user.press("Edit")
        user.page.get_by_label("Formula", exact=True).fill(f"c {name}\n{long_text}")
        user.page.get_by_label("Name", exact=True).fill(name)
        expect(user.page.locator(".as-read")).to_contain_text("42 variables")
        user.settle()

    user, stalls, long_text = newcomer(), "", to_dimacs(pigeonhole(6))
    user.page.route_web_socket("**/stream", relay)
    user.open()
    load("first")
    stalls = "replies"
    user.button("Load").click()
    stalls = ""
    user.page.reload()
    expect(user.page.get_by_label("Formula", exact=True)).to_have_value(f"c first\n{long_text}")

    user.settle().press("Close")
    load("second")
    stalls = "after the run"
    user.button("Load").click()
    expect(user.page.locator(".opened h2")).to_have_text("second")
    user.page.wait_for_function("sessionStorage['pocdcl-visit'].includes('\"title\":\"second')")
    stalls = ""
    user.page.reload()
    expect(user.page.locator(".opened h2")).to_have_text("second")


def test_blocked_storage_is_told_and_recent_runs_last_for_the_page(newcomer):
    user = newcomer()
    user.page.add_init_script(BLOCK_STORAGE)
    user.open("/?example=three-candidates")
    expect(user.page.get_by_role("alert")).to_contain_text("a reload would lose")
    user.press("Next choice", "Choose L3")
    expect(user.page.locator(".opened")).to_contain_text("Storage is blocked")
    user.pick("Strategy", "to")
    recent(user).click()
    says(user, "Backtrack to L3")


def test_a_full_database_is_told_and_the_run_goes_on(newcomer):
    user = newcomer()
    tools = user.page.context.new_cdp_session(user.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": user.address, "quotaSize": 1})
    user.open("/")
    user.paste(to_dimacs(pigeonhole(7)))
    expect(user.page.locator(".opened")).to_contain_text("Storage is blocked or full")
    user.press("Step")
    at_step(user, 1)


def test_bad_links_are_refused_and_name_no_file(visit):
    user = visit("/?example=../pyproject")
    expect(user.page.get_by_role("alert")).to_contain_text("There is no example")
    user.press("Step")
    user.open("/?run=abc")
    expect(user.page.get_by_role("alert")).to_contain_text("The link is damaged")
    at_step(user, 1)


def test_downloads(visit):
    user = visit("/?example=pigeonhole")
    user.press("Next conflict")
    user.press("Share")
    assert user.download("Level graph as SVG").read_text().startswith("<svg")
    assert "first UIP" in user.download("Implication graph as DOT").read_text()
    assert "tikzpicture" in user.download("Level graph as TikZ").read_text()
    user.press("To end", "Share")  # A click beside the panel has closed it.
    formula = dratify.parse_dimacs((EXAMPLES / "pigeonhole.cnf").read_text())
    assert dratify.check_proof(formula, user.download("Proof").read_text()).ok
    assert json.loads(user.download("Trace").read_text().splitlines()[-1])["result"] == "UNSAT"
    user.open("/?example=true-watch").press("To end")
    user.press("Share")
    assert user.download("Model").read_text() == "s SATISFIABLE\nv 1 2 0\n"


def test_names_stay_text_in_the_page_and_its_tooltips(visit, tmp_path):
    names = dict(enumerate(AWKWARD_NAMES, 1))
    path = tmp_path / "**bold** [link](x) <i>.cnf"
    path.write_text(to_dimacs(Formula(example("three-candidates").clauses, names=names)))
    user = visit()
    user.upload(path)
    expect(user.page.locator(".opened h2")).to_have_text(path.name)
    user.press("Edit")
    user.page.get_by_label("Order of the rest").select_option("numbers")
    expect(user.page.locator(".as-read")).to_contain_text(names[1])
    user.press("Load", "Next choice", "Implications")
    for place in (".narration", ".trail", "[data-view=implications] .diagram"):
        expect(user.page.locator(place)).to_contain_text(names[1])
    user.graph.hover(position=user.point_at("L0"))  # Its preview names what would lose its value.
    expect(user.page.locator(".tip")).to_contain_text(names[1])
    assert user.page.locator(".pocdcl :is(img, script, u)").count() == 0


def test_visitors_share_nothing(visit):
    first, second = visit("/?example=three-candidates"), visit()
    first.press("Next choice", "Choose L4")
    second.press("Step")
    first.press("Step")
    at_step(first, 18)
    at_step(second, 1)
