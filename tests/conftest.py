import pytest

from pocdcl.engine.compiler import COMPILER


@pytest.fixture(scope="session")
def compiled():
    COMPILER.wait()
    assert COMPILER.search is not None
    return COMPILER.search
