"""A run as versioned JSON, and as a link. Opening one replays it, and checks where that leads."""

import base64
import binascii
import hashlib
import json
import zlib
from dataclasses import asdict
from typing import Any, TypeVar, get_args

from pocdcl.debugger.files.opening import open_formula
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import breakpoints
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.marks import MAX_CAPTION, MAX_MARKS, Mark, Marks, checked_caption
from pocdcl.debugger.time_travel.run import MAX_BRANCHES, Run, Source
from pocdcl.debugger.time_travel.script import Intervention, Kind, Script
from pocdcl.debugger.time_travel.timeline import MAX_TICKS
from pocdcl.debugger.traces.traced_run import TracedRun
from pocdcl.engine.settings import Settings
from pocdcl.errors import FormulaError, IllegalMoveError, PocdclError, ServerFullError, TraceError
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import Job, labelled

FORMAT, VERSION = "pocdcl-run", 4
MAX_LINK_LENGTH = 8000
MAX_LINK_BYTES = 1 << 20
MAX_INTERVENTIONS = 100_000

T = TypeVar("T")


class SavedRunError(PocdclError):
    pass


def checksum(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def describe(run: Run) -> dict[str, Any]:
    """Describe the part of a saved run that changes as the user moves."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "title": run.title,
        "by_hand": run.by_hand,
        "breakpoints": [list(point) for point in run.breakpoints],
        "branch": run.branch.name,
        "branches": [
            {
                "name": branch.name,
                "interventions": [list(act) for act in branch.script],
                "cursor": branch.cursor,
                "reached": branch.reached,
                "digest": branch.digest,
                **({"agreed": [list(act) for act in branch.agreed]} if branch.agreed else {}),
            }
            for branch in run.branches
        ],
        **(_describe_marks(run.marks) if run.marks else {}),
    }


def _describe_marks(marks: Marks) -> dict[str, Any]:
    entries = [
        {
            "caption": mark.caption,
            "view": mark.view,
            "branch": mark.branch,
            "interventions": [list(act) for act in mark.script],
            "tick": mark.tick,
            "digest": mark.digest,
        }
        for mark in marks
    ]
    return {"marks": entries, "mark": marks.visited}


def describe_start(run: Run) -> dict[str, Any]:
    """Describe the part of a saved run that stays the same and may be large, less the formula."""
    start = {"settings": vars(run.settings), "source": asdict(run.source)}
    return {**start, "trace": run.packed} if isinstance(run, TracedRun) else start


def join(description: dict[str, Any], start: dict[str, Any], dimacs: str) -> dict[str, Any]:
    """Put a saved run together from its three parts."""
    return {**description, **start, "checksum": checksum(dimacs), "formula": dimacs}


def to_json(run: Run) -> str:
    return json.dumps(join(describe(run), describe_start(run), to_dimacs(run.formula)))


def to_link(run: Run, with_source: bool = True) -> str | None:
    """Return the value of a link's `run` parameter; None if the run is too large for one."""
    if len(run.formula) > MAX_LINK_BYTES // 8:
        return None
    start = describe_start(run)
    if not with_source:
        start["source"] = asdict(Source())
    data = json.dumps(join(describe(run), start, to_dimacs(run.formula))).encode()
    packed = base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
    return packed if len(packed) <= MAX_LINK_LENGTH and len(data) < MAX_LINK_BYTES else None


def from_link(packed: str) -> Job[Run]:
    if len(packed) > MAX_LINK_LENGTH:
        raise SavedRunError(f"The link is over the limit of {MAX_LINK_LENGTH:,} characters.")
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), MAX_LINK_BYTES)
    except (binascii.Error, ValueError, zlib.error):
        raise SavedRunError("The link is damaged: it does not unpack.") from None
    if unpacker.unconsumed_tail:
        raise SavedRunError(f"The link unpacks to over the limit of {MAX_LINK_BYTES:,} bytes.")
    if not unpacker.eof:
        raise SavedRunError("The link is damaged: it is cut short.")
    return (yield from from_json(data))


