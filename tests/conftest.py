import gc
from itertools import groupby

import pytest

from pocdcl.engine.compiling.compiler import COMPILER


@pytest.fixture(scope="session")
def compiled():
    COMPILER.wait()
    assert COMPILER.search is not None
    return COMPILER.search


def pytest_collection_finish():
    gc.freeze()  # What has been imported stays for good, so the collector need not scan it again.


def pytest_make_parametrize_id(val, argname):
    # gzip stamps the time into its bytes, and parallel workers must agree on every test's name.
    return argname if isinstance(val, bytes) else None


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="leave out the browser and the tests marked slow"
    )


def is_slow(item):
    """Whether a test needs a browser, or is marked slow and is no case that its mark excepts."""
    if item.path.parent.name == "browser":
        return True
    mark = item.get_closest_marker("slow")
    return mark is not None and case_of(item) not in mark.kwargs.get("but", ())


def case_of(item):
    return item.callspec.id if hasattr(item, "callspec") else None


def refuse_unknown_cases(items):
    """A case that has been renamed would otherwise drop out of the quick run in silence."""
    for _, group in groupby(items, lambda item: item.nodeid.partition("[")[0]):
        cases = list(group)
        mark = cases[0].get_closest_marker("slow")
        if mark and len(cases) > 1:
            unknown = set(mark.kwargs.get("but", ())) - set(map(case_of, cases))
            if unknown:
                raise pytest.UsageError(f"{cases[0].originalname} has no case {unknown.pop()}")


@pytest.hookimpl(tryfirst=True)  # Before -k has taken any cases away.
def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        refuse_unknown_cases(items)
        config.hook.pytest_deselected(items=list(filter(is_slow, items)))
        items[:] = [item for item in items if not is_slow(item)]
