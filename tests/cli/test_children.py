"""Signals and code pages, for commands that start a child process or print a path."""

import io
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from pocdcl.child_process import start_python
from pocdcl.cli.main import main
from scripts import run
from tests.formulas import EXAMPLES

ROOT = EXAMPLES.parent
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@posix
def test_a_child_leaves_ctrl_c_to_its_parent():
    with start_python("print('ready', flush=True); print(input())", ROOT) as child:
        assert child.stdout.readline() == b"ready\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate(b"alive\n")[0] == b"alive\n"


def is_importing(child):
    return "-P" in child.cmdline() and any("numpy" in part.path for part in child.memory_maps())


@pytest.mark.skipif(sys.platform != "linux", reason="looks at a process's memory maps")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.slow
def test_a_signal_ends_an_export_and_its_child_quietly(number, tmp_path):
    command = [sys.executable, "-m", "pocdcl", "export", "dense", f"--out={tmp_path / 'p.html'}"]
    with psutil.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, start_new_session=True) as export:
        # Once the child has begun to import, the parent is waiting for it.
        while not (children := list(filter(is_importing, export.children()))):
            assert export.poll() is None
            time.sleep(0.01)
        os.killpg(export.pid, number)
        assert (export.wait(60), export.stderr.read()) == (130, b"")
    assert not children[0].is_running() and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "words", ["exercises --count=1 --out=Łódź", "export true-watch --frames=1 --out=Łódź.html"]
)
@pytest.mark.slow
def test_a_path_that_the_code_page_lacks_is_escaped(words, tmp_path, monkeypatch, compiled):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(words.split()) == 0
    assert r"\u0141ód\u017a" in sys.stdout.buffer.getvalue().decode("cp1252")


@posix
def test_on_windows_the_script_waits_out_ctrl_c():
    child = "import os, signal; os.kill(os.getppid(), signal.SIGINT); raise SystemExit(7)"
    on_windows = f"""
import subprocess, sys, types
from scripts import run
real = subprocess.run
run.os, run.set_up = types.SimpleNamespace(name="nt"), lambda extras: None
subprocess.run = lambda command: real([sys.executable, "-c", {child!r}])
sys.exit(run.main("app"))
"""
    done = subprocess.run([sys.executable, "-c", on_windows], cwd=ROOT, capture_output=True)
    assert (done.returncode, done.stderr) == (7, b"")


def test_an_intel_mac_is_told_which_python_to_use(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(run.platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(sys, "version_info", (3, 14, 0))
    with pytest.raises(SystemExit, match=r"python3\.13"):
        run.set_up("")
