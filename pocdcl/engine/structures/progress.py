"""Where the search is, and when it must hand control back to Python.

The search advances in ticks. A tick is one clause check or one other move, and the search can
pause after any of them. A step is a tick that changes the trail, Δ, the clauses or the conflict.
A phase ends at every move but those inside propagation.
"""

from dataclasses import dataclass

from pocdcl.engine.kernel import Bytes, Ints, kernel

# Stages: what the search does next. A conflict passes through the same three under DPLL, where
# they mean: find the last open decision, backtrack to the level before it, and flip it.
PROPAGATING, DECIDING, ANALYZING, CHOOSING, LEARNING, SATISFIABLE, UNSATISFIABLE = range(7)

# Moves: what a tick did, if more than a clause check.
STARTED, DECIDED, IMPLIED, DEPENDED, CONFLICTED, SETTLED = range(6)
ANALYZED, BACKTRACKED, LEARNT, RESTARTED, FORGOT, FINISHED, FLIPPED, PURE = range(6, 14)

NEVER = 2**62


@dataclass
class Progress:
    stage: int = PROPAGATING
    ticks: int = 0
    steps: int = 0
    phases: int = 0
    move: int = STARTED
    # The ticks at which the latest move, step and phase ended.
    move_tick: int = 0
    step_tick: int = 0
    phase_tick: int = 0


@dataclass
class Counters:
    conflicts: int = 0
    decisions: int = 0
    propagations: int = 0
    clause_checks: int = 0
    undone: int = 0
    saved: int = 0
    multi_candidate_conflicts: int = 0
    candidates: int = 0
    restarts: int = 0
    forgotten: int = 0


@dataclass
class Stops:
    literals: Bytes  # By literal: pause once it is assigned. Empty if none is watched for.
    clauses: Ints  # Pause after a move made by a clause with one of these numbers.
    moves: int = 0  # A bit for each kind of move.
    ticks: int = NEVER
    steps: int = NEVER
    phases: int = NEVER
    conflicts: int = NEVER  # Pause once the conflict with this number is analysed.
    candidates: int = NEVER  # Pause at a conflict with at least this many.
    armed: bool = False  # Whether anything but `ticks` is set.
    hit: bool = False


@kernel
def end_move(progress: Progress, stops: Stops, move: int, literal: int, clause_number: int) -> None:
    """Count a move that the current tick made, and see whether it is one to pause at."""
    progress.move = move
    progress.move_tick = progress.ticks
    if move != SETTLED:
        progress.steps += 1
        progress.step_tick = progress.ticks
    if move != IMPLIED and move != DEPENDED:
        progress.phases += 1
        progress.phase_tick = progress.ticks
    if stops.armed:
        check_stops(progress, stops, literal, clause_number)


@kernel
def check_stops(progress: Progress, stops: Stops, literal: int, clause_number: int) -> None:
    if (
        (stops.moves >> progress.move) & 1
        or progress.steps >= stops.steps
        or progress.phases >= stops.phases
        or (literal < len(stops.literals) and stops.literals[literal])
    ):
        stops.hit = True
    for index in range(len(stops.clauses)):
        if stops.clauses[index] == clause_number:
            stops.hit = True