def from_json(data: str | bytes) -> Job[Run]:
    try:
        record = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise SavedRunError(f"The saved run is damaged: it is not JSON ({error}).") from None
    return (yield from from_record(record))


def from_record(record: Any) -> Job[Run]:
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise SavedRunError("This is not a saved pocdcl run.")
    if not 1 <= (version := _field(record, "version", int)) <= VERSION:
        reason = "comes from a newer pocdcl" if version > VERSION else "is damaged"
        raise SavedRunError(f"The saved run {reason}: its format is {version}, ours is {VERSION}.")
    for migrate in (_from_version_1, _from_version_2)[version - 1 :]:
        record = migrate(record)
    run = (yield from _traced_run(record)) if "trace" in record else _own_run(record)
    _restore_breakpoints(run, record)
    run.by_hand = _field(record, "by_hand", bool)
    entries = _field(record, "branches", list, MAX_BRANCHES)
    branches = [_branch(entry, run.settings) for entry in entries]
    names = [branch.name for branch in branches]
    if len(set(names)) < len(names) or _field(record, "branch", str) not in names:
        raise _damaged("the names of its branches do not fit")
    for branch in branches:
        yield from _verify(run, branch)
    run.branches = branches
    if "marks" in record:
        run.marks = yield from _marks(run, record)
    yield from run.switch(record["branch"])
    return run


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """Migrate a record of version 1, which kept no source and decided by number."""
    settings = {**_field(record, "settings", dict), "decisions": [], "order": []}
    return record | {"settings": settings, "source": asdict(Source())}


def _from_version_2(record: dict[str, Any]) -> dict[str, Any]:
    """Migrate a record of version 2, which always learnt the first UIP's clause."""
    return record | {"settings": {**_field(record, "settings", dict), "learning": "first-uip"}}


def _damaged(reason: object) -> SavedRunError:
    return SavedRunError(f"The saved run is damaged: {reason}.")


def _field(record: Any, name: str, kind: type[T], most: int | None = None) -> T:
    value = record.get(name) if isinstance(record, dict) else None
    if type(value) is not kind:
        raise _damaged(f"`{name}` is missing or of the wrong type")
    size: Any = len(value) if isinstance(value, str | list) else value
    if most is not None and not 0 <= size <= most:
        raise _damaged(f"`{name}` is outside its limit, 0 to {most:,}")
    return value


def _own_run(record: dict[str, Any]) -> Run:
    text, given = _field(record, "formula", str), _field(record, "settings", dict)
    if checksum(text) != _field(record, "checksum", str):
        raise _damaged("its formula was changed after it was saved")
    fields = {"strategy": str, "preset": str, "seed": int, "phase_saving": bool, "learning": str}
    values: dict[str, Any] = {name: _field(given, name, kind) for name, kind in fields.items()}
    values["decisions"] = tuple(_field(given, "decisions", list))
    values["order"] = tuple(_field(given, "order", list))
    values["first_value"] = given.get("first_value")
    source = _source(_field(record, "source", dict))
    title = _field(record, "title", str, 1000)
    try:
        return Run(open_formula(text), Settings(**values), title, source)
    except ServerFullError:
        raise
    except FormulaError as error:
        raise _damaged(f"in its formula, {error}") from None
    except PocdclError as error:
        raise _damaged(error) from None


def _traced_run(record: dict[str, Any]) -> Job[Run]:
    """Open the trace in a saved run. It holds its own formula and strategy, and no move by hand."""
    entries = [*_field(record, "branches", list), *_field({"marks": [], **record}, "marks", list)]
    if any(_field(entry, "interventions", list) for entry in entries):
        raise _damaged("a trace cannot have interventions")
    title, packed = _field(record, "title", str, 1000), _field(record, "trace", str)
    try:
        return (yield from TracedRun.unpack(packed, title))
    except TraceError as error:
        raise _damaged(f"in its trace, {error}") from None


