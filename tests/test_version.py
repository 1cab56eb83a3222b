"""The version stands in one place, and everything that shows it agrees."""

import re
from pathlib import Path

import pytest
from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager

import pocdcl
from components.views.shared.glossary import help_sheets
from pocdcl.cli.main import main
from pocdcl.experiments import load_results, report_html

ROOT = Path(__file__).parents[1]


def test_the_package_the_command_help_and_a_report_say_one_version(capsys):
    assert re.fullmatch(r"\d+\.\d+\.\d+", pocdcl.__version__)
    assert ProjectMetadata(str(ROOT), PluginManager()).version == pocdcl.__version__
    named = f"pocdcl {pocdcl.__version__}"
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"{named}\n"
    assert named in help_sheets()
    assert named in report_html(load_results((ROOT / "tests/fixtures/results-v1.csv").read_bytes()))
