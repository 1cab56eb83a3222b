"""The rules for the events outside a conflict: decisions, implications, edges and the result.

Each function judges one event. It raises BrokenRuleError, or else makes the move.
"""

from pocdcl.debugger.moment.notation import Text, clause_key, level_key, say
from pocdcl.debugger.traces.known_clauses import Clause, is_tautology
from pocdcl.debugger.traces.phrases import (
    BrokenRuleError,
    clause_of,
    first_not_false,
    level_of,
    levels_of,
    literal_of,
    state_of,
)
from pocdcl.debugger.traces.traced_search import TracedLevel, TracedSearch
from pocdcl.engine.driving.events import Event
from pocdcl.wording import counted


def decide(search: TracedSearch, event: Event) -> None:
    literal, flipped = event["literal"], search.refuted is not None
    _require_free(search, event, "decides {}")
    if search.misses_a_clause():
        number, why = _missed_clause(search)
        name = literal_of(search, literal)
        raise BrokenRuleError(event, "decides {}, but {}", name, why, culprit=clause_key(number))
    if search.refuted is not None and literal != -search.refuted:
        template = "decides {}, but {} has just failed, so DPLL must try {} next."
        names = (literal_of(search, x) for x in (literal, search.refuted, -search.refuted))
        raise BrokenRuleError(event, template, *names)
    if event.get("flipped", flipped) != flipped:
        template = "says that {} is {}a flipped decision, but it is the {} value tried."
        words = ("not ", "second") if flipped else ("", "first")
        raise BrokenRuleError(event, template, literal_of(search, literal), *words)
    number = event.get("level", search.created + 1 if search.partial else len(search.levels))
    if number < 0 or number in search.levels:
        template = f"decides {{}} at level {number}, but a decision must open a new level."
        culprit = level_key(search.levels[number].id) if number >= 0 else ""
        raise BrokenRuleError(event, template, literal_of(search, literal), culprit=culprit)
    search.refuted = None
    search.open_level(number, flipped)
    search.assign(literal, None, event["line"])
    search.report("decide", event["line"], literal=literal)


def _missed_clause(search: TracedSearch) -> tuple[int, Text]:
    """Return the clause that has been unit or false for longest, and a sentence on since when."""
    missed = []
    for number, clause in search.clauses.by_number.items():
        left = [literal for literal in clause if -literal not in search.true]
        if not left or (len(left) == 1 and left[0] not in search.true):
            lines = [search.assigned_on[-literal] for literal in clause if literal not in left]
            lines += [search.losses[abs(x)].line for x in left if abs(x) in search.losses]
            missed.append((max([search.clauses.learnt_on.get(number, 0), *lines]), number, left))
    line, number, left = min(missed)
    clause = search.clauses.by_number[number]
    name, since = clause_of(search, clause), f"line {line}" if line else "the start"
    if not left:
        return number, say("{} has been false since {}. That is a conflict.", name, since)
    unit = literal_of(search, left[0])
    text = say("{} has been unit since {}, so {} must be implied first.", name, since, unit)
    return number, text + _lost_true_watch(search, clause, left[0])


def _lost_true_watch(search: TracedSearch, clause: Clause, free: int) -> Text:
    """Say which backtrack of a partial order took the clause's true literal and kept a false one.

    A trace does not show the solver's watches, so this is the only sign of a missing edge.
    """
    loss = search.losses.get(abs(free))
    if not search.partial or loss is None or loss.literal != free:
        return []
    older = [-x for x in clause if x != free and search.assigned_on[-x] < loss.line]
    kept = {search.true[literal] for literal in older} - {search.root}
    template = (
        f" The backtrack of line {loss.line} deleted level {loss.level}, where {{}} was true, and "
        "kept {}, where the clause has a false literal. A true-watch edge may be missing."
    )
    return say(template, literal_of(search, free), levels_of(kept)) if kept else []


def imply(search: TracedSearch, event: Event) -> None:
    literal, given = event["literal"], event["reason"]
    numbers = search.clauses.numbers_of(given)
    if fault := _fault_in_reason(search, literal, given, numbers):
        pieces = literal_of(search, literal), clause_of(search, given), fault
        is_assigned = literal in search.true or not numbers
        culprit = literal_of(search, literal).key if is_assigned else clause_key(numbers[0])
        hint = if_counted_from_0(search, given, literal)
        raise BrokenRuleError(event, "implies {} by {}, but {}.{}", *pieces, hint, culprit=culprit)
    require_current_level(search, event)
    search.assign(literal, search.clauses.by_number[numbers[0]], event["line"])
    search.unlinked = event if search.partial else None
    search.report("imply", event["line"], literal=literal, number=numbers[0])


