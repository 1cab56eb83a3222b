"""Every view at every kind of moment, without a browser: a random user presses what is there."""

import html
import json
import random
import re
from html.parser import HTMLParser

import pytest

from components.pages import compare, debugger, learn
from components.sidebar import formula as sidebar_formula
from components.sidebar import settings as sidebar_settings
from components.state.visit import Visit
from components.surface.frames.controls import calls_in
from components.views.debugger import tabs, timeline
from pocdcl import Formula, PocdclError
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.components.reloading import reloaded
from tests.debugger.helpers import moments
from tests.formulas import AWKWARD_NAMES, example, pigeonhole, varied


class Controls(HTMLParser):
    """The calls that a page offers, with values that a user might give its fields."""

    def __init__(self, screen, rng):
        super().__init__()
        self.calls, self.tags, self.rng, self.open = [], set(), rng, None
        self.feed(html := tag("div", screen.content))
        calls_in(html)  # Frames ahead and exports read it with a stricter parser.

    def handle_starttag(self, name, attributes):
        found = dict(attributes)
        self.tags.add(name)
        if key := found.get("data-key"):
            self.calls.append(["inspector.select", key])
        if "data-do" in found and "disabled" not in found:
            self.calls.append(json.loads(found["data-do"]))
            if name in ("form", "select", "input"):
                self.open = self.calls[-1]
                self.open += ["L1"] if "data-answers" in found else []
        if self.open is None or found.get("name") == "answer":
            return
        if name == "input":
            typed = self.rng.choice(["1", "-2", "5", "40", "", "x", "0"])
            self.open.append(self.rng.random() < 0.5 if found["type"] == "checkbox" else typed)
            self.open = None if "data-do" in found else self.open
        elif name == "select":
            self.open.append(None)
            self.closes = "data-do" in found
        elif name == "option" and (self.open[-1] is None or self.rng.random() < 0.2):
            self.open[-1] = found["value"]

    def handle_endtag(self, name):
        if name == "form" or (name == "select" and self.open and self.closes):
            self.open = None


def press(visit, call, subjects):
    visit.queue.receive({"id": [visit.serial], "stop": False, "calls": [call]})
    visit.serial += 1
    while visit.queue.busy:
        visit.queue.work(lambda: [visit, *subjects(visit)])


SLOW = {"exporting.download"}  # It has tests of its own.
PAGES = {
    debugger: debugger.subjects,
    compare: lambda visit: [visit.compare],
    learn: lambda visit: [visit.learn.shown],
}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow(but=["0"])
def test_a_random_user_meets_only_our_own_errors(seed):
    rng, visit, page = random.Random(seed), Visit(), [debugger, debugger, compare, learn][seed % 4]
    clauses = varied(seed // 2 + 1).clauses
    formula = Formula(clauses, variables=8, names=dict(enumerate(AWKWARD_NAMES, 1)))
    visit.open(
        Run(formula, Settings(rng.choice(["po", "po", "to"]), rng.choice(["textbook", "glucose"])))
    )
    press(visit, ["lessons.pick", "candidates"], PAGES[learn])
    for _ in range(150):
        controls = Controls(page.view(visit), rng)
        assert not controls.tags & {"u", "img"}
        name = rng.choice(sorted({call[0] for call in controls.calls} - SLOW))
        try:
            press(visit, rng.choice([c for c in controls.calls if c[0] == name]), PAGES[page])
        except PocdclError as error:
            assert "out of date" not in str(error)

    reloaded(visit)


@pytest.mark.parametrize("strategy", ["po", "to", "dpll"])
@pytest.mark.parametrize(
    "formula",
    [
        Formula([]),
        Formula([[]]),
        Formula([[1], [-1]]),
        Formula([[1, -1], [2, 2]]),
        example("unit-learnt"),
    ],
)
def test_every_tab_at_every_tick_of_odd_formulas(formula, strategy):
    visit = Visit()
    visit.open(Run(formula, Settings(strategy)))
    visit.preferences.invariants = True
    for _ in moments(visit.debugger.run, "ticks"):
        for visit.preferences.tab in tabs.VIEWS:
            html = tag("div", debugger.view(visit).content)
            assert "data-view" in html and "Broken" not in html
    finish(visit.compare_run())
    press(visit, ["moves.go_to", 99], PAGES[compare])
    assert "Both answer" in tag("div", compare.view(visit).content)


@pytest.mark.parametrize(
    "call", [["os.system", "true"], ["controls.step", 1], ["controls.controls"]]
)
def test_a_browser_can_call_nothing_but_commands(call):
    with pytest.raises(PocdclError, match="out of date"):
        press(Visit(), call, PAGES[debugger])


def test_an_examples_line_names_its_settings_once_they_have_changed():
    visit = Visit()
    assert '<p class="note">Of the 3 candidates' in tag("div", sidebar_formula.view(visit))
    sidebar_settings.set_strategy(visit, "to")
    assert "With the default settings: Of the 3" in tag("div", sidebar_formula.view(visit))


def test_a_ring_on_the_timeline_leads_to_its_restart():
    visit = Visit()
    visit.open(Run(pigeonhole(7), Settings("po", "glucose")))
    finish(visit.debugger.run.to_conflict(700))
    rings = re.findall(
        r'title="restart (\d+)" data-do="([^"]+)"', timeline.timeline(visit.debugger)
    )
    assert rings
    for number, call in rings:
        finish(timeline.to_restart(visit.debugger, json.loads(html.unescape(call))[1]))
        now = visit.debugger.now
        assert now.event("restart") and now.counters.restarts == int(number)
