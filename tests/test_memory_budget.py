"""The server's memory budget, with a process whose size the test sets."""

import gzip

import pytest

from pocdcl import Formula, parse_formula
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.timeline import _bytes_of_a_run
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.settings import Settings
from pocdcl.errors import ServerFullError
from pocdcl.jobs import finish
from pocdcl.memory_budget import BUDGET, MIB, SMALL

LARGE = Formula([[1]], variables=50_000)  # A run takes 38 MiB.


class Owner:
    pass


@pytest.fixture
def process(monkeypatch):
    """It holds 100 MiB, of a budget of 150."""
    for name, value in vars(BUDGET).items():
        monkeypatch.setattr(BUDGET, name, value)
    held = {"bytes": 100 * MIB}
    BUDGET.set(150 * MIB, lambda: held["bytes"])
    return held


def test_a_run_keeps_its_room_until_it_is_gone(process):
    first = Owner()
    first.cycle = first
    BUDGET.admit(_bytes_of_a_run(LARGE), "a run of this formula", first)
    with pytest.raises(
        ServerFullError, match=r"38 MiB, and 12 of its 150 MiB are free\. Try again"
    ):
        BUDGET.admit(_bytes_of_a_run(LARGE), "a run of this formula", Owner())
    del first
    BUDGET.admit(_bytes_of_a_run(LARGE), "a run of this formula", Owner())


def test_a_full_server_takes_small_formulas_and_fewer_checkpoints(process):
    assert BUDGET.allowance(99 * MIB) == 99 * MIB
    process["bytes"] = 200 * MIB
    assert BUDGET.allowance(99 * MIB) == SMALL
    BUDGET.admit(_bytes_of_a_run(parse_formula("a | b")), "a run of this formula", Owner())
    with pytest.raises(ServerFullError):
        BUDGET.admit(_bytes_of_a_run(LARGE), "a run of this formula", Owner())


def test_a_saved_run_or_a_link_is_refused_and_not_called_damaged(process):
    run = Run(LARGE, Settings())
    with pytest.raises(ServerFullError):
        finish(saved_run.from_json(saved_run.to_json(run)))
    with pytest.raises(ServerFullError):
        finish(saved_run.from_link(saved_run.to_link(run)))


def test_a_packed_trace_needs_room_for_its_unpacked_size(process):
    start = b'{"event": "start", "strategy": "to", "clauses": [[1]]}\n'
    with pytest.raises(ServerFullError):
        finish(TracedRun.read(gzip.compress(start + b" " * 6 * MIB), "packed"))


def test_reading_needs_room_only_while_it_lasts(process):
    assert len(parse_formula("1 2 0\n" * (MIB // 2))) == MIB // 2
    assert BUDGET.used == 100 * MIB
    with pytest.raises(ServerFullError, match="with more memory"):
        parse_formula("a | b  # A comment needs the grammar.\n" * (MIB // 12))
    assert BUDGET.used == 100 * MIB
