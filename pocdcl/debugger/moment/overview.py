"""A moment as a `Solver` shows it: what is due, the trail and the candidates, with their names."""

from pocdcl.debugger.moment.notation import (
    clause_name,
    clause_text,
    level_list,
    level_name,
    literal_ref,
    plain,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.summary import Summary, Table
from pocdcl.engine.driving.readout import Level
from pocdcl.engine.score import Score, measure_of, read_score
from pocdcl.engine.settings import is_score
from pocdcl.wording import counted

MAX_ROWS = 20  # Of each table.
MAX_LITERALS = 8  # Of one level.
MEASURES = ("size", "undos", "saved", "new_dependencies")


def overview(now: Snapshot, strategy: str, heuristic: str) -> Summary:
    """Sum up a moment. `strategy` is in words, and `heuristic` names the one that chooses now."""
    variables, conflicts = now.formula.variables, now.counters.conflicts
    formula = f"{counted(variables, 'variable')} and {counted(len(now.formula), 'clause')}"
    return [
        f"Solver ({strategy}) on {formula}.",
        f"Step {now.step:,}, {counted(conflicts, 'conflict')}. {_state(now)}".rstrip(),
        *_trail(now),
        *_candidates(now, read_score(heuristic) if is_score(heuristic) else None),
    ]


def _state(now: Snapshot) -> str:
    if now.result != "UNKNOWN":
        return f"The answer is {now.result}."
    if now.conflict:
        false = f"{clause_name(now.formula, now.conflict)} is false"
        learnt = plain(clause_text(now.formula, now.learnt))
        return f"{false}, and γ = {learnt}." if now.candidates else f"{false}."
    if literal := now.next_decision:
        return f"A decision is due, and the solver's is {literal_ref(now.formula, literal).text}."
    return ""


def _trail(now: Snapshot) -> Summary:
    levels = [level for level in now.levels.values() if level.literals]
    if not levels:
        return ["Nothing is assigned."]
    columns = ("level", "decision", "then", "depends on")[: 4 if now.settings.partial else 3]
    rows = [_level_row(now, level)[: len(columns)] for level in levels[-MAX_ROWS:]]
    cut = f", the last {MAX_ROWS} of its {len(levels):,} levels" if len(levels) > MAX_ROWS else ""
    return [f"The trail{cut}:", Table(columns, rows)]


def _level_row(now: Snapshot, level: Level) -> tuple[str, ...]:
    names = [literal_ref(now.formula, literal).text for literal in level.literals[:MAX_LITERALS]]
    decision = names.pop(0) if level.id else ""
    if level.id in now.flipped_levels:
        decision += " (flipped)"
    more = len(level.literals) - MAX_LITERALS
    later = ", ".join(names) + (f" and {more:,} more" if more > 0 else "")
    return level_name(now, level.id), decision, later, plain(level_list(now, sorted(level.parents)))


def _candidates(now: Snapshot, score: Score | None) -> Summary:
    """Tabulate the candidates. Under a score, add its measures, its values and its pick."""
    if not now.candidates:
        return []
    count = len(now.candidates)
    cut = f", the newest {MAX_ROWS} of {count:,}" if count > MAX_ROWS else ""
    shown = now.candidates[-MAX_ROWS:]
    used = score.measures if score else ()
    measures = [name for name in dict.fromkeys((*MEASURES, *used)) if name != "level"]
    rows: list[list[str | int]] = [
        [_candidate_name(now, one.level), *(measure_of(one, name) for name in measures)]
        for one in shown
    ]
    if not score:
        return [f"The candidates{cut}:", Table(("level", *measures), rows)]
    rows = [[*row, score.of(one)] for row, one in zip(rows, shown, strict=True)]
    pick = f"{score} picks {level_name(now, score.pick(now.candidates).level)}."
    return [f"The candidates{cut}:", Table(("level", *measures, "score"), rows), pick]


def _candidate_name(now: Snapshot, level: int) -> str:
    """Name a candidate. Under a total order it goes by its depth, while `choose` takes its id."""
    name = level_name(now, level)
    return name if now.level_number(level) == level else f"{name} (id {level})"
