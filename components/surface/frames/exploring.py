"""Collects the frames of an exported page, the most useful first, until the budget is spent.

Moves lead from place to place. A place has a plain frame, and one for each *look*: a set of calls
of the kind "view", such as an open view and a selection. exported/reader.js carries the
reader's look along from place to place, so moves are tried from plain frames only.
"""

import heapq
import itertools
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from components.surface.commands import Kind, kind_of
from components.surface.frames import controls
from components.surface.frames.controls import SELECT
from components.surface.frames.copying import engine_bytes
from components.surface.frames.frame import Call, Frame, FrameMaker
from components.surface.frames.frame_map import FrameMap, Look
from components.surface.frames.reuse import SharedParts, sharing
from pocdcl.jobs import Job, finish

MOVES: tuple[Kind, ...] = ("step", "back", "run", "move", "jump", "choice", "page", "destination")

# What it costs to get to a frame. The cheapest is drawn first.
STEP_OF_MAIN_RUN, STEP_AFTER_CHOICE = 0.003, 0.025
CHOICE, OTHER_MOVE, DETAIL = 0.3, 0.5, 0.02
VIEW, SELECTION_AT_CHOICE, SELECTION = 1.0, 1.2, 2.5
DESTINATION = -1.0  # These are drawn before all others, and whatever the budget is.

MAX_SLICES = 25  # Of one move. A longer one is left out.
MAX_ENGINE_BYTES = 128 << 20  # Of all places together.


class Budget(NamedTuple):
    frames: int = 2500
    bytes: int = 500_000  # Compressed.
    cpu_seconds: float = 60

    def scaled(self, frames: int) -> "Budget":
        """Return a budget for this many frames. Room and time grow with them, but never shrink."""
        factor = max(1, frames / self.frames)
        return Budget(frames, int(self.bytes * factor), self.cpu_seconds * factor)


class _Stop(NamedTuple):
    """A stop is the place where a move of the kind "run" ends."""

    place: Hashable
    tick: int


@dataclass
class _Place:
    """A moment that the reader can reach, with the frames that show it and the moves from it."""

    state: Any
    cost: float
    step_cost: float
    line: int  # The same for all places between one choice and the next.
    parts: SharedParts
    html: str
    calls: list[Call]  # Those of its plain frame.
    number: int = -1  # Of its plain frame.
    moves: dict[Call, Hashable] = field(default_factory=dict)
    stops: dict[Call, _Stop] = field(default_factory=dict)  # Of its moves of the kind "run".
    stepped: dict[Call, Any] = field(default_factory=dict)  # States after a step, until drawn.
    looks: dict[Look, int] = field(default_factory=dict)
    offered: set[Look] = field(default_factory=set)
    details: dict[tuple[Look, int], int] = field(default_factory=dict)  # By a hash of the HTML.
    # For each look with no selection, a state in which one thing after another is selected.
    selecting: dict[Look, Any] = field(default_factory=dict)

    @cached_property
    def position(self) -> tuple[str, int] | None:
        return controls.position_in(self.html)

    @cached_property
    def has_choice(self) -> bool:
        return any(_kind(call) == "choice" for call in self.calls)


class _Node(NamedTuple):
    """A frame, with the state that it shows. If the frame has a selection, the state has none."""

    place: _Place
    state: Any
    number: int
    look: Look
    cost: float


def explore(
    route: FrameMaker,
    state: Any,
    place_of: Callable[[Any], Hashable],
    answers: Callable[[Any], list[str]],
    budget: Budget,
) -> Job[FrameMap]:
    """Draw the frames that can be reached from `state`, until the budget is spent.

    `place_of` tells a state's place from any other. `answers` gives the answers that stand for
    all answers to its question, the right one first.
    """
    explorer = _Explorer(route, place_of, answers)
    most_places = MAX_ENGINE_BYTES // (2 * engine_bytes(route.subjects(state)) + 1)
    frames, seconds = explorer.frames, 0.0
    explorer.add_place(state, 0, STEP_OF_MAIN_RUN, line=0, stops={})
    while explorer.queue:
        is_spent = (
            len(frames) >= budget.frames
            or frames.size >= budget.bytes
            or seconds >= budget.cpu_seconds
            or len(explorer.places) >= most_places
        )
        if is_spent and explorer.queue[0][0] != DESTINATION:
            break
        started = time.thread_time()
        explorer.add_cheapest()
        seconds += time.thread_time() - started
        yield f"{len(frames):,} of at most {budget.frames:,} frames"
    explorer.link()
    return frames


