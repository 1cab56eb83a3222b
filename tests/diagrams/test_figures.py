"""What programs get from `Solver.figure` and `Solver.network`, and where they put it."""

import json
import re
import shutil
import subprocess
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from IPython.core.formatters import DisplayFormatter
from pyvis.network import Network
from streamlit.testing.v1 import AppTest

from pocdcl import Formula, PocdclError, Solver
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams import network
from pocdcl.diagrams.levels import level_diagram
from pocdcl.diagrams.placement import Placement
from pocdcl.diagrams.tikz import to_tikz
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import loosely_tied
from tests.formulas import AWKWARD_NAMES, example, random_3sat

API = Path(__file__).parents[2] / "docs" / "api.md"
FRAME = r"\begin{frame}{A title}\centering PICTURE\end{frame}"


def at_conflict(formula, **settings):
    solver = Solver(formula, **settings)
    while not solver.candidates:
        solver.step()
    return solver


def with_names(*names):
    return Formula(example("three-candidates").clauses, names=dict(enumerate(names, 1)))


def texts_in(svg):
    return {"".join(text.itertext()) for text in ElementTree.fromstring(svg).iterfind(".//{*}text")}


def test_a_figure_keeps_its_moment_and_shows_itself_in_a_notebook():
    solver = at_conflict(example("three-candidates"))
    levels, implications = solver.figure("levels"), solver.figure("implications")
    solver.solve()
    assert {"L3 ★", "L4 ★", "L6 ★", "L8 !"} <= texts_in(levels.svg())
    assert "conflict !" in texts_in(implications.svg())
    assert '"L4" -> "L5"' in levels.dot()
    assert DisplayFormatter().format(levels)[0]["image/svg+xml"] == levels.svg()
    with pytest.raises(PocdclError, match="levels or implications"):
        solver.figure("level")


@pytest.mark.parametrize("strategy", ["po", "to", "dpll"])
@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1]], [[1, 2], [1, -2], [-1, 2], [-1, -2]]])
def test_every_moment_has_its_figures(clauses, strategy):
    solver = Solver(clauses, strategy=strategy)
    while True:
        for kind in ("levels", "implications"):
            assert texts_in(solver.figure(kind).svg())
        assert solver.network().get_nodes() == [level.id for level in solver.levels]
        if not solver.step():
            break


@pytest.mark.parametrize("formula", [loosely_tied(1), random_3sat(1, 60, 3.5)])
def test_the_network_is_delta_with_dependants_above_and_implied_edges_hidden(formula):
    solver = at_conflict(formula)
    found, delta = solver.network(), solver.dependencies
    assert isinstance(found, Network) and found.get_nodes() == list(delta)
    assert sorted((edge["from"], edge["to"]) for edge in found.edges) == sorted(delta.edges)
    shown = {(edge["from"], edge["to"]) for edge in found.edges if not edge.get("hidden")}
    assert shown == set(nx.transitive_reduction(delta).edges)
    for edge in found.edges:
        assert found.get_node(edge["to"])["y"] < found.get_node(edge["from"])["y"]
        assert edge["dashes"] == (delta.edges[edge["from"], edge["to"]]["cause"] == "true-watch")
    assert len({(node["x"], node["y"]) for node in found.nodes}) == len(delta)


def test_the_network_saves_as_one_file_in_any_encoding_and_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = at_conflict(with_names("</script>", "変", *AWKWARD_NAMES)).network()
    found.save_graph("delta.html")
    [page] = (path.read_text(encoding="ascii") for path in tmp_path.iterdir())
    data = json.loads(re.search('id="data">(.*?)</script>', page, re.DOTALL)[1])
    assert data["nodes"] == found.nodes and "</script>" in data["nodes"][1]["title"]
    assert page in unescape(DisplayFormatter().format(found)[0]["text/html"])


def test_a_network_that_no_browser_can_draw_is_refused(monkeypatch):
    monkeypatch.setattr(network, "MAX_LEVELS", 7)
    with pytest.raises(PocdclError, match=r"has 8 levels .* up to 7 levels"):
        at_conflict(example("three-candidates")).network()


def test_the_manuals_streamlit_page_runs():
    blocks = re.findall(r"```python\n(.*?)```", API.read_text(encoding="utf-8"), re.DOTALL)
    [script] = (block for block in blocks if "import streamlit" in block)
    page = AppTest.from_string(script, default_timeout=60).run()
    before = page.get("iframe")[0].proto.srcdoc
    page.slider[0].set_value(2).run()
    assert not page.exception and page.get("iframe")[0].proto.srcdoc != before


def compiled(folder, source):
    (folder / "figure.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "figure.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, input="").stdout
    assert "Output written" in log and "Overfull" not in log, log[-2000:]
    return int(re.search(r"\((\d+) page", log)[1])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs LaTeX with TikZ and Beamer")
@pytest.mark.slow
def test_tikz_compiles_as_downloaded_and_fits_a_beamer_frame(tmp_path):
    run = Run(loosely_tied(1), Settings())
    finish(run.run_to("conflict"))
    wide = at_conflict(with_names("変数", "Жук", *AWKWARD_NAMES)).figure("implications").tikz()
    tall = to_tikz(level_diagram(run.snapshot, Placement(), whole=True))
    assert compiled(tmp_path, wide) == compiled(tmp_path, tall) == 1
    frames = [
        FRAME.replace("PICTURE", re.search(r"(?s)\\begin{tikzpicture}.*{tikzpicture}", tex)[0])
        for tex in (wide, tall)
    ]
    slides = [r"\documentclass{beamer}\usepackage{tikz}\begin{document}", *frames]
    assert compiled(tmp_path, "\n".join([*slides, r"\end{document}"])) == 2


def test_a_variable_named_like_a_mark_puts_nothing_in_the_legend():
    run = Run(Formula([[-1, 2], [-1, -2]], names={1: "⇄a"}), Settings("dpll"))
    finish(run.step("steps"))
    assert level_diagram(run.snapshot, Placement()).marks == {"plain", "current"}
    while not run.snapshot.flipped_levels:
        finish(run.step("steps"))
    assert "flipped" in level_diagram(run.snapshot, Placement()).marks
