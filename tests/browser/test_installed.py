"""The app as it is installed or hosted, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

from packaging.requirements import Requirement
from playwright.sync_api import expect

from pocdcl.debugger.files.examples import in_menu
from pocdcl.teaching.lessons.lesson import bundled
from scripts.browser import APP, ROOT, STREAMLIT_RUN, serving
from tests.browser.test_stepping import says
from tests.formulas import EXAMPLES

SHIPPED = ["app.py", "pyproject.toml", "README.md", "LICENSE", ".gitignore"]
SHIPPED += ["pocdcl", "components", "examples", ".streamlit"]


def run(*command, folder=None):
    return subprocess.run(list(map(str, command)), cwd=folder, check=True, capture_output=True)


def source_in(folder):
    folder.mkdir()
    for name in SHIPPED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


def wheel_of(source):
    run(sys.executable, "-m", "build", "--no-isolation", folder=source)
    return next((source / "dist").glob("*.whl"))


def git_url_of(source):
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        run(*git, *words, folder=source)
    return f"git+{source.as_uri()}"


def installed(requirement, folder):
    """A new environment with pocdcl alone. It borrows this one's libraries, but not its .pth."""
    venv.create(folder)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    packages, scripts = Path(paths["purelib"]), Path(paths["scripts"])
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(scripts / "python", "-m", "pip", "install", *options, requirement)
    names = {path.name.split("-")[0] for path in packages.iterdir()}
    assert names == {"pocdcl", "borrowed.pth"}
    where = run(scripts / "python", "-c", "import pocdcl; print(pocdcl.__file__)", folder=folder)
    assert Path(os.fsdecode(where.stdout).strip()).is_relative_to(packages)
    solve = [scripts / "pocdcl", "solve", EXAMPLES / "pigeonhole.cnf", "--json"]
    answer = subprocess.run(solve, cwd=folder, capture_output=True).stdout
    assert json.loads(answer)["result"] == "UNSAT"
    files = (path for path in (packages / "pocdcl").rglob("*.*") if path.suffix != ".pyc")
    contents = {path.relative_to(packages): path.read_bytes() for path in files if path.is_file()}
    return scripts / "pocdcl", contents


def test_a_wheel_and_a_git_url_serve_every_page_example_and_lesson(visit, tmp_path):
    source = source_in(tmp_path / "source")
    pocdcl, from_git = installed(git_url_of(source), tmp_path / "git")
    _, from_wheel = installed(wheel_of(source), tmp_path / "wheel")
    assert from_wheel == from_git  # So one tour stands for both.
    run(pocdcl, "export", "dense", "--out=run.html", "--frames=1", folder=tmp_path)
    assert "MIT License" in (tmp_path / "run.html").read_text(encoding="utf-8")
    with serving([str(pocdcl), *APP[3:]], tmp_path) as server:
        user = visit("/", server.address)
        for name, example in reversed(in_menu().items()):
            user.pick("Example", example.name)
            expect(user.page.locator(".opened h2")).to_have_text(name)
        user.page.get_by_role("link", name="Compare").click()
        expect(user.page.locator(".sides .graph")).to_have_count(2)
        user.page.get_by_role("link", name="Experiments").click()
        expect(user.button("Run")).to_be_visible()
        user.page.get_by_role("link", name="Learn").click()
        for lesson in reversed(bundled().values()):
            user.page.get_by_test_id("stSidebar").get_by_text(lesson.title).click()
            expect(user.page.locator(".lesson h2")).to_have_text(lesson.title)
        assert "Traceback" not in server.log.read_text()


def test_an_intel_mac_gets_the_last_numba_that_has_a_wheel_for_it():
    def allowed(machine):
        mac = {"sys_platform": "darwin", "platform_machine": machine}
        ranges = [r.specifier for r in numba if not r.marker or r.marker.evaluate(mac)]
        return [v for v in ("0.62.1", "0.63.0") if all(v in each for each in ranges)]

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    numba = [Requirement(line) for line in project["dependencies"] if line.startswith("numba")]
    assert (allowed("x86_64"), allowed("arm64")) == (["0.62.1"], ["0.62.1", "0.63.0"])


def test_streamlit_run_has_the_same_settings_from_any_folder(visit, tmp_path):
    with serving(STREAMLIT_RUN, tmp_path) as server:
        visit("/", server.address).press("Next choice", "Choose L4")
        # Only .streamlit/config.toml binds it to loopback, so this shows that the file was read.
        assert f"URL: {server.address}" in server.log.read_text()
        assert "Network URL" not in server.log.read_text()


def test_a_file_and_a_heuristic_from_the_command_line(visit, tmp_path):
    (tmp_path / "mine.py").write_text("def second(candidates):\n    return candidates[1].level\n")
    shutil.copy(EXAMPLES / "three-candidates.cnf", tmp_path / "given.cnf")
    with serving([*APP, "given.cnf", "--heuristic", "mine.py:second"], tmp_path) as server:
        user = visit("/", server.address)
        expect(user.page.locator(".opened h2")).to_have_text("given.cnf")
        user.pick("Who chooses", "mine.py:second")
        user.press("Next choice", "Step")
        says(user, "Backtrack to L4")
