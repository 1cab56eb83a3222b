import pytest

from pocdcl import PocdclError
from pocdcl.experiments import Experiment, load_results
from pocdcl.experiments.running import background, pool
from tests.experiments.helpers import pigeons, wait_for, workers_of

HARD = ("f", "hard", pigeons(13, 12))


@pytest.fixture(autouse=True)
def one_job(monkeypatch, compiled):
    monkeypatch.setattr(pool, "IDLE_SECONDS", 0.5)
    shared = pool.Pool(1)
    monkeypatch.setattr(background, "_shared_pool", lambda: shared)
    yield
    shared.close()


@pytest.mark.slow
def test_experiments_take_turns_and_leave_no_process():
    long = Experiment([HARD], ["po"], seeds=1000, timeout=0.05)
    formulas = [
        ("mine", "formula", pigeons(4, 3)),
        ("mine", "upload", b"(a | b) & !a"),
        ("mine", "junk", b"p cnf 1 1\nx 0"),
        ("mine", "too big for the app", b"p cnf 3000000 1\n3000000 0\n"),
    ]
    short = Experiment(formulas, ["to", "po"])
    most = 0
    while short.progress().active:
        most = max(most, len(wait_for(workers_of)))
    assert most == 1
    assert short.progress() == background.GridProgress("finished", 8, 8)
    results = load_results(short.results().to_csv())
    assert [results.answer(each) for each in results.instances] == ["UNSAT", "SAT"]
    assert [row.file for row in results.failures] == ["junk", "too big for the app"]

    assert long.progress().state == "running"
    long.cancel()
    assert long.progress().state == "cancelled"
    wait_for(lambda: not workers_of())
    assert {row.result for row in long.results().rows} == {"UNKNOWN"}


def test_an_abandoned_experiment_ends_its_run(monkeypatch):
    experiment = Experiment([HARD], ["po"], timeout=60)
    wait_for(workers_of)
    monkeypatch.setattr(background, "ABANDONED_SECONDS", 0)
    wait_for(lambda: not workers_of(), seconds=30)
    assert experiment.progress() == background.GridProgress("cancelled", 0, 1)


@pytest.mark.parametrize(
    ("formulas", "strategies", "options", "cause"),
    [
        ([], ["po"], {}, "at least one"),
        ([HARD], [], {}, "at least one"),
        ([HARD], ["mine.py:pick"], {}, "unknown strategy"),
        ([HARD], ["po"], {"seeds": 2001}, "at most 2,000 runs"),
        ([HARD], ["po"], {"timeout": 61}, "60 seconds"),
    ],
)
def test_refusals(formulas, strategies, options, cause):
    with pytest.raises(PocdclError, match=cause):
        Experiment(formulas, strategies, **options)
