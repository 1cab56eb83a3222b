import pytest

from pocdcl.experiments.running.measuring import measure
from tests.experiments.helpers import pigeons, write


@pytest.fixture
def formulas(tmp_path):
    write(tmp_path / "holes" / "sat.cnf", pigeons(5, 5))
    write(tmp_path / "holes" / "unsat.cnf", pigeons(5, 4))
    return tmp_path / "holes"


@pytest.fixture
def in_process(monkeypatch, compiled):
    """Spares a test that is not about processes the second that each takes to start."""
    monkeypatch.setattr(
        "pocdcl.experiments.running.worker.Worker.run", lambda _, task, __: measure(task, bool)
    )
