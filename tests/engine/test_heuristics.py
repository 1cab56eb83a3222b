"""The strategies beyond the paper's: balanced, random, and a user's own."""

import re
import sys
from collections import Counter
from dataclasses import astuple, replace

import pytest

from pocdcl import Candidate, PocdclError, Solver
from pocdcl.engine import settings
from pocdcl.engine.algorithm.heuristics import HEURISTICS, Heuristic
from pocdcl.engine.algorithm.search import search
from pocdcl.engine.driving import own_heuristics, readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.score import read_score
from pocdcl.engine.settings import Settings
from tests.engine.test_backends import events_of
from tests.formulas import example, pigeonhole, varied
from tests.referee import heuristic_pick

SOURCE = """
def fewest(candidates):
    return min(candidates, key=lambda c: (c.undos, -c.level)).level

def broken(candidates):
    return 1 // 0

number = 3
"""


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "mine.py").write_text(SOURCE)
    before = dict(settings.OWN_HEURISTICS)
    yield
    sys.modules.pop("mine", None)
    own_heuristics.LOADED_FILES.clear()
    settings.OWN_HEURISTICS.clear()
    settings.OWN_HEURISTICS.update(before)


def at_the_choice(strategy="po", seed=0):
    engine = Engine(example("three-candidates"), Settings(strategy, seed=seed), search)
    engine.run(Until(candidates=2))
    return engine


def test_the_papers_strategies_come_first():
    assert settings.STRATEGIES[:7] == settings.PAPER_STRATEGIES


def test_one_entry_makes_a_heuristic(monkeypatch):
    new = Heuristic("new", (read_score("min(size)"),))
    monkeypatch.setitem(HEURISTICS, "po-new", new)
    picked = set()
    for formula in (example("three-candidates"), example("choice-matters")):
        engine = Engine(formula, Settings(), search)
        while engine.run(Until(candidates=2)):
            offered = readout.candidates(engine.state)
            best = max(offered, key=lambda c: (-c.size, c.level))
            assert readout.picks(engine.state)["po-new"] == best.level
            picked.add(best.level)
    assert len(picked) > 1 and settings.title_of("po-new") == "PO-CDCL, new"


def test_balanced_changes_its_rule_at_each_restart(compiled):
    rules, telling = ["po-least-undos", "po-most-deps"], set()
    for event in events_of(Engine(pigeonhole(7), Settings("po-balanced", "glucose"), compiled)):
        if event["event"] == "restart":
            rules.reverse()
        elif event["event"] == "choose":
            due, other = (heuristic_pick(rule, event["candidates"]) for rule in rules)
            assert event["level"] == due
            telling |= {rules[0]} if due != other else set()
    assert telling == set(rules)


def test_random_is_even_over_seeds_and_over_conflicts():
    state = at_the_choice().state
    for part, field in ((state.candidates, "seed"), (state.counters, "conflicts")):
        picked = []
        for number in range(1800):
            setattr(part, field, number)
            picked.append(readout.picks(state)["po-random"])
        pairs = Counter(zip(picked[::2], picked[1::2], strict=True))
        assert len(pairs) == 9 and all(65 < count < 135 for count in pairs.values())


@pytest.mark.parametrize("strategy", ["po-random", "po-balanced", "mine.py:fewest", "min(saved)"])
def test_picks_foretell_the_run_and_do_not_change_it(strategy, compiled):
    chosen = Settings(own_heuristics.load(strategy), seed=2**32 - 1)
    for formula in map(varied, range(2, 40, 4)):
        engine, foretold = Engine(formula, chosen, search), []
        while engine.run(Until(candidates=2)):
            foretold.append(readout.picks(engine.state)[strategy])
        events = events_of(Engine(formula, chosen, compiled))
        assert foretold == [e["level"] for e in events if len(e.get("candidates", ())) > 1]


@pytest.mark.parametrize("spec", ["mine.py:fewest", "mine:fewest"])
@pytest.mark.parametrize("preset", settings.PRESETS)
def test_an_own_heuristic_can_match_a_built_in_one(spec, preset, compiled):
    name = own_heuristics.load(spec)
    assert name in settings.heuristic_names() and name in settings.strategy_names()
    for formula in map(varied, range(24)):
        expected = events_of(Engine(formula, Settings("po-least-undos", preset), compiled))
        assert events_of(Engine(formula, Settings(name, preset), compiled)) == expected


@pytest.mark.parametrize("spec", ["mine.py:fewest", "mine:fewest"])
def test_an_edit_to_a_loaded_file_is_noticed(spec, tmp_path):
    loaded = own_heuristics.LOADED_FILES[own_heuristics.load(spec)]
    assert not loaded.has_changed
    (tmp_path / "mine.py").write_text(SOURCE.replace("min", "max"))
    assert loaded.has_changed
    (tmp_path / "mine.py").unlink()
    assert not loaded.has_changed


