"""What is shown ahead is exactly what the server would have sent."""

import random
from dataclasses import replace

import pytest

from components.surface.commands import CommandQueue, kind_of
from components.surface.frames import ahead as ahead_module
from components.surface.frames import controls
from components.surface.frames.ahead import Ahead
from components.surface.frames.copying import copy_of
from components.surface.frames.frame import Frame
from pocdcl.diagrams.placement import Placement
from pocdcl.formula.cnf import Formula
from pocdcl.teaching.lessons.lesson import bundled
from tests.components.frames.helpers import DEBUGGER, ROUTES, press, unpacked, visit_of
from tests.formulas import pigeonhole

pytestmark = pytest.mark.usefixtures("compiled")
STEP, BACK = ("controls.step",), ("controls.back",)


@pytest.fixture(autouse=True)
def no_deadline(monkeypatch):
    monkeypatch.setattr(ahead_module, "CPU_SECONDS", 60)


def frames_by_presses(ahead, route, visit, depth):
    frame = route.draw(visit)
    sent = ahead.frames(route, visit, frame, depth)
    paths, frames = [()], {(): frame}
    for entry, html in zip(sent, unpacked([e["html"] for e in sent], frame.html), strict=True):
        paths.append((*paths[entry["after"]], entry["call"]))
        frames[paths[-1]] = Frame(html, entry["lit"])
    return frames


@pytest.mark.parametrize(
    ("page", "options"),
    [
        ("debugger", {}),
        # Its end lies beyond what the timeline looks ahead.
        ("debugger", {"formula": pigeonhole(9)}),
        ("compare", {}),
        *(("learn", {"lesson": name}) for name in list(bundled())[2::3]),
    ],
)
@pytest.mark.slow
def test_frames_ahead_equal_those_of_a_visit_that_has_none(page, options):
    rng, route, ahead = random.Random(1), ROUTES[page], Ahead()
    visit, plain = visit_of(**options), visit_of(**options)
    foreseen = 0
    for _ in range(25):
        frames = frames_by_presses(ahead, route, visit, depth=rng.choice([1, 3]))
        assert frames.pop(()) == route.draw(plain)  # So trying the presses changed nothing.
        offered = [
            call
            for call in controls.calls_in(route.draw(plain).html)
            if kind_of(call[0]) and call[1:] != ("end",)
        ]
        name = rng.choice(sorted({call[0] for call in offered}))
        presses = (rng.choice([call for call in offered if call[0] == name]),)
        if frames and rng.random() < 0.5:
            presses = rng.choice(list(frames))
        for call in presses:
            press(route, visit, call)
            press(route, plain, call)
            assert route.draw(visit) == route.draw(plain)
        ahead.follow(presses)
        if presses in frames:
            assert frames[presses] == route.draw(plain)
            foreseen += 1
    assert foreseen >= 6


def test_a_foreseen_press_costs_two_new_frames_at_any_depth():
    visit, ahead, drawn = visit_of(), Ahead(), []
    frames_by_presses(ahead, DEBUGGER, visit, depth=3)
    press(DEBUGGER, visit, STEP)
    ahead.follow([STEP])
    counting = replace(DEBUGGER, view=lambda state: drawn.append(state) or DEBUGGER.view(state))
    frames = frames_by_presses(ahead, counting, visit, depth=3)
    assert set(frames) == {(), (BACK,), (STEP,), (STEP,) * 2, (STEP,) * 3}
    assert len([state for state in drawn if state is not visit]) == 2


def test_a_large_run_gets_no_frames():
    visit = visit_of(Formula([[v, -v - 1] for v in range(1, 30_000)]))
    assert list(frames_by_presses(Ahead(), DEBUGGER, visit, depth=3)) == [()]


def test_frames_stop_when_their_time_is_up(monkeypatch):
    monkeypatch.setattr(ahead_module, "CPU_SECONDS", 0)
    assert list(frames_by_presses(Ahead(), DEBUGGER, visit_of(), depth=3)) == [()]


def test_a_copy_shares_what_never_changes_and_keeps_its_own_links():
    visit = visit_of()
    twin = copy_of(visit)
    assert twin.debugger.now is visit.debugger.now
    assert twin.debugger.run.formula is visit.debugger.run.formula
    assert twin.debugger.preferences is twin.preferences is not visit.preferences
    assert twin.debugger.run.branches[0] is twin.debugger.run.branch
    assert twin.compare.opened_groups is not visit.compare.opened_groups


def test_state_is_copied_wherever_its_class_lives():
    class Tally:
        def __init__(self):
            self.counts = [0]

    visit = visit_of()
    visit.tally = Tally()
    copy_of(visit).tally.counts[0] += 1
    assert visit.tally.counts == [0]


def test_a_parcel_is_kept_until_it_is_acknowledged():
    queue = CommandQueue()
    queue.post({"name": "first"})
    queue.post({"name": "second"})
    for count, (received, left) in enumerate([(0, ["first", "second"]), (1, ["second"]), (2, [])]):
        queue.receive({"id": [count], "calls": [], "stop": False, "received": received})
        assert [parcel["name"] for parcel in queue.parcels] == left


def test_drawing_changes_nothing_and_yet_boxes_stay_put():
    drawn, undrawn, afresh = visit_of(), visit_of(), visit_of()
    is_remembered = False
    for _ in range(30):
        DEBUGGER.draw(drawn)
        for visit in (drawn, undrawn, afresh):
            press(DEBUGGER, visit, STEP)
        afresh.debugger.placement = Placement()
        is_remembered |= DEBUGGER.draw(afresh) != DEBUGGER.draw(drawn)
        assert drawn.debugger.placement == undrawn.debugger.placement
    assert is_remembered and DEBUGGER.draw(drawn) == DEBUGGER.draw(undrawn)
