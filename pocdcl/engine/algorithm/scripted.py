"""The decisions that a user has listed in advance. They come before those of the heuristic."""

from dataclasses import dataclass

from pocdcl.engine.kernel import Bytes, Ints, Longs, kernel
from pocdcl.engine.structures.clauses import NO_CLAUSE, Clauses, number_of
from pocdcl.engine.structures.levels import Levels
from pocdcl.engine.structures.literals import NO_LITERAL, variable_of
from pocdcl.engine.structures.trail import TRUE, UNASSIGNED, Trail

WAITING, MADE, ALREADY_TRUE, ALREADY_FALSE = range(4)


@dataclass
class Scripted:
    literals: Ints
    # What became of each. Only the debugger reads these.
    outcome: Bytes
    turn: Longs  # The number of the decision at which it was made or passed over.
    level: Longs  # The id of the level that its variable had then.
    reason: Ints  # The number of the clause that had implied its variable, if one had.
    next: int = 0


@kernel
def next_scripted(
    scripted: Scripted, trail: Trail, levels: Levels, clauses: Clauses, turn: int
) -> int:
    """The first literal left that can be decided, or NO_LITERAL. Passes over those before it."""
    while scripted.next < len(scripted.literals):
        literal = scripted.literals[scripted.next]
        if trail.value[literal] == UNASSIGNED:
            return literal
        variable = variable_of(literal)
        if trail.reason[variable] != NO_CLAUSE:
            scripted.reason[scripted.next] = number_of(clauses, trail.reason[variable])
        outcome = ALREADY_TRUE if trail.value[literal] == TRUE else ALREADY_FALSE
        cross_off(scripted, outcome, turn, levels.id[trail.level[variable]])
    return NO_LITERAL


@kernel
def note_decision(scripted: Scripted, literal: int, turn: int, level_id: int) -> None:
    """If a user has decided another literal by hand, the scripted one waits for the next turn."""
    if scripted.next < len(scripted.literals) and scripted.literals[scripted.next] == literal:
        cross_off(scripted, MADE, turn, level_id)


@kernel
def cross_off(scripted: Scripted, outcome: int, turn: int, level_id: int) -> None:
    scripted.outcome[scripted.next] = outcome
    scripted.turn[scripted.next] = turn
    scripted.level[scripted.next] = level_id
    scripted.next += 1
