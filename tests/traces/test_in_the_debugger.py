"""A trace as a second source of snapshots, and what every page does while one is open."""

import gzip
import json
import random
from pathlib import Path

import pytest

from components.pages import compare, debugger, experiments, learn
from components.sidebar import formula as sidebar
from components.sidebar import settings as sidebar_settings
from components.state import browser_storage
from components.state.visit import Visit
from components.views.debugger import saving, traced
from components.views.editor import editor
from pocdcl import PocdclError, Solver
from pocdcl.debugger.files import downloads, saved_run
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import plain
from pocdcl.debugger.moment.selection import literals_behind
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from pocdcl.markup import tag
from tests.components.reloading import reloaded
from tests.components.test_views import PAGES, SLOW, Controls, press
from tests.formulas import EXAMPLES, example, random_3sat
from tests.traces.helpers import short, text_of
from tests.traces.student_solver import StudentSolver
from tests.traces.test_rules import VERDICTS

FIXTURES = Path(__file__).parents[1] / "fixtures"
FAULTY = (EXAMPLES / "faulty-solver.jsonl").read_bytes()


def opened(data, name="mine.jsonl"):
    visit = Visit()
    finish(sidebar.open_file(visit, name, data if isinstance(data, bytes) else data.encode()))
    return visit


def page_of(visit, page=debugger):
    return tag("div", page.view(visit).content)


def every_step(run):
    yield run.snapshot
    while not run.snapshot.is_last:
        finish(run.step())
        yield run.snapshot


def seen(now):
    edges = [edge for level in now.levels for edge in now.edges_into(level)]
    return list(now.levels.values()), edges, now.candidates, now.conflict, now.result


@pytest.mark.parametrize("strategy", ["to", "po-most-undos", "po-lean", "dpll"])
@pytest.mark.slow(but=["to"])
def test_our_own_download_plays_as_the_run_that_wrote_it(strategy):
    for formula in (example("three-candidates"), random_3sat(4, 12), random_3sat(2, 8, 5)):
        own = Run(formula, Settings(strategy))
        expected = [seen(now) for now in every_step(own)]
        played = opened(finish(downloads.trace(own))).debugger.run
        assert [seen(now) for now in every_step(played)] == expected


@pytest.mark.parametrize("strategy", ["to", "dpll"])
def test_pure_literals_assigned_by_hand_are_valid_and_played(strategy):
    own, states = Run(random_3sat(3, 10, 3), Settings(strategy)), []
    while not own.snapshot.is_last:
        states.append(seen(own.snapshot))
        if pure := own.snapshot.pure_literals:
            own.assign_pure(pure[0])
        else:
            finish(own.step())
    trace = finish(downloads.trace(own))
    played = opened(trace).debugger.run
    assert '"pure"' in trace and played.verdict.valid
    assert [seen(now) for now in every_step(played)] == [*states, seen(own.snapshot)]


def test_restarts_and_forgetting_are_played():
    clauses = [[-1, -2, 3], [-1, -2, -3]]
    moves = [("decide", 1), ("decide", 2), ("imply", 3, 1), ("conflict", 2), ("learn", [-1, -2])]
    run = opened(text_of(short(clauses, *moves, ("restart",), ("forget", 3)))).debugger.run
    *_, restarted, forgot, end = every_step(run)
    assert (restarted.assigned, restarted.clause(3), forgot.clause(3)) == (0, (-1, -2), None)
    assert [plain(narrate(now)) for now in (forgot, end)] == [
        "Forget c3.",
        "The trace ends here, with no answer. Every line of it obeys the rules.",
    ]


def draw_every_step(visit, rng):
    state = visit.debugger
    for now in every_step(state.run):
        edges = [f"e{lower}-{now.current_level}" for lower in now.parents[now.current_level]]
        visit.preferences.tab = rng.choice(["clauses", "implications", "analysis", "watches"])
        edges += [f"{edge}-without" for edge in edges]
        state.selected = rng.choice(["", "v2", "c1", "L1", *edges])
        html = page_of(visit)
        assert not any(word in html for word in ("Choose L", "As you picked", "It watches"))


@pytest.mark.parametrize("strategy", ["to", "po"])
@pytest.mark.slow(but=["po"])
def test_any_legal_order_is_drawn_and_ends_in_its_solvers_state(strategy):
    for seed in range(4):
        student = StudentSolver(random_3sat(seed, 9), strategy, seed)
        visit = opened(text_of(student.events))
        draw_every_step(visit, random.Random(seed))
        now = visit.debugger.now
        levels = {x: now.level_number(now.level_of(x)) for x in student.trail}
        assert (levels, now.assigned) == (student.level, len(student.trail))
        assert now.result == student.events[-1]["result"]


def test_to_end_stops_at_each_verdict():
    for events, message in VERDICTS:
        visit = opened(text_of(events))
        finish(visit.debugger.run.run_to("end"))
        said = plain(narrate(visit.debugger.now))
        assert said == message if message else said.endswith("obeys the rules.")
        assert "data-view" in page_of(visit)


