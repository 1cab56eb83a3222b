"""The key for marking: an exercise's answers as data, and as a line of a table."""

from typing import Any

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import level_name
from pocdcl.teaching.exercises import phrases
from pocdcl.teaching.exercises.exercise import Exercise, Stretch
from pocdcl.teaching.exercises.pages import PrintedTable, fitted


def record_of(exercise: Exercise) -> dict[str, Any]:
    """Return an exercise's entry in key.json. docs/teaching.md describes the fields."""
    first, now = exercise.first, exercise.first.end
    record: dict[str, Any] = {
        "strategy": exercise.settings.strategy,
        "decisions": first.decisions,
        "learnt": now.learnt if exercise.settings.learns else [],
        "candidates": first.candidates,
        "conflicts": [_conflict(stretch) for stretch in exercise.stretches if stretch.end.conflict],
    }
    if exercise.settings.partial:
        record["edges"] = [[edge.lower, edge.upper] for edge in first.edges]
        record["true_watch_edges"] = [
            [e.lower, e.upper] for e in first.edges if e.cause != "reason"
        ]
    if exercise.with_watches:
        record["candidates_without_true_watches"] = first.candidates_by_reasons
    if exercise.heuristic:
        record["heuristic"], record["pick"] = exercise.heuristic, exercise.pick.level
        record["undos"] = [candidate.undos for candidate in now.candidates]
        record["new_dependencies"] = [candidate.new_dependencies for candidate in now.candidates]
        record["cdcl_undos"] = choice.undone_by_backjump(now)
    if end := exercise.answer:
        record["result"] = end.result
        record["model"] = phrases.model(end) if end.result == "SAT" else None
    return record


def _conflict(stretch: Stretch) -> dict[str, Any]:
    now = stretch.end
    record: dict[str, Any] = {
        "decisions": stretch.decisions,
        "implied": stretch.implied,
        "clause": now.conflict,
    }
    if stretch.is_last:
        return record
    if not now.settings.learns:
        return record | {"flipped": stretch.flip.decision}
    return record | {"learnt": now.learnt, "backjump": now.level_number(now.backjump_level)}


def table_of(exercises: dict[str, Exercise], heading: str) -> PrintedTable:
    """A line for each, by its label. They are all of one topic."""
    lines = [{heading: label, **_cells(exercise)} for label, exercise in exercises.items()]
    headings = max((list(line) for line in lines), key=len)
    return fitted(headings, [[line.get(name, "") for name in headings] for line in lines])


def _cells(exercise: Exercise) -> dict[str, str]:
    return _of_conflict(exercise) if exercise.settings.partial else _of_run(exercise)


def _of_run(exercise: Exercise) -> dict[str, str]:
    cells = {}
    for number, stretch in enumerate(exercise.conflicts, 1):
        now = stretch.end
        if exercise.settings.learns:
            outcome = f"{phrases.clause(now, now.learnt)}, to {level_name(now, now.backjump_level)}"
        else:
            outcome = f"flip {phrases.literal(now, stretch.flip.decision)}"
        cells[f"Conflict {number}"] = outcome
    if end := exercise.answer:
        model = phrases.literals(end, phrases.model(end), " ")
        unsat = f"UNSAT at conflict {end.counters.conflicts}"
        cells["Answer"] = f"SAT: {model}" if end.result == "SAT" else unsat
    return cells


def _of_conflict(exercise: Exercise) -> dict[str, str]:
    first, now = exercise.first, exercise.first.end

    def levels(ids: list[int]) -> str:
        return " ".join(level_name(now, level) for level in ids)

    edges = (
        f"{e.lower}<{e.upper}{'*' * (exercise.with_watches and e.cause != 'reason')}"
        for e in first.edges
    )
    cells = {
        "Δ (* true watch)" if exercise.with_watches else "Δ": " ".join(edges),
        "Learnt": phrases.clause(now, now.learnt),
        "Candidates": levels(first.candidates),
    }
    if exercise.with_watches:
        cells["Without *"] = levels(first.candidates_by_reasons)
    if exercise.heuristic:
        cells["Pick"], cells["Undoes"] = levels([exercise.pick.level]), str(exercise.pick.undos)
        cells["CDCL"] = str(choice.undone_by_backjump(now))
    return cells
