"""Imports go one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each may import those before it, and none after.
LAYERS = [
    *(f"pocdcl.{name}" for name in ["errors", "bundle", "markup", "formula", "engine"]),
    *(f"pocdcl.{name}" for name in ["debugger", "diagrams", "teaching", "solver"]),
    *(f"pocdcl.{name}" for name in ["experiments", "__init__", "cli", "__main__"]),
    "streamlit",
    *(f"components.{name}" for name in ["__init__", "surface", "state", "views", "sidebar"]),
    *(f"components.{name}" for name in ["visit_cleanup", "startup", "pages"]),
    "app",
]


def rank(module):
    return next((i for i, layer in enumerate(LAYERS) if f"{module}.".startswith(f"{layer}.")), -1)


def upward_imports(module, source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "relative imports would escape this check"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (prefix + alias.name for alias in node.names):
                # `from pocdcl import Solver` reaches the package's own top layer.
                is_top = name.startswith("pocdcl") and rank(name) < 0
                if rank("pocdcl.__init__" if is_top else name) > rank(module):
                    yield name


def test_no_module_imports_a_later_layer():
    paths = [ROOT / "app.py", *ROOT.glob("pocdcl/**/*.py"), *ROOT.glob("components/**/*.py")]
    for path in paths:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        assert rank(module) >= 0, f"give {module} a place in LAYERS"
        assert not list(upward_imports(module, path.read_text(encoding="utf-8"))), module


@pytest.mark.parametrize(
    "line",
    ["import streamlit", "from pocdcl import Solver", "def f(): from pocdcl.debugger import run"],
)
def test_the_check_can_fail(line):
    assert list(upward_imports("pocdcl.engine.algorithm.search", line))
