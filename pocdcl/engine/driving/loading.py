"""Builds the state at tick 0 from a formula, in NumPy alone, so that loading needs no compiler."""

import numpy as np
from numpy.typing import NDArray

from pocdcl.engine.algorithm.candidates import BLOCK_BITS
from pocdcl.engine.algorithm.decisions import Decisions
from pocdcl.engine.algorithm.memory import SPARE, fill_watches
from pocdcl.engine.algorithm.restarts import TRAIL_WINDOW, Restarts, Window
from pocdcl.engine.algorithm.scripted import Scripted
from pocdcl.engine.algorithm.state import (
    Analysis,
    Candidates,
    Children,
    Chooser,
    Dpll,
    Forgetting,
    State,
)
from pocdcl.engine.kernel import unwrap, wrap, zeros
from pocdcl.engine.presets import Parameters, Schedule
from pocdcl.engine.settings import LEARNING_SCHEMES, Settings
from pocdcl.engine.structures.clauses import NUMBER, Clauses
from pocdcl.engine.structures.levels import Edges, Levels
from pocdcl.engine.structures.literals import from_dimacs
from pocdcl.engine.structures.log import Log
from pocdcl.engine.structures.progress import NEVER, Counters, Progress, Stops
from pocdcl.engine.structures.trail import Trail
from pocdcl.engine.structures.watches import ENTRY, Watches
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula, flat

Numbers = NDArray[np.int64]


def initial_state(formula: Formula, settings: Settings) -> tuple[State, Numbers]:
    """Return the state at tick 0, and the input clauses' fixed places in its arena."""
    parameters, variables = settings.parameters, formula.variables
    _require_known(variables, "decisions name", settings.decisions)
    _require_known(variables, "order names", settings.order)
    # Index 0 is no variable, and a backtrack uses two levels past the last.
    slots = variables + 3
    clauses, places = _load_clauses(formula)
    arena = unwrap(clauses.arena)
    watches = _watches(arena, places[arena[places] >= 2], 2 * variables + 2, parameters.blockers)
    state = State(
        # A backtrack parks one level's literals past the end of the trail.
        Trail(variables, zeros(2 * slots), zeros(2 * slots, np.int8), zeros(slots), zeros(slots)),
        Levels(
            partial=settings.partial,
            lean=settings.lean,
            id=zeros(slots, np.int64),
            trail_start=zeros(slots),
            edge_start=zeros(slots),
            stamp=zeros(slots, np.int64),
            doomed=zeros(slots, np.int8),
            moved_to=zeros(slots),
            edges=Edges(zeros(SPARE), zeros(SPARE, np.int8), zeros(SPARE), zeros(SPARE)),
        ),
        clauses,
        watches,
        _decisions(variables, settings),
        _scripted(settings.decisions),
        Analysis(
            scheme=LEARNING_SCHEMES[settings.learning].code,
            minimize=parameters.minimize,
            learnt=zeros(slots),
            mark=zeros(slots, np.int8),
            marked=zeros(slots),
            stack=zeros(2 * slots if parameters.minimize else 0),
            levels=zeros(slots),
            level_stamp=zeros(slots, np.int64),
        ),
        Candidates(
            chooser=Chooser(),
            seed=settings.seed,
            level=zeros(slots),
            undos=zeros(slots),
            new_dependencies=zeros(slots),
            needed=zeros(slots, np.int64),
            needed_block=zeros((slots >> BLOCK_BITS) + 1, np.int64),
            children=Children(zeros(slots), zeros(SPARE), zeros(SPARE), zeros(slots), zeros(slots)),
        ),
        Dpll(enabled=not settings.learns, flipped=zeros(0 if settings.learns else slots, np.int8)),
        _restarts(parameters),
        _forgetting(parameters.forgetting, len(formula)),
        Counters(),
        Progress(),
        Stops(zeros(0, np.int8), zeros(0)),
        Log(zeros(0, np.int64)),
    )
    return state, places


def _require_known(variables: int, what: str, literals: tuple[int, ...]) -> None:
    highest = max(map(abs, literals), default=0)
    if highest > variables:
        raise PocdclError(f"the {what} variable {highest}, but the formula has only {variables}")