def _fault_in_reason(
    search: TracedSearch, literal: int, given: int | Clause, numbers: list[int]
) -> Text:
    if not numbers:
        return why_unknown(search, given)
    clause = search.clauses.by_number[numbers[0]]
    if literal not in clause:
        return say("{} is not in that clause", literal_of(search, literal))
    if literal in search.true:
        return say("{}, and cannot be assigned twice", state_of(search, literal))
    other = first_not_false(search, clause, but=literal)
    if -literal in search.true:
        conflict = "" if other else ". The whole clause is false, so this is a conflict"
        return [*state_of(search, literal), conflict]
    if other in search.true:
        return say("{}, so the clause is not unit", state_of(search, other))
    return state_of(search, other) if other else []


def why_unknown(search: TracedSearch, given: int | Clause) -> Text:
    last = search.clauses.last_number
    if not isinstance(given, int):
        for clause in search.clauses.by_number.values():
            left_out = set(clause) - set(given)
            if set(given) < set(clause) and all(-literal in search.true for literal in left_out):
                template = "that is only a part of {}. Print it whole, with its false literals"
                return say(template, clause_of(search, clause))
        return ["that is neither a clause of the formula nor a learnt one that is still kept"]
    if 1 <= given <= last:
        return ["that clause has been forgotten"]
    return [f"there is no such clause: they count from 1, and the last so far is {last}"]


def if_counted_from_0(search: TracedSearch, given: int | Clause, implied: int = 0) -> Text:
    """Return a hint if the next clause would be right: unit for `implied`, or else false."""
    if not isinstance(given, int) or (clause := search.clauses.by_number.get(given + 1)) is None:
        return []
    left = [literal for literal in clause if -literal not in search.true]
    if left != ([implied] if implied else []) or implied in search.true:
        return []
    return say(" Is {} meant? Clauses count from 1.", clause_of(search, given + 1))


def require_reason_edges(search: TracedSearch, event: Event) -> None:
    """Judge an `imply` again, once the `depend` lines after it have ended.

    A level that lies below λ by way of other levels needs no edge of its own.
    """
    literal, current = event["literal"], search.current
    levels = {search.true[-other] for other in search.reasons[literal] if other != literal}
    missing = levels - current.parents - {search.root, current}
    if missing:
        missing -= search.below([current], min(level.rank for level in missing))
    if missing:
        lower = min(missing, key=lambda level: level.number)
        used = next(x for x in search.reasons[literal] if search.true.get(-x) is lower)
        raise BrokenRuleError(
            event,
            "implies {} by {}, which uses {} of {}, but no depend line follows to put {} below {}.",
            literal_of(search, literal),
            clause_of(search, event["reason"]),
            literal_of(search, -used),
            *map(level_of, (lower, lower, current)),
            culprit=level_key(lower.id),
        )


def depend(search: TracedSearch, event: Event) -> None:
    lower, current = search.levels.get(event["lower"]), search.current
    if lower is None:
        template = f"adds an edge from level {event['lower']}, which is not on the trail."
        raise BrokenRuleError(event, template)
    if event.get("upper", current.number) != current.number:
        template = f"adds an edge to level {event['upper']}, but edges enter only the current {{}}."
        raise BrokenRuleError(event, template, level_of(current), culprit=level_key(current.id))
    if lower is search.root:
        return  # Level 0 lies below every level already.
    if lower is current:
        template = "puts {} below itself, but an edge must come from another level."
        raise BrokenRuleError(event, template, level_of(lower), culprit=level_key(lower.id))
    clause = _clause_of_edge(search, event, lower) if "clause" in event else 0
    if search.partial and lower not in current.parents:
        search.put_below_current(lower)
        search.report("depend", event["line"], lower=lower, by=(clause, event.get("literal", 0)))


def _clause_of_edge(search: TracedSearch, event: Event, lower: TracedLevel) -> int:
    """Return the number of the clause that a `depend` line names, which must explain the edge."""
    given, cause, true = event["clause"], event.get("cause"), search.true
    numbers = search.clauses.numbers_of(given)
    clause = search.clauses.by_number[numbers[0]] if numbers else ()
    is_true_there = any(true.get(literal) is lower for literal in clause)
    is_false_there = any(true.get(-literal) is lower for literal in clause)
    if not numbers:
        fault = why_unknown(search, given)
    elif cause == "reason" and not is_false_there:
        fault = say("no literal of it is false at {}", level_of(lower))
    elif cause != "reason" and not is_true_there and (cause or not is_false_there):
        fault = say("no literal of it is true at {}", level_of(lower))
    elif cause == "true-watch" and all(true.get(-x) is not search.current for x in clause):
        fault = say("no literal of it is false at {}", level_of(search.current))
    elif "literal" in event and event["literal"] not in clause:
        fault = say("{} is not in that clause", literal_of(search, event["literal"]))
    else:
        return numbers[0]
    pieces = level_of(lower), level_of(search.current), clause_of(search, given), fault
    culprit = clause_key(numbers[0]) if numbers else ""
    raise BrokenRuleError(event, "puts {} below {} for {}, but {}.", *pieces, culprit=culprit)


