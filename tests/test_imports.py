"""Imports go one way, and never in a circle."""

import ast
import re
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parents[1]
# Each may import those before it, and none after.
LAYERS = [
    *(f"pocdcl.{name}" for name in ["version", "child_process"]),
    *(f"pocdcl.{name}" for name in ["errors", "wording", "bundle", "jobs", "markup", "outputs"]),
    *(f"pocdcl.{name}" for name in ["themes", "memory_budget", "formula", "engine"]),
    *(f"pocdcl.{name}" for name in ["generators", "debugger", "diagrams", "teaching", "solver"]),
    *(f"pocdcl.{name}" for name in ["experiments", "__init__"]),
    "streamlit",
    *(f"components.{name}" for name in ["__init__", "surface", "state"]),
    *(f"components.views.{name}" for name in ["__init__", "shared", "editor", "experiments"]),
    *(f"components.views.{name}" for name in ["debugger", "compare", "learn", "notices"]),
    *(f"components.{name}" for name in ["sidebar", "pages"]),
    "app",
    # The commands start the app as a program of its own: neither imports the other.
    *(f"pocdcl.{name}" for name in ["cli", "__main__"]),
]


def rank(module):
    return next((i for i, layer in enumerate(LAYERS) if f"{module}.".startswith(f"{layer}.")), -1)


def sources():
    paths = [ROOT / "app.py", *ROOT.glob("pocdcl/**/*.py"), *ROOT.glob("components/**/*.py")]
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
        for path in paths
    }


def imported_names(source):
    """Wherever the import stands: also in a function, or under TYPE_CHECKING."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "relative imports would escape this check"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def upward_imports(module, source):
    for name in imported_names(source):
        # `from pocdcl import Solver` reaches the package's own top layer.
        is_top = name.startswith("pocdcl") and rank(name) < 0
        if rank("pocdcl.__init__" if is_top else name) > rank(module):
            yield name


def circles(modules):
    """The groups of modules that import each other, directly or not."""
    graph = nx.DiGraph()
    for module, source in modules.items():
        for name in imported_names(source):
            parent = name.rpartition(".")[0]
            homes = (name, f"{name}.__init__", parent, f"{parent}.__init__")
            if home := next((home for home in homes if home in modules), None):
                graph.add_edge(module, home)
    return [sorted(group) for group in nx.strongly_connected_components(graph) if len(group) > 1]


def test_no_module_imports_a_later_layer():
    for module, source in sources().items():
        assert rank(module) >= 0, f"give {module} a place in LAYERS"
        assert not list(upward_imports(module, source)), module


def test_experiments_are_imported_from_their_package_alone():
    for module, source in sources().items():
        if not module.startswith("pocdcl.experiments."):
            assert not re.search(r"(?:from|import) pocdcl\.experiments\.", source), module


def test_the_package_imports_neither_the_app_nor_streamlit():
    for module, source in sources().items():
        tops = {name.partition(".")[0] for name in imported_names(source)}
        assert not (module.startswith("pocdcl") and tops & {"components", "streamlit"}), module


def test_no_import_goes_round_these_checks():
    by_name = re.compile(r"import_module|__import__|sys\.path\b")
    found = {module for module, source in sources().items() if by_name.search(source)}
    # The commands' own modules, and a user's heuristic.
    assert found <= {"pocdcl.cli.main", "pocdcl.engine.driving.own_heuristics"}


def test_no_modules_import_each_other():
    assert circles(sources()) == []


@pytest.mark.parametrize(
    "line",
    [
        "import p.a",
        "from p import a",
        "from p import name",
        "def f(): from p.a import name",
        "if TYPE_CHECKING: from p.a import name",
    ],
)
def test_a_circle_is_found(line):
    modules = {"p.__init__": "import p.a", "p.a": "from p import b", "p.b": "import p.c"}
    assert circles(modules | {"p.c": "import os"}) == []
    [circle] = circles(modules | {"p.c": line})
    assert {"p.a", "p.b", "p.c"} <= set(circle)


@pytest.mark.parametrize(
    "line",
    ["import streamlit", "from pocdcl import Solver", "def f(): from pocdcl.debugger import run"],
)
def test_the_check_can_fail(line):
    assert list(upward_imports("pocdcl.engine.algorithm.search", line))
