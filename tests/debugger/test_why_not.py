"""Each sentence on an illegal backtrack is held against one that is really made, in the referee.

The referee has replayed the run with sets and NetworkX, and shares no code with the debugger.
"""

import copy
import re
from collections import Counter
from itertools import islice

import networkx as nx
import pytest

from pocdcl import Formula
from pocdcl.debugger.moment import choice, going_back, without_edge
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.moment.notation import More, plain
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import LEARNING_STRATEGIES, Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import loosely_tied, moments, run_of
from tests.formulas import varied
from tests.referee import Referee

PARTIAL = [name for name in LEARNING_STRATEGIES if name.startswith("po")]
# Random formulas seldom have an edge that the very next backtrack needs. Here there is one of each
# kind: L2 < L3 by a true watch, and L4 < L5 by a reason.
TWO_NEEDED_EDGES = Formula(
    [[-1, -2, 7], [7, -3], [-3, -4, 8], [-8, -5, 9], [-1, -3, -5, -6, 10], [-6, -10]]
)


class Wrecker:
    """A copy of the referee's state that goes back to any level, whatever the rules say."""

    def __init__(self, referee, now):
        self.blocks, self.current = copy.deepcopy(referee.blocks), referee.current
        self.order, self.lean = referee.order.copy(), referee.lean
        if not referee.partial:
            nx.add_path(self.order, list(self.blocks)[1:])
        self.order.add_edges_from((0, level) for level in list(self.blocks)[1:])
        self.learnt = now.learnt
        self.of_learnt = {referee.level[-x] for x in now.learnt} - {self.current} or {0}

    def candidates(self):
        return {x for x in self.of_learnt if not nx.descendants(self.order, x) & self.of_learnt}

    def go_back(self, target):
        """Return the levels that are deleted, and the literals that are still true."""
        later = set(list(self.blocks)[list(self.blocks).index(target) + 1 :])
        deleted = nx.descendants(self.order, target) | {self.current} - {target}
        if self.lean:
            needed = self.of_learnt.union(*(nx.ancestors(self.order, x) for x in self.of_learnt))
            deleted |= later - needed
        return deleted, {x for level in self.blocks.keys() - deleted for x in self.blocks[level]}


def is_unit(clause, true):
    return not true & set(clause) and len({x for x in clause if -x not in true}) == 1


def spelt_out(text):
    return "".join(", ".join(x.items()) if isinstance(x, More) else plain([x]) for x in text)


def levels_in(now, words):
    ids = {now.level_number(level): level for level in now.levels}
    return {ids[int(number)] for number in re.findall(r"L(\d+)", words)}


def literals_in(words):
    return {int(word.replace("¬", "-")) for word in re.findall(r"¬?\d+", words)}


def refereed_conflicts(strategy):
    """Yield the first conflicts of some runs, each with a referee who has seen all until then."""
    shift = 4 * LEARNING_STRATEGIES.index(strategy)  # Each strategy gets formulas of its own.
    for formula, preset in [
        (varied(shift + 2), "textbook"),
        (varied(shift + 3), "glucose"),
        (varied(shift + 7), "textbook"),
        (loosely_tied(shift, 16), "textbook"),
        (TWO_NEEDED_EDGES, "textbook"),
    ]:
        referee = Referee(formula, strategy, preset)
        for now in islice(moments(Run(formula, Settings(strategy, preset))), 90):
            for event in now.events:
                if hasattr(referee, event["event"]) and event["event"] not in ("start", "result"):
                    referee.see(event)
            if now.candidates:
                yield now, referee


@pytest.mark.parametrize("strategy", LEARNING_STRATEGIES)
@pytest.mark.slow(but=["po"])
def test_what_is_said_of_going_back_to_any_level_comes_true(strategy):
    seen = Counter()
    for now, referee in refereed_conflicts(strategy):
        wrecker = Wrecker(referee, now)
        illegal = going_back.illegal_backtracks(now, now.levels)
        assert {one.level for one in illegal} == set(wrecker.blocks) - wrecker.candidates()
        said = {one.level: going_back.explain_illegal(now, one) for one in illegal}
        for option in choice.options(now):
            said[option.candidate.level] = going_back.explain_candidate(now, option)
        for target, text in said.items():
            seen[check_backtrack(now, wrecker, target, spelt_out(text))] += 1
    assert set(seen) == {"legal", "false", "not unit", "no part"}


def check_backtrack(now, wrecker, target, said):
    deleted, true = wrecker.go_back(target)
    free = {-x for x in wrecker.learnt if -x not in true}
    if "γ is still false" in said:
        assert not deleted and not free
        return "false"
    assert levels_in(now, re.search(r"deletes (.*?)(\.|, and keeps)", said)[1]) == deleted
    if found := re.search("Then (.*) have no value, so γ is not unit", said):
        assert literals_in(found[1]) == free and not is_unit(wrecker.learnt, true)
        return "not unit"
    assert is_unit(wrecker.learnt, true)
    assert literals_in(re.search(r"γ implies (¬?\d+)", said)[1]) == {-x for x in free}
    if "no literal of γ comes from" in said:
        assert not {-x for x in wrecker.learnt} & set(wrecker.blocks[target])
        # The implied literal joins the target, and goes with it. Then γ is unit once more.
        assert is_unit(wrecker.learnt, true - set(wrecker.blocks[target]))
        return "no part"
    assert target in wrecker.candidates()
    if found := re.search("comes to depend on (.*)", said):
        assert not any(nx.has_path(wrecker.order, x, target) for x in levels_in(now, found[1]))
    if found := re.search("keeps (.*), which CDCL would delete", said):
        trail = list(wrecker.blocks)
        by_cdcl = trail[max(map(trail.index, wrecker.of_learnt)) + 1 :]
        assert levels_in(now, found[1]) == set(by_cdcl) - deleted
    return "legal"


