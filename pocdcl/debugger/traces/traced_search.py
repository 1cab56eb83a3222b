"""The state of the solver that wrote a trace, as far as its lines tell: the trail, Δ, the clauses.

This shares nothing with the engine, which makes one legal run. A trace may be any legal run.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from pocdcl.debugger.traces.known_clauses import Clause, KnownClauses
from pocdcl.engine.driving.events import Event
from pocdcl.formula.cnf import Formula

# Whose rule a backtrack follows: CDCL's, DPLL's, the paper's, or the lean one.
Rules = Literal["to", "dpll", "po", "po-lean"]


@dataclass(eq=False)
class TracedLevel:
    """A decision level. Levels are equal only to themselves, so they can be kept in sets."""

    id: int  # In order of creation, as in the engine.
    number: int  # What the trace calls it.
    rank: int  # It grows along the trail, so a level outranks all that lie below it.
    flipped: bool = False  # Under DPLL: whether its decision is the second value tried.
    literals: list[int] = field(default_factory=list)
    checked: int = 0  # How many of its literals the checker has looked at for missed clauses.
    parents: set["TracedLevel"] = field(default_factory=set)
    children: set["TracedLevel"] = field(default_factory=set)


class Loss(NamedTuple):
    """A loss says on which line a variable last lost its value, and which level set `literal`."""

    line: int
    literal: int
    level: int  # The level's number.


@dataclass
class Conflict:
    """A conflict, from its line until both its backtrack and its `learn` have come."""

    line: int
    clause: Clause
    learnt: Clause | None = None  # γ, its asserting literal first, once the trace has given it.
    learnt_on: int = 0
    learnt_levels: set[TracedLevel] = field(default_factory=set)  # Without λ and level 0.
    candidates: list[TracedLevel] = field(default_factory=list)
    chosen: Event | None = None  # The `choose` event that named a level.
    # A `choose` or `backtrack` that came before γ. It can be judged only once γ is known.
    waiting: list[Event] = field(default_factory=list)
    is_stored: bool = False
    has_backtracked: bool = False


class TracedSearch:
    """This state follows a trace.

    Its methods trust their arguments, as the rules judge those first. `on_move` is told of each
    legal move: its kind, its line, and the fields of its `playback.Step`.
    """

    def __init__(
        self,
        formula: Formula,
        rules: Rules,
        variables: int | None,
        on_move: "OnMove | None",
    ) -> None:
        self.formula, self.rules, self.on_move = formula, rules, on_move
        self.variables = variables  # None if the trace does not say how many there are.
        self.partial = rules in ("po", "po-lean")
        self.clauses = KnownClauses(formula.clauses)
        self.root = self.current = TracedLevel(0, 0, 0)
        self.levels = {0: self.root}  # By number, in the order of the trail.
        self.created = 0
        # For each true literal: its level, its line, and its reason if it has one.
        self.true: dict[int, TracedLevel] = {}
        self.assigned_on: dict[int, int] = {}
        self.reasons: dict[int, Clause] = {}
        self.losses: dict[int, Loss] = {}  # By variable.
        self.conflict: Conflict | None = None
        self.unlinked: Event | None = None  # The latest `imply`, until its edges are checked.
        self.refuted: int | None = None  # Under DPLL, the decision to be flipped next.
        self.result: Event | None = None

    def report(self, kind: str, line: int, **fields: Any) -> None:
        if self.on_move:
            self.on_move(self, kind, line, fields)

    def open_level(self, number: int, flipped: bool) -> None:
        self.created += 1
        self.current = TracedLevel(self.created, number, self.current.rank + 1, flipped)
        self.levels[number] = self.current

    def assign(self, literal: int, reason: Clause | None, line: int) -> None:
        self.current.literals.append(literal)
        self.true[literal], self.assigned_on[literal] = self.current, line
        if reason is not None:
            self.reasons[literal] = reason

    def put_below_current(self, lower: TracedLevel) -> None:
        self.current.parents.add(lower)
        lower.children.add(self.current)

    def backtrack(self, target: TracedLevel, deleted: Iterable[TracedLevel], line: int) -> None:
        """Delete these levels, and make the target λ again, at the end of the trail."""
        for level in deleted:
            for literal in level.literals:
                del self.true[literal], self.assigned_on[literal]
                self.reasons.pop(literal, None)
                self.losses[abs(literal)] = Loss(line, literal, level.number)
            for parent in level.parents:
                parent.children.discard(level)
            self.clauses.resume_watching(level)
            del self.levels[level.number]
        target.rank = self.current.rank + 1
        self.current = self.levels[target.number] = self.levels.pop(target.number)

    def misses_a_clause(self) -> bool:
        """Tell whether a clause is unit or false. It must be asked before each decision.

        Only the literals that last until a decision are looked at. Most are undone before one.
        """
        assigned = self.current.literals[self.current.checked :]
        self.current.checked += len(assigned)
        return self.clauses.any_is_unit_or_false(self.true, assigned)

    # The order among the levels

    def after(self, level: TracedLevel) -> set[TracedLevel]:
        """Return the levels that come later on the trail."""
        later = set()
        for each in reversed(self.levels.values()):
            if each is level:
                break
            later.add(each)
        return later

    def above(self, level: TracedLevel) -> set[TracedLevel]:
        """Return the levels that depend on this one, directly or not."""
        if level is self.root or not self.partial:
            return self.after(level)
        found: set[TracedLevel] = set()
        waiting = [level]
        while waiting:
            new = waiting.pop().children - found
            found |= new
            waiting += new
        return found

    def below(self, levels: Iterable[TracedLevel], least_rank: int) -> set[TracedLevel]:
        """Return the levels below any of these by edges, looking no lower than `least_rank`."""
        found: set[TracedLevel] = set()
        waiting = list(levels)
        while waiting:
            new = [level for level in waiting.pop().parents - found if level.rank >= least_rank]
            found.update(new)
            waiting += new
        return found


OnMove = Callable[[TracedSearch, str, int, dict[str, Any]], None]
