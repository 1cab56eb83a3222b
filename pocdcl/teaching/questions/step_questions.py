"""Questions on propagation and decisions. Those that take `after` read the answer from there."""

from itertools import combinations

from pocdcl.debugger.moment.clause_table import ClauseRow, ClauseTable
from pocdcl.debugger.moment.narration import explain_edge, named_clause
from pocdcl.debugger.moment.notation import (
    Ref,
    Text,
    clause_ref,
    level_name,
    level_ref,
    literal_ref,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.readout import Level
from pocdcl.engine.structures.progress import DECIDED
from pocdcl.errors import PocdclError
from pocdcl.teaching.questions.question import MAX_OPTIONS, Option, Question

FORCED_VARIABLES, ORDERED_LEVELS = 4, 6


def forced(now: Snapshot) -> Question:
    table = ClauseTable(now)
    units = [
        abs(literal)
        for number in table.matching(state="unit")[:FORCED_VARIABLES].tolist()
        for literal in now.clause(number) or ()
        if now.value(literal) == 0
    ]
    variables = list(dict.fromkeys([*units, *_unassigned(now)]))[:FORCED_VARIABLES]

    def option(literal: int) -> Option:
        name, rows = literal_ref(now.formula, literal), _rows_with(table, literal)
        if unit := next((row for row in rows if row.state == "unit"), None):
            clause = named_clause(now, unit.number)
            return Option(name.text, True, say("{} has only {} left.", clause, name))
        return Option(name.text, False, _why_not_forced(now, name, rows))

    options = [option(sign * variable) for variable in sorted(variables) for sign in (1, -1)]
    return Question(["Which of these does a clause force right now?"], options, several=True)


def implied(now: Snapshot, after: Snapshot) -> Question:
    """Ask which literals are implied before `after`, which is the next conflict or the end."""
    table, free = ClauseTable(after), _unassigned(now)
    found = [a for variable in free if (a := after.assignment(variable)) and a.reason]
    untouched = [variable for variable in free if not after.value(variable)]

    def option(literal: int) -> Option:
        name, assignment = literal_ref(now.formula, literal), after.assignment(literal)
        if assignment is None:
            return Option(
                name.text, False, _why_not_forced(after, name, _rows_with(table, literal))
            )
        reason = say(
            "At {}, {} has only {} left.",
            level_ref(after, assignment.level),
            named_clause(after, assignment.reason or 0),
            literal_ref(now.formula, assignment.literal),
        )
        if assignment.literal == literal:
            return Option(name.text, True, reason)
        return Option(name.text, False, say("{} So {} is false.", reason, name))

    ranked = [a.literal for a in found] + [sign * v for v in untouched[:2] for sign in (1, -1)]
    ranked += [-a.literal for a in found]
    offered = [literal for literal in ranked[: 4 * MAX_OPTIONS] if _rows_with(table, literal)]
    options = [option(x) for x in sorted(offered[:MAX_OPTIONS], key=lambda x: (abs(x), x < 0))]
    goal = "the end" if after.conflict is None else "the conflict"
    return Question([f"Which of these are implied before {goal}?"], options, several=True)


def outcome(now: Snapshot, after: Snapshot) -> Question:
    """Ask whether a conflict or an answer comes next. `after` is the next conflict or the end."""
    level = level_ref(after, after.current_level)
    goes_on, unsat, sat = labels = "A conflict, and the search goes on", "UNSAT", "SAT"
    if after.conflict is None:
        right, fact = sat, say("No clause turns false.")
    else:
        is_open = readout.upcoming_flip(after.engine.state) or now.settings.learns
        right = goes_on if is_open and after.current_level else unsat
        fact = say("{} turns false at {}.", named_clause(after, after.conflict), level)
    return Question(["What comes next?"], [Option(x, x == right, fact) for x in labels])


def _unassigned(now: Snapshot) -> list[int]:
    return [v for v in range(1, now.formula.variables + 1) if not now.value(v)]


def _rows_with(table: ClauseTable, literal: int) -> list[ClauseRow]:
    rows = (table.row(number) for number in table.matching(variable=abs(literal)).tolist())
    return [row for row in rows if row and literal in row.literals]


def _why_not_forced(now: Snapshot, name: Ref, rows: list[ClauseRow]) -> Text:
    if not rows:
        return say("No clause contains {}.", name)
    clause = named_clause(now, rows[0].number)
    if rows[0].state == "unit":
        return say("The solver meets the conflict before it gets to {}.", clause)
    why = "is true already" if rows[0].state == "satisfied" else "has another way to be true"
    return say("No clause forces {}: {} {}.", name, clause, why)


def watch(now: Snapshot, after: Snapshot) -> Question:
    check = after.event("check")
    if check is None:
        raise PocdclError("this question needs a clause check to come next")
    row, false = ClauseTable(now).row(check["clause"]), check["watch"]
    assert row is not None
    other = literal_ref(now.formula, next(x for x in row.watches if x != false))
    # The check's own literal: the true one, the new watch, or the other watch.
    found = literal_ref(now.formula, check["literal"])
    reasons: list[Text]
    match check["outcome"]:
        case "satisfied" | "blocked":
            right = "The watch stays"
            role = "other watch" if found == other else "blocking literal"
            fact = say("The {}, {}, is true", role, found)
            reasons = [
                say("{}, so the solver looks for no new one.", fact),
                say("{}, so the clause needs nothing.", fact),
                say("{}, so the clause forces nothing.", fact),
                say("{}, and so is the clause.", fact),
            ]
        case "moved":
            right = "The watch moves"
            if row.state == "unit":
                template = "The clause is unit, but a check first looks for a new watch: {} is one."
                not_implied = say(template, found)
            elif row.state == "satisfied":
                not_implied = ["The clause is true already, so nothing is forced."]
            else:
                not_implied = ["Two of its literals are still unassigned, so neither is forced."]
            reasons = [
                say("{} is not false and not yet watched, so it takes over.", found),
                say("A false watch stays only if the other one is true, and {} is not.", other),
                not_implied,
                say("A conflict needs every literal to be false, and {} is not.", found),
            ]
        case "unit":
            right = "A literal is implied"
            reasons = [
                ["The watch has nowhere to go: no unwatched literal is true or unassigned."],
                say("It just stays only if the other watch is true, and {} is unassigned.", other),
                say("All but {} are false.", other),
                say("A conflict needs every literal to be false, and {} is not.", other),
            ]
        case _:
            right = "A conflict"
            reasons = [
                ["The watch has nowhere to go: no unwatched literal is true or unassigned."],
                say("It just stays only if the other watch is true, and {} is false.", other),
                say("The other watch, {}, is false too, so nothing is left to imply.", other),
                ["Every literal of the clause is false."],
            ]
    labels = ["The watch moves", "The watch stays", "A literal is implied", "A conflict"]
    options = [Option(x, x == right, reason) for x, reason in zip(labels, reasons, strict=True)]
    clause, literal = named_clause(now, check["clause"]), literal_ref(now.formula, false)
    return Question(say("In {} the watch {} is false. What now?", clause, literal), options)


def edges(now: Snapshot, after: Snapshot) -> Question:
    event = after.event("imply") or after.event("depend")
    if event is None or not now.settings.partial:
        raise PocdclError("this question needs a partial order, and propagation to come next")
    number, current = event.get("reason") or event["clause"], now.current_level
    clause, name = clause_ref(now.formula, number), level_ref(now, current)
    new = {edge.lower for edge in after.edges_into(current)} - set(now.parents[current])
    literals = {now.level_of(x): x for x in after.clause(number) or () if now.value(x)}
    subject = literal_ref(now.formula, event["literal"])

    def reason(level: int) -> Text:
        lower = level_ref(now, level)
        if level in now.parents[current]:
            return say("{} has an edge into {} already.", lower, name)
        if level not in literals:
            return say("{} has no literal in {}.", lower, clause)
        own = literal_ref(now.formula, literals[level])
        if event["event"] == "imply":
            return say("{} implies {} only because {} is false at {}.", clause, subject, own, lower)
        if level in new:
            return say("The false watch stays only because {} is true at {}.", subject, lower)
        return say("{} has {} in {}, but the false watch does not rely on it.", lower, own, clause)

    ranked = dict.fromkeys([*sorted(new), *reversed(now.levels)])
    levels = sorted([level for level in ranked if level not in (0, current)][:MAX_OPTIONS])
    options = [Option(level_name(now, level), level in new, reason(level)) for level in levels]
    template = "Next comes {}. Which levels get a new edge into {}?"
    return Question(say(template, named_clause(after, number), name), options, several=True)


def order(now: Snapshot) -> Question:
    """Ask which edges Δ has among the last few levels."""
    levels = list(now.levels)[1:][-ORDERED_LEVELS:]
    if len(levels) < 2 or not now.settings.partial:
        raise PocdclError("this question needs a partial order, and two levels")
    stored = {(edge.lower, upper): edge for upper in levels for edge in now.edges_into(upper)}
    in_conflict = {now.level_of(x) for x in now.clause(now.conflict or 0) or ()}

    def option(lower: int, upper: int) -> Option:
        names = level_ref(now, upper), level_ref(now, lower)
        if (lower, upper) in stored:
            reason = explain_edge(now, stored[lower, upper])
        elif upper == now.current_level and lower in in_conflict:
            template = "Of the clauses used at {}, only the false one has a literal of {}. It "
            reason = say(template + "implies nothing, so it adds no edge.", *names)
        else:
            template = "No clause that implied a literal at {} has a literal of {}, nor does a "
            reason = say(template + "watch that turned false there rely on one.", *names)
        return Option(
            f"{level_name(now, lower)} → {level_name(now, upper)}", (lower, upper) in stored, reason
        )

    options = [option(lower, upper) for lower, upper in combinations(levels, 2)]
    return Question(["Which of these edges does Δ have?"], options, several=True)


def flip(now: Snapshot) -> Question:
    upcoming = readout.upcoming_flip(now.engine.state)
    if upcoming is None or now.conflict is None:
        raise PocdclError("this question needs a conflict under dpll, with a decision to flip")
    flipped = readout.flipped_levels(now.engine.state)

    def option(level: Level) -> Option:
        name = literal_ref(now.formula, level.literals[0])
        if level.id == upcoming.level:
            reason = "{} is the last decision whose opposite has not been tried."
        elif level.id in flipped:
            reason = "{} is the result of a flip, so both values have failed here."
        else:
            reason = "{} is open, but DPLL does not ask what is to blame: a later one comes first."
        return Option(name.text, level.id == upcoming.level, say(reason, name))

    levels = list(now.levels.values())[1:]
    first = min(now.depth[upcoming.level] - 1, max(len(levels) - MAX_OPTIONS, 0))
    options = [option(level) for level in levels[first:][:MAX_OPTIONS]]
    return Question(["Which decision does DPLL flip?"], options)


def decision(now: Snapshot, after: Snapshot) -> Question:
    if after.move != DECIDED:
        raise PocdclError("this question needs a decision to come next")
    literal = after.events[-1]["literal"]
    variable = literal_ref(now.formula, abs(literal))
    first = "true" if now.settings.true_first else "false"
    if now.settings.saves_phases:
        rule = (
            f"With phase saving, {{}} gets the value that it had last, or {first} if it had none."
        )
    else:
        rule = f"Without phase saving, {{}} is always tried {first} first."
    options = [
        Option(literal_ref(now.formula, x).text, x == literal, say(rule, variable))
        for x in (abs(literal), -abs(literal))
    ]
    return Question(["Which is decided next?"], options)
