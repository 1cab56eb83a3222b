"""What the boxes of the level graph say, in the page's picture and in each kind of figure."""

import io
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from pocdcl import Formula
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.dot import to_dot
from pocdcl.diagrams.level_boxes import ELLIPSIS
from pocdcl.diagrams.levels import level_diagram
from pocdcl.diagrams.placement import Placement
from pocdcl.diagrams.previews import previews_of
from pocdcl.diagrams.shapes import PAGE_FONT, Word, literal_size
from pocdcl.diagrams.svg import to_svg
from pocdcl.diagrams.tikz import to_tikz
from pocdcl.engine.settings import Settings
from pocdcl.jobs import finish
from tests.debugger.helpers import conflicts, loosely_tied, run_of
from tests.formulas import AWKWARD_NAMES, example


def at_conflict(run, **how):
    finish(run.run_to("conflict"))
    return level_diagram(run.snapshot, Placement(), **how)


@pytest.mark.parametrize("strategy", ["po", "to"])
def test_a_box_has_its_decision_then_what_gamma_negates_and_never_a_false_literal(strategy):
    cut_short = 0
    for run in conflicts([2, 3, 7], strategy):
        now = run.snapshot
        diagram = level_diagram(now, Placement())
        for box in (box for box in diagram.nodes if box.words and box.key != "L0"):
            held = now.levels[diagram.members[box.key][0]].literals
            words = [word for word in box.words if word.text != ELLIPSIS]
            shown = [int(word.text.replace("¬", "-")) for word in words]
            assert shown[0] == held[0] and set(shown) <= set(held)
            assert [word.is_decision for word in words] == [x == held[0] for x in shown]
            marks = [word.in_learnt for word in words]
            assert marks == [-x in now.learnt for x in shown]
            assert marks[1:] == sorted(marks[1:], reverse=True)
            if hidden := set(held) - set(shown):
                assert box.words[-1] == Word(ELLIPSIS, False, any(-x in now.learnt for x in hidden))
                assert all(marks[1:]) or not box.words[-1].in_learnt
                cut_short += 1
            assert literal_size(box, PAGE_FONT) >= 11
    assert cut_short


def test_nothing_is_marked_while_gamma_is_still_to_be_found():
    diagram = at_conflict(run_of("one-good-choice"), with_learnt=False)
    assert not any(word.in_learnt for box in diagram.nodes for word in box.words)


def test_cdcls_chain_is_one_straight_column():
    diagram = at_conflict(run_of("three-chains", "to"))
    assert len(diagram.arrows) == 7
    assert {box.x for box in diagram.nodes} == {p.real for a in diagram.arrows for p in a.points}


@pytest.mark.parametrize("how", [{}, {"whole": True}])
def test_every_level_with_a_box_can_be_previewed_and_only_a_candidate_is_legal(how):
    run = Run(loosely_tied(1), Settings())
    diagram = at_conflict(run, **how)
    previews = previews_of(run.snapshot, diagram)
    assert {f"L{level}" for level in previews} == {b.key for b in diagram.nodes if not b.stacked}
    legal = {level for level, preview in previews.items() if preview.is_legal}
    assert legal == {candidate.level for candidate in run.snapshot.candidates}
    for level, preview in previews.items():
        assert (preview.boxes[f"L{level}"][0] == "illegal") == (level not in legal)


def test_each_kind_of_figure_marks_the_decision_and_what_gamma_negates():
    diagram = at_conflict(run_of("one-good-choice"))
    spans = ElementTree.fromstring(to_svg(diagram)).findall(".//{*}tspan")
    assert [x.text for x in spans if x.get("text-decoration") == "underline"] == list("aefi")
    assert [x.text for x in spans if x.get("font-weight") == "700"] == list("abefgi")
    assert re.findall(r"underline\{\{\\bfseries\\boldmath (.)", to_tikz(diagram)) == list("aefi")
    assert re.findall("<U><B>(.)</B></U>", to_dot(diagram)) == list("aefi")


def test_names_stay_text_in_a_levels_dot_label():
    names = dict(enumerate(AWKWARD_NAMES, 1))
    diagram = at_conflict(
        Run(Formula(example("three-chains").clauses, names=names), Settings("to"))
    )
    labels = re.findall("label=<(.*)>, color", to_dot(diagram))
    assert len(labels) == 8
    for label in labels:
        tags = {element.tag for element in ElementTree.fromstring(f"<B>{label}</B>").iter()}
        assert tags <= {"B", "BR", "U", "FONT"}


@pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="it needs rsvg-convert")
def test_rsvg_paints_a_ground_and_the_spaces_in_a_label():
    image = pytest.importorskip("PIL.Image")

    def painted(svg):
        done = subprocess.run(["rsvg-convert"], input=svg.encode(), capture_output=True, check=True)
        return image.open(io.BytesIO(done.stdout)).convert("RGBA")

    svg = str(to_svg(at_conflict(run_of("one-good-choice"))))
    assert painted(svg).getpixel((1, 1)) == (255, 255, 255, 255)
    assert painted(svg).tobytes() != painted(svg.replace("> ★<", ">★<")).tobytes()