class _Explorer:
    def __init__(
        self,
        route: FrameMaker,
        place_of: Callable[[Any], Hashable],
        answers: Callable[[Any], list[str]],
    ) -> None:
        self.route, self.place_of, self.answers = route, place_of, answers
        self.frames = FrameMap()
        self.places: dict[Hashable, _Place] = {}
        self.queue: list[tuple[float, int, _Node, Call]] = []
        self._counter = itertools.count(1)
        self._jumps: dict[tuple[int, Call], Hashable] = {}  # By line.
        self._destinations: dict[Call, Hashable] = {}
        self._too_long: set[Call] = set()
        self._clears: dict[Call, bool] = {}

    def add_cheapest(self) -> None:
        cost, _, node, call = heapq.heappop(self.queue)
        if call[0] == SELECT:
            self._add_selection(node, call, cost)
        elif _kind(call) == "view":
            self._add_look(node, call, cost)
        elif _kind(call) == "detail":
            self._add_detail(node, call, cost)
        elif node.place.moves[call] not in self.places:
            self._add_move(node.place, call, cost)

    def link(self) -> None:
        for place in self.places.values():
            for call, target in place.moves.items():
                if target in self.places:
                    self.frames.link(place.number, call, self.places[target].number)
            self.frames.set_looks(place.number, place.looks)
        self.frames.clearing = [call for call, clears in self._clears.items() if clears]

    # New frames

    def add_place(
        self, state: Any, cost: float, step_cost: float, line: int, stops: Mapping[Call, _Stop]
    ) -> None:
        """Draw a new place. `stops` are those of the place one step before, if that is known."""
        parts = SharedParts()
        frame = self._draw(state, parts)
        answers = controls.answering(frame.html, self.answers(state))
        calls = [*answers, *controls.calls_in(frame.html)]
        place = _Place(state, cost, step_cost, line, parts, frame.html, calls)
        tick = self.route.tick(state)
        place.stops = {call: stop for call, stop in stops.items() if stop.tick > tick}
        self.route.before_command(state)
        self.places[self.place_of(state)] = place
        place.number = len(self.frames)
        place.looks[frozenset()] = self._add(place, state, frame, frozenset(), cost)
        if answers:
            self.frames.set_right_answer(place.number, answers[0])
        if look := controls.look_in(frame.html):
            self._add_look(_Node(place, state, place.number, frozenset(), cost), look, cost)

    def _add_move(self, origin: _Place, call: Call, cost: float) -> None:
        is_step = _kind(call) == "step"
        state = origin.stepped.pop(call, None) or self._after(origin, origin.state, call)
        if state is None:
            return
        step_cost, line = origin.step_cost, origin.line
        if _kind(call) == "choice":
            step_cost, line = STEP_AFTER_CHOICE, next(self._counter)
        elif _kind(call) in ("page", "destination"):
            cost, step_cost, line = 0, STEP_OF_MAIN_RUN, next(self._counter)
        if self.place_of(state) not in self.places:
            self.add_place(state, cost, step_cost, line, origin.stops if is_step else {})

    def _add_look(self, node: _Node, call: Call, cost: float) -> None:
        place, look = node.place, _with(node.look, call)
        is_plain = place.looks.get(frozenset([call])) == place.number
        if (
            is_plain
            or look in place.looks
            or (state := self._after(node.place, node.state, call)) is None
        ):
            return
        frame = self._draw(state, place.parts)
        if frame.html == place.html:
            place.looks[look] = place.number
        else:
            place.looks[look] = self._add(place, state, frame, look, cost)

    def _add_selection(self, node: _Node, call: Call, cost: float) -> None:
        """A selection replaces the last one, so all that are made in one view share a state."""
        place, look = node.place, _with(node.look, call)
        views = look - {call}
        if views in place.selecting:
            finish(self.route.apply(place.selecting[views], call))
        elif (state := self._after(node.place, node.state, call)) is not None:
            place.selecting[views] = state
        else:
            return
        frame = self._draw(place.selecting[views], place.parts)
        place.looks[look] = self._add(place, node.state, frame, look, cost)

    def _add_detail(self, node: _Node, call: Call, cost: float) -> None:
        if (state := self._after(node.place, node.state, call)) is None:
            return
        place, frame = node.place, self.route.draw(state)
        key = node.look, hash(frame.html)
        if key not in place.details:
            self._add(place, state, frame, node.look, cost, is_detail=True)
        self.frames.link(node.number, call, place.details[key])

    def _draw(self, state: Any, parts: SharedParts) -> Frame:
        with sharing(parts):
            return self.route.draw(state)

    def _add(
        self,
        place: _Place,
        state: Any,
        frame: Frame,
        look: Look,
        cost: float,
        is_detail: bool = False,
    ) -> int:
        node = _Node(place, state, len(self.frames), look, cost)
        place.details[look, hash(frame.html)] = node.number
        calls = place.calls if node.number == place.number else controls.calls_in(frame.html)
        position = place.position
        has_selection = any(call[0] == SELECT for call in look)
        refused = []
        for call in calls:
            kind = _kind(call)
            if kind in MOVES:
                is_walked_to = position is not None and call[0] == position[0]
                if not is_walked_to and not self._offer_move(node, call):
                    refused.append(call)
            elif kind == "detail" and not has_selection:
                self._push(cost + DETAIL, node, call)
            elif kind == "view" and not is_detail:
                self._offer_look(node, call, has_selection)
        self.frames.add(frame, place.number, position, refused)
        return node.number

    # What could come next

    def _offer_move(self, node: _Node, call: Call) -> bool:
        """Queue a move if it leads to a new place. Return False if only a server can make it."""
        place = node.place
        if call not in place.moves:
            place.moves[call] = self._target(place, call)
            if place.moves[call] is not None and place.moves[call] not in self.places:
                self._push(_cost_of_move(node, call), node, call)
        return place.moves[call] is not None or call in self._too_long

    def _target(self, place: _Place, call: Call) -> Hashable:
        """Return the place that a move leads to; None if it fails or is too long."""
        if (place.line, call) in self._jumps:
            return self._jumps[place.line, call]
        if call in self._destinations:
            return self._destinations[call]
        if call in place.stops:
            return place.stops[call].place
        state = self._after(place, place.state, call)
        target = None if state is None else self.place_of(state)
        match _kind(call):
            case "destination":
                self._destinations[call] = target
            case "jump":
                self._jumps[place.line, call] = target
            case "run" if state is not None:
                place.stops[call] = _Stop(target, self.route.tick(state))
            case "step" if target not in self.places:
                place.stepped[call] = state
        return target

    def _offer_look(self, node: _Node, call: Call, has_selection: bool) -> None:
        place = node.place
        if node.look and call not in place.calls and self._only_clears(place, call):
            return
        if has_selection and call[0] != SELECT:
            return  # In an exported page, a change of view ends the selection.
        look = _with(node.look, call)
        if look not in place.offered:
            place.offered.add(look)
            selection = SELECTION_AT_CHOICE if place.has_choice else SELECTION
            cost = sum(selection if part[0] == SELECT else VIEW for part in look)
            self._push(max(place.cost + cost, node.cost), node, call)

    def _only_clears(self, place: _Place, call: Call) -> bool:
        """Tell whether the call leads back to the plain frame, as "Deselect" does."""
        if call not in self._clears:
            if call[0] == SELECT:
                self._clears[call] = call[1] == ""
            else:
                state = self._after(place, place.state, call)
                self._clears[call] = state is not None and self.route.draw(state).html == place.html
        return self._clears[call]

    def _push(self, cost: float, node: _Node, call: Call) -> None:
        heapq.heappush(self.queue, (cost, next(self._counter), node, call))

    def _after(self, place: _Place, state: Any, call: Call) -> Any:
        """Make the call on a copy of a place's state, and return the copy.

        Return None if the call fails or is too long.
        """
        if call in self._too_long:
            return None
        job = self.route.after(state, call, is_prepared=state is place.state)
        if _kind(call) == "destination":
            return finish(job)
        try:
            for _ in range(MAX_SLICES):
                next(job)
        except StopIteration as end:
            return end.value
        self._too_long.add(call)
        return None


def _kind(call: Call) -> Kind | None:
    return kind_of(str(call[0]))


def _with(look: Look, call: Call) -> Look:
    """Return the look with this call, in place of any that differs only in its last argument."""
    return frozenset([call, *(other for other in look if other[:-1] != call[:-1])])


def _cost_of_move(node: _Node, call: Call) -> float:
    if _kind(call) == "destination":
        return DESTINATION
    if _kind(call) == "page":
        return 0
    if _kind(call) in ("step", "back"):
        return node.cost + node.place.step_cost
    return node.cost + (CHOICE if _kind(call) == "choice" else OTHER_MOVE)
