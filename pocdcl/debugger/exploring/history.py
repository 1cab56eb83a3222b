"""The trail at each conflict near the cursor, and what that conflict's backtrack did to it."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from pocdcl.debugger.moment.notation import level_name, literal_ref
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Script
from pocdcl.engine.driving.driver import Engine, Result, Until
from pocdcl.engine.driving.pacing import Pacer
from pocdcl.engine.structures.progress import NEVER
from pocdcl.errors import PocdclError
from pocdcl.jobs import finish

MAX_ROWS, ROWS_AHEAD, FIRST_ROWS = 16, 3, 5
MAX_LEVELS = 20  # In a longer trail, the levels of one fate share a block.
TICKS_AHEAD = 100_000  # How far past the latest backtrack to look for the rows to come.
MAX_REMEMBERED = 128
# What a backtrack does to a level, as roles of the palette: it keeps it as CDCL would, goes back
# to it, keeps it where CDCL would not, or deletes it. The conflict's level always goes.
FATES = ("plain", "current", "saved", "deleted", "conflict")


class Block(NamedTuple):
    """A block stands for one level of a trail, or for several with the same fate."""

    fate: str
    rebuilt: bool  # Its decision is a literal that the backtrack before had undone.
    levels: int
    literals: int
    again: int  # Those of its literals that the backtrack before had undone.
    level: int = 0  # The id, the name and the decision, if it is one level.
    name: str = ""
    decision: str = ""
    flipped: bool = False  # Under DPLL: its decision is the second value tried.


class HistoryRow(NamedTuple):
    """The trail at one conflict, or at the run's end."""

    number: int
    tick: int  # Just after the backtrack.
    blocks: tuple[Block, ...]
    restarted: bool  # Since the row before.
    result: Result
    candidates: int  # How many levels it could go back to; 0 at the end.

    @property
    def levels(self) -> int:
        return sum(block.levels for block in self.blocks)

    @property
    def undone(self) -> int:
        if self.result != "UNKNOWN":
            return 0
        return sum(block.literals for block in self.blocks if block.fate in ("deleted", "conflict"))

    @property
    def saved(self) -> int:
        return sum(block.literals for block in self.blocks if block.fate == "saved")

    @property
    def again(self) -> int:
        return sum(block.again for block in self.blocks)


class History(NamedTuple):
    rows: tuple[HistoryRow, ...]
    done: int  # Rows with a higher number are still to come.
    latest: int  # The number of the last row that the cursor has reached.

    @property
    def longest(self) -> int:
        return max((row.levels for row in self.rows), default=0)


class _Memory:
    """The rows that have been computed from one start, each with the script that it holds for."""

    def __init__(self) -> None:
        self.rows: dict[int, tuple[Script, HistoryRow]] = {}
        self.windows: dict[tuple[Script, int, bool], tuple[HistoryRow, ...]] = {}

    def row(self, acts: Script, number: int) -> HistoryRow | None:
        past, row = self.rows.get(number, ((), None))
        return row if row and script.before(acts, row.tick) == past else None


_MEMORIES: WeakKeyDictionary[Engine, _Memory] = WeakKeyDictionary()


def history_of(run: Run, ahead: bool = True) -> History:
    """Return the latest rows and, if `ahead`, the next few that stepping on would give.

    It depends only on the branch's script and the cursor, and changes nothing in the run.
    """
    now, acts = run.snapshot, run.branch.script
    latest = now.counters.conflicts + 1 if now.result == "SAT" else now.counters.conflicts
    is_pending = now.conflict is not None and now.result == "UNKNOWN"
    done = latest - 1 if is_pending else latest
    memory = _MEMORIES.setdefault(run.timeline.checkpoints.start, _Memory())
    key = acts, done, ahead and now.result == "UNKNOWN"
    if (rows := memory.windows.get(key)) is None:
        if max(len(memory.rows), len(memory.windows)) > MAX_REMEMBERED:
            memory.rows, memory.windows = {}, {}
        rows = memory.windows[key] = _window(run, memory, done, ahead=key[2])
    return History(rows, done, latest)


