"""Where the scripts meet Python: the names of commands, and the linking of modules."""

import importlib
import re
from graphlib import CycleError

import pytest

from components.surface import assets, commands
from components.surface.frames import controls
from components.surface.linking import linked

SCRIPTS = assets.FRONTEND / "src"


@pytest.fixture(scope="module")
def registered():
    importlib.import_module("components.pages.navigation")
    return commands._COMMANDS


def test_the_scripts_call_commands_that_exist_with_as_many_arguments(registered):
    source = (SCRIPTS / "commands.js").read_text(encoding="utf-8")
    calls = re.findall(r'=>\s*\[\s*"([\w.]+)"([^\]]*)\]', source)
    assert len(calls) == source.count("export const") > 0
    assert controls.SELECT in dict(calls)
    for name, arguments in calls:
        assert len(registered[name].types) - 1 == len(re.findall(r"\w+", arguments)), name


def test_no_other_script_names_a_command(registered):
    for path in SCRIPTS.rglob("*.js"):
        strings = set(re.findall(r'"([\w.]+)"', path.read_text(encoding="utf-8")))
        assert path.name == "commands.js" or strings.isdisjoint(registered), path


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ('import { b } from "./b.js";', CycleError),
        ('import * as b from "./b.js";', SyntaxError),
        ('import { b as c } from "./c.js";', SyntaxError),
        ('import { b, absent } from "./c.js";', SyntaxError),
        ("export default 1;", SyntaxError),
        ("export const { b } = { b: 1 };", SyntaxError),
        ("export let changing = 1;", SyntaxError),
    ],
)
def test_a_circle_and_what_cannot_be_linked_are_refused(tmp_path, line, error):
    (tmp_path / "a.js").write_text(f"{line}\nexport const a = 1;")
    (tmp_path / "b.js").write_text('import { a } from "./a.js";\nexport const b = a;')
    (tmp_path / "c.js").write_text("export const b = 2;")
    with pytest.raises(error):
        linked(tmp_path / "b.js")
