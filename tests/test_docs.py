"""The examples in the docs run as they stand, and the links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pocdcl.jobs import finish
from pocdcl.teaching.lessons import page_setup
from pocdcl.teaching.lessons.lesson import parse_lesson

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        )
    ]
    assert found
    return found


@pytest.mark.parametrize("code", blocks("python"))
def test_python_runs_from_any_folder(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code, {})


@pytest.mark.skipif(not shutil.which("sh"), reason="the commands are for a POSIX shell")
@pytest.mark.parametrize("commands", blocks("sh"))
@pytest.mark.slow
def test_commands_run(commands, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    environment = os.environ | {"PYTHON": sys.executable, "PYTHONPATH": str(ROOT)}
    for line in commands.splitlines():
        script = f'pocdcl() {{ "$PYTHON" -m pocdcl "$@"; }}\n{line}'
        done = subprocess.run(
            ["sh", "-c", script], cwd=tmp_path, env=environment, text=True, capture_output=True
        )
        assert done.returncode in (0, 10, 20), done.stderr


@pytest.mark.parametrize("source", blocks("toml"))
def test_lessons_play(source):
    lesson = parse_lesson(source.encode())
    finish(page_setup.check_lesson(lesson))
    assert finish(page_setup.set_up(lesson, 0)).question


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        if path.startswith("https://"):
            continue  # The tests need no connection, so they leave outside links alone.
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
