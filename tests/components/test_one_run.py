"""A random user moves between the debugger and Compare. Every total and verdict must be true."""

import random
import re
from collections import Counter
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pytest

from components.pages import compare, debugger
from components.state.run_comparison import YOURS
from components.state.visit import Visit
from components.surface.commands import start
from pocdcl import STRATEGIES, PocdclError, Solver
from pocdcl.debugger.files import examples, new_runs, saved_run
from pocdcl.debugger.time_travel import script
from pocdcl.engine.settings import Settings, label_of, title_of
from pocdcl.jobs import finish
from pocdcl.markup import tag
from pocdcl.teaching.comparing import story
from tests.components.reloading import reloaded
from tests.components.replaying import Replay, replayed
from tests.components.test_views import PAGES, Controls, press

# How often each command is pressed, where the page offers it.
WEIGHTS = {
    "controls.step": 2,
    "controls.back": 4,
    "controls.run_to": 5,
    "controls.to_conflict": 3,
    "candidates.choose": 12,
    "chooser.hand_over": 3,
    "next_move.decide": 4,
    "unit_clauses.propagate": 16,
    "what_if.try_each": 30,
    "why.take": 4,
    "why.open_why": 3,
    "why.close": 4,
    "branches.switch_to": 5,
    "branches.delete": 2,
    "branches.restore": 2,
    "branches.finish": 10,
    "branches.find_extremes": 4,
    "breakpoints.add": 3,
    "saving.make_link": 10,
    "moves.to_end": 6,
    "moves.to_next_choice": 4,
    "moves.go_to": 2,
    "moves.choose": 20,
    "moves.forget_choices": 1,
    "comparison.show": 2,
    "strategies.set_side": 2,
    "strategies.debug_side": 1,
}
VIEWS = ("history", "branches", "branches", "clauses")


class Document(HTMLParser):
    def __init__(self, screen):
        super().__init__()
        self.builder = TreeBuilder()
        self.feed(tag("div", screen.content))
        self.root = self.builder.close()

    def handle_starttag(self, name, attributes):
        self.builder.start(name, {key: value or "" for key, value in attributes})

    def handle_endtag(self, name):
        self.builder.end(name)

    def handle_data(self, data):
        self.builder.data(data)

    def rows(self, view):
        rows = self.root.findall(f".//*[@data-view='{view}']//tbody/tr")
        return [[text(cell) for cell in row] for row in rows]


def text(element):
    return "".join(element.itertext())


def numbers(words):
    return [int(found.replace(",", "")) for found in re.findall(r"(?<![\w.])\d[\d,]*", words)]


def check_what_if(visit, page, seen):
    run = visit.debugger.run
    rows = page.root.findall(".//*[@id='choice']//tbody/tr")
    cells = [row.find(".//*[@class='conflicts']") for row in rows]
    if not cells or cells[0] is None:
        return
    at_choice = Replay(run.formula, run.settings, run.branch.script).run(run.snapshot.tick)
    found = at_choice.solver.what_if()
    assert [row.get("data-preview") for row in rows if "best" in text(row)] == [
        f"L{level}" for level in found.best
    ]
    for cell, expected in zip(cells, found.rows, strict=True):
        taken = Replay(run.formula, replace(run.settings, decisions=()), (), at_choice.listed)
        taken.solver, taken.heuristic = at_choice.solver.snapshot(), at_choice.heuristic
        taken.solver.choose(expected.level)
        assert f"“{label_of(at_choice.heuristic)}” makes" in cell.get("title")
        assert numbers(cell.get("title")) == list(taken.run().totals)
        assert float(text(cell).split()[0]) == round(expected.mean, 1)
    seen["what if"] += 1


def check_branches(visit, page, seen):
    run = visit.debugger.run
    listed = sorted([*run.branches, *run.deleted], key=lambda branch: int(branch.name))
    if not (rows := page.rows("branches")):
        return
    assert len({row[0] for row in rows}) == len(rows)
    for row, branch in zip(rows, listed, strict=True):
        if row[1] in ("SAT", "UNSAT"):
            end = Replay(run.formula, run.settings, branch.script).run()
            assert (row[1], *map(int, row[2:5])) == (end.solver.result, *end.totals)
            seen["branch"] += 1


def check_tree(visit, page, seen):
    run = visit.debugger.run
    for title, _, conflicts, *_ in page.rows("branches"):
        if conflicts and title.startswith(("Best possible", "Worst possible")):
            sign = 1 if title.startswith("Best") else -1
            for name in run.settings.choosers:
                handed = [script.Intervention(0, "heuristic", name)]
                end = Replay(run.formula, run.settings, handed).run()
                assert sign * int(conflicts) <= sign * end.totals[0]
            seen["tree"] += 1


def check_link(visit, page, seen):
    if (link := page.root.find(".//a[@id='link']")) is not None:
        opened = finish(saved_run.from_link(link.get("href").partition("run=")[2]))
        run = visit.debugger.run
        assert (opened.scenario, opened.place) == (run.scenario, run.place)
        assert opened.breakpoints == run.breakpoints
        seen["link"] += 1


