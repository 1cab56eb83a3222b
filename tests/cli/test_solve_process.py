"""`pocdcl solve` as a process: signals, time-outs and broken streams.

Each run here would never end by itself. benchmarks/responsiveness.py times how soon it does.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from subprocess import PIPE

import pytest

from pocdcl.formula.writer import to_dimacs
from tests.formulas import EXAMPLES, pigeonhole

THREE = EXAMPLES / "three-candidates.cnf"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev")
MAIN = "import sys; from pocdcl.cli.main import main; sys.exit(main())"
# A cache that is always cold, and takes for ever to fill.
COMPILING = """
import threading, pocdcl.engine.compiling.compiler as compiler
def miss(_): raise compiler._CacheMissError
compiler._from_cache, compiler._fill_cache = miss, threading.Event().wait
"""


@pytest.fixture
def start():
    processes = []

    def start(*words, prelude="", stdout=PIPE, **options):
        command = [sys.executable, "-c", prelude + MAIN, "solve", *map(str, words)]
        streams = {"stdin": PIPE, "stdout": stdout, "stderr": PIPE}
        processes.append(
            subprocess.Popen(command, cwd=EXAMPLES.parent, text=True, **streams, **options)
        )
        return processes[-1]

    yield start
    for process in processes:
        with process:
            process.kill()


@pytest.fixture
def hopeless(tmp_path):
    (tmp_path / "f.cnf").write_text(to_dimacs(pigeonhole(14)))
    return tmp_path / "f.cnf"


def conflicts_when_unknown(process):
    assert process.wait(60) == 0
    lines = process.stdout.read().splitlines()
    assert (lines[-1], process.stderr.read()) == ("s UNKNOWN", "")
    return int(lines[0].removeprefix("c conflicts"))


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_a_signal_during_the_search(start, hopeless, number, compiled):
    proof = hopeless.with_name("proof")
    process = start(hopeless, "--proof", proof)
    while process.poll() is None and not any(f.stat().st_size for f in proof.parent.glob(".*")):
        time.sleep(0.02)
    process.send_signal(number)
    assert conflicts_when_unknown(process) > 0
    assert proof.read_text().endswith(" 0\n") and not list(proof.parent.glob(".*"))


@posix
def test_ctrl_c_while_reading(start):
    process = start("-")
    process.stdin.write("1 2 0\n" * 200_000)  # More than a pipe holds, so the reading has begun.
    process.stdin.flush()
    process.send_signal(signal.SIGINT)
    assert conflicts_when_unknown(process) == 0


@posix
def test_compiling_is_announced_and_can_be_interrupted(start, hopeless):
    process = start(hopeless, prelude=COMPILING)
    assert process.stderr.readline().startswith("c note: compiling the engine, once")
    process.send_signal(signal.SIGINT)
    assert conflicts_when_unknown(process) > 0


def test_a_timeout_while_waiting_for_input(start):
    process = start("-", "--timeout=0.05", "--json")
    assert process.wait(60) == 0
    answer = json.load(process.stdout)
    assert (answer["result"], answer["statistics"]["conflicts"]) == ("UNKNOWN", 0)
    assert process.stderr.read() == ""


def test_a_timeout_inside_an_own_heuristic(start, tmp_path):
    (tmp_path / "h.py").write_text("def spin(candidates):\n    while True: pass")
    strategy = f"--strategy={tmp_path / 'h.py'}:spin"
    process = start(THREE, "--preset=textbook", strategy, "--timeout=0.5")
    assert conflicts_when_unknown(process) == 1


def test_a_trace_that_cannot_be_finished_is_not_written(start, tmp_path):
    (tmp_path / "h.py").write_text("import time\ndef hang(candidates): time.sleep(600)")
    (tmp_path / "t").write_text("earlier")
    flags = [f"--strategy={tmp_path / 'h.py'}:hang", f"--trace={tmp_path / 't'}", "--timeout=0.5"]
    prelude = "import pocdcl.cli.solve as solve; solve.WRITING_SECONDS = 0.1\n"
    process = start(THREE, "--preset=textbook", *flags, prelude=prelude)
    assert process.wait(60) == 0 and "is not written" in process.stderr.read()
    assert (tmp_path / "t").read_text() == "earlier" and not list(tmp_path.glob(".*"))


@posix
def test_the_file_behind_standard_input_is_never_overwritten(tmp_path):
    (formula := tmp_path / "f").write_text("1 0\n")
    with formula.open() as file:
        command = [sys.executable, "-c", MAIN, "solve", "-", f"--proof={formula}"]
        ended = subprocess.run(command, stdin=file, stderr=PIPE, cwd=EXAMPLES.parent, check=False)
    assert (ended.returncode, formula.read_text()) == (1, "1 0\n")


def test_a_closed_pipe_is_met_in_silence(start):
    process = start("-")
    process.stdout.close()
    process.stdin.write("p cnf 1 1\n1 0\n")
    process.stdin.close()
    assert (process.wait(60), process.stderr.read()) == (1, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("flags", [[], ["--trace=/dev/full"]])
@pytest.mark.slow
def test_a_full_disk_gives_one_message(start, flags):
    with Path("/dev/full").open("w") as full:
        process = start(THREE, *flags, stdout=full)
    assert process.wait(60) == 1
    (message,) = process.stderr.readlines()
    assert message.startswith("pocdcl: ") and "No space left" in message


@posix
def test_closed_standard_input(start):
    process = start("-", preexec_fn=lambda: os.close(0))
    assert process.wait(60) == 1
    assert process.stderr.read() == "pocdcl: cannot read standard input: it is closed\n"


def test_a_tiny_formula_needs_no_heavy_import(start):
    prelude = "import sys; sys.modules.update(numba=None, networkx=None, streamlit=None)\n"
    process = start(THREE, prelude=prelude)
    assert (process.wait(60), process.stderr.read()) == (10, "")
