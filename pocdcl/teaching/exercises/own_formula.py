"""An exercise on a user's own run, with its strategy, its settings and the moves made by hand.

There is just one, since a second would have to print the answers to the first.
"""

from itertools import islice

from pocdcl.debugger.time_travel.script import Scenario, heuristic_at
from pocdcl.engine.algorithm.heuristics import PREDICTABLE
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.jobs import Job
from pocdcl.teaching.exercises.exercise import Exercise, Stretch, stretches_of

# What still fits on paper.
MAX_VARIABLES, MAX_CLAUSES, MAX_LITERALS = 50, 120, 500
CONFLICTS_SEARCHED = 20  # No preset restarts or forgets so soon.
LONGEST_WHOLE_RUN, CONFLICTS_OF_LONGER_RUN = 5, 3  # The first counts stretches.


def exercise_on(scenario: Scenario) -> Job[Exercise]:
    """Make an exercise of a part of the scenario's run.

    Under a partial order that is an early conflict, if possible one where the choice matters.
    Otherwise it is the whole run, or the beginning of a long one.
    """
    _require_paper_size(scenario.formula)
    settings, found = scenario.settings, list[Stretch]()
    most = CONFLICTS_SEARCHED if settings.partial else LONGEST_WHOLE_RUN
    for stretch in islice(stretches_of(scenario), most):
        found.append(stretch)
        yield f"looking at conflict {len(found)}"
    if found[0].is_last:
        raise PocdclError(
            "This formula is solved without a conflict to analyse, so it makes no exercise."
        )
    if not settings.partial:
        stretches = tuple(found if found[-1].is_last else found[:CONFLICTS_OF_LONGER_RUN])
        if any(stretch.events_of("pure") for stretch in stretches):
            raise PocdclError(
                "A sheet cannot ask for the pure literals that you assigned. "
                "Go back to the first of them and make another move, or switch branches."
            )
        return Exercise(stretches)
    best = max(found, key=lambda one: (one.choice_matters, min(len(one.candidates), 2)))
    chooser = heuristic_at(scenario.script, best.end.tick, settings)
    return Exercise((best,), heuristic_for(chooser))


def heuristic_for(chooser: str) -> str:
    """Return the heuristic to ask about: the run's own, if a student can work out its pick."""
    return chooser if chooser in PREDICTABLE else "po-least-undos"


def _require_paper_size(formula: Formula) -> None:
    def require(count: int, limit: int, noun: str) -> None:
        if count > limit:
            raise PocdclError(
                f"This formula has {count:,} {noun}, and a sheet holds at most {limit}. "
                "Practice, on the Learn page, takes a formula of any size."
            )

    require(formula.variables, MAX_VARIABLES, "variables")
    require(len(formula), MAX_CLAUSES, "clauses")
    require(sum(map(len, formula.clauses)), MAX_LITERALS, "literals")