def pure(search: TracedSearch, event: Event) -> None:
    """Judge a pure literal, which joins the current level with no reason and as no decision."""
    literal, name = event["literal"], literal_of(search, event["literal"])
    _require_free(search, event, "assigns {} as pure")
    if search.partial:
        template = "assigns {} as pure, but a partial order has no rule for pure literals."
        raise BrokenRuleError(event, template, name)
    for number in search.clauses.containing(-literal):
        if not _is_true(search, search.clauses.by_number[number]):
            template = "assigns {} as pure, but {} is in {}, which is not true yet."
            pieces = literal_of(search, -literal), clause_of(search, number)
            raise BrokenRuleError(event, template, name, *pieces, culprit=clause_key(number))
    require_current_level(search, event)
    search.assign(literal, None, event["line"])
    search.report("pure", event["line"], literal=literal)


def forget(search: TracedSearch, event: Event) -> None:
    """Judge the forgetting of clauses.

    Any learnt clause may go, and an input one true at level 0.
    """
    given, clauses = event["clause"], search.clauses
    name, numbers = clause_of(search, given), clauses.numbers_of(given)
    if not numbers:
        raise BrokenRuleError(event, "forgets {}, but {}.", name, why_unknown(search, given))
    number, culprit = numbers[-1], clause_key(numbers[-1])
    clause = clauses.by_number[number]
    if set(event.get("literals", clause)) != set(clause):
        other = clause_of(search, event["literals"])
        raise BrokenRuleError(event, "forgets {}, but calls it {}.", name, other, culprit=culprit)
    is_settled = is_tautology(clause) or any(search.true.get(x) is search.root for x in clause)
    if number <= len(clauses.inputs) and not is_settled:
        template = "forgets {}, but that is a clause of the formula, and not a learnt one."
        raise BrokenRuleError(event, template, name, culprit=culprit)
    clauses.forget(number)
    search.report("forget", event["line"], numbers=(number,))


def result(search: TracedSearch, event: Event) -> None:
    false_clause = 0
    if event["result"] == "SAT":
        _require_model(search, event)
    else:
        false_clause = _require_refutation(search, event)
    search.result = event
    search.report("result", event["line"], number=false_clause)


def _require_model(search: TracedSearch, event: Event) -> None:
    for number, clause in enumerate(search.clauses.inputs, 1):
        if not _is_true(search, clause):
            free = first_not_false(search, clause)
            fault = say("is not true: {}", state_of(search, free)) if free else "is false"
            pieces = clause_of(search, clause), fault
            raise BrokenRuleError(
                event, "says SAT, but {} {}.", *pieces, culprit=clause_key(number)
            )


def _require_refutation(search: TracedSearch, event: Event) -> int:
    """Return the number of a clause that is false where no decision is left to undo."""
    false = {
        number: clause
        for number, clause in search.clauses.by_number.items()
        if first_not_false(search, clause) is None
    }
    if not false:
        raise BrokenRuleError(event, "says UNSAT, but no clause is false.")
    open_levels = [level for level in search.levels.values() if level.id and not level.flipped]
    if open_levels:
        number, clause = next(iter(false.items()))
        why = "has not been tried with both values" if search.rules == "dpll" else "can be undone"
        raise BrokenRuleError(
            event,
            "says UNSAT, but no clause is false at level 0. {} is false at {}, and {} {}.",
            clause_of(search, clause),
            level_of(search.current),
            say("the decision {}", literal_of(search, open_levels[-1].literals[0])),
            why,
            culprit=clause_key(number),
        )
    reported = search.conflict.clause if search.conflict else None
    return next((number for number in false if false[number] is reported), next(iter(false)))


def _is_true(search: TracedSearch, clause: Clause) -> bool:
    return any(literal in search.true for literal in clause) or is_tautology(clause)


def _require_free(search: TracedSearch, event: Event, action: str) -> None:
    literal, name = event["literal"], literal_of(search, event["literal"])
    if search.variables is not None and abs(literal) > search.variables:
        size = counted(search.variables, "variable")
        raise BrokenRuleError(event, f"{action}, but the formula has only {size}.", name)
    if literal in search.true or -literal in search.true:
        state = state_of(search, literal)
        raise BrokenRuleError(event, f"{action}, but {{}}.", name, state, culprit=name.key)


def require_current_level(search: TracedSearch, event: Event) -> None:
    current = search.current
    if event.get("level", current.number) != current.number:
        template = f"gives level {event['level']}, but the solver is at {{}}."
        raise BrokenRuleError(event, template, level_of(current), culprit=level_key(current.id))
