"""Commands: the only functions that a browser can call, and the queue that runs them."""

import json
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeVar, get_type_hints, overload

from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.wording import quote

Command = Callable[..., Job[None] | None]
C = TypeVar("C", bound=Command)

# What a command does to the page. One of no kind needs the server, and no export offers it.
Kind = Literal[
    "step",  # One move on.
    "back",  # One move back.
    "run",  # Runs on to a stop, which is the same from every step on the way: "Next conflict".
    "move",  # Any other move whose target depends on where it starts.
    "jump",  # A move to the position that its arguments name.
    "choice",  # Takes one of several ways on: a candidate, an answer.
    "page",  # Turns a lesson's page.
    "destination",  # Leads to one place from anywhere: a mark, a page. Every export has them all.
    "view",  # Sets how every position is shown. It changes only preferences or the selection.
    "detail",  # Changes what is shown until the next move.
]

SLICE_SECONDS = 0.35
MAX_WAITING = 200


class _Registered(NamedTuple):
    function: Command
    types: list[type]
    kind: Kind | None


_COMMANDS: dict[str, _Registered] = {}


@overload
def command(function: C, /) -> C: ...
@overload
def command(*, kind: Kind) -> Callable[[C], C]: ...
def command(function: C | None = None, /, *, kind: Kind | None = None) -> C | Callable[[C], C]:
    """Mark a function as a command, which the browser may then call.

    Its first parameter's type names the state it acts on; the others are int, str or bool. A
    command with a `kind` is also tried on copies of the state. It must change nothing else, and its
    result must not depend on the clock or on chance.
    """

    def register(function: C) -> C:
        types = [hint for name, hint in get_type_hints(function).items() if name != "return"]
        taken = _COMMANDS.get(_name(function))
        if taken and taken.function.__module__ != function.__module__:
            raise NameError(f"{taken.function.__module__} has a command {_name(function)} too")
        _COMMANDS[_name(function)] = _Registered(function, types, kind)
        return function

    return register if function is None else register(function)


def kind_of(name: str) -> Kind | None:
    return _COMMANDS[name].kind if name in _COMMANDS else None


def kinds() -> dict[str, Kind]:
    return {name: found.kind for name, found in sorted(_COMMANDS.items()) if found.kind}


@lru_cache(maxsize=1024, typed=True)
def call(function: Command, *arguments: int | str) -> str:
    """Write a command's call for a `data-do` attribute.

    A form or a field adds its values as further arguments.
    """
    return json.dumps([_name(function), *arguments])


def _name(function: Command) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


class CommandQueue:
    """The queue runs commands in order. A long one is a job, which takes a slice of each rerun."""

    def __init__(self) -> None:
        # Held while a rerun uses the visit: under `runner.fastReruns`, reruns overlap.
        self.lock = threading.RLock()
        self.status = ""  # How far the job is.
        self.slices = 0  # How many reruns it has taken.
        self.acknowledged: list[Any] = []
        self.frames_wanted = 1  # How many in a row the browser would like ahead.
        self.parcels: list[dict[str, Any]] = []  # Sent to the browser, and not yet acknowledged.
        self._parcels_posted = 0
        self._waiting: deque[Any] = deque(maxlen=MAX_WAITING)
        self._job: Job[None] | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None or bool(self._waiting)

    def receive(self, batch: dict[str, Any]) -> bool:
        """Queue a batch of calls, and return whether it is new.

        The browser repeats a batch until it is acknowledged.
        """
        if batch["id"] == self.acknowledged:
            return False
        self.acknowledged, self.frames_wanted = batch["id"], int(batch.get("ahead", 1))
        self.parcels = [sent for sent in self.parcels if sent["number"] > batch.get("received", 0)]
        if batch["stop"]:
            self.replace(None)
        self._waiting += batch["calls"]
        return True

    def post(self, parcel: dict[str, Any]) -> None:
        """Send a parcel, such as a download, to the browser.

        Every answer carries it until it is acknowledged, since any answer may be skipped.
        """
        self._parcels_posted += 1
        self.parcels.append({**parcel, "number": self._parcels_posted})

    def add(self, function: Command) -> None:
        """Queue a command, to be called after whatever is under way or waiting."""
        self._waiting.append(json.loads(call(function)))

    def replace(self, job: Job[None] | None) -> None:
        with self.lock:  # An upload's callback comes before its rerun has taken the lock.
            self._job, self.status = job, ""
            self._waiting.clear()

    def work(
        self,
        subjects: Callable[[], Sequence[object]],
        between_slices: Callable[[], None] = lambda: None,
    ) -> None:
        deadline = time.perf_counter() + SLICE_SECONDS
        try:
            while self.busy and time.perf_counter() < deadline:
                if self._job is None:
                    self._job = start(self._waiting.popleft(), subjects())
                elif (status := next(self._job, None)) is None:
                    self._job = None
                else:
                    self.status = status
                    between_slices()
        except Exception:
            self.replace(None)
            raise
        self.slices = self.slices + 1 if self.busy else 0


def start(message: Sequence[Any], subjects: Sequence[object]) -> Job[None] | None:
    """Call the command that a message names. The command is done unless it returns a job."""
    name, *values = message
    if name not in _COMMANDS or len(values) != len(_COMMANDS[name].types) - 1:
        raise PocdclError("The page is out of date. Reload it.")
    function, (subject_type, *types), _ = _COMMANDS[name]
    for subject in subjects:
        if isinstance(subject, subject_type):
            return function(subject, *map(_converted, types, values))
    return None  # It was pressed on a page that the visitor has since left.


def _converted(kind: type, value: object) -> object:
    return whole_number(str(value)) if kind is int else kind(value)


def whole_number(typed: str) -> int:
    text = typed.replace(",", "").strip()
    if not text.removeprefix("-").isdecimal() or len(text) > 15:
        raise PocdclError(f"{quote(typed)} is not a whole number of up to 15 digits.")
    return int(text)