def _decisions(variables: int, settings: Settings) -> Decisions:
    parameters = settings.parameters
    phase = 2 * np.arange(variables + 1, dtype=np.int32)
    if not settings.true_first:
        phase += 1
    first = np.array(settings.order, np.int32)
    rest = np.setdiff1d(np.arange(1, variables + 1, dtype=np.int32), first, assume_unique=True)
    order = np.concatenate([first, rest])
    if parameters.vsids and settings.seed:
        # RandomState, unlike Generator, promises the same stream in every NumPy.
        np.random.RandomState(settings.seed).shuffle(order)
    rank = np.zeros(variables + 1, np.int32)
    rank[order] = np.arange(variables)
    decisions = Decisions(
        vsids=parameters.vsids,
        save_phases=settings.saves_phases,
        phase=wrap(phase),
        order=zeros(0),
        rank=zeros(0),
        activity=zeros(1, np.float64),
        heap=zeros(0),
        place=zeros(0),
        heap_size=0,
        first_decay=parameters.first_decay,
        last_decay=parameters.last_decay,
        random_share=parameters.random_decisions,
        seed=settings.seed,
    )
    if parameters.vsids:
        # Activities far below one bump fix the initial order; being sorted, it is a heap already.
        activity = np.zeros(variables + 1)
        activity[order] = np.arange(variables, 0, -1) * 1e-20
        decisions.activity = wrap(activity)
        decisions.heap, decisions.place, decisions.heap_size = wrap(order), wrap(rank), variables
    else:
        decisions.order, decisions.rank = wrap(order), wrap(rank)
    return decisions


def _scripted(decisions: tuple[int, ...]) -> Scripted:
    count = len(decisions)
    return Scripted(
        literals=wrap(np.array([from_dimacs(literal) for literal in decisions], np.int32)),
        outcome=zeros(count, np.int8),
        turn=zeros(count, np.int64),
        level=zeros(count, np.int64),
        reason=zeros(count),
    )


def _restarts(parameters: Parameters) -> Restarts:
    return Restarts(
        enabled=parameters.restart_window > 0,
        margin=parameters.restart_margin,
        may_postpone=parameters.postpone_restarts,
        recent_lbds=Window(zeros(parameters.restart_window)),
        recent_trails=Window(zeros(TRAIL_WINDOW if parameters.postpone_restarts else 0)),
    )


def _forgetting(schedule: Schedule | None, clauses: int) -> Forgetting:
    if schedule is None:
        return Forgetting(due_at=NEVER)
    interval, at_multiples = schedule.first, schedule.kind == "multiples"
    if at_multiples and clauses < 3 * interval:
        interval = max(interval // 4, clauses // 6, 1)
    return Forgetting(interval, interval, schedule.growth, at_multiples)


def _load_clauses(formula: Formula) -> tuple[Clauses, Numbers]:
    literals, owner, kept = _without_repeats(formula)
    sizes = np.bincount(owner, minlength=len(formula))[kept]
    ends = np.cumsum(sizes + 2)
    starts = ends - sizes - 1
    size = int(ends[-1]) if len(ends) else 1
    arena = np.zeros(size + SPARE, np.int32)
    is_literal = np.ones(size if len(ends) else 0, bool)
    is_literal[starts] = is_literal[starts + NUMBER] = False
    arena[: len(is_literal)][is_literal] = literals
    arena[starts] = sizes
    arena[starts + NUMBER] = np.flatnonzero(kept) + 1
    short = starts[sizes < 2].astype(np.int32)
    clauses = Clauses(wrap(arena), size, size, len(formula), wrap(short), zeros(SPARE))
    return clauses, starts


def _without_repeats(formula: Formula) -> tuple[Numbers, NDArray[np.intp], NDArray[np.bool_]]:
    """Return the encoded literals and the index of each one's clause, less repeats and tautologies.

    The last array tells which clauses are left.
    """
    dimacs, offsets = flat(formula)
    literals = 2 * np.abs(dimacs).astype(np.int64)
    literals[dimacs < 0] += 1
    # NumPy wants counts and indices in the machine's own width, which may be 32 bits.
    owner = np.repeat(np.arange(len(formula), dtype=np.intp), np.diff(offsets).astype(np.intp))
    kept = np.ones(len(formula), bool)
    keys = owner.astype(np.int64) << 32 | literals
    in_order = np.sort(keys)
    differences = in_order[1:] ^ in_order[:-1]
    if (differences <= 1).any():
        kept[in_order[1:][differences == 1] >> 32] = False
        firsts = np.sort(np.unique(keys, return_index=True)[1])
        firsts = firsts[kept[owner[firsts]]]
        literals, owner = literals[firsts], owner[firsts]
    return literals, owner, kept


def _watches(arena: NDArray[np.int32], clauses: Numbers, lists: int, use_blockers: bool) -> Watches:
    """Watch the first two literals of each clause: in file order, or binary clauses first."""
    if use_blockers:
        clauses = clauses[np.argsort(arena[clauses] > 2, kind="stable")]
    pairs = np.stack([arena[clauses + 1], arena[clauses + 2]], axis=1)
    watched, blockers = pairs.ravel(), pairs[:, ::-1].ravel()
    entries = np.repeat(np.where(arena[clauses] == 2, -clauses, clauses), 2)
    contents = np.stack([entries, blockers], axis=1, dtype=np.int32)
    watches = Watches(zeros(0), 0, zeros(0), zeros(0), zeros(0), use_blockers)
    lengths = ENTRY * np.bincount(watched, minlength=lists)
    fill_watches(watches, lengths, contents[np.argsort(watched, kind="stable")].ravel())
    return watches
