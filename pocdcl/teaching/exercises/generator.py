"""Numbered exercises. Formulas are drawn until the engine finds one on which the point shows.

Links and printed sheets name an exercise by its topic and number, which must keep their formula.
"""

from collections.abc import Callable
from functools import lru_cache
from itertools import groupby, permutations
from typing import NamedTuple

from pocdcl.debugger.moment import choice
from pocdcl.engine.algorithm.heuristics import HEURISTICS
from pocdcl.generators.draws import Draws
from pocdcl.teaching.exercises import drafts
from pocdcl.teaching.exercises.exercise import Exercise, Stretch, stretches_of

PER_SEED = 1000
MAX_SEED = 2**32 - 1
MAX_NUMBER = (MAX_SEED + 1) * PER_SEED
IN_TURN = ("po-least-undos", "po-most-undos", "po-least-deps", "po-most-deps")


def _on_candidates(number: int) -> Exercise:
    draws, heuristic = Draws(number), IN_TURN[(number - 1) % len(IN_TURN)]
    while True:
        stretch = next(stretches_of(drafts.CandidatesDraft(draws).drafted()))
        exercise = Exercise((stretch,), heuristic)
        if not stretch.is_last and _needs_no_watches(stretch) and _shows_the_choice(exercise):
            return exercise


def _needs_no_watches(stretch: Stretch) -> bool:
    """And it decides just the variables that are named as decisions."""
    names = stretch.start.formula.names
    decided = {names[abs(literal)] for literal in stretch.decisions}
    return (
        decided == set(names.values()) & set(drafts.DECISION_NAMES)
        and not stretch.true_watch_edges
        and stretch.follows_clause_order
    )


def _shows_the_choice(exercise: Exercise) -> bool:
    """Maximality rules a level out, the heuristic needs no tie-break, and CDCL does otherwise."""
    conflict, pick = exercise.first.end, exercise.pick
    return (
        exercise.first.choice_matters
        and bool(choice.excluded(conflict))
        and not HEURISTICS[exercise.heuristic].is_tied(pick, conflict.candidates)
        and choice.undone_by_backjump(conflict) != pick.undos
    )


def _on_cdcl(number: int) -> Exercise:
    """Two or three conflicts. If the answer is UNSAT, the third is at level 0."""
    draws = Draws(MAX_NUMBER + number)
    is_satisfiable = draws.chance(0.5)
    conflicts = 2 + draws.below(2) if is_satisfiable else 3
    results = ["SAT"] * (conflicts - 1) + ["SAT" if is_satisfiable else "UNSAT"]
    kept: list[tuple[drafts.CdclDraft, Exercise]] = []  # With one conflict, with two, and so on.
    while len(kept) < conflicts:
        if kept:
            shorter, run = kept[-1]
            draft = shorter.with_conflict_after(*run.stretches[-2:])
        else:
            draft = drafts.CdclDraft(draws, is_satisfiable)
        exercise = Exercise(tuple(stretches_of(draft.drafted())))
        end = exercise.stretches[-1].end
        if (
            (end.result, end.counters.conflicts) == (results[len(kept)], len(kept) + 1)
            and _suits_paper(exercise)
            and _passes_over_a_level(exercise.first)
        ):
            kept.append((draft, exercise))
        elif draws.chance(0.1):  # Some drafts lead nowhere.
            kept.clear()
    return exercise


def _suits_paper(exercise: Exercise) -> bool:
    """The listed decisions lead to the first conflict, and no clause holds another."""
    return (
        tuple(exercise.first.decisions) == exercise.settings.decisions
        and not any(a <= b for a, b in permutations(map(set, exercise.formula.clauses), 2))
        and all(stretch.follows_clause_order for stretch in exercise.stretches)
    )


def _passes_over_a_level(stretch: Stretch) -> bool:
    """So that a backjump differs from a step back."""
    now = stretch.end
    return 0 < now.depth[now.backjump_level] < now.depth[now.current_level] - 1


def _on_true_watches(number: int) -> Exercise:
    """A true-watch edge rules out a candidate, and some watch moves."""
    draws = Draws(2 * MAX_NUMBER + number)
    while True:
        stretch = next(stretches_of(drafts.TrueWatchDraft(draws).drafted()))
        exercise = Exercise((stretch,), with_watches=True)
        if (
            len(stretch.candidates) > 1
            and stretch.candidates_by_reasons != stretch.candidates
            and any(check["outcome"] == "moved" for check in stretch.events_of("check"))
            and _checks_in_clause_order(stretch)
            and _suits_paper(exercise)
        ):
            return exercise


def _checks_in_clause_order(stretch: Stretch) -> bool:
    """Then a student needs no watch lists, only a mark on each watched literal."""
    by_watch = groupby(stretch.events_of("check"), key=lambda check: check["watch"])
    numbers = [[check["clause"] for check in checks] for _, checks in by_watch]
    return all(checked == sorted(checked) for checked in numbers)


class Topic(NamedTuple):
    label: str
    title: str  # Of a sheet.
    make: Callable[[int], Exercise]


DEFAULT_TOPIC = "candidates"
TOPICS = {
    "cdcl": Topic("A run of CDCL", "Exercises on CDCL", _on_cdcl),
    "true-watch": Topic("True watches", "Exercises on true watches", _on_true_watches),
    DEFAULT_TOPIC: Topic("Candidates", "Exercises on PO-CDCL", _on_candidates),
}


@lru_cache(maxsize=64)
def numbered(number: int, topic: str = DEFAULT_TOPIC) -> Exercise:
    return TOPICS[topic].make(number)


def numbers_of(seed: int, count: int) -> range:
    """The exercises of a sheet. No two seeds share one."""
    return range(seed * PER_SEED + 1, seed * PER_SEED + count + 1)


def query_of(number: int, topic: str) -> dict[str, str]:
    """Return the query of the Learn page's address for an exercise."""
    return {"exercise": str(number)} | ({} if topic == DEFAULT_TOPIC else {"topic": topic})
