"""No arrow passes behind a box that is not its end, in any picture."""

import random
from itertools import islice, permutations

import pytest

from pocdcl import Formula
from pocdcl.debugger.moment import choice
from pocdcl.debugger.time_travel.run import Run
from pocdcl.diagrams.implications import implication_diagram
from pocdcl.diagrams.levels import level_diagram, placement_at
from pocdcl.diagrams.placement import Placement
from pocdcl.diagrams.previews import preview
from pocdcl.diagrams.routing import route
from pocdcl.diagrams.shapes import Arrow, Box
from pocdcl.engine.settings import Settings
from tests.debugger.helpers import loosely_tied, moments
from tests.formulas import example, random_3sat, varied
from tests.geometry import as_drawn, assert_arrows_miss_boxes


def check(diagram, more=()):
    assert_arrows_miss_boxes(as_drawn(diagram.nodes, [*diagram.arrows, *more]))


def test_the_check_can_fail():
    boxes = [Box(name, x, 0, 40, 20, name) for name, x in zip("abc", (0, 80, 160), strict=True)]
    with pytest.raises(AssertionError, match="a → c meets b"):
        assert_arrows_miss_boxes(as_drawn(boxes, [Arrow("a", "c", points=[20, 140])]))


@pytest.mark.parametrize("seed", range(12))
def test_any_arrows_among_any_boxes(seed):
    rng = random.Random(seed)
    cells = rng.sample([(x, y) for x in range(7) for y in range(7)], rng.choice([10, 28, 49]))
    boxes = [Box(f"{x} {y}", 95 * x, 58 * y, rng.choice([40, 72]), 36, "") for x, y in cells]
    arrows = [Arrow(*(box.key for box in rng.sample(boxes, 2))) for _ in range(30)]
    route(boxes, arrows)
    assert_arrows_miss_boxes(as_drawn(boxes, arrows))


@pytest.mark.parametrize("strategy", ["po", "to"])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow(but=["0-po"])
def test_every_picture_along_a_run(seed, strategy):
    rng = random.Random(seed)
    formula = [varied(6), random_3sat(1, 40, 4.3), loosely_tied(2), loosely_tied(3)][seed]
    names = {v: "x" * rng.randint(1, 14) + str(v) for v in range(1, formula.variables, 3)}
    run, grid = Run(Formula(formula.clauses, names=names), Settings(strategy)), Placement()
    for now in islice(moments(run, "phases"), 220):
        if not (now.candidates or now.previous or rng.random() < 0.1):
            continue
        level = rng.choice(list(now.levels))
        how = rng.choice([{}, {}, {"whole": True}, {"also": [level]}, {"opened": level}])
        diagram = level_diagram(now, grid, **how)
        grid = placement_at(now, grid, whole="whole" in how)
        check(
            diagram, [a for o in choice.options(now)[:3] for a in preview(now, diagram, o).arrows]
        )
        check(implication_diagram(now, selected=f"L{level}", columns=rng.choice([7, 14])))


@pytest.mark.parametrize("name", ["first-uip", "three-candidates", "choice-matters", "circuit"])
def test_no_arrow_leaves_a_box_under_the_head_of_another(name):
    for now in moments(Run(example(name), Settings()), "phases"):
        levels = level_diagram(now, Placement())
        previews = [levels.arrows + preview(now, levels, o).arrows for o in choice.options(now)]
        for arrows in (levels.arrows, *previews, implication_diagram(now).arrows):
            for entering, leaving in permutations(arrows, 2):
                if entering.target == leaving.source:
                    assert abs(entering.points[-1] - leaving.points[0]) >= 8
