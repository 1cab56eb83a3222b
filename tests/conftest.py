import pytest

from pocdcl.engine.compiling.compiler import COMPILER

# What --quick leaves out: folders, files and tests that take seconds each.
SLOW = (
    "tests/browser/",
    "tests/cli/test_solve_process.py",
    "tests/diagrams/test_levels.py::test_the_graph_is_the_order_with_dependants_above",
    "tests/engine/test_backends.py::test_compiled_code_stays_inside_its_arrays",
    "tests/engine/test_backends.py::test_restarts_and_forgetting_keep_the_rules",
    "tests/experiments/test_background.py",
    "tests/experiments/test_bench.py",
    "tests/experiments/test_cluster.py",
    "tests/formula/reading/test_properties.py",
    "tests/components/frames/test_export.py",
    "tests/teaching/test_exercises.py::test_a_number_keeps_its_exercise",
    "tests/teaching/test_exercises.py::test_the_latex_compiles",
    "tests/test_docs.py::test_commands_run",
)


@pytest.fixture(scope="session")
def compiled():
    COMPILER.wait()
    assert COMPILER.search is not None
    return COMPILER.search


def pytest_make_parametrize_id(val, argname):
    # gzip stamps the time into its bytes, and parallel workers must agree on every test's name.
    return argname if isinstance(val, bytes) else None


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out the browser, the slowest tests, and all but one case of each test",
    )


def pytest_collection_modifyitems(config, items):
    if not config.getoption("quick"):
        return
    first_cases = {}
    for item in items:
        name = item.nodeid.partition("[")[0]
        if not name.startswith(SLOW):
            first_cases.setdefault(name, item)
    kept = set(first_cases.values())
    config.hook.pytest_deselected(items=[item for item in items if item not in kept])
    items[:] = first_cases.values()
