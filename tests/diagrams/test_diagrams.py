import re
import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

from pocdcl import Formula, Solver
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import finish
from pocdcl.diagrams import levels
from pocdcl.diagrams.dot import to_dot
from pocdcl.diagrams.grid import Grid
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.shapes import Box, Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.diagrams.tikz import to_tikz
from pocdcl.engine.settings import Settings
from tests.debugger.helpers import conflicts, moments, run_of
from tests.formulas import AWKWARD_NAMES, example, random_3sat, varied


def assert_no_overlap(diagram):
    for a, b in combinations(diagram.nodes, 2):
        assert abs(a.x - b.x) * 2 >= a.width + b.width or abs(a.y - b.y) * 2 >= a.height + b.height


def order_of(now):
    order = nx.DiGraph([(f"L{low}", f"L{up}") for up, lows in now.parents.items() for low in lows])
    return nx.transitive_closure_dag(order)


@pytest.mark.parametrize("strategy", ["po", "to"])
def test_the_level_graph_is_the_order_with_dependants_above(strategy):
    large = random_3sat(0, 120, 2.0)
    summarised = 0
    for formula in (varied(3), varied(6), large):
        grid = Grid()
        for now, _ in zip(
            moments(Run(formula, Settings(strategy)), "phases"), range(160), strict=False
        ):
            diagram, shape = levels.level_diagram(now, grid), now.previous or now
            nodes = {node.key: node for node in diagram.nodes}
            drawn = nx.DiGraph([(arrow.source, arrow.target) for arrow in diagram.arrows])
            assert set(nx.transitive_closure_dag(drawn).edges) == set(
                order_of(shape).subgraph(nodes).edges
            )
            assert all(nodes[upper].y < nodes[lower].y for lower, upper in drawn.edges)
            assert {f"L{level}" for level in now.picks.values()} <= set(nodes)
            assert ("levels" in diagram.left_out) == (len(nodes) < len(shape.levels))
            assert_no_overlap(diagram)
            summarised += bool(diagram.left_out)
    assert summarised > 10


@pytest.mark.parametrize("name", ["three-candidates", "components", "choice-matters", "colouring"])
def test_only_the_current_level_ever_moves(name):
    grid, before = Grid(), {}
    for now in moments(run_of(name)):
        places = {node.key: (node.x, node.y) for node in levels.level_diagram(now, grid).nodes[1:]}
        moved = {key for key in places if before.get(key, places[key]) != places[key]}
        assert moved <= {f"L{now.current_level}"}
        before = places


def test_the_cut_is_crossed_by_the_clause_so_far():
    whole = 0
    for run in conflicts(range(12)):
        now = run.snapshot
        for done, step in enumerate(resolution.resolvents(now, 0, len(resolution.pivots(now)))):
            diagram = implication_diagram(now, done)
            cut = diagram.groups[-1]
            inside = {node.key for node in diagram.nodes if node.x > cut.x - cut.width / 2}
            crossing = {
                a.source for a in diagram.arrows if a.target in inside and a.source not in inside
            }
            at_root = {f"v{abs(literal)}" for literal in now.levels[0].literals}
            assert_no_overlap(diagram)
            if not diagram.left_out:
                assert crossing - at_root == {f"v{abs(literal)}" for literal in step.literals}
                whole += 1
    assert whole > 20


@pytest.fixture
def awkward():
    names = dict(enumerate(AWKWARD_NAMES, 1))
    run = Run(Formula(example("three-candidates").clauses, names=names), Settings())
    finish(run.run_to("choice"))
    return implication_diagram(run.snapshot)


def texts_in(svg):
    return {element.text for element in ElementTree.fromstring(svg).iterfind(".//{*}text")}


def test_names_stay_text_in_svg(awkward):
    assert set(AWKWARD_NAMES) <= texts_in(to_svg(awkward))


def test_names_stay_text_in_dot(awkward):
    dot = to_dot(awkward)
    outside_strings = re.sub(r'"(?:[^"\\]|\\.)*"', "", dot)
    assert outside_strings.count("->") == len(awkward.arrows)
    assert r"\\N\\l\\\\" in dot and "&amp;lt;&amp;" in dot
    if shutil.which("dot"):
        drawn = subprocess.run(
            ["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True
        )
        assert set(AWKWARD_NAMES) <= {text.removesuffix(" γ") for text in texts_in(drawn.stdout)}


def test_names_stay_text_in_tikz(awkward):
    picture = to_tikz(awkward)
    assert r"\input" not in picture
    assert r"\textbackslash{}input\{x\}" in picture
    assert r"\$\_\textasciicircum{}\#\%\textasciitilde{}\}" in picture


def test_greek_letters_and_subscripts_need_only_plain_latex():
    picture = to_tikz(Diagram("", [Box("v1", 0, 0, 50, 30, "¬φ₁₂ ω")]))
    assert picture.isascii() and r"$\neg$$\phi$$_1$$_2$ $\omega$" in picture


def test_a_snapshot_shows_as_its_level_graph_in_a_notebook():
    solver = Solver(example("three-candidates"))
    while not solver.candidates:
        solver.step()
    snapshot = solver.snapshot()
    solver.choose(4)
    assert {"L1", "L5", "L8", "8 14", "★"} <= texts_in(snapshot._repr_svg_())
    snapshot.choose(3)
    assert "L5" in texts_in(snapshot._repr_svg_()) - texts_in(solver._repr_svg_())
