"""A real scheduler and two workers, each given the loopback host so that none looks for another."""

import contextlib
import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from pocdcl.engine.compiling.compiler import Compiler
from pocdcl.experiments.running import cluster
from tests.experiments.helpers import (
    ROOT,
    bench,
    has_ended,
    pigeons,
    start_bench,
    stored,
    wait_for,
    workers_of,
    write,
)

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def dask(tmp_path, monkeypatch, compiled):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(tmp_path))
    with contextlib.ExitStack() as stack:

        def start(role, *words):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *words, *LOOPBACK]
            process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        card = tmp_path / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", str(card))
        wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        address = json.loads(card.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        yield address, scheduler, workers


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_a_command_and_its_scheduler(dask, formulas, tmp_path):
    address, scheduler, (doomed, survivor) = dask
    own, out = tmp_path / "mine.py", tmp_path / "out"
    own.write_text("def pick(candidates):\n    return candidates[-1].level\n")
    words = ["--scheduler", address, "--out", out]

    with start_bench(formulas, *words, "--strategies", f"po,{own}:pick") as command:
        (child,) = wait_for(lambda: workers_of(doomed.pid))
        own.unlink()  # The workers have nothing but what they are sent.
        doomed.kill()
        assert command.wait(120) == 0
    assert wait_for(lambda: has_ended(child))
    assert sorted((row["file"], row["result"]) for row in stored(out)) == [
        *[("sat.cnf", "SAT")] * 2,
        *[("unsat.cnf", "UNSAT")] * 2,
    ]
    assert len({(row["file"], row["clause_checks"]) for row in stored(out)}) == 2

    hard = write(tmp_path / "hard.cnf", pigeons(13, 12))
    with start_bench(hard, *words, "--timeout", 600) as command:
        (child,) = wait_for(lambda: workers_of(survivor.pid))
        command.kill()
    assert wait_for(lambda: has_ended(child), seconds=30)

    with start_bench(hard, *words, "--timeout", 600) as command:
        wait_for(lambda: workers_of(survivor.pid))
        scheduler.kill()
        assert command.wait(120) == 1
        assert command.stderr.read().splitlines() == [
            f"pocdcl: lost the Dask scheduler at {address}; the same command resumes"
        ]
    assert stored(out) == [] and len(stored(out, "set-aside.csv")) == 4


def test_a_scheduler_that_is_not_there_is_one_message(formulas, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert bench(formulas, "--out", tmp_path / "out", "--scheduler", address) == 1
        assert capsys.readouterr().err.startswith("pocdcl: cannot reach a Dask scheduler at")
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert bench(formulas, "--out", tmp_path / "out", "--scheduler", address) == 1
        assert "`cluster` extra" in capsys.readouterr().err


def test_the_threads_of_a_worker_compile_once_before_any_process_starts(monkeypatch):
    events = []

    class SlowCompiler(Compiler):
        def _prepare(self):
            time.sleep(0.2)
            events.append("compiled")
            self._done.set()

    state = SimpleNamespace(tasks={"key": SimpleNamespace(state="executing")})
    monkeypatch.setattr("distributed.get_worker", lambda: SimpleNamespace(state=state))
    monkeypatch.setattr(cluster, "COMPILER", SlowCompiler())
    monkeypatch.setattr(cluster.Worker, "run", lambda *_: events.append("started"))
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(cluster._run_on_worker, [None] * 4, ["key"] * 4))
    assert events == ["compiled", *["started"] * 4]
