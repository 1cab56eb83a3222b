"""Small formulas on which the choice of assertion level changes the number of conflicts.

Random clauses seldom have that property. So clauses are drafted to have it, the engine tries
every sequence of choices, and the first draft that passes loses the clauses that it can spare.
"""

from collections.abc import Iterator
from string import ascii_lowercase

from pocdcl.engine.driving import readout
from pocdcl.engine.driving.driver import Engine, Until
from pocdcl.engine.settings import Settings
from pocdcl.formula.cnf import Formula
from pocdcl.generators.draws import Draws
from pocdcl.generators.family import Family

GAP = 3  # Conflicts between the best and the worst sequence of choices, at least.
MAX_VARIABLES = 14
MAX_CLAUSES = 16

Clauses = list[list[int]]


def _search(draws: Draws) -> Formula:
    # About one draft in nine passes, so no seed needs many.
    draft = _Draft(draws)
    while draft.variables > MAX_VARIABLES or not _choice_matters(draft.clauses):
        draft = _Draft(draws)
    clauses = draft.clauses
    for clause in draft.clauses:
        fewer = [other for other in clauses if other is not clause]
        if _choice_matters(fewer):
            clauses = fewer
    return _lettered(clauses)


def _lettered(clauses: Clauses) -> Formula:
    """Rename the variables in use to a, b, c…, so their names and numbers are in one order."""
    used = sorted({abs(literal) for clause in clauses for literal in clause})
    number = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
    return Formula(
        [[number[literal] for literal in clause] for clause in clauses],
        names=dict(enumerate(ascii_lowercase[: len(used)], 1)),
    )


def _choice_matters(clauses: Clauses) -> bool:
    seen = set()
    for conflicts in _conflicts_of_each_run(Engine(_lettered(clauses), Settings("po", "textbook"))):
        seen.add(conflicts)
        if max(seen) - min(seen) >= GAP:
            return True
    return False


def _conflicts_of_each_run(engine: Engine) -> Iterator[int]:
    """Yield the conflicts of the whole run, for every sequence of choices from here on."""
    engine.run(Until(candidates=2))
    if engine.finished:
        yield engine.state.counters.conflicts
        return
    for candidate in readout.candidates(engine.state):
        branch = engine.copy()
        branch.set_choice(candidate.level)
        yield from _conflicts_of_each_run(branch)


class _Draft:
    """A draft has clauses meant to set two traps, which one candidate deletes and the others keep.

    The textbook preset decides 1, 2, 3… The last decision fails, with `root` and its rivals as the
    candidates. Its negation fails too while a trap stands, and so does a rival's. The traps depend
    on `root`, so only that candidate deletes them. Random clauses fill the rest.
    """

    def __init__(self, draws: Draws) -> None:
        self.draws = draws
        self.variables = last = 5 + draws.below(2)
        self.clauses: Clauses = []
        decisions = self.draws.shuffled(list(range(1, last)))
        (root, *traps), rivals = sorted(decisions[:3]), decisions[3:]
        self._refute(last, [root, *rivals])
        for trap in traps:
            self._implied_by([root, trap])
            self._refute(-last, [trap])
        for rival in rivals:
            self._refute(-rival, [traps[draws.below(2)]])
        while len(self.clauses) < MAX_CLAUSES:
            self.clauses.append([draws.signed(x + 1) for x in draws.distinct(3, self.variables)])
        self.clauses = [sorted(clause, key=abs) for clause in self.draws.shuffled(self.clauses)]

    def _refute(self, literal: int, causes: list[int]) -> None:
        """Add two paths from `literal` that meet in a false clause while the causes hold."""
        *early, late = self.draws.shuffled(causes)
        one = self._implied_by([literal, *early[:1]])
        has_two = len(early) > 1 or self.draws.chance(0.5)
        other = self._implied_by([literal, *early[1:]]) if has_two else literal
        self.clauses.append([-one, -other, -late])

    def _implied_by(self, causes: list[int]) -> int:
        self.variables += 1
        literal = self.draws.signed(self.variables)
        self.clauses.append([*(-cause for cause in causes), literal])
        return literal


CHOICE = Family(
    "The choice matters",
    f"A small formula whose best and worst choices of assertion level are {GAP} or more conflicts "
    "apart, under PO-CDCL and the textbook preset.",
    (),
    lambda: 3 * MAX_CLAUSES,
    _search,
)
