"""Random formulas that are meant to make an exercise. generator.py keeps those that do.

A number must keep its formula, so never change what is drawn here, or in which order.
"""

from copy import copy
from typing import TypeVar

from pocdcl.debugger.moment import resolution
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula
from pocdcl.generators.draws import Draws
from pocdcl.teaching.exercises.exercise import Stretch

T = TypeVar("T")

DECISION_NAMES, OTHER_NAMES = "abcdef", "pqrstuwxyz"  # A v would look like ∨.
NAMES = "abcdefghkmnpqrstuw"  # Nor is there an i, j, l or o, which handwriting confuses.
MAX_IMPLIED_BELOW = 5  # Literals implied before the conflict level opens.


class _Draft:
    def __init__(self, draws: Draws) -> None:
        self.draws = draws
        self.variables = 0
        self.clauses: list[list[int]] = []

    def _implied_by(self, causes: list[int]) -> int:
        literal = self._new_literal()
        self.clauses.append([*(-cause for cause in causes), literal])
        return literal

    def _new_literal(self) -> int:
        self.variables += 1
        return self.draws.signed(self.variables)

    def _one_of(self, items: list[T]) -> T:
        return items[self.draws.below(len(items))]


class CandidatesDraft(_Draft):
    """A draft of clauses meant to build a few levels, some related, and then to conflict."""

    def __init__(self, draws: Draws) -> None:
        super().__init__(draws)
        self.variables = self.decisions = 5 + draws.below(2)
        # The literals that each level is meant to hold. The textbook preset decides 1, 2, 3…
        self.levels = [[variable] for variable in range(1, self.decisions + 1)]

    def drafted(self) -> Scenario:
        self._add_lower_levels()
        self._add_conflict()
        self._add_idle_clause()
        names = DECISION_NAMES[: self.decisions] + OTHER_NAMES[: self.variables - self.decisions]
        clauses = [sorted(clause, key=abs) for clause in self.draws.shuffled(self.clauses)]
        return Scenario(Formula(clauses, names=dict(enumerate(names, 1))), Settings())

    def _add_lower_levels(self) -> None:
        for index, level in enumerate(self.levels[:-1]):
            for _ in range(self._one_of([0, 1, 1, 2])):
                if self.variables - self.decisions < MAX_IMPLIED_BELOW:
                    causes = [level[-1]]
                    if index and self.draws.chance(0.6):
                        causes.append(self._one_of(self._one_of(self.levels[:index])))
                    level.append(self._implied_by(causes))

    def _add_conflict(self) -> None:
        """Add two paths from a UIP to a false clause, which use three or four lower levels."""
        lower = self.draws.distinct(3 + self.draws.below(2), self.decisions - 1)
        first, second, third, *fourth = (self._one_of(self.levels[index]) for index in lower)
        uip = self.levels[-1][0]
        if self.draws.chance(0.5):
            uip = self._implied_by([uip])
        one, other = self._implied_by([uip, first]), self._implied_by([uip, second, *fourth])
        self.clauses.append([-one, -other, -third])

    def _add_idle_clause(self) -> None:
        """Add a clause that loses a literal and still implies nothing, as many clauses do."""
        cause = self._one_of(self._one_of(self.levels))
        self.clauses.append([-cause, self._new_literal(), self._new_literal()])


