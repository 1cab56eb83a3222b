"""Which literal to decide next: the first unassigned variable, or the most active (VSIDS)."""

from dataclasses import dataclass

from pocdcl.engine.algorithm.draws import DRAWS, draw
from pocdcl.engine.kernel import Floats, Ints, kernel
from pocdcl.engine.structures.literals import NO_LITERAL, positive, variable_of
from pocdcl.engine.structures.trail import UNASSIGNED, Trail

NOT_IN_HEAP = -1
NO_VARIABLE = 0
RESCALE_ABOVE = 1e100
DECAY_STEP, CONFLICTS_PER_DECAY_STEP = 0.01, 5000


@dataclass
class Decisions:
    vsids: bool
    save_phases: bool
    phase: Ints  # By variable: the literal to try first.
    # Without VSIDS:
    order: Ints  # The variables, in the order of deciding.
    rank: Ints  # By variable: its index in `order`.
    # With VSIDS:
    activity: Floats
    heap: Ints  # Holds at least the unassigned variables, the most active on top.
    place: Ints  # By variable: its index in the heap.
    heap_size: int
    first_decay: float
    last_decay: float
    random_share: float
    seed: int
    at_random: bool = False  # Whether `upcoming` was drawn at random.
    increment: float = 1.0
    first_free: int = 0  # No variable before this index of `order` is unassigned.
    upcoming: int = NO_LITERAL  # The next decision: the heuristic's, unless a user replaces it.


@kernel
def next_decision(decisions: Decisions, trail: Trail, turn: int) -> int:
    """The literal that the heuristic would decide. Requires an unassigned variable."""
    if decisions.vsids:
        variable = random_variable(decisions, trail, turn)
        decisions.at_random = variable != NO_VARIABLE
        if decisions.at_random:
            return decisions.phase[variable]
        while trail.value[positive(decisions.heap[0])] != UNASSIGNED:
            pop_most_active(decisions)
        return decisions.phase[decisions.heap[0]]
    while trail.value[positive(decisions.order[decisions.first_free])] != UNASSIGNED:
        decisions.first_free += 1
    return decisions.phase[decisions.order[decisions.first_free]]


@kernel
def random_variable(decisions: Decisions, trail: Trail, turn: int) -> int:
    """Now and then, as in MiniSat, any variable of the heap, provided that it is unassigned."""
    share = decisions.random_share
    if share == 0 or draw(decisions.seed, 2 * turn) >= share * DRAWS:
        return NO_VARIABLE
    variable = decisions.heap[draw(decisions.seed, 2 * turn + 1) % decisions.heap_size]
    return variable if trail.value[positive(variable)] == UNASSIGNED else NO_VARIABLE


@kernel
def release(decisions: Decisions, literal: int) -> None:
    """Offer the variable of an undone literal for decisions again."""
    variable = variable_of(literal)
    if decisions.save_phases:
        decisions.phase[variable] = literal
    if not decisions.vsids:
        decisions.first_free = min(decisions.first_free, decisions.rank[variable])
    elif decisions.place[variable] == NOT_IN_HEAP:
        decisions.heap_size += 1
        sift_up(decisions, variable, decisions.heap_size - 1)


@kernel
def bump(decisions: Decisions, variable: int) -> None:
    activity = decisions.activity
    activity[variable] += decisions.increment
    if activity[variable] > RESCALE_ABOVE:
        for other in range(len(activity)):
            activity[other] /= RESCALE_ABOVE
        decisions.increment /= RESCALE_ABOVE
    if decisions.place[variable] != NOT_IN_HEAP:
        sift_up(decisions, variable, decisions.place[variable])


@kernel
def decay(decisions: Decisions, conflicts: int) -> None:
    """Age every activity at once, by making later bumps larger."""
    # Glucose 3 starts with a short memory and lengthens it as the search settles.
    steps = conflicts // CONFLICTS_PER_DECAY_STEP
    decisions.increment /= min(decisions.first_decay + steps * DECAY_STEP, decisions.last_decay)


@kernel
def sift_up(decisions: Decisions, variable: int, index: int) -> None:
    heap, place, activity = decisions.heap, decisions.place, decisions.activity
    score = activity[variable]
    while index > 0 and activity[heap[(index - 1) >> 1]] < score:
        heap[index] = heap[(index - 1) >> 1]
        place[heap[index]] = index
        index = (index - 1) >> 1
    heap[index] = variable
    place[variable] = index


@kernel
def pop_most_active(decisions: Decisions) -> None:
    """Requires two variables or more in the heap."""
    heap, place, activity = decisions.heap, decisions.place, decisions.activity
    place[heap[0]] = NOT_IN_HEAP
    decisions.heap_size -= 1
    size = decisions.heap_size
    variable = heap[size]
    score = activity[variable]
    index, child = 0, 1
    while child < size:
        # heap[size] still holds `variable`, so reading a missing sibling is harmless.
        if activity[heap[child + 1]] > activity[heap[child]]:
            child += 1
        if activity[heap[child]] <= score:
            break
        heap[index] = heap[child]
        place[heap[index]] = index
        index, child = child, 2 * child + 1
    heap[index] = variable
    place[variable] = index