def check_end(visit, page, seen):
    run = visit.debugger.run
    if found := re.search(
        r"atisfiable, after (\d+) decisions? and (\d+) conflict", text(page.root)
    ):
        end = replayed(run.scenario).solver.statistics
        assert (int(found[1]), int(found[2])) == (end.decisions, end.conflicts)
        seen["end"] += 1


def check_verdict(page, sides, seen):
    if not (
        found := re.search(r"Both answer (\w+)\. (.*)", text(page.root.find(".//*[@id='head']")))
    ):
        return
    ends = [replayed(side) for side in sides]
    assert {end.solver.result for end in ends} == {found[1]}
    ahead, behind = sorted(end.totals[:2] for end in ends)
    said = numbers(re.sub(r"\(.*?\)", "", found[2]))
    if ahead == behind:
        assert "tie" in found[2] and said == list(ahead)
    elif ahead[0] == behind[0]:
        assert said == [*ahead, behind[1]]
    else:
        assert said == [ahead[0], behind[0], ahead[1], behind[1]]
        assert ("more clause checks" in found[2]) == (ahead[1] > behind[1])
    assert (" wins, " in found[2]) == (ahead[0] < behind[0])
    seen["verdict"] += 1


def check_debugger(visit, page, seen):
    if why := visit.debugger.moment.why:
        check_verdict(page, [run.scenario for run in why.sides.comparison.runs], seen)
        return
    for check in (check_what_if, check_branches, check_tree, check_link, check_end):
        check(visit, page, seen)


def check_compare(visit, page, seen):
    run, shown = visit.debugger.run, visit.compare
    own = replayed(run.scenario)
    listed = tuple(own.decided[: own.last_by_hand]) or run.settings.decisions
    sides = [side.scenario for side in shown.comparison.runs]
    for pick, side in zip(shown.picks, sides, strict=True):
        if pick == YOURS:
            assert side == run.scenario
            seen["own run with moves"] += bool(side.script)
            seen["picked clause"] += bool(side.acts("propagate"))
        else:
            assert side.settings.strategy == pick
            assert side.settings.decisions[: len(listed)] == listed
    check_verdict(page, sides, seen)
    names = {title_of(name): name for name in STRATEGIES}
    changed = dict(zip(story.titles(shown.comparison), sides, strict=True))
    for cell, result, *totals, _ in page.rows("all-strategies"):
        title = re.sub(r"best( \(tie\))?$", "", cell)
        if name := names.get(title):
            decisions = shown.comparison.settings.decisions
            start = replace(run.settings, strategy=name, decisions=decisions)
            end = Replay(run.formula, start, shown.starts[name].script).run()
        elif title == "Your run":
            end = own
        else:
            end = replayed(changed[title.removesuffix(", without your unit clauses")])
        assert (result, *map(int, totals)) == (end.solver.result, *end.totals)
        seen["strategy"] += 1


def pick_a_clause_out_of_turn(run):
    solver = Solver(run.formula, strategy=run.settings.strategy, learning=run.settings.learning)
    while len(solver.units) < 2:
        assert solver.result == "UNKNOWN"
        solver.step()
        finish(run.step())
    for clause in solver.units:
        if not run.branch.script:
            finish(run.propagate(clause))
            finish(run.back())
    assert run.scenario.acts("propagate")


def wander(seed, presses):
    rng, visit, page, seen = random.Random(seed), Visit(), debugger, Counter()
    name = rng.choice([examples.FIRST, "choice-matters"])
    strategy = rng.choice(["po", "po-most-deps", "po-lean"])
    learning = rng.choice(["first-uip", "first-uip", "last-uip", "decisions"])
    visit.open(new_runs.of_example(name, Settings(strategy, learning=learning)))
    visit.preferences.all_controls = True
    if seed == 0:  # Random presses seldom bring such a run to Compare.
        pick_a_clause_out_of_turn(visit.debugger.run)
        page = compare
    for _ in range(presses):
        if rng.random() < 0.1 or visit.destination:
            page, visit.destination = compare if page is debugger else debugger, ""
        if rng.random() < 0.02:
            visit = reloaded(visit)
        if rng.random() < 0.2:
            visit.preferences.tab = rng.choice(VIEWS)
            visit.debugger.open_panel = "share" if visit.preferences.tab == "clauses" else ""
        if rng.random() < 0.03:
            visit.debugger.run.toggle_breakpoint("conflict", rng.randint(1, 3))
        if page is compare:
            finish(start(["compare.prepare"], [visit]))
        screen = page.view(visit)
        (check_compare if page is compare else check_debugger)(visit, Document(screen), seen)
        calls = [call for call in Controls(screen, rng).calls if call[0] in WEIGHTS]
        names = sorted({call[0] for call in calls})
        [name] = rng.choices(names, [WEIGHTS[name] for name in names])
        try:
            press(visit, rng.choice([call for call in calls if call[0] == name]), PAGES[page])
        except PocdclError as error:
            assert "out of date" not in str(error)
    return seen


@pytest.mark.slow
def test_every_total_and_verdict_is_that_of_a_fresh_replay():
    seen = sum((wander(seed, 100) for seed in range(6)), Counter())
    assert set(+seen) == {
        *("what if", "branch", "tree", "link", "end"),
        *("verdict", "own run with moves", "picked clause", "strategy"),
    }