@pytest.mark.parametrize("strategy", PARTIAL)
@pytest.mark.slow(but=["po"])
def test_what_is_said_of_a_missing_edge_comes_true(strategy):
    seen = Counter()
    for now, referee in refereed_conflicts(strategy):
        for edge in (edge for level in now.levels for edge in now.edges_into(level)):
            wrecker = Wrecker(referee, now)
            wrecker.order.remove_edge(edge.lower, edge.upper)
            seen[check_missing_edge(now, wrecker, referee, edge)] += 1
    assert set(seen) == {"implied", "harmless", "reason", "true watch"}


def check_missing_edge(now, wrecker, referee, edge):
    missing = without_edge.without(now, edge)
    said = spelt_out(without_edge.explain_backtrack(now, missing))
    harm = spelt_out(without_edge.explain_harm(now, missing))
    outcomes = {target: wrecker.go_back(target) for target in wrecker.candidates()}
    harmful = {t for t, (gone, _) in outcomes.items() if gone & set(edge[:2]) == {edge.lower}}
    lost = literals_in(re.search("Then (.*?) ha(s|ve) no value", harm)[1])
    assert lost and lost <= set(wrecker.blocks[edge.lower])
    assert ("nothing breaks" in said) == ("guards against" in harm) == (not harmful)
    assert ("other edges imply it" in said) == nx.has_path(wrecker.order, *edge[:2])
    if found := re.search("by way of (.*)", said):
        [between] = levels_in(now, found[1])
        assert nx.has_path(wrecker.order, edge.lower, between)
        assert nx.has_path(wrecker.order, between, edge.upper)
        return "implied"
    if not harmful:
        return "harmless"
    target = int(re.search(r", (?:going back to )?L(\d+)", said)[1])
    deleted, true = outcomes[target]
    assert target in harmful and not lost & true
    assert ("a candidate too" in said) == (target not in Wrecker(referee, now).candidates())
    assert levels_in(now, re.search("deletes (.*), but keeps", said)[1]) == deleted
    clause = referee.clauses[int(re.search(r"c(\d+)", harm)[1])]
    if found := re.search(r"but (\S+) stays, and outlives its reason", harm):
        [stays] = literals_in(found[1])
        assert stays in true and clause == referee.clauses[referee.reason[stays]]
        assert {-x for x in lost} <= clause
        return "reason"
    [watch] = literals_in(re.search(r"(?:since|the false) (¬?\d+)", harm)[1])
    assert -watch in true and watch in ClauseTable(now).row(edge.clause).watches
    assert ("is unit. No watch" in harm) == is_unit(clause, true)
    return "true watch"


def said_without(now, lower, upper):
    missing = without_edge.asked_for(now, f"e{lower}-{upper}-without")
    parts = without_edge.explain_backtrack(now, missing), without_edge.explain_harm(now, missing)
    return " ".join(map(plain, parts))


def test_the_example_of_a_needed_true_watch():
    run = run_of("true-watch-needed")
    finish(run.run_to("conflict"))
    assert said_without(run.snapshot, 2, 3) == (
        "Without L2 < L3, going back to L1 deletes L2 and L4, but keeps L3. Then t has no value, "
        "so c2 (t ∨ ¬c) is unit. No watch will ever say so, since ¬c turned false long ago."
    )
    finish(run.jump(run.snapshot.step - 1))
    assert said_without(run.snapshot, 2, 3) == (
        "Without L2 < L3, nothing breaks yet, since no backtrack is due. The edge guards against "
        "a backtrack that deletes L2 and keeps L3. Then t has no value, but c2 (t ∨ ¬c) still "
        "watches the false ¬c. It could become unit unnoticed."
    )


def test_without_a_reason_edge_a_level_below_a_candidate_becomes_one():
    run = run_of("three-candidates")
    finish(run.run_to("conflict"))
    assert said_without(run.snapshot, 2, 3) == (
        "Without L2 < L3, L1 is a candidate too. Going back to it deletes L2 and L8, but keeps L3. "
        "Then 9 has no value, but 10 stays, and outlives its reason, c2 (¬9 ∨ ¬3 ∨ 10)."
    )


def test_a_true_watch_edge_whose_clause_would_not_be_unit_is_not_said_to_be():
    run = Run(Formula([[-1, -2, 5], [5, -3, 7], [-1, -4, 6], [-1, -4, -6]]), Settings())
    finish(run.run_to("conflict"))
    assert said_without(run.snapshot, 2, 3).endswith("It could become unit unnoticed.")
