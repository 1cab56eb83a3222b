"""A student who believes the level graph reads nothing false, and can derive the choice."""

from itertools import islice

import networkx as nx
import pytest

from pocdcl.debugger.moment import choice
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.levels import level_diagram, placement_at
from pocdcl.diagrams.placement import Placement
from pocdcl.diagrams.previews import preview
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import loosely_tied, moments, run_of
from tests.formulas import random_3sat, varied


def order_of(now):
    order = nx.DiGraph([(low, up) for up, lows in now.parents.items() for low in lows])
    order.add_nodes_from(now.levels)
    return nx.transitive_closure_dag(order)


def drawn_order(diagram):
    drawn = nx.DiGraph([(arrow.source, arrow.target) for arrow in diagram.arrows])
    drawn.add_nodes_from(node.key for node in diagram.nodes)
    return nx.transitive_closure_dag(drawn)


@pytest.mark.parametrize("strategy", ["po", "to"])
@pytest.mark.slow(but=["po"])
def test_the_graph_is_the_order_with_dependants_above(strategy):
    summarised = 0
    for formula in (varied(3), varied(6), random_3sat(0, 120, 2.0), loosely_tied(1)):
        grid = Placement()
        for now in islice(moments(Run(formula, Settings(strategy)), "phases"), 130):
            diagram, shape = level_diagram(now, grid), now.previous or now
            grid = placement_at(now, grid)
            nodes, order = {node.key: node for node in diagram.nodes}, order_of(shape)
            members, drawn = diagram.members, drawn_order(diagram)
            for lower, upper in drawn.edges:
                assert nodes[upper].y < nodes[lower].y
                assert all(order.has_edge(a, b) for a in members[lower] for b in members[upper])
            single = {levels[0] for key, levels in members.items() if key.startswith("L")}
            missing = {
                upper
                for lower, upper in order.subgraph(single).edges
                if not drawn.has_edge(f"L{lower}", f"L{upper}")
            }
            if missing:
                assert missing == {shape.current_level} and "edges into" in diagram.left_out
            hidden = len(shape.levels) - sum(map(len, members.values()))
            assert (f"{hidden} of" in diagram.left_out) == (hidden > 0)
            summarised += len(single) < len(shape.levels)
    assert summarised > 10


def large_conflicts():
    for seed in range(6):
        run = Run(loosely_tied(seed), Settings())
        for _ in range(12):
            finish(run.run_to("conflict"))
            if len(run.snapshot.candidates) > 1 and len(run.snapshot.levels) > 20:
                yield run.snapshot


def test_the_candidates_and_their_effects_follow_from_the_folded_picture():
    groups = 0
    for now in large_conflicts():
        diagram = level_diagram(now, Placement())
        members, drawn = diagram.members, drawn_order(diagram)
        assert sorted(x for levels in members.values() for x in levels) == sorted(now.levels)
        marked = {n.key for n in diagram.nodes if n.role in ("candidate", "learnt")}
        assert {x for key in marked for x in members[key]} == set(choice.levels_of_learnt(now))
        maximal = {key for key in marked if marked.isdisjoint(drawn[key])}
        assert {x for key in maximal for x in members[key]} == {c.level for c in now.candidates}
        mixed = {node.key for node in diagram.nodes if node.detail == "fates differ"}
        for option in choice.options(now):
            above = {x for key in drawn[f"L{option.candidate.level}"] for x in members[key]}
            unsure = {x for key in mixed for x in members[key]}
            assert {*above, now.current_level} == set(option.deletes) - unsure
            for key, (role, _) in preview(now, diagram, option).boxes.items():
                assert (role == "deleted") == (set(members[key]) <= set(option.deletes))
                assert (role == "saved") == (set(members[key]) <= set(option.saves))
        groups += sum(node.detail.startswith("above") for node in diagram.nodes)
    assert groups > 5


def test_a_group_opens_and_the_whole_graph_has_none():
    now = next(large_conflicts())
    folded = level_diagram(now, Placement())
    first, second, *_ = next(levels for levels in folded.members.values() if len(levels) > 1)
    assert {f"L{first}", f"L{second}"} <= set(level_diagram(now, Placement(), opened=first).members)
    assert len(level_diagram(now, Placement(), whole=True).nodes) == len(now.levels)


def test_without_spoilers_nothing_tells_the_candidates():
    diagram = level_diagram(next(large_conflicts()), Placement(), spoilers=False)
    assert not diagram.is_folded
    assert {node.role for node in diagram.nodes} == {"plain", "learnt", "conflict"}


@pytest.mark.parametrize("name", ["three-candidates", "components", "choice-matters", "colouring"])
def test_only_the_current_level_ever_moves(name):
    grid, before = Placement(), {}
    for now in moments(run_of(name)):
        places = {node.key: (node.x, node.y) for node in level_diagram(now, grid).nodes[1:]}
        moved = {key for key in places if before.get(key, places[key]) != places[key]}
        assert moved <= {f"L{now.current_level}"}
        grid, before = placement_at(now, grid), places


def test_the_edge_that_a_step_adds_shows_although_others_imply_it():
    added = 0
    for now in islice(moments(Run(random_3sat(1, 40, 4.3), Settings())), 250):
        diagram = level_diagram(now, Placement())
        keys = {arrow.key for arrow in diagram.arrows}
        for event in (event for event in now.events if event["event"] == "depend"):
            if f"L{event['lower']}" in diagram.members:
                assert f"e{event['lower']}-{event['upper']}" in keys
                added += "implied edge" in diagram.left_out
    assert added > 5