def gathered(blocks: Iterable[Block]) -> tuple[Block, ...]:
    """Merge the blocks into one for each kind of level, in the order of FATES."""
    kinds: dict[tuple[str, bool], list[Block]] = {}
    for block in sorted(blocks, key=lambda block: (FATES.index(block.fate), block.rebuilt)):
        kinds.setdefault((block.fate, block.rebuilt), []).append(block)
    return tuple(
        Block(
            fate,
            rebuilt,
            levels=sum(block.levels for block in alike),
            literals=sum(block.literals for block in alike),
            again=sum(block.again for block in alike),
        )
        if len(alike) > 1
        else alike[0]
        for (fate, rebuilt), alike in kinds.items()
    )


def _window(run: Run, memory: _Memory, done: int, ahead: bool) -> tuple[HistoryRow, ...]:
    last = max(done + ROWS_AHEAD, FIRST_ROWS) if ahead else done
    rows = _rows(run, memory, range(max(1, last - MAX_ROWS + 1), done + 1), NEVER)
    limit = (rows[-1].tick if rows else 0) + TICKS_AHEAD
    return (*rows, *_rows(run, memory, range(done + 1, last + 1), limit))


def _rows(run: Run, memory: _Memory, numbers: range, limit: int) -> list[HistoryRow]:
    """Return the rows with these numbers, as far as they come by the tick `limit`."""
    acts, rows = run.branch.script, []
    replay: Iterator[HistoryRow] | None = None
    # A user's own heuristic may fail further on. Stepping there then says how.
    with contextlib.suppress(PocdclError):
        for number in numbers:
            row = memory.row(acts, number)
            if row is None:
                replay = replay or _replay(run, number, limit)
                row = next((found for found in replay if found.number == number), None)
            if row is None or row.tick > limit:
                break
            memory.rows[number] = script.before(acts, row.tick), row
            rows.append(row)
            if row.result != "UNKNOWN":
                break
    return rows


def _replay(run: Run, first: int, limit: int) -> Iterator[HistoryRow]:
    """Yield the rows from `first` on.

    The replay starts a conflict earlier, to see what it undoes.
    """
    acts, pacer, number = run.branch.script, Pacer(), max(1, first - 1)
    engine = run.timeline.checkpoints.latest(
        acts, lambda engine: engine.state.counters.conflicts < number and not engine.finished
    ).copy()
    undone: set[int] = set()
    restarts = 0
    while not engine.finished:
        until = Until(ticks=limit, conflicts=number)
        if not (finish(script.advance(engine, until, acts, pacer=pacer)) or engine.finished):
            return
        before = Snapshot(engine, ())
        levels, conflict_level = before.levels, before.current_level
        names = {level: level_name(before, level) for level in levels}
        fates, flipped = dict.fromkeys(levels, "plain"), before.flipped_levels
        candidates = 0 if engine.finished else engine.state.candidates.count
        if not engine.finished:
            fates = _backtrack(engine, acts, pacer)
        if engine.result != "SAT":
            fates[conflict_level] = "conflict"
        blocks = tuple(
            Block(
                fates[level.id],
                rebuilt=level.id > 0 and level.literals[0] in undone,
                levels=1,
                literals=len(level.literals),
                again=len(undone.intersection(level.literals)),
                level=level.id,
                name=names[level.id],
                decision=literal_ref(run.formula, level.literals[0]).text if level.id else "",
                flipped=level.id in flipped,
            )
            for level in levels.values()
            if level.literals or fates[level.id] != "plain"
        )
        if number >= first:
            yield HistoryRow(
                number,
                engine.tick,
                gathered(blocks) if len(blocks) > MAX_LEVELS else blocks,
                restarted=engine.state.counters.restarts > restarts,
                result=engine.result,
                candidates=candidates,
            )
        gone = (levels[level] for level, fate in fates.items() if fate in ("deleted", "conflict"))
        undone = {literal for level in gone for literal in level.literals}
        number, restarts = number + 1, engine.state.counters.restarts


def _backtrack(engine: Engine, acts: Script, pacer: Pacer) -> dict[int, str]:
    """Make the backtrack that is due, and return each level's fate."""
    before = Snapshot(engine, ())
    places = before.depth
    # CDCL would go back to the last of the learnt clause's other levels, and delete all after it.
    backjump = max((places[before.level_of(literal)] for literal in before.learnt[1:]), default=0)
    script.follow(engine, acts, Until(ticks=engine.tick + 1), pacer)
    after = Snapshot(engine, ())
    fates = dict.fromkeys(places, "deleted")
    for level in after.levels:
        fates[level] = "saved" if after.settings.partial and places[level] > backjump else "plain"
    fates[after.current_level] = "current"
    return fates
