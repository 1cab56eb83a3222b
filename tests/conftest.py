import pytest

from pocdcl.engine.compiling.compiler import COMPILER


@pytest.fixture(scope="session")
def compiled():
    COMPILER.wait()
    assert COMPILER.search is not None
    return COMPILER.search


def pytest_make_parametrize_id(val, argname):
    # gzip stamps the time into its bytes, and parallel workers must agree on every test's name.
    return argname if isinstance(val, bytes) else None
