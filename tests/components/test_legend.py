"""The legend of the level graph puts one of the graph's own arrows into words."""

import re

import pytest

from components.state.visit import Visit
from components.views.debugger import levels
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.formulas import example


@pytest.mark.parametrize("name", ["one-good-choice", "three-chains", "true-watch-needed"])
def test_the_edge_that_the_legend_names_is_a_reason_edge_in_that_direction(name):
    visit = Visit()
    visit.open(run := Run(example(name), Settings()))
    named = 0
    while not run.snapshot.is_last:
        finish(run.step("steps"))
        drawn = run.snapshot.previous or run.snapshot
        panel = levels.level_panel(visit.debugger)
        for upper, lower in re.findall(r'"line solid">L(\d+) depends on L(\d+)<', panel):
            causes = {edge.lower: edge.cause for edge in drawn.edges_into(int(upper))}
            assert causes[int(lower)] == "reason"
            named += 1
    assert named


def test_a_second_legend_names_the_signs_that_previews_add():
    visit = Visit()
    visit.open(run := Run(example("one-good-choice"), Settings()))
    assert "of-preview" not in levels.level_panel(visit.debugger)
    while not run.snapshot.candidates:
        finish(run.step("steps"))
    [legend] = re.findall(r'of-preview">(.*?)</p>', levels.level_panel(visit.debugger))
    entries = [re.sub("<.*?>", "", entry) for entry in re.findall("<span.*?</span>", legend)]
    assert entries == ["✕ deleted", "✓ kept, unlike in CDCL", "⊘ not allowed", "new edge"]