def test_a_forced_choice_and_a_later_heuristic_come_before_the_own_one():
    name = own_heuristics.load("mine.py:broken")
    forced, handed = at_the_choice(name), at_the_choice(name)
    forced.set_choice(4)
    handed.set_heuristic("po-most-undos")
    for engine in (forced, handed):
        engine.run(Until(ticks=engine.tick + 1))
        assert readout.levels(engine.state)[-1].id == 4


def test_a_failing_heuristic_spoils_only_its_own_pick():
    good, bad = own_heuristics.load("mine.py:fewest"), own_heuristics.load("mine.py:broken")
    engine = at_the_choice()
    picks = readout.picks(engine.state)
    assert picks[good] == 3 and bad not in picks
    message = r"conflict 1, the heuristic broken raised ZeroDivisionError.*\(mine.py, line 6\)"
    with pytest.raises(PocdclError, match=message):
        picks[bad]
    engine.set_heuristic(bad)
    with pytest.raises(PocdclError, match=message):
        engine.run(Until())


@pytest.mark.parametrize("answer", [1, None, "3", 3.0, True, [3]])
def test_an_answer_that_is_no_candidate_leaves_the_run_unchanged(answer):
    solver = Solver(example("three-candidates"), strategy=lambda candidates: answer)
    with pytest.raises(PocdclError, match=f"returned {re.escape(repr(answer))}.*one of 3, 4, 6"):
        solver.solve()
    assert [candidate.level for candidate in solver.candidates] == [3, 4, 6]
    assert solver.choose(4)[-1]["deleted"] == [5, 8]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("absent.py:f", "there is no file absent.py"),
        ("absent:f", "No module named 'absent'"),
        ("mine.py:absent", "mine.py has no function absent"),
        ("mine.py:number", "mine.py has no function number"),
        ("mine.py", "unknown strategy 'mine.py'.*po-random, .*dpll, FILE.py:function"),
        ("syntax.py:f", r"SyntaxError.*syntax.py, line 1"),
        ("quits.py:f", r"SystemExit: 3 \(quits.py, line 1\)"),
    ],
)
def test_what_cannot_be_loaded_is_explained(spec, message, tmp_path):
    (tmp_path / "syntax.py").write_text("def f(:")
    (tmp_path / "quits.py").write_text("raise SystemExit(3)")
    with pytest.raises(PocdclError, match=message):
        own_heuristics.load(spec)
    assert spec not in settings.strategy_names()


@pytest.mark.parametrize("name", ["trap.py:f", "trap:f"])
def test_a_name_alone_imports_nothing(name, tmp_path):
    (tmp_path / "trap.py").write_text("open('imported', 'w').close()\nf = len")
    for use in (Settings, at_the_choice().set_heuristic, lambda s: Solver([[1]], strategy=s)):
        with pytest.raises(PocdclError, match="unknown"):
            use(name)
    assert not (tmp_path / "imported").exists()


@pytest.mark.parametrize("preset", settings.PRESETS)
def test_a_candidate_describes_its_level(preset):
    choices = 0
    for formula in map(varied, range(2, 40, 4)):
        solver = Solver(formula, preset=preset)
        while solver.result == "UNKNOWN":
            events = solver.step()
            for candidate in solver.candidates:
                level = solver.levels[candidate.position]
                learnt = [x for x in events[-1]["literals"] if -x in level.literals]
                assert (candidate.level, candidate.parents) == (level.id, level.parents)
                assert candidate.size == len(level.literals)
                assert candidate.learnt_literals == tuple(learnt)
                assert len(candidate.activities) == len(learnt)
                # The analysis has just bumped each of them.
                low = 0.79 if preset != "textbook" else 0
                assert all(activity >= low for activity in candidate.activities)
            choices += len(solver.candidates) > 1
    assert choices > 3


def test_a_candidate_is_built_compared_and_unpacked_as_four_numbers():
    candidate = readout.candidates(at_the_choice().state)[0]
    assert (candidate.size, candidate.parents, candidate.learnt_literals) == (2, (2,), (-3,))
    built = Candidate(3, 2, 7, 3)
    assert candidate == built and hash(candidate) == hash(built)
    assert astuple(candidate) == (3, 2, 7, 3)
    assert repr(candidate) == "Candidate(level=3, undos=2, saved=7, new_dependencies=3)"
    assert replace(candidate, undos=9) == Candidate(3, 9, 7, 3)
