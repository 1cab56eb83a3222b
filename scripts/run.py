"""Sets up .venv if need be, then opens the app or runs the tests.

python3 scripts/run.py app [options of `pocdcl app`]
python3 scripts/run.py test [--quick] [options of pytest]
"""

import hashlib
import os
import platform
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
NEWEST_PYTHON_ON_INTEL_MACS = (3, 13)  # Numba 0.62 was the last with wheels for them.
# The files stay in their order, so that each worker starts the browser and the server only once.
PYTEST = ["pytest", "-n2", "--dist=loadfile", "--no-loadscope-reorder"]
# What each task installs, and the module that it runs.
TASKS = {"app": ("", ["pocdcl", "app"]), "test": ("[dev]", PYTEST)}


def set_up(extras: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    is_intel_mac = sys.platform == "darwin" and platform.machine() == "x86_64"
    if is_intel_mac and sys.version_info[:2] > NEWEST_PYTHON_ON_INTEL_MACS:
        sys.exit(
            "On an Intel Mac, Numba is available only for Python 3.11 to 3.13. Install Python "
            "3.13, and run `python3.13 scripts/run.py` in place of `python3 scripts/run.py`."
        )
    print(f"Installing into {ENVIRONMENT}. The first time takes a minute or two.", flush=True)
    if subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT]).returncode:
        sys.exit("Python could not make an environment. On Debian, install python3-venv.")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*pip, "--editable", f".{extras}"], cwd=ROOT).returncode:
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(wanted)


def main(task: str = "", *options: str) -> int:
    if sys.version_info[:2] < (3, 11):  # noqa: UP036
        sys.exit("pocdcl needs Python 3.11 or newer.")
    if task not in TASKS:
        sys.exit(__doc__)
    extras, module = TASKS[task]
    set_up(extras)
    command = [PYTHON, "-m", *module, *options]
    if task == "test":
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(PYTHON, command)  # So that signals reach the app itself.
    # On Windows the child gets Ctrl-C too, and ends in its own way. We only wait for that.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run(command).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:  # During the installation, which the next start repeats.
        sys.exit(130)
