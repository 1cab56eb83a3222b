"""What every page shares: the visit, and the loop from commands to HTML."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import streamlit as st

from components.pages import startup, visit_cleanup
from components.pages.workload import WORKLOAD
from components.state import browser_storage
from components.state.debugger import DebuggerState
from components.state.page import PageState
from components.state.visit import Visit
from components.surface import mount
from components.surface.commands import CommandQueue, start
from components.surface.frames.ahead import Ahead
from components.surface.frames.copying import copy_of
from components.surface.frames.frame import Call, Frame, OpenRoute
from components.views.notices import notices
from pocdcl.engine.compiling.compiler import COMPILER
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

# A visit that is cleared gets a new queue, and so lets go of its frames.
_AHEAD: WeakKeyDictionary[CommandQueue, Ahead] = WeakKeyDictionary()


class Screen(NamedTuple):
    content: Child
    lit: Sequence[str] = ()  # The keys to highlight.
    timed_command: tuple[str, int] | None = None  # A command to send after so many milliseconds.


def current_visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state.visit = startup.new_visit()
    visit: Visit = st.session_state.visit
    visit_cleanup.note_connection(visit)
    return visit


@dataclass(frozen=True)
class Route:
    """A route is a page of the app, as frames see it (frames.frame.FrameMaker)."""

    view: Callable[[Visit], Screen]
    # Commands act on the visit, or else on the first of these that is of the type they ask for.
    subjects: Callable[[Visit], Sequence[object]]

    def draw(self, visit: Visit) -> Frame:
        return _frame(visit, self.view(visit))

    def tick(self, visit: Visit) -> int:
        shown = next(iter(self.subjects(visit)), None)
        return shown.now.tick if isinstance(shown, DebuggerState) else 0

    def before_command(self, visit: Visit) -> list[object]:
        subjects = [visit, *self.subjects(visit)]
        for subject in subjects:
            if isinstance(subject, PageState):
                subject.keep_placement()
        return subjects

    def after(self, visit: Visit, call: Call, is_prepared: bool = False) -> Job[Visit | None]:
        visit = copy_of(visit)
        visit.tell("")
        if not is_prepared:
            self.before_command(visit)
        try:
            yield from self.apply(visit, call)
        except PocdclError:
            return None
        return None if visit.outbox or visit.destination else visit

    def apply(self, visit: Visit, call: Call) -> Job[None]:
        yield from start(call, [visit, *self.subjects(visit)]) or ()


def serve(view: Callable[[Visit], Screen], subjects: Callable[[Visit], Sequence[object]]) -> None:
    visit = current_visit()
    mount.take_repeats(_receive)
    visit.sidebar_is_stale = False
    _ahead(visit).clear()  # The sidebar may have changed anything.
    _surface(Route(view, subjects))


@st.fragment
def _surface(route: Route) -> None:
    visit = current_visit()
    with visit.queue.lock, WORKLOAD.answering(visit.id, is_quick=not visit.queue.slices):
        _answer(visit, route)


def _answer(visit: Visit, route: Route) -> None:
    _work(visit, route)
    if visit.destination or visit.sidebar_is_stale:
        st.rerun()

    screen, queue = route.view(visit), visit.queue
    frame = _frame(visit, screen)
    visit.serial += 1
    while visit.outbox:
        queue.post(visit.outbox.pop(0))
    stamp = {"visit": visit.id, "serial": visit.serial}
    answer = {
        "acknowledged": queue.acknowledged,
        "html": frame.html,
        "lit": frame.lit,
        "busy": queue.busy,
        "timed_command": screen.timed_command,
        "outbox": queue.parcels,
        "record": None if queue.busy else browser_storage.record(visit),
    }
    mount.show(stamp | answer, _receive)
    frames = [] if screen.timed_command else _frames_ahead(visit, route, frame)
    mount.send_ahead(stamp | {"frames": frames})


def _work(visit: Visit, route: Route) -> None:
    try:
        visit.queue.work(
            lambda: [OpenRoute(route, visit), *route.before_command(visit)],
            lambda: WORKLOAD.give_way(visit.id),
        )
    except PocdclError as error:
        visit.tell(str(error), is_error=True)
    except Exception as error:
        logging.getLogger("pocdcl").exception("a command failed")
        visit.tell(f"That failed with {type(error).__name__}. The run is kept.", is_error=True)
    visit.experiments.refresh()


def _frame(visit: Visit, screen: Screen) -> Frame:
    page = tag("div.page", screen.content, id="page", inert=visit.queue.busy)
    return Frame(str(tag("div", notices(visit), page)), tuple(screen.lit))


def _ahead(visit: Visit) -> Ahead:
    return _AHEAD.setdefault(visit.queue, Ahead())


def _frames_ahead(visit: Visit, route: Route, frame: Frame) -> list[dict[str, Any]]:
    # The timeline looks further once the engine is compiled, which would outdate a frame.
    if not visit.queue.busy and COMPILER.wait(0) and WORKLOAD.has_room_for(visit.id):
        try:
            return _ahead(visit).frames(route, visit, frame, visit.queue.frames_wanted)
        except Exception:  # The visitor has not pressed it, and perhaps never will.
            logging.getLogger("pocdcl").exception("a frame ahead failed")
    _ahead(visit).clear()
    return []


def _receive(batch: dict[str, Any]) -> None:
    visit = current_visit()
    visit_cleanup.note_presence(visit)
    with visit.queue.lock:
        # The browser may not know yet that the visit which it means is gone.
        if batch.get("visit", visit.id) != visit.id or not visit.queue.receive(batch):
            return
        _ahead(visit).follow(map(tuple, batch["calls"]))
        # A notice has been read once the visitor does something; the browser's calls don't count.
        if not all(browser_storage.is_own(sent[0]) for sent in batch["calls"]):
            visit.tell("")