@pytest.mark.parametrize(
    ("data", "lit"),
    [
        (FAULTY, "L2"),
        (text_of(short([[1, 2], [-1, 5, 7]], ("decide", 1), ("imply", 7, [-1, 7, 5]))), "c2"),
        (text_of(short([[1, 2]], ("decide", 1), ("decide", -1))), "v1"),
    ],
)
def test_what_is_at_fault_is_lit_at_the_wrong_line_alone(data, lit):
    visit = opened(data)
    assert not debugger.view(visit).lit
    finish(visit.debugger.run.run_to("end"))
    assert debugger.view(visit).lit == [lit]


@pytest.mark.parametrize("data", [gzip.compress(FAULTY), b"hello\n" + FAULTY.replace(b'"', b"'")])
def test_a_reload_a_download_and_a_link_keep_the_trace_and_its_marks(data):
    visit = opened(data)
    run = visit.debugger.run
    finish(run.run_to("end"))
    run.mark("clauses")
    again = [
        reloaded(visit).debugger.run,
        opened(saved_run.to_json(run)).debugger.run,
        finish(saved_run.from_link(saved_run.to_link(run))),
    ]
    for other in again:
        assert (other.verdict, other.snapshot.is_last, len(other.marks)) == (run.verdict, True, 1)
    assert run.verdict.notes


def test_the_stored_trace_of_version_4_opens():
    data = (FIXTURES / "run-v4-trace.json").read_text()
    run = opened(data).debugger.run
    assert (run.verdict.line, run.snapshot.step, run.snapshot.culprit) == (11, 10, "L2")
    record = json.loads(data)
    moved = [record["branches"][0] | {"interventions": [[0, "decide", 3]]}]
    for change in ({"trace": "AAAA"}, {"trace": 3}, {"branches": moved}):
        with pytest.raises(saved_run.SavedRunError, match="damaged"):
            opened(json.dumps(record | change))
    with pytest.raises(PocdclError, match="this is a trace"):
        Solver.load(FIXTURES / "run-v4-trace.json")


def test_the_trace_that_a_browser_kept_in_version_4_opens():
    visit, kept = Visit(), (FIXTURES / "browser-v4-trace.json").read_text()
    finish(browser_storage.restore(visit, kept, by_link=False))
    assert (visit.debugger.run.verdict.line, visit.debugger.now.culprit) == (11, "L2")


def test_an_unreadable_trace_is_refused_as_a_trace():
    with pytest.raises(PocdclError, match=r"Cannot open mine\.jsonl: line 2: 'decide' needs"):
        opened(FAULTY.replace(b'"literal": 1', b'"lit": 1'))


def test_no_page_runs_our_solver_unasked():
    visit = Visit()
    sidebar.pick_source(visit, "faulty-solver")
    assert "A trace is open" in page_of(visit, compare) and visit.compare is None
    assert "<select" not in tag("div", sidebar_settings.view(visit, with_strategy=True))
    assert "Proof" not in tag("div", saving.saving(visit.debugger))
    assert page_of(visit, experiments)
    visit.learn.name = "conflicts"
    finish(visit.learn.resume(visit.debugger.run))
    assert "A trace is open" in page_of(visit, learn)

    trace = visit.debugger.run
    traced.run_our_solver(visit)
    assert not isinstance(visit.debugger.run, TracedRun)
    assert visit.debugger.run.formula == trace.formula
    assert visit.storage.replaced[-1]["details"] == "Another solver's CDCL · step 0"


def test_a_trace_of_cdcl_has_both_graphs_and_previews_its_wrong_backtrack():
    visit = opened(FAULTY)
    finish(visit.debugger.run.run_to("end"))
    visit.preferences.tab = "implications"
    html = page_of(visit)
    assert 'class="graph"' in html and 'data-view="implications"' in html and "Not L2" in html


def test_the_editor_loads_a_run_that_has_neither_the_traces_name_nor_its_marks():
    visit = opened(FAULTY)
    finish(visit.debugger.run.run_to("end"))
    visit.debugger.run.mark("clauses")
    editor.edit(visit)
    editor.load(visit, "{}")
    run = visit.debugger.run
    assert (type(run), run.title, len(run.marks)) == (Run, "The formula of mine.jsonl", 0)


def test_a_repeated_literal_is_named_once_behind_an_edge():
    moves = [("decide", 1), ("decide", 2), ("imply", 3, 1), ("depend", 1, 2)]
    visit = opened(text_of(short([[-1, -2, 3, -1]], *moves, strategy="po")))
    finish(visit.debugger.run.run_to("end"))
    now = visit.debugger.now
    assert literals_behind(now, *now.edges_into(2)) == [3, 1]


@pytest.mark.parametrize("strategy", ["to", "po"])
@pytest.mark.slow(but=["po"])
def test_a_random_user_cannot_change_a_trace(strategy):
    rng = random.Random(0)
    visit = opened(text_of(StudentSolver(random_3sat(1, 9), strategy, 1).events[:-4]))
    run = visit.debugger.run
    for _ in range(120):
        calls = Controls(debugger.view(visit), rng).calls
        name = rng.choice(sorted({call[0] for call in calls} - SLOW - {"traced.run_our_solver"}))
        try:
            press(visit, rng.choice([call for call in calls if call[0] == name]), PAGES[debugger])
        except PocdclError as error:
            assert "out of date" not in str(error) and "our solver" not in str(error)
    assert visit.debugger.run is run and not run.branch.script
