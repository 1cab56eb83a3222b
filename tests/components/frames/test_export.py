"""An exported page holds what the app would show."""

import base64
import json
import random
import re
import zlib
from html import unescape

import pytest

from components.surface.frames import controls, exploring, reuse
from components.surface.frames.exploring import Budget
from components.surface.frames.frame import OpenRoute
from components.views.shared import exporting
from pocdcl.bundle import ROOT
from pocdcl.cli.main import main
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.network import level_network
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.teaching.lessons.lesson import bundled
from tests.components.frames.helpers import DEBUGGER, LEARN, ROUTES, press, unpacked, visit_of
from tests.formulas import EXAMPLES, example, pigeonhole

pytestmark = pytest.mark.usefixtures("compiled")
ODD_LESSON = """version = 2
title = "Odd"
[[page]]
example = "dense"
view = "none"
text = "Only the app knows its views."
"""


class Exported:
    def __init__(self, page):
        packed = re.search(r'id="packed-frames">([^<]*)<', page)[1]
        self.map = json.loads(zlib.decompress(base64.b64decode(packed)))
        self.frames, self.html = self.map["frames"], unpacked(self.map["texts"])

    def after(self, frame, call):
        """A move from a plain frame, or a first look at it; None if it is left out."""
        if list(call) not in self.map["calls"]:
            return None
        ways = self.frames[frame]["looks"] | self.frames[frame].get("next", {})
        return ways.get(str(self.map["calls"].index(list(call))))

    def words(self, frame):
        return words_of(self.html[frame])


def words_of(html):
    return unescape(re.sub(r"<[^>]*>", " ", html)).split()


def live_words(route, visit):
    return words_of(route.draw(visit).html)


def export_of(name):
    return exporting.of_run(Run(example(name), Settings(), name))


@pytest.fixture(scope="module")
def three_candidates():
    return Exported(finish(export_of("three-candidates").write(DEBUGGER, Budget(frames=420))))


@pytest.mark.parametrize("level", [3, 4, 6])
@pytest.mark.slow
def test_each_candidate_leads_to_the_end_as_in_the_app(three_candidates, level):
    rng, visit, frame = random.Random(level), export_of("three-candidates").visit, 0
    while True:
        assert three_candidates.words(frame) == live_words(DEBUGGER, visit)
        calls = controls.calls_in(three_candidates.html[frame])
        view = rng.choice([call for call in calls if call[0] == "tabs.show"])
        press(DEBUGGER, visit, view)
        looked_at = three_candidates.after(frame, view)
        assert three_candidates.words(looked_at) == live_words(DEBUGGER, visit)
        visit.preferences.tab = ""
        onward = [c for c in calls if c in (("candidates.choose", level), ("controls.step",))]
        if not onward:
            break
        press(DEBUGGER, visit, onward[-1])
        frame = three_candidates.after(frame, onward[-1])
    assert visit.debugger.now.result == "SAT"


def test_pages_with_scripts_carry_their_licences():
    licence, export = (ROOT / "LICENSE").read_text(), export_of("three-candidates")
    assert licence in finish(export.write(DEBUGGER, Budget(frames=1)))
    whole_delta = level_network(export.visit.debugger.now).generate_html()
    assert licence in whole_delta and "visjs contributors" in whole_delta


@pytest.mark.parametrize("budget", [Budget(frames=12), Budget(bytes=3000)])
def test_a_run_without_end_stops_at_the_budget(budget):
    export = exporting.of_run(Run(pigeonhole(6), Settings(), "hard"))
    exported = Exported(finish(export.write(DEBUGGER, budget)))
    last = len(exported.frames) - 1
    assert 11 <= last < 40 and 'data-view="clauses"' in exported.html[0]
    assert [frame["position"] for frame in exported.frames] == list(range(last + 1))
    assert exported.after(last, ("controls.step",)) is None


def test_every_mistake_in_a_lesson_has_its_frame():
    lesson = bundled()["propagation"]
    exported = Exported(
        finish(finish(exporting.of_lesson(lesson)).write(LEARN, Budget(frames=150)))
    )
    frame, answers = 0, 0
    for page in range(1, len(lesson.pages)):
        frame = exported.after(frame, ("lesson.next_page",))
        visit = finish(exporting.of_lesson(lesson)).visit
        finish(visit.learn.open(visit.learn.name, page))
        quiz = visit.learn.quiz
        for ticked in reversed(quiz.question.distinct_answers if quiz else []):
            call = "question.answer", "\n".join(ticked)
            press(LEARN, visit, call)
            assert exported.words(exported.after(frame, call)) == live_words(LEARN, visit)
            answers += 1
    assert answers >= 10
    assert exported.after(frame, ("watches.next_check",)) is not None  # The last page names it.


