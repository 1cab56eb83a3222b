"""How a verdict names the literals, clauses and levels of a trace, in the trace's own terms."""

from collections.abc import Iterable

from pocdcl.debugger.moment.notation import (
    Piece,
    Ref,
    Text,
    clause_key,
    clause_text,
    level_key,
    listed,
    literal_ref,
    plain,
    say,
)
from pocdcl.debugger.traces.known_clauses import Clause, distinct
from pocdcl.debugger.traces.traced_search import TracedLevel, TracedSearch
from pocdcl.engine.driving.events import Event


class BrokenRuleError(Exception):
    """An event that breaks a rule. The sentence begins with its line, as in "Line 3 implies …".

    `culprit` is the `Key` of the clause, variable or level at fault, which the debugger lights.
    """

    def __init__(self, event: Event, template: str, *pieces: Piece, culprit: str = "") -> None:
        self.line: int = event["line"]
        self.text = say(f"Line {self.line} {template}", *pieces)
        self.culprit = culprit
        super().__init__(plain(self.text))


def literal_of(search: TracedSearch, literal: int) -> Ref:
    return literal_ref(search.formula, literal)


def literals_of(search: TracedSearch, literals: Iterable[int]) -> Text:
    return listed([literal_of(search, literal) for literal in literals]) or ["none"]


def clause_of(search: TracedSearch, given: int | Iterable[int]) -> Text:
    """Write a clause as its line gave it: by its literals, or by its number and literals."""
    if not isinstance(given, int):
        return clause_text(search.formula, distinct(given))
    if (clause := search.clauses.by_number.get(given)) is None:
        return [f"clause {given}"]
    literals = clause_text(search.formula, clause) if clause else ["(the empty clause)"]
    return [Ref(clause_key(given), f"clause {given}"), " ", *literals]


def level_of(level: TracedLevel) -> Ref:
    return Ref(level_key(level.id), f"level {level.number}")


def level_numbered(search: TracedSearch, number: int) -> Ref | str:
    """Return the level that a line names, which may not be on the trail."""
    return level_of(search.levels[number]) if number in search.levels else f"level {number}"


def levels_of(levels: Iterable[TracedLevel], word: str = "and") -> Text:
    """Write "level 1, level 3 and level 4", or the same with another `word` such as "or"."""
    ordered = sorted(levels, key=lambda level: level.number)
    text = listed([level_of(level) for level in ordered]) or ["no level"]
    return [f" {word} " if piece == " and " else piece for piece in text]


def state_of(search: TracedSearch, literal: int) -> Text:
    """Say what value a literal has and since when, as in "¬5 has been true since line 7"."""
    name = literal_of(search, literal)
    for assigned, word in ((literal, "true"), (-literal, "false")):
        if assigned in search.true:
            return say(f"{{}} has been {word} since line {search.assigned_on[assigned]}", name)
    variable = literal_of(search, abs(literal))
    if loss := search.losses.get(abs(literal)):
        return say(f"{{}} has had no value since line {loss.line} undid it", variable)
    return say("{} has no value yet", variable)


def first_not_false(search: TracedSearch, clause: Clause, but: int = 0) -> int | None:
    """Return the first literal of the clause that is true or has no value, leaving out `but`."""
    for literal in clause:
        if -literal not in search.true and literal != but:
            return literal
    return None
