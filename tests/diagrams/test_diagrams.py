import re
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

from pocdcl import Formula, Solver
from pocdcl.debugger.moment import resolution
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.dot import to_dot
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.shapes import Box, Diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.diagrams.tikz import to_tikz
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import conflicts, loosely_tied
from tests.formulas import AWKWARD_NAMES, example, random_3sat


@pytest.mark.slow
def test_the_cut_is_crossed_by_the_clause_so_far():
    whole = 0
    for run in conflicts(range(12)):
        now = run.snapshot
        for done, step in enumerate(resolution.resolvents(now, 0, len(resolution.pivots(now)))):
            diagram = implication_diagram(now, done, columns=12)
            cut = diagram.groups[-1]
            inside = {
                node.key
                for node in diagram.nodes
                if abs(node.x - cut.x) < cut.width / 2 and abs(node.y - cut.y) < cut.height / 2
            }
            crossing = {
                a.source for a in diagram.arrows if a.target in inside and a.source not in inside
            }
            at_root = {f"v{abs(literal)}" for literal in now.levels[0].literals}
            if not diagram.left_out:
                assert crossing - at_root == {f"v{abs(literal)}" for literal in step.literals}
                whole += 1
    assert whole > 20


def causes_of_the_conflict(now):
    """The implication graph of λ, by NetworkX alone."""
    graph = nx.DiGraph()
    for literal in (*now.levels[now.current_level].literals[1:], "conflict"):
        reason = now.conflict if literal == "conflict" else now.assignment(literal).reason
        graph.add_edges_from((-x, literal) for x in now.clause(reason) if x != literal)
    return graph


@pytest.mark.parametrize("learning", LEARNING_SCHEMES)
@pytest.mark.parametrize("preset", ["textbook", "glucose"])
def test_the_marks_are_the_learnt_clause_what_was_dropped_and_the_uips(preset, learning):
    run, dropped = Run(random_3sat(5, 40, 4.6), Settings("po", preset, learning=learning)), 0
    for number in range(1, 13):
        finish(run.to_conflict(number))
        now = run.snapshot
        by_engine = {
            kind: [event["literal"] for event in now.events if event["event"] == kind]
            for kind in ("resolve", "minimize")
        }
        assert resolution.pivots(now) == by_engine["resolve"]
        decision = now.levels[now.current_level].literals[0]
        above, uips = nx.immediate_dominators(causes_of_the_conflict(now), decision), ["conflict"]
        while uips[-1] != decision:
            uips.append(above[uips[-1]])
        assert list(resolution.uips(now)) == uips[1:]

        nodes = implication_diagram(now, columns=14).nodes
        for marked, literals in (
            ([n for n in nodes if n.role == "learnt"], now.learnt),
            ([n for n in nodes if "dropped" in n.detail], by_engine["minimize"]),
            ([n for n in nodes if "UIP" in n.detail], uips[1:]),
        ):
            assert {node.key for node in marked} == {f"v{abs(x)}" for x in literals}
        dropped += len(by_engine["minimize"])
    assert bool(dropped) == (preset == "glucose" and learning != "decisions")


def test_a_later_cut_has_the_candidates_of_its_learning_scheme():
    # The first UIP, 5, allows L1 and L2. The last brings in L3, which lies above L1.
    covering = Formula([[-3, -1, 7], [-4, -7, 5], [-5, -1, -2, 6], [-5, -1, -6]])
    differs = 0
    for formula in (covering, *map(loosely_tied, range(6))):
        moments = {}
        for learning in LEARNING_SCHEMES:
            run = Run(formula, Settings(learning=learning))
            finish(run.to_conflict(1))
            moments[learning] = run.snapshot
        first = moments["first-uip"]
        for now in moments.values() if first.candidates else ():
            done = len(resolution.pivots(now))
            found = resolution.candidates_of(first, next(resolution.resolvents(first, done, done)))
            assert found == [candidate.level for candidate in now.candidates]
            differs += found != [candidate.level for candidate in first.candidates]
    assert differs


def test_a_long_chain_keeps_its_decision():
    chain = [[-v, v + 1] for v in range(1, 12)]
    run = Run(Formula([*chain, [-12, 13], [-12, -13]]), Settings())
    finish(run.to_conflict(1))
    diagrams = [implication_diagram(run.snapshot, done) for done in (None, 0, 5)]
    finish(run.back())
    for diagram in (*diagrams, implication_diagram(run.snapshot, selected="v6")):
        graph = nx.DiGraph((arrow.source, arrow.target) for arrow in diagram.arrows)
        assert diagram.left_out and nx.has_path(graph, "v1", "c13")


def test_a_selected_edge_brings_its_implication_into_view():
    run = Run(random_3sat(2, 90, 4.2), Settings())
    finish(run.to_conflict(3))
    now = run.snapshot
    edges = [e for level in now.levels for e in now.edges_into(level) if e.cause == "reason"]
    assert len(edges) > 10
    for edge in edges:
        if edge.upper != now.current_level:
            arrows = implication_diagram(now, selected=f"e{edge.lower}-{edge.upper}").arrows
            sources = [int(a.source[1:]) for a in arrows if a.key == f"c{edge.clause}"]
            assert edge.lower in map(now.level_of, sources)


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
    assert {"L1", "L5", "L8"} <= texts_in(snapshot._repr_svg_())
    assert snapshot._repr_svg_().count("★") == 3
    snapshot.choose(3)
    assert "L5" in texts_in(snapshot._repr_svg_()) - texts_in(solver._repr_svg_())
