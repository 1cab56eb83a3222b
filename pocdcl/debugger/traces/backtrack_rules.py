"""The rules for going back: the choice of a level, the backtrack, a restart, and DPLL's flip.

Each function named after an event judges one. It raises BrokenRuleError, or else makes the move.
"""

from pocdcl.debugger.moment.notation import Text, level_key, say
from pocdcl.debugger.traces.phrases import (
    BrokenRuleError,
    clause_of,
    level_numbered,
    level_of,
    levels_of,
    literal_of,
    literals_of,
)
from pocdcl.debugger.traces.traced_search import Conflict, TracedLevel, TracedSearch
from pocdcl.engine.driving.events import Event
from pocdcl.wording import first_few


def choose(search: TracedSearch, event: Event) -> None:
    conflict = _open_conflict(search, event, "chooses a level")
    if search.rules == "dpll":
        raise BrokenRuleError(event, "chooses a level, but DPLL has no choice of one.")
    if conflict.learnt is None:
        conflict.waiting.append(event)
        return
    if "candidates" in event:
        _require_candidates(search, conflict, event)
    if "level" in event:
        _candidate(search, conflict, event, "chooses")
        conflict.chosen = event


def _require_candidates(search: TracedSearch, conflict: Conflict, event: Event) -> None:
    given = [each if isinstance(each, dict) else {"level": each} for each in event["candidates"]]
    numbers, right = {each["level"] for each in given}, levels_of(conflict.candidates)
    for number in sorted(numbers - {level.number for level in conflict.candidates}):
        template = "lists {} as a candidate, but {}. It should list {}."
        pieces = level_numbered(search, number), _why_not(search, conflict, number), right
        raise BrokenRuleError(event, template, *pieces, culprit=_key(search, number))
    for level in conflict.candidates:
        if level.number not in numbers:
            template, named = "leaves out the candidate {}. It should list {}.", level_of(level)
            raise BrokenRuleError(event, template, named, right, culprit=named.key)
    for each in given:
        level = search.levels[each["level"]]
        for field, count in (("undos", _undos), ("new_dependencies", _new_dependencies)):
            if each.get(field) is not None and each[field] != count(search, conflict, level):
                template = f'says that "{field}" is {each[field]} for {{}}, but it is {{}}.'
                named, right_count = level_of(level), count(search, conflict, level)
                raise BrokenRuleError(event, template, named, right_count, culprit=named.key)


def _undos(search: TracedSearch, conflict: Conflict, level: TracedLevel) -> int:
    return sum(len(deleted.literals) for deleted in _deleted_by(search, conflict, level))


def _new_dependencies(search: TracedSearch, conflict: Conflict, level: TracedLevel) -> int:
    return len(conflict.learnt_levels - level.parents - {level}) if search.partial else 0


def backtrack(search: TracedSearch, event: Event) -> None:
    if search.conflict is None and event["level"] == 0 and search.rules != "dpll":
        _require_deleted(search, event, search.root, search.after(search.root))
        restart(search, event)
        return
    conflict = _open_conflict(search, event, f"backtracks to level {event['level']}")
    if search.rules == "dpll":
        _undo_last_open_decision(search, event)
        return
    if conflict.learnt is None:
        conflict.waiting.append(event)
        return
    target = _candidate(search, conflict, event, "backtracks to")
    if conflict.chosen and conflict.chosen["level"] != target.number:
        chosen = f"line {conflict.chosen['line']} chose level {conflict.chosen['level']}"
        raise BrokenRuleError(event, "backtracks to {}, but {}.", level_of(target), chosen)
    _go_back(search, event, target, _deleted_by(search, conflict, target))
    conflict.has_backtracked = True
    if conflict.is_stored:
        search.conflict = None


def judge_waiting(search: TracedSearch) -> None:
    """Judge the events that came before γ. If γ has not come, judge what can be without it."""
    if (conflict := search.conflict) is None:
        return
    waiting, conflict.waiting = conflict.waiting, []
    for event in waiting:
        if conflict.learnt is not None:
            (choose if event["event"] == "choose" else backtrack)(search, event)
        elif event["event"] == "backtrack":
            target = search.levels.get(event["level"])
            if target is None or target is search.current:
                template = f"backtracks to level {event['level']}, but {{}}."
                raise BrokenRuleError(event, template, _why_not(search, conflict, event["level"]))
            if search.rules != "po-lean":
                _require_deleted(search, event, target, _deleted_by(search, conflict, target))


def _open_conflict(search: TracedSearch, event: Event, action: str) -> Conflict:
    """Return the conflict that a backtrack is due for, or raise BrokenRuleError if none is."""
    conflict = search.conflict
    if conflict is None:
        raise BrokenRuleError(event, f"{action}, but no conflict calls for a backtrack.")
    if conflict.has_backtracked or any(e["event"] == "backtrack" for e in conflict.waiting):
        fault = f"the conflict of line {conflict.line} has had its backtrack"
        raise BrokenRuleError(event, f"{action}, but {fault}.")
    if all(level is search.root or level.flipped for level in reversed(search.levels.values())):
        fault = "every decision is flipped" if search.current.id else "the conflict is at level 0"
        raise BrokenRuleError(event, f"{action}, but {fault}, so the answer is UNSAT.")
    return conflict


