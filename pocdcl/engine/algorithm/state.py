"""The whole state of a search. A copy of it is a checkpoint."""

from dataclasses import dataclass, field

from pocdcl.engine.algorithm.decisions import Decisions
from pocdcl.engine.algorithm.restarts import Restarts
from pocdcl.engine.algorithm.scripted import Scripted
from pocdcl.engine.kernel import Bytes, Ints, Longs
from pocdcl.engine.structures.clauses import NO_CLAUSE, Clauses
from pocdcl.engine.structures.levels import Levels
from pocdcl.engine.structures.literals import NO_LITERAL
from pocdcl.engine.structures.log import Log
from pocdcl.engine.structures.progress import Counters, Progress, Stops
from pocdcl.engine.structures.trail import Trail
from pocdcl.engine.structures.watches import Watches

NO_LEVEL = -1
FIRST_UIP, LAST_UIP, DECISIONS = range(3)  # Learning schemes: where an analysis stops resolving.
SCORED, TAKING_TURNS, RANDOM, OWN = range(4)  # Kinds of chooser. OWN is a user's Python function.


@dataclass
class Analysis:
    scheme: int
    minimize: bool
    learnt: Ints  # γ, its asserting literal first.
    mark: Bytes  # By variable; clear between conflicts.
    marked: Ints  # The variables to clear.
    stack: Ints
    levels: Ints  # Those of the clause last counted; of γ, λ comes first.
    level_stamp: Longs  # By level: equal to `epoch` if the clause last counted has it.
    conflict: int = NO_CLAUSE
    size: int = 0
    lbd: int = 0
    marked_count: int = 0
    epoch: int = 0


@dataclass
class Children:
    """Scratch space for walking Δ upwards: the edges out of each level, as a linked list."""

    first_edge: Ints  # By level.
    next_edge: Ints  # By edge.
    child: Ints  # By edge.
    reached_from: Ints  # By level: the candidate whose walk last came here.
    stack: Ints


@dataclass
class Weights:
    """The weights say what each of score.MEASURES adds to a candidate's score. The highest wins."""

    level: int = 0
    position: int = 0
    size: int = 0
    parents: int = 0
    undos: int = 0
    saved: int = 0
    new_dependencies: int = 0


@dataclass
class Chooser:
    """The heuristic that picks among several candidates."""

    kind: int = SCORED
    weights: Weights = field(default_factory=Weights)
    # Under TAKING_TURNS, these hold instead after an odd number of restarts.
    second_weights: Weights = field(default_factory=Weights)


@dataclass
class Candidates:
    """The possible assertion levels of the latest conflict, and who chooses among them."""

    chooser: Chooser
    seed: int
    level: Ints  # Last on the trail first.
    undos: Ints
    new_dependencies: Ints
    # By level: the conflict's number if it lies below a level of γ, else its negative if it is one.
    needed: Longs
    needed_block: Longs  # By block of levels: the conflict's number if any of them is needed.
    children: Children
    count: int = 0
    measured: bool = False  # Whether `undos` and `new_dependencies` are filled in.
    forced: int = NO_LEVEL  # The user's choice.


@dataclass
class Forgetting:
    """When learnt clauses are next forgotten, counted in conflicts. See presets.Schedule."""

    due_at: int
    interval: int = 0
    growth: int = 0
    at_multiples: bool = False


@dataclass
class Dpll:
    enabled: bool
    flipped: Bytes  # By level: whether its decision is the second value tried.
    # From a conflict until its flip: the last open decision, and the level before it.
    refuted: int = NO_LITERAL
    target: int = NO_LEVEL


@dataclass
class State:
    trail: Trail
    levels: Levels
    clauses: Clauses
    watches: Watches
    decisions: Decisions
    scripted: Scripted
    analysis: Analysis
    candidates: Candidates
    dpll: Dpll
    restarts: Restarts
    forgetting: Forgetting
    counters: Counters
    progress: Progress
    stops: Stops
    log: Log
