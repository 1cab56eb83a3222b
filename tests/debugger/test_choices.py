"""What the debugger says of a choice is what happens."""

from collections import Counter
from itertools import pairwise

import networkx as nx
import pytest

from pocdcl import PRESETS, Solver
from pocdcl.debugger.exploring import choice_tree, outcomes
from pocdcl.debugger.exploring.choice_list import list_choices
from pocdcl.debugger.moment import choice, resolution
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.engine.structures.progress import Counters
from pocdcl.jobs import finish
from tests.debugger.helpers import conflicts
from tests.formulas import example, random_3sat, varied


@pytest.mark.parametrize("strategy", ["po", "to"])
@pytest.mark.slow
def test_each_preview_is_the_backtrack(strategy):
    saving = 0
    for run in conflicts(range(2, 16), strategy):
        now = run.snapshot
        for option in choice.options(now):
            twin = Run(run.formula, run.settings)
            finish(twin.jump(now.tick, "ticks"))
            twin.choose(option.candidate.level)
            after = twin.snapshot
            assert sorted(option.deletes) == after.event("backtrack")["deleted"]
            assert option.saves == after.saved_levels
            assert option.candidate.undos == now.assigned - after.assigned
            assert option.candidate.saved == after.counters.saved - now.counters.saved
            # CDCL keeps the trail up to the last level that has a literal of γ.
            trail = list(now.levels.values())
            false = {-literal for literal in now.learnt[1:]}
            last = max((i for i, level in enumerate(trail) if false & {*level.literals}), default=0)
            by_cdcl = {literal for level in trail[: last + 1] for literal in level.literals}
            left = {literal for level in after.levels.values() for literal in level.literals}
            assert now.literals_in(option.saves) == len(left - by_cdcl)
            assert choice.undone_by_backjump(now) == now.assigned - len(by_cdcl)
            finish(twin.step())
            edges = [event["lower"] for event in twin.snapshot.events if event["event"] == "depend"]
            assert option.adds == sorted(edges)
            assert len(edges) == option.candidate.new_dependencies
            saving += bool(option.saves)
    assert (saving > 5) == (strategy == "po")


def test_a_level_that_is_no_candidate_has_a_real_chain_to_one():
    chains = 0
    for run in conflicts(range(30)):
        now, excluded = run.snapshot, choice.excluded(run.snapshot)
        candidates = {candidate.level for candidate in now.candidates}
        assert set(excluded) == set(choice.levels_of_learnt(now)) - candidates
        for level, chain in excluded.items():
            assert chain[0] == level and chain[-1] in candidates
            assert all(lower in now.parents[upper] for lower, upper in pairwise(chain))
            chains += 1
        order = nx.DiGraph([(low, up) for up, lows in now.parents.items() for low in lows])
        for level in order:
            assert set(choice.chains_from(now, level)) == {level} | nx.descendants(order, level)
    assert chains > 20


@pytest.mark.parametrize("preset", PRESETS)
def test_the_last_resolvent_is_the_learnt_clause(preset):
    for run in conflicts(range(20), preset=preset):
        now = run.snapshot
        *earlier, last = resolution.resolvents(now, 0, len(resolution.pivots(now)))
        assert set(last.literals) == {*now.learnt, *resolution.minimized(now)}
        assert last.of_current_level == 1
        assert all(step.of_current_level > 1 for step in earlier)


def every_run(formula, choices=()):
    """By brute force: each sequence of choices, with its cost."""
    solver, pending = Solver(formula), list(choices)
    while solver.result == "UNKNOWN":
        if len(solver.candidates) < 2:
            solver.step()
        elif pending:
            solver.choose(pending.pop(0))
        else:
            options = (every_run(formula, (*choices, c.level)) for c in solver.candidates)
            return {path: cost for found in options for path, cost in found.items()}
    return {choices: (solver.statistics.conflicts, solver.statistics.clause_checks)}


@pytest.mark.parametrize("formula", [example("choice-matters"), varied(2), varied(11)])
@pytest.mark.slow(but=["formula0"])
def test_the_tree_holds_every_run_and_opens_each(formula):
    run, expected = Run(formula, Settings()), every_run(formula)
    tree = finish(choice_tree.explore(formula, run.settings, 10_000))
    ends = tree.ends
    assert tree.complete
    costs = {end: (end.totals.conflicts, end.totals.clause_checks) for end in ends}
    assert {tuple(node.level for node in end.path[1:]): costs[end] for end in ends} == expected
    conflicts = sorted(cost[0] for cost in expected.values())
    extremes = [conflicts[0], conflicts[-1]] if conflicts[0] < conflicts[-1] else []
    assert [end.totals.conflicts for end in tree.extremes or ()] == extremes
    for node in tree.nodes[:30]:
        finish(run.open_script(node.script("po"), node.tick))
        assert run.snapshot.counters == node.totals


def test_a_tree_that_the_budget_cut_is_not_complete():
    assert not finish(choice_tree.explore(example("choice-matters"), Settings(), 0)).complete


def test_a_small_budget_is_shared_among_the_first_candidates():
    tree = finish(choice_tree.explore(random_3sat(1, 50, 4.3), Settings("po", "glucose"), 600))
    runs = list(Counter(end.path[1] for end in tree.ends).values())
    assert not tree.complete and len(runs) == len(tree.nodes[0].candidates) > 1
    assert max(runs) - min(runs) <= 1 < min(runs)


def test_the_list_of_choices_is_what_stepping_meets():
    run = Run(random_3sat(1, 30, 4.3), Settings())
    finish(run.run_to("choice"))
    run.choose(run.snapshot.candidates[0].level)
    listed, met = finish(list_choices(run, 1000)), []
    finish(run.jump(0))
    while finish(run.run_to("choice")) or run.snapshot.candidates:
        now = run.snapshot
        undos = [candidate.undos for candidate in now.candidates]
        met.append((now.counters.conflicts, len(undos), min(undos), max(undos), run.planned_choice))
    assert listed.is_whole and list(listed.choices) == met and len(met) > 2
    cut = finish(list_choices(run, met[1][0]))
    assert not cut.is_whole and list(cut.choices) == met[:2]


@pytest.mark.parametrize(
    ("costs", "winners"),
    [
        ([("SAT", 3), ("SAT", 2), ("UNKNOWN", 4)], [1]),
        ([("SAT", 2), ("SAT", 2), ("SAT", 4)], [0, 1]),
        ([("SAT", 2), ("SAT", 2)], []),
        ([("SAT", 5), ("UNKNOWN", 4)], []),
    ],
)
def test_the_best_outcome_is_finished_and_surely_ahead(costs, winners):
    ends = [outcomes.Outcome(result, Counters(conflicts)) for result, conflicts in costs]
    assert outcomes.best(ends) == [ends[index] for index in winners]