def _candidate(search: TracedSearch, conflict: Conflict, event: Event, action: str) -> TracedLevel:
    """Return the level that the event names, which must be a candidate."""
    number = event["level"]
    if (level := search.levels.get(number)) and level in conflict.candidates:
        return level
    template, right = "{} {}, but {}. It should go to {}.", levels_of(conflict.candidates, "or")
    if number == 0 and event["event"] == "backtrack":
        template += ' If a restart is meant, print the event "restart".'
    pieces = action, level_numbered(search, number), _why_not(search, conflict, number), right
    raise BrokenRuleError(event, template, *pieces, culprit=_key(search, number))


def _why_not(search: TracedSearch, conflict: Conflict, number: int) -> Text:
    """Say why the level with this number is no candidate."""
    level, learnt = search.levels.get(number), clause_of(search, conflict.learnt or ())
    if level is None:
        return ["there is no such level on the trail"]
    if level is search.current:
        return ["that is the conflict's own level, which must be deleted"]
    if not conflict.learnt_levels:
        template = "the learnt clause {} has only one literal above level 0"
        return say(template if len(conflict.learnt or ()) > 1 else "{} is a unit clause", learnt)
    if lost := search.above(level) & conflict.learnt_levels:
        template = "that lies below {}, without which the learnt clause {} is not unit"
        return say(template, levels_of(lost), learnt)
    return say("the learnt clause {} has no literal of that level", learnt)


def _key(search: TracedSearch, number: int) -> str:
    return level_key(search.levels[number].id) if number in search.levels else ""


def _deleted_by(search: TracedSearch, conflict: Conflict, target: TracedLevel) -> set[TracedLevel]:
    if search.rules != "po-lean":
        return search.above(target) | {search.current}
    needed = conflict.learnt_levels | search.below(conflict.learnt_levels, target.rank)
    return search.after(target) - needed


def _go_back(
    search: TracedSearch, event: Event, target: TracedLevel, deleted: set[TracedLevel]
) -> None:
    _require_deleted(search, event, target, deleted)
    search.backtrack(target, deleted, event["line"])
    search.report("backtrack", event["line"], number=target.id)


def _require_deleted(
    search: TracedSearch, event: Event, target: TracedLevel, deleted: set[TracedLevel]
) -> None:
    right = {level.number for level in deleted}
    given = set(event.get("deleted", right))
    if given == right:
        return
    number = min(right - given or given - right)
    if number not in search.levels:
        why = "which is not on the trail"
    elif number == search.current.number:
        why = "which is the conflict's own level" if search.conflict else "the current one"
    elif search.rules == "po-lean" and search.levels[number].rank > target.rank:
        why = f"which the learnt clause {'does not need' if number in right else 'needs'}"
    else:
        why = f"which {'lies' if number in right else 'does not lie'} above it"
    verb = "keeps" if number in right else "deletes"
    template = f"backtracks to {{}} and {verb} {{}}, {why}. It should delete {{}}."
    pieces = level_of(target), level_numbered(search, number), levels_of(deleted)
    raise BrokenRuleError(event, template, *pieces, culprit=_key(search, number))


def restart(search: TracedSearch, event: Event) -> None:
    """Make a restart, which may also take the place of a conflict's backtrack."""
    search.backtrack(search.root, search.after(search.root), event["line"])
    search.conflict = search.refuted = None
    search.report("restart", event["line"])


# DPLL


def _open_levels(search: TracedSearch) -> list[TracedLevel]:
    """Return the levels whose decision has not been tried with its other value."""
    return [level for level in search.levels.values() if level.id and not level.flipped]


def refute(search: TracedSearch, event: Event) -> None:
    if search.rules != "dpll":
        raise BrokenRuleError(event, "refutes a decision, which only the strategy dpll does.")
    _open_conflict(search, event, "refutes a decision")
    open_levels = _open_levels(search)
    expected = {
        "literals": [-level.literals[0] for level in open_levels],
        "exhausted": [level.literals[0] for level in search.after(open_levels[-1])],
    }
    for field, literals in expected.items():
        if set(event.get(field, literals)) != set(literals):
            template = f'gives [{first_few(list(event[field]))}] for "{field}", but it is {{}}.'
            raise BrokenRuleError(event, template, literals_of(search, sorted(literals, key=abs)))


def _undo_last_open_decision(search: TracedSearch, event: Event) -> None:
    levels, last_open = list(search.levels.values()), _open_levels(search)[-1]
    target, decision = levels[levels.index(last_open) - 1], last_open.literals[0]
    if event["level"] != target.number:
        raise BrokenRuleError(
            event,
            f"backtracks to level {event['level']}, but the last open decision is {{}} at {{}}. "
            "It should go to {}, and then flip that decision.",
            literal_of(search, decision),
            level_of(last_open),
            level_of(target),
            culprit=level_key(last_open.id),
        )
    _go_back(search, event, target, search.after(target))
    search.conflict, search.refuted = None, decision
