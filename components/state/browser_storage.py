"""The server's half of surviving a reload; frontend/src/storage/ is the browser's."""

import contextlib
import json
import logging
from collections.abc import Iterator
from typing import Any

from components.state.editor import EditorState
from components.state.run_comparison import YOURS, usual_picks
from components.state.stored import LargeText, Restorable
from components.state.visit import UNDER_RECENT, Visit
from components.surface.commands import call, command
from pocdcl.debugger.files import saved_run
from pocdcl.debugger.moment.notation import Key
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import strategy_names
from pocdcl.errors import PocdclError
from pocdcl.jobs import Job

VERSION = 4
# In characters. A short text stands in the record itself. A longer one goes beside it until the
# browser confirms it, and one that is longer still waits until the browser asks.
LONGEST_IN_RECORD, LONGEST_UNASKED = 600, 100_000
WARNING = (
    "This browser's storage is blocked or full, so a reload would lose your work. "
    "To keep the run, download it under Share."
)


def record(visit: Visit) -> dict[str, Any]:
    storage, texts = visit.storage, dict[str, str]()

    def packed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: packed(inner) for key, inner in value.items()}
        if isinstance(value, list | tuple):
            return [packed(inner) for inner in value]
        if not isinstance(value, LargeText):
            return value
        if value.size <= LONGEST_IN_RECORD:
            return value.write()
        is_due = value.size <= LONGEST_UNASKED or value.id in storage.wanted
        if is_due and value.id not in storage.held and value.id not in texts:
            texts[value.id] = value.write()
        return {"large_text": value.id}

    entry = visit.recent.entry(visit.editor.changes())
    description = entry.pop("run")  # It may be long, and has no large text to look for.
    pages = _lasting_pages(visit)
    if visit.compare:
        pages["compare"] = visit.compare
    return {
        "version": VERSION,
        "open": packed(entry) | {"run": description},
        "is_editing": visit.editor.is_open,
        "selected": visit.debugger.selected,
        "strategies": list(visit.picks or ("", "")),
        "pages": {name: packed(page.record()) for name, page in pages.items()},
        "replaced": packed(storage.replaced),
        "texts": texts,
    }


def _lasting_pages(visit: Visit) -> dict[str, Restorable]:
    return {
        "preferences": visit.preferences,
        "learn": visit.learn,
        "experiments": visit.experiments,
    }


def is_own(name: str) -> bool:
    """Tell whether the browser sends this command by itself, with no press behind it."""
    return json.dumps([name]) in (call(confirm), call(warn), call(restore), call(share))


@command
def confirm(visit: Visit, text: str) -> None:
    """Note which texts the browser has and wants, and which replaced runs it has listed."""
    told, storage = json.loads(text), visit.storage
    storage.held, storage.wanted = set(told["held"]), set(told["wanted"])
    storage.replaced = [entry for entry in storage.replaced if entry["id"] not in told["listed"]]


@command
def warn(visit: Visit) -> None:
    visit.storage.is_failing = visit.sidebar_is_stale = True
    if not visit.notice_is_error:
        visit.tell(WARNING, is_error=True)


@command
def share(visit: Visit, text: str) -> None:
    """Take in the gradebook's entries from other tabs and from earlier visits."""
    learn = visit.learn
    listed = learn.lesson_names, learn.gradebook.ticks
    learn.merge(json.loads(text))
    if (learn.lesson_names, learn.gradebook.ticks) != listed:
        visit.sidebar_is_stale = True


@command
def reopen(visit: Visit, text: str) -> Job[None]:
    """Open one of the recent runs."""
    entry = json.loads(text)
    with _damage_explained("run"):
        run = yield from _replayed(entry)
        editor = _editor(run, entry, is_editing=bool(entry["changes"]))
    visit.open(run)
    visit.resume(run, str(entry["id"]), editor)


@command
def restore(visit: Visit, text: str, by_link: bool) -> Job[None]:
    """Restore the visit from the record that the browser kept.

    The browser has listed the kept run among the recent ones, so it is safe whatever fails.
    """
    kept = json.loads(text)
    link_has_opened = by_link and visit.link and not visit.notice_is_error
    try:
        # First, since the open lesson may be one that another tab has loaded.
        visit.learn.merge(kept.get("shared", {}))
        yield from _restore_pages(visit, _lasting_pages(visit), kept, by_link)
        with _damage_explained("run"):
            if not link_has_opened:
                yield from _restore_run(visit, kept, by_link)
            elif (kept["open"]["holds_work"] or kept["open"]["changes"]) and not visit.notice:
                visit.tell(UNDER_RECENT)
    finally:
        visit.sidebar_is_stale = True


def _restore_run(visit: Visit, kept: dict[str, Any], by_link: bool) -> Job[None]:
    entry = kept["open"]
    run = yield from _replayed(entry)
    visit.resume(run, str(entry["id"]), _editor(run, entry, bool(kept["is_editing"])))
    if Key.parse(str(kept["selected"])).kind:
        visit.debugger.selected = kept["selected"]
    left, right = kept["strategies"]
    if {left, right} <= {YOURS, *strategy_names((left, right))} and (left, right) != (YOURS, YOURS):
        visit.picks = left, right
    if "compare" in kept["pages"]:
        compare = yield from visit.compare_sides(visit.picks or usual_picks(run))
        yield from _restore_pages(visit, {"compare": compare}, kept, by_link)


def _restore_pages(
    visit: Visit, pages: dict[str, Restorable], kept: dict[str, Any], by_link: bool
) -> Job[None]:
    """Restore the state of each page. A page that fails does not stop the others."""
    for name, page in pages.items():
        try:
            with _damage_explained(name):
                if name in kept["pages"]:
                    yield from page.restore(kept["pages"][name], by_link) or ()
        except PocdclError as error:
            visit.tell(str(error), is_error=True)


@contextlib.contextmanager
def _damage_explained(part: str) -> Iterator[None]:
    """Turn the errors that a record of the wrong shape causes into a message."""
    try:
        yield
    except PocdclError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        logging.getLogger("pocdcl").warning("cannot restore %s: %r", part, error)
        raise PocdclError(f"What this browser kept of the {part} is damaged.") from None


def _replayed(entry: dict[str, Any]) -> Job[Run]:
    if entry["formula"] is None or entry["start"] is None:
        raise PocdclError("This browser no longer holds the run's formula.")
    whole = saved_run.join(entry["run"], json.loads(entry["start"]), entry["formula"])
    return (yield from saved_run.from_record(whole))


def _editor(run: Run, entry: dict[str, Any], is_editing: bool) -> EditorState:
    editor = EditorState()
    if entry["changes"] or is_editing:
        editor.open(run)
        editor.fill(run, editor.draft.changed(entry["changes"] or {}))
    if not is_editing:
        editor.close()
    return editor