def _restore_breakpoints(run: Run, record: dict[str, Any]) -> None:
    points = _field(record, "breakpoints", list, breakpoints.MAX_BREAKPOINTS)
    if any(type(point) is not list or list(map(type, point)) != [str, int] for point in points):
        raise _damaged("a breakpoint is not a kind and a number")
    try:
        run.breakpoints = [breakpoints.checked(run.formula, *point) for point in points]
    except PocdclError as error:
        raise _damaged(error) from None


def _source(entry: dict[str, Any]) -> Source:
    return Source(
        _field(entry, "text", str),
        _field(entry, "to_cnf", bool),
        _field(entry, "decisions", str),
        _field(entry, "order", str),
    )


def _branch(entry: Any, settings: Settings) -> Branch:
    name, reached = _field(entry, "name", str, 9), _field(entry, "reached", int, MAX_TICKS)
    if not name.isdecimal():
        raise _damaged("a branch's name is not a number")
    script = _script(_field(entry, "interventions", list, MAX_INTERVENTIONS), reached, settings)
    cursor = _field(entry, "cursor", int, reached)
    branch = Branch(name, script, cursor, reached, _field(entry, "digest", str))
    if "agreed" in entry:
        branch.agreed = _script(_field(entry, "agreed", list, MAX_INTERVENTIONS), reached, settings)
    return branch


def _script(entries: list[Any], reached: int, settings: Settings) -> Script:
    script: list[Intervention] = []
    for entry in entries:
        if type(entry) is not list or len(entry) != 3 or entry[1] not in get_args(Kind):
            raise _damaged(f"intervention {len(script) + 1} is not a tick, a kind and a value")
        tick, kind, value = entry
        fits = settings.accepts_chooser(value) if kind == "heuristic" else type(value) is int
        earliest = script[-1].tick if script else 0
        # A decision or a choice at the last tick seen would escape the replay's check.
        latest = reached if kind == "heuristic" else reached - 1
        if not fits or type(tick) is not int or not earliest <= tick <= latest:
            raise _damaged(f"intervention {len(script) + 1} has a wrong tick or value")
        script.append(Intervention(tick, kind, value))
    return tuple(script)


def _verify(run: Run, branch: Branch) -> Job[None]:
    refusal = f"The saved run no longer replays as it was recorded: on branch {branch.name}, "
    job = run.timeline.replay(branch, branch.reached)
    try:
        engine = yield from labelled(f"replaying branch {branch.name}", job)
    except IllegalMoveError as error:
        raise SavedRunError(f"{refusal}{error}.") from None
    if Snapshot(engine, ()).digest != branch.digest:
        raise SavedRunError(f"{refusal}step {engine.progress.steps:,} is not the one it reached.")


def _marks(run: Run, record: dict[str, Any]) -> Job[Marks]:
    marks = []
    for number, entry in enumerate(_field(record, "marks", list, MAX_MARKS), start=1):
        marks.append((yield from labelled(f"finding mark {number}", _mark(run, entry, number))))
    visited = _field(record, "mark", int, MAX_MARKS) if "mark" in record else 0
    return Marks(tuple(marks), visited)


def _mark(run: Run, entry: Any, number: int) -> Job[Mark]:
    """Read one mark, and check that its moves lead to the state that was marked."""
    tick, digest = _field(entry, "tick", int, MAX_TICKS), _field(entry, "digest", str)
    script = _script(_field(entry, "interventions", list, MAX_INTERVENTIONS), tick, run.settings)
    mark = Mark(
        script,
        tick,
        step=0,
        digest=digest,
        branch=_field(entry, "branch", str, 9),
        view=_field(entry, "view", str, 100),
        caption=checked_caption(_field(entry, "caption", str, MAX_CAPTION)),
    )
    refusal = f"The saved run no longer replays as it was recorded: mark {number} "
    try:
        found = yield from run.timeline.snapshot(Branch(mark.branch, script), tick)
    except IllegalMoveError as error:
        raise SavedRunError(f"{refusal}cannot be reached, since {error}.") from None
    if (found.tick, found.digest) != (tick, digest) or not mark.is_on(script):
        raise SavedRunError(f"{refusal}is not the moment that was marked.")
    return mark._replace(step=found.step)
