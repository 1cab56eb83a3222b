"""The rules for a conflict and its learnt clause γ. Those for going back are in backtrack_rules.py.

Each public function judges one event. It raises BrokenRuleError, or else makes the move.
"""

from pocdcl.debugger.moment.notation import Text, clause_key, level_key, say
from pocdcl.debugger.traces import backtrack_rules
from pocdcl.debugger.traces.known_clauses import Clause, distinct
from pocdcl.debugger.traces.phrases import (
    BrokenRuleError,
    clause_of,
    first_not_false,
    level_of,
    literal_of,
    literals_of,
    state_of,
)
from pocdcl.debugger.traces.propagation_rules import (
    if_counted_from_0,
    require_current_level,
    why_unknown,
)
from pocdcl.debugger.traces.traced_search import Conflict, TracedLevel, TracedSearch
from pocdcl.engine.driving.events import Event


def conflict(search: TracedSearch, event: Event) -> None:
    given, template = event["clause"], "reports a conflict in {}, but {}."
    numbers = search.clauses.numbers_of(given)
    if not numbers:
        raise BrokenRuleError(event, template, clause_of(search, given), why_unknown(search, given))
    clause = search.clauses.by_number[numbers[0]]
    if literal := first_not_false(search, clause):
        pieces = clause_of(search, given), state_of(search, literal)
        hint, culprit = if_counted_from_0(search, given), clause_key(numbers[0])
        raise BrokenRuleError(event, template + "{}", *pieces, hint, culprit=culprit)
    require_current_level(search, event)
    search.conflict = Conflict(event["line"], clause)
    search.report("conflict", event["line"], number=numbers[0])


def analyze(search: TracedSearch, event: Event) -> None:
    _take_learnt(search, event)


def learn(search: TracedSearch, event: Event) -> None:
    conflict, clauses = _take_learnt(search, event), search.clauses
    learnt, number = conflict.learnt or (), clauses.last_number + 1
    given = event.get("clause", number)
    if given != number and (isinstance(given, int) or set(given) != set(learnt)):
        called = f"clause {given}" if isinstance(given, int) else clause_of(search, given)
        template = f"learns {{}} as {{}}, but it is clause {number}: learnt clauses count on."
        raise BrokenRuleError(event, template, clause_of(search, learnt), called)
    clauses.learn(distinct(event["literals"]), event["line"])
    conflict.is_stored = True
    if conflict.has_backtracked:
        search.conflict = None
    search.report("learn", event["line"], learnt=learnt)


def _take_learnt(search: TracedSearch, event: Event) -> Conflict:
    """Judge γ when it is first given, and then whatever waited for it."""
    conflict, learnt = search.conflict, distinct(event["literals"])
    if search.rules == "dpll":
        raise _refusal(search, event, ["the strategy is DPLL, which learns nothing"])
    if conflict is None:
        raise _refusal(search, event, ["no conflict is waiting for a learnt clause"])
    if conflict.learnt is not None:
        if conflict.is_stored or set(learnt) != set(conflict.learnt):
            template = f"line {conflict.learnt_on} has given {{}} for this conflict already"
            raise _refusal(search, event, say(template, clause_of(search, conflict.learnt)))
        return conflict

    if literal := first_not_false(search, learnt):
        template = f"that was not false at the conflict of line {conflict.line}: {{}}"
        culprit = literal_of(search, literal).key
        raise _refusal(search, event, say(template, state_of(search, literal)), culprit)
    asserting = _asserting(search, event, learnt)
    _require_consequence(search, event, conflict.clause, learnt)
    conflict.learnt, conflict.learnt_on = distinct([*asserting, *learnt]), event["line"]
    conflict.learnt_levels = {search.true[-x] for x in learnt} - {search.current, search.root}
    conflict.candidates = _maximal(search, conflict.learnt_levels)
    if search.current is not search.root:
        at_root = tuple(x for x in learnt if search.true[-x] is search.root)
        others = tuple(x for x in conflict.learnt if search.true[-x] is not search.root)
        search.report("analyze", event["line"], numbers=others, at_level_0=at_root)
    backtrack_rules.judge_waiting(search)
    return conflict


def _asserting(search: TracedSearch, event: Event, learnt: Clause) -> list[int]:
    """Return γ's one literal of λ, in a list.

    At level 0, a solver may also learn the empty clause.
    """
    current = search.current
    own = [literal for literal in learnt if search.true[-literal] is current]
    if len(own) == 1 or (current is search.root and not learnt):
        return own
    if current is search.root:
        fault: Text = ["the conflict is at level 0, so the answer is UNSAT"]
    elif own:
        template = "{} are all of the conflict's {}. Analysis must go on until only one is left"
        template = template.replace("all", "both") if len(own) == 2 else template
        fault = say(template, literals_of(search, own), level_of(current))
    else:
        fault = say("it needs one literal of the conflict's {}, and has none", level_of(current))
    raise _refusal(search, event, fault, level_key(current.id))


def _require_consequence(search: TracedSearch, event: Event, false: Clause, learnt: Clause) -> None:
    """Require γ to follow, by a cut between conflict and decisions or by unit propagation."""
    seen = {*learnt, *false}
    # The false literals that are still to be traced back to their reasons.
    waiting = [literal for literal in false if literal not in learnt]
    while waiting:
        literal = waiting.pop()
        if search.true[-literal] is search.root:
            continue
        if -literal in search.reasons:
            causes = [x for x in search.reasons[-literal] if x not in seen and x != -literal]
            seen.update(causes)
            waiting += causes
        elif search.clauses.propagation_refutes(learnt, search.root.literals):
            return
        else:
            decision = literal_of(search, -literal)
            template = (
                "that does not follow from the clauses by unit propagation. The conflict also "
                "rests on the decision {} of {}, by reasons that pass no literal of this clause"
            )
            fault = say(template, decision, level_of(search.true[-literal]))
            raise _refusal(search, event, fault, decision.key)


def _maximal(search: TracedSearch, levels: set[TracedLevel]) -> list[TracedLevel]:
    """Return the candidates, oldest first: those of γ's levels that lie below no other of them."""
    if not levels:
        return [search.root]
    if not search.partial:
        return [max(levels, key=lambda level: level.rank)]
    covered = search.below(levels, min(level.rank for level in levels))
    return sorted(levels - covered, key=lambda level: level.id)


def _refusal(search: TracedSearch, event: Event, fault: Text, culprit: str = "") -> BrokenRuleError:
    learnt = clause_of(search, event["literals"])
    return BrokenRuleError(event, "learns {}, but {}.", learnt, fault, culprit=culprit)
