"""Questions on what happens next. Those that take `after` read the answer from that moment."""

from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.clause_table import ClauseTable
from pocdcl.debugger.moment.narration import explain_edge, named_clause, narrate
from pocdcl.debugger.moment.notation import Text, level_ref, listed, literal_ref, name_of, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.structures.progress import ANALYZED, DECIDED
from pocdcl.errors import PocdclError
from pocdcl.teaching.questions.question import MOST_OPTIONS, Option, Question


def forced(now: Snapshot) -> Question:
    table, units = ClauseTable(now), {}
    for number in table.matching(state="unit")[:MOST_OPTIONS].tolist():
        units[next(x for x in now.clause(number) or () if now.value(x) == 0)] = number
    free = (variable for variable in range(1, now.formula.variables + 1) if not now.value(variable))
    variables = list(dict.fromkeys([*map(abs, units), *free]))[:4]

    def option(literal: int) -> Option:
        name = literal_ref(now.formula, literal)
        numbers = table.matching(variable=abs(literal)).tolist()
        rows = [row for n in numbers if (row := table.row(n)) and literal in row.literals]
        if unit := next((row for row in rows if row.state == "unit"), None):
            clause = named_clause(now, unit.number)
            return Option(name.text, True, say("{} has only {} left.", clause, name))
        if not rows:
            return Option(name.text, False, say("No clause contains {}.", name))
        why = "is true already" if rows[0].state == "satisfied" else "has another way to be true"
        clause = named_clause(now, rows[0].number)
        return Option(name.text, False, say("No clause forces {}: {} {}.", name, clause, why))

    options = [option(sign * variable) for variable in sorted(variables) for sign in (1, -1)]
    return Question("forced", ["Which of these does a clause force right now?"], options, True)


def watch(now: Snapshot, after: Snapshot) -> Question:
    check = after.event("check")
    if check is None:
        raise PocdclError("this question needs a clause check to come next")
    outcomes = {
        "moved": (
            "The watch moves",
            "It moves only if the other watch is not true, and an unwatched literal is not false.",
        ),
        "satisfied": (
            "The watch stays",
            "It simply stays only if the other watch is true.",
        ),
        "unit": (
            "A literal is implied",
            "That needs the other watch to be unassigned, and all the rest false.",
        ),
        "false": ("A conflict", "That needs all of the clause's literals to be false."),
    }
    actual = "satisfied" if check["outcome"] == "blocked" else check["outcome"]
    options = [
        Option(label, name == actual, narrate(after) if name == actual else [rule])
        for name, (label, rule) in outcomes.items()
    ]
    clause, literal = named_clause(now, check["clause"]), literal_ref(now.formula, check["watch"])
    return Question(
        "watch", say("In {} the watch {} is false. What now?", clause, literal), options
    )


def edges(now: Snapshot, after: Snapshot) -> Question:
    event = after.event("imply") or after.event("depend")
    if event is None or not now.settings.partial:
        raise PocdclError("this question needs a partial order, and propagation to come next")
    number, current = event.get("reason") or event["clause"], now.current_level
    clause, name = named_clause(after, number), level_ref(current)
    new = {e.lower: e for e in after.edges_into(current) if e.lower not in now.parents[current]}

    def reason(level: int) -> Text:
        if level in new:
            return explain_edge(after, new[level])
        if level in now.parents[current]:
            return say("{} has an edge into {} already.", level_ref(level), name)
        if any(after.value(x) and after.level_of(x) == level for x in after.clause(number) or ()):
            return say("{} has a literal in the clause, but not its true watch.", level_ref(level))
        return say("{} has no literal in {}.", level_ref(level), clause)

    ranked = dict.fromkeys([*new, *reversed(now.levels)])
    levels = sorted([level for level in ranked if level not in (0, current)][:MOST_OPTIONS])
    options = [Option(f"L{level}", level in new, reason(level)) for level in levels]
    prompt = say("Next comes {}. Which levels get a new edge into {}?", clause, name)
    return Question("edges", prompt, options, several=True)


def uip(now: Snapshot, after: Snapshot) -> Question:
    if after.move != ANALYZED:
        raise PocdclError('this question needs a conflict not yet analysed: "conflict", "back"')
    first, pivots = -after.learnt[0], resolution.pivots(after)
    literals = now.levels[now.current_level].literals

    def option(literal: int) -> Option:
        name = literal_ref(now.formula, literal)
        if literal == first:
            text = "Every path from the decision to the conflict passes {}, and no later literal."
        elif literal in pivots:
            text = "Another path from the decision to the conflict goes around {}."
        elif literals.index(literal) < literals.index(first):
            text = "{} comes too early: the first UIP is the one closest to the conflict."
        else:
            text = "No path leads from {} to the conflict."
        return Option(name.text, literal == first, say(text, name))

    offered = list(dict.fromkeys([first, *pivots, *literals]))[:MOST_OPTIONS]
    options = [option(literal) for literal in sorted(offered, key=literals.index)]
    prompt = say("Which literal of {} is the first UIP?", level_ref(now.current_level))
    return Question("uip", prompt, options)


def decision(now: Snapshot, after: Snapshot) -> Question:
    if after.move != DECIDED:
        raise PocdclError("this question needs a decision to come next")
    literal = after.events[-1]["literal"]
    names = [literal_ref(now.formula, sign * abs(literal)) for sign in (1, -1)]
    first = "true" if now.settings.preset == "textbook" else "false"
    rule = f"always tries {first} first"
    if now.settings.saves_phases:
        rule = f"repeats the value that a variable had last, or else tries {first}"
    reason = say("{} {}, so it decides {}.", name_of(now.settings), rule, names[literal < 0])
    options = [Option(name.text, name == names[literal < 0], reason) for name in names]
    return Question("decision", say("Which is decided next, of {}?", listed(names)), options)