@pytest.mark.parametrize("page", ROUTES)
def test_the_button_downloads_a_page_and_leaves_the_visit_as_it_was(page, monkeypatch):
    monkeypatch.setattr(exporting, "Budget", lambda: Budget(frames=4))
    route, visit = ROUTES[page], visit_of(lesson="candidates")
    visit.debugger.open_panel = visit.compare.open_panel = "share"
    before = route.draw(visit)
    finish(exporting.download(OpenRoute(route, visit), page))
    (download,) = visit.outbox
    assert download["name"].endswith(".html") and route.draw(visit) == before
    first = Exported(download["text"]).html[0]
    assert 'class="graph"' in first and 'data-view="share"' not in first


@pytest.mark.slow
def test_the_command_takes_a_formula_a_saved_run_and_a_lesson(tmp_path):
    def exported(*words):
        out = tmp_path / "page.html"
        assert main(["export", *map(str, words), "--out", str(out), "--frames=3"]) == 0
        return Exported(out.read_text(encoding="utf-8"))

    formula = EXAMPLES / "three-candidates.cnf"
    assert "¬4" in " ".join(exported(formula, "--decide=-4").words(1)[:40])
    assert exported(formula, "--against=to").html[0].count('class="graph"') == 2
    run = Run(example("dense"), Settings("to"), "dense")
    finish(run.jump(9))
    (saved := tmp_path / "run.json").write_text(saved_run.to_json(run))
    assert exported(saved).frames[0]["position"] == 9
    lesson = next(iter(bundled().values()))
    (own := tmp_path / "lesson.toml").write_text(lesson.source, encoding="utf-8")
    assert lesson.title in " ".join(exported(own).words(0))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.cnf"], "missing.cnf: No such file"),
        (["bad.cnf"], "bad.cnf: line 2"),
        (["bad.toml"], "bad.toml: The lesson is not TOML"),
        (["bad.toml", "--against=to"], "--against does not apply"),
        (["odd.toml"], "unknown view"),
        (["lesson:none"], "propagation"),
        (["dense", "--decide=9999"], "--decide: "),
        (["dense", "--out=nowhere/page.html"], "a folder that exists"),
        (["bad.cnf", "--out=bad.cnf"], "would overwrite"),
    ],
)
@pytest.mark.slow
def test_the_command_names_what_is_wrong(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in ("bad.cnf", "bad.toml"):
        (tmp_path / name).write_text("p cnf 2 1\n1 two 0\n")
    (tmp_path / "odd.toml").write_text(ODD_LESSON)
    assert main(["export", "--out=page.html", *words]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "page.html").exists()


@pytest.mark.parametrize("strategy", ["po", "to"])
@pytest.mark.slow
def test_frames_that_reuse_parts_are_those_drawn_whole(strategy, monkeypatch):
    # With these costs, selections in every view come before the frames of other places.
    for cost in ("VIEW", "SELECTION", "SELECTION_AT_CHOICE"):
        monkeypatch.setattr(exploring, cost, 0.0001)
    run, compared = Run(example("true-watch-needed"), Settings(strategy)), []
    finish(run.run_to("conflict"))

    def draw(explorer, state, parts):
        with reuse.sharing(parts):
            frame = DEBUGGER.draw(state)
        compared.append(frame == DEBUGGER.draw(state))
        return frame

    monkeypatch.setattr(exploring._Explorer, "_draw", draw)
    finish(exporting.of_run(run).write(DEBUGGER, Budget(frames=200)))
    assert len(compared) > 150 and all(compared)


@pytest.mark.slow
def test_runs_that_are_taken_over_from_the_step_before_lead_where_they_would(monkeypatch):
    def ways():
        export = export_of("one-good-choice")
        found = Exported(finish(export.write(DEBUGGER, Budget(frames=70))))
        return [frame["next"] for frame in found.frames]

    inherited = ways()
    monkeypatch.setattr(type(DEBUGGER), "tick", lambda route, visit: 0)  # No stop lies ahead of 0.
    assert inherited == ways()