class _VariedDraft(_Draft):
    """A draft in which any literal may be a decision, and conflicts have many shapes."""

    def __init__(self, draws: Draws, decisions: int) -> None:
        super().__init__(draws)
        self.variables = decisions + 2
        # Literals to use before any new variable.
        self.spare = self.draws.shuffled([draws.signed(v) for v in range(1, self.variables + 1)])
        self.levels = [[self._new_literal()] for _ in range(decisions)]

    def _new_literal(self) -> int:
        return self.spare.pop() if self.spare else super()._new_literal()

    def _add_lower_levels(self, implied: int, related: float) -> None:
        for _ in range(implied):
            index = self.draws.below(len(self.levels) - 1)
            causes = [self._one_of(self.levels[index])]
            if index and self.draws.chance(related):
                causes.append(self._one_of(self._one_of(self.levels[:index])))
            self.levels[index].append(self._implied_by(causes))

    def _add_conflict(self, start: int, lower: list[int], implied: int) -> None:
        """Add at least `implied` literals that follow from `start`, then a false clause.

        The new clauses draw on the literals `lower`, which are of lower levels.
        """
        count = max(implied + 1, len(lower))
        helpers = self.draws.shuffled([*([x] for x in lower), *[[]] * (count - len(lower))])
        level = [start]
        for helper in helpers[:-1]:
            level.append(self._implied_by([self._one_of(level[-2:]), *helper]))
        self.clauses.append([-x for x in (level[-1], self._one_of(level[-3:-1]), *helpers[-1])])

    def _add_idle_clauses(self) -> None:
        """Add a clause that implies nothing for each decision that is in no clause yet."""
        for decision, *_ in self.levels:
            if not any(abs(x) == abs(decision) for clause in self.clauses for x in clause):
                self.clauses.append(self._lengthened(self._lengthened([-decision])))

    def _lengthened(self, clause: list[int]) -> list[int]:
        others = [v for v in range(1, self.variables + 1) if v not in map(abs, clause)]
        return [*clause, self.draws.signed(self._one_of(others))]

    def _with(self, strategy: str) -> Scenario:
        names = dict(enumerate(NAMES[: self.variables], 1))
        formula = Formula(self.clauses, variables=self.variables, names=names)
        decisions = tuple(level[0] for level in self.levels)
        return Scenario(formula, Settings(strategy, decisions=decisions))


class TrueWatchDraft(_VariedDraft):
    """A draft in which some clauses are true at one level and lose a literal at a later one."""

    def __init__(self, draws: Draws) -> None:
        super().__init__(draws, decisions=4 + draws.below(2))

    def drafted(self) -> Scenario:
        self._add_lower_levels(1 + self.draws.below(3), related=0.4)
        *below, last = self.levels
        lower = self.draws.shuffled(below)[: 3 + self.draws.below(2)]
        self._add_conflict(last[0], [self._one_of(x) for x in lower], 1 + self.draws.below(3))
        for _ in range(2 + self.draws.below(2)):
            self._add_true_clause()
        self._add_idle_clauses()
        # The order of the literals decides which are watched.
        self.clauses = [self.draws.shuffled(clause) for clause in self.draws.shuffled(self.clauses)]
        return self._with("po")

    def _add_true_clause(self) -> None:
        earlier, later = sorted(self.draws.distinct(2, len(self.levels) - 1))
        clause = [self._one_of(self.levels[earlier]), -self._one_of(self.levels[later])]
        self.clauses.append(self._lengthened(clause) if self.draws.chance(0.8) else clause)


class CdclDraft(_VariedDraft):
    """A draft of a CDCL run.

    Each conflict after its first is put on the trail that the run ends with.
    """

    def __init__(self, draws: Draws, is_satisfiable: bool) -> None:
        super().__init__(draws, decisions=3 + draws.below(2))
        self.is_satisfiable = is_satisfiable
        self._add_lower_levels(draws.below(3), related=0.5)
        # None is of the last level but one, so that the first backjump passes over a level.
        below = self.draws.shuffled([literal for level in self.levels[:-2] for literal in level])
        lower = below[: 1 + draws.below(2) if is_satisfiable else 1]
        self._add_conflict(self.levels[-1][0], lower, 2 + draws.below(2))
        self._add_idle_clauses()

    def drafted(self) -> Scenario:
        self.clauses = [sorted(clause, key=abs) for clause in self.draws.shuffled(self.clauses)]
        return self._with("to")

    def with_conflict_after(self, previous: Stretch, last: Stretch) -> "CdclDraft":
        """Return a draft with one more conflict.

        `last` leads from the conflict of `previous` to SAT.
        """
        trail = [literal for level in last.end.levels.values() for literal in level.literals]
        place = last.start.assigned - 1  # Of the literal that the learnt clause implied.
        if self.is_satisfiable:
            place = min(place + self.draws.below(3), len(trail) - 1)
            lower = self.draws.shuffled(trail[:place])[: 1 + self.draws.below(2)]
        else:  # The next learnt clause is then a unit, whose own conflict ends the run.
            lower = [-literal for literal in previous.end.learnt[1:]]
        longer = copy(self)
        longer.clauses = list(self.clauses)
        # One variable serves again. It was assigned late, so the earlier conflict stays as it is.
        free = {abs(literal) for literal in trail[place + 1 :]}
        longer.spare = [-x for x in resolution.pivots(previous.end) if abs(x) in free][:1]
        longer._add_conflict(trail[place], lower, 1 + self.draws.below(2))
        return longer
