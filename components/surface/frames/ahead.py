"""The frames that the next presses lead to, sent before they are asked for.

The browser shows one at once and sends the press as usual. The server then runs the command on
the real state, and its answer replaces the frame, so a frame ahead never decides anything.
"""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from components.surface.commands import Kind, kind_of
from components.surface.frames import controls
from components.surface.frames.copying import engine_bytes
from components.surface.frames.frame import Call, Frame, FrameMaker
from components.surface.frames.packing import Packer

# The likeliest come first.
KINDS: tuple[Kind, ...] = ("step", "back", "page", "destination", "detail", "choice")
MAX_FRAMES = 6  # One press away.
MAX_DEPTH = 4
MAX_ENGINE_BYTES = 2 << 20
CPU_SECONDS = 0.12  # For all frames of one answer.


@dataclass
class _Node:
    state: Any
    frame: Frame
    next: dict[Call, "_Node"] = field(default_factory=dict)


class Ahead:
    """The frames sent ahead to one visitor. Those beyond a press that was foreseen are kept."""

    def __init__(self) -> None:
        self._root: _Node | None = None
        self._last_call: Call = ()

    def clear(self) -> None:
        self._root = None

    def follow(self, calls: Iterable[Call]) -> None:
        for call in calls:
            self._root = self._root.next.get(call) if self._root else None
            self._last_call = call

    def frames(
        self, route: FrameMaker, state: Any, frame: Frame, depth: int
    ) -> list[dict[str, Any]]:
        """Return each neighbour of `frame`, and `depth` frames in a row of the likeliest press."""
        if engine_bytes(route.subjects(state)) > MAX_ENGINE_BYTES:
            self.clear()
            return []
        known = self._root.next if self._root and self._root.frame == frame else {}
        root = _Node(state, frame, known)
        self._root = _Node(None, frame, known)  # Holding the real state would keep it alive.
        deadline = time.thread_time() + CPU_SECONDS
        calls = _likely_calls(frame, self._last_call)
        for call in calls:
            _extend(route, root, call, deadline)
        node = root.next.get(calls[0]) if calls else None
        for _ in range(1, min(depth, MAX_DEPTH)):
            if node and calls[0] in controls.with_shortcuts(node.frame.html):
                node = _extend(route, node, calls[0], deadline)
        return _packed(root)


def _likely_calls(frame: Frame, last: Call) -> list[Call]:
    kinds = {call: kind_of(str(call[0])) for call in controls.with_shortcuts(frame.html)}
    ranks = {call: KINDS.index(kind) for call, kind in kinds.items() if kind in KINDS}
    return sorted(ranks, key=lambda call: (call != last, ranks[call]))[:MAX_FRAMES]


def _extend(route: FrameMaker, node: _Node, call: Call, deadline: float) -> _Node | None:
    if call in node.next:
        return node.next[call]
    job = route.after(node.state, call)
    try:
        while time.thread_time() < deadline:
            next(job)
    except StopIteration as end:
        if end.value is not None:
            node.next[call] = _Node(end.value, route.draw(end.value))
    return node.next.get(call)


def _packed(root: _Node) -> list[dict[str, Any]]:
    """Pack the frames for the browser.

    `after` numbers the frame that the call is made in: 0 is the root, 1 the first here.
    """
    packer, packed = Packer(), list[dict[str, Any]]()
    packer.note(root.frame.html)
    nodes = [root]
    for number, node in enumerate(nodes):
        for call, child in node.next.items():
            html, lit = child.frame
            packed.append({"after": number, "call": call, "html": packer.pack(html), "lit": lit})
            nodes.append(child)
    return packed
