"""Each tick and each edge in a sentence, with the real literals and clauses."""

from collections.abc import Callable

from pocdcl.debugger.moment.choice import lean_reason
from pocdcl.debugger.moment.clause_table import all_clauses_are_true
from pocdcl.debugger.moment.notation import (
    Ref,
    Text,
    clause_ref,
    clause_text,
    edge_ref,
    level_list,
    level_ref,
    listed,
    listed_as,
    literal_ref,
    plain,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.moment.terms import term
from pocdcl.debugger.traces.playback import UNEXPLAINED
from pocdcl.engine.driving import readout
from pocdcl.engine.driving.readout import Edge, Flip
from pocdcl.engine.structures import progress
from pocdcl.wording import counted, first_few

NUMBER_WORDS = {2: "two", 3: "three", 4: "four", 5: "five", 6: "six"}
MAX_EXPLAINED = 2  # Of the listed decisions that are passed over at once.
MAX_SPELT_OUT = 8  # Literals of a false clause and of γ together, in one sentence.
MAX_NEW_EDGES = 3  # That one sentence names.
UNIT, WATCH = term("unit", "Unit clause"), term("watch", "Watch")
LEVEL, CONFLICT = term("level", "Level"), term("Conflict", "Conflict")
PURE = term("pure", "Pure literal")


def narrate(snapshot: Snapshot, spoilers: bool = True) -> Text:
    """Tell what the latest tick did. Without spoilers, it keeps quiet about the candidates."""
    if snapshot.candidates and not spoilers:
        return _learns(snapshot)
    if snapshot.recording and snapshot.move in _TRACED_MOVES:
        return _TRACED_MOVES[snapshot.move](snapshot)
    text = _checked(snapshot) if snapshot.move is None else _MOVES[snapshot.move](snapshot)
    return text + _satisfied_early(snapshot) if spoilers else text


def is_out_of_turn(snapshot: Snapshot) -> bool:
    """Tell whether the latest tick implied a literal by a clause that the user let come next."""
    if snapshot.move != progress.IMPLIED or snapshot.event("check") or snapshot.recording:
        return False
    # An input clause of one literal needs no check either.
    return len(set(snapshot.clause(snapshot.events[0]["reason"]) or ())) > 1


def named_clause(snapshot: Snapshot, number: int) -> Text:
    literals = snapshot.clause(number)
    if literals is None:
        return say("{} (since forgotten)", clause_ref(snapshot.formula, number))
    if not literals:
        return say("{} (the empty clause)", clause_ref(snapshot.formula, number))
    return say(
        "{} {}", clause_ref(snapshot.formula, number), clause_text(snapshot.formula, literals)
    )


def explain_edge(snapshot: Snapshot, edge: Edge) -> Text:
    name, lower, upper = (
        edge_ref(snapshot, *edge[:2]),
        level_ref(snapshot, edge.lower),
        level_ref(snapshot, edge.upper),
    )
    if edge.clause == UNEXPLAINED:
        template = "The trace adds {} and names no clause for it. It may be a true-watch edge."
        return say(template, name)
    clause, literal = named_clause(snapshot, edge.clause), _literal(snapshot, edge.literal)
    if edge.cause == "reason":
        template = "{} is a reason edge: {} implied {} at {}, using a literal of {}."
        return say(template, name, clause, literal, upper, lower)
    template = (
        "{} is a true-watch edge: a watch of {} turned false at {}, "
        "and stayed because {} is true at {}."
    )
    return say(template, name, clause, upper, literal, lower)


def explain_literal(snapshot: Snapshot, literal: int) -> Text:
    found = snapshot.assignment(literal)
    if found is None:
        return say("{} is unassigned.", _literal(snapshot, abs(literal)))
    name, level = _literal(snapshot, found.literal), level_ref(snapshot, found.level)
    if snapshot.was_pure(literal):
        return say("{} was assigned at {} because it was {}.", name, level, PURE)
    if found.reason is None and found.level in readout.flipped_levels(snapshot.engine.state):
        template = "{} is the flipped decision of {}: {} was tried first, and failed."
        return say(template, name, level, _literal(snapshot, -found.literal))
    if found.reason is None:
        return say("{} is the decision of {}.", name, level)
    return say("{} was implied at {} by {}.", name, level, named_clause(snapshot, found.reason))


def refuse_decision(snapshot: Snapshot, literal: int) -> str:
    free = [v for v in range(1, snapshot.formula.variables + 1) if not snapshot.value(v)]
    names = first_few(free, lambda variable: _literal(snapshot, variable).text)
    return f"{plain(explain_literal(snapshot, literal))} Unassigned variables: {names}."


def _conflict(snapshot: Snapshot) -> Text:
    """Name the false clause, with its literals if they leave room for those of γ.

    On a small screen the list of clauses is out of sight, so the sentence alone must show it.
    """
    number = snapshot.conflict or 0
    if 0 < len(snapshot.clause(number) or ()) <= MAX_SPELT_OUT - len(snapshot.learnt):
        return named_clause(snapshot, number)
    return [clause_ref(snapshot.formula, number)]


def _literal(snapshot: Snapshot, literal: int) -> Ref:
    return literal_ref(snapshot.formula, literal)


def _new_edges(snapshot: Snapshot) -> Text:
    """Say which edges the latest tick added to Δ, if any. The text starts with a space."""
    pairs = [(e["lower"], e["upper"]) for e in snapshot.events if e["event"] == "depend"]
    if not pairs:
        return []
    return say(
        " {} now depends on {}: {} gains {}.",
        level_ref(snapshot, pairs[0][1]),
        listed([level_ref(snapshot, lower) for lower, _ in pairs], MAX_NEW_EDGES),
        term("Δ", "Δ"),
        listed([edge_ref(snapshot, *pair) for pair in pairs], MAX_NEW_EDGES),
    )


def _started(snapshot: Snapshot) -> Text:
    formula = snapshot.formula
    sizes = counted(formula.variables, "variable"), counted(len(formula), "clause")
    return say("{}, {}, nothing assigned yet.", *sizes)


def _decided(snapshot: Snapshot) -> Text:
    event = snapshot.events[-1]
    order = ", which depends on no level yet" if snapshot.settings.partial else ""
    literal, level = _literal(snapshot, event["literal"]), level_ref(snapshot, event["level"])
    state = snapshot.engine.state
    if readout.decision_is_scripted(state):
        source = ", the next of the listed decisions"
    else:
        source = ", drawn at random" if state.decisions.at_random else ""
    text = say("{}{} {}{}. ", _passed_over(snapshot), term("Decide", "Decision"), literal, source)
    return text + say("That opens {} {}{}.", LEVEL, level, order)


def _passed_over(snapshot: Snapshot) -> Text:
    """Say which listed decisions could not be made now, and why. The text ends with a space."""
    passed = readout.passed_over(snapshot.engine.state)
    if len(passed) > MAX_EXPLAINED:
        literals = listed([_literal(snapshot, one.literal) for one in passed])
        template = "The listed decisions {} cannot be made: their variables are assigned already. "
        return say(template, literals)
    text: Text = []
    for one in passed:
        verdict = "is not needed" if one.outcome == "already true" else "cannot be made"
        literal, why = _literal(snapshot, one.literal), explain_literal(snapshot, one.literal)
        text += say("The listed decision {} {}: {} ", literal, verdict, why)
    return text


def _never_made(snapshot: Snapshot) -> Text:
    scripted = readout.scripted_decisions(snapshot.engine.state)
    left = [_literal(snapshot, one.literal) for one in scripted if one.outcome == "waiting"]
    if not left:
        return []
    noun = "decision" if len(left) == 1 else "decisions"
    return say(" The search ended before the listed {} {} came up.", noun, listed(left))


def _implied(snapshot: Snapshot) -> Text:
    event = snapshot.event("imply") or {}
    clause, literal = named_clause(snapshot, event["reason"]), _literal(snapshot, event["literal"])
    template = "{} is {}, so {} is implied at {}.{}"
    if is_out_of_turn(snapshot):
        template = f"As you picked: {template}"
    level = level_ref(snapshot, event["level"])
    return say(template, clause, UNIT, literal, level, _new_edges(snapshot))


def _assigned_pure(snapshot: Snapshot) -> Text:
    event = snapshot.events[-1]
    literal, negation = (_literal(snapshot, sign * event["literal"]) for sign in (1, -1))
    template = "{} is {}: no clause that is left has {}. So {} joins {}, with no decision."
    return say(template, literal, PURE, negation, literal, level_ref(snapshot, event["level"]))


def _satisfied_early(snapshot: Snapshot) -> Text:
    """Say that every clause is true already, if that is so.

    Many courses stop once no clause is left, while the solver goes on to a whole model.
    """
    free = snapshot.formula.variables - snapshot.assigned
    if not (free and snapshot.assigned and all_clauses_are_true(snapshot)):
        return []
    variables = "the free variable" if free == 1 else f"the {free:,} free variables"
    return [f" Every clause is true now, so {variables} may take any value."]


def _depended(snapshot: Snapshot) -> Text:
    check, edge = snapshot.events
    return say(
        "In {} the {} {} is false, but stays because {} is true at {}.{}",
        named_clause(snapshot, check["clause"]),
        WATCH,
        _literal(snapshot, check["watch"]),
        _literal(snapshot, edge["literal"]),
        level_ref(snapshot, edge["lower"]),
        _new_edges(snapshot),
    )


def _checked(snapshot: Snapshot) -> Text:
    check = snapshot.events[-1]
    endings = {
        "moved": "so the watch moves to {}.",
        "satisfied": "but the other watch {} is true, so nothing changes.",
        "blocked": "but the blocking literal {} is true, so nothing changes.",
    }
    return say(
        "{} {}: its {} {} is false, " + endings[check["outcome"]],
        term("Check", "Clause check"),
        named_clause(snapshot, check["clause"]),
        WATCH,
        _literal(snapshot, check["watch"]),
        _literal(snapshot, check["literal"]),
    )


def _conflicted(snapshot: Snapshot) -> Text:
    event = snapshot.events[-1]
    clause, level = named_clause(snapshot, event["clause"]), level_ref(snapshot, event["level"])
    return say("{} at {}: every literal of {} is false.", CONFLICT, level, clause)


def _settled(snapshot: Snapshot) -> Text:
    literal = _literal(snapshot, snapshot.next_decision or 0)
    state = snapshot.engine.state
    if readout.decision_is_scripted(state):
        proposal = say("The next of the listed decisions is {}.", literal)
    elif state.decisions.at_random:
        proposal = say("The solver would take {}, drawn at random.", literal)
    else:
        proposal = say("The solver would take {}.", literal)
    template = "Nothing more is implied, so a {} is due. {}{}"
    return say(template, term("decision", "Decision"), _passed_over(snapshot), proposal)


def _analyzed(snapshot: Snapshot) -> Text:
    if flip := readout.upcoming_flip(snapshot.engine.state):
        return _refuted(snapshot, flip)
    count, first = len(snapshot.candidates), level_ref(snapshot, snapshot.candidates[0].level)
    if not snapshot.settings.partial:
        ending = say("It must {} to {}.", term("backjump", "Backtrack"), first)
    elif len(snapshot.learnt) == 1:
        ending = say("That holds whatever is decided, so it must go back to {}.", first)
    else:
        ending = say(
            "It must undo {}, and go back to ", level_ref(snapshot, snapshot.current_level)
        )
        if count == 1:
            ending += say("the only {}, {}.", term("candidate", "Candidate"), first)
        else:
            number = NUMBER_WORDS.get(count, count)
            ending += say("one of {} {}.", number, term("candidates", "Candidate"))
    return say("{} {}", _learns(snapshot), ending)


def _learns(snapshot: Snapshot) -> Text:
    learns = term("learns", "Learnt clause")
    return say("{} is false, so the solver {} {}.", _conflict(snapshot), learns, gamma(snapshot))


def gamma(snapshot: Snapshot) -> Text:
    """Write the learnt clause as an equation: γ = ¬a ∨ b."""
    _opening, *literals, _closing = clause_text(snapshot.formula, snapshot.learnt)
    return ["γ = ", *literals]


def _refuted(snapshot: Snapshot, flip: Flip) -> Text:
    text = say(
        "{} in {}. {} learns nothing. It will flip the last open decision, {} at {}.",
        CONFLICT,
        _conflict(snapshot),
        term("DPLL", "DPLL"),
        _literal(snapshot, flip.decision),
        level_ref(snapshot, flip.level),
    )
    if later := snapshot.levels_after(flip.level):
        text += say(" At {}, both values have now failed.", level_list(snapshot, later))
    return text


def _flipped(snapshot: Snapshot) -> Text:
    event = snapshot.events[-1]
    return say(
        "Flip: {} failed, so try {}. That opens level {}, which cannot be flipped again.",
        _literal(snapshot, -event["literal"]),
        _literal(snapshot, event["literal"]),
        level_ref(snapshot, event["level"]),
    )


def _backtracked(snapshot: Snapshot) -> Text:
    event, previous = snapshot.events[-1], snapshot.previous
    assert previous is not None
    target, deleted = event["level"], event["deleted"]
    is_classic = snapshot.settings.learns and not snapshot.settings.partial
    text = say(
        "{} to {}: {} {} deleted, which undoes {}.",
        term("Backjump" if is_classic else "Backtrack", "Backtrack"),
        level_ref(snapshot, target),
        level_list(snapshot, deleted),
        "is" if len(deleted) == 1 else "are",
        counted(previous.assigned - snapshot.assigned, "literal"),
    )
    if saved := snapshot.saved_levels:
        text += say(
            " It keeps {}, with {} that CDCL's backjump to {} would undo.",
            level_list(snapshot, saved),
            counted(snapshot.literals_in(saved), "literal"),
            level_ref(snapshot, previous.backjump_level),
        )
    text += lean_reason(previous, target)
    return text + say(" Now {} is {}.", gamma(previous), UNIT) if previous.candidates else text


def _learnt(snapshot: Snapshot) -> Text:
    learn, imply = snapshot.events[:2]
    return say(
        "{} {}. It is {}, so {} is implied at {}.{}",
        term("Learn", "Learnt clause"),
        named_clause(snapshot, learn["clause"]),
        UNIT,
        _literal(snapshot, imply["literal"]),
        level_ref(snapshot, imply["level"]),
        _new_edges(snapshot),
    )


def _restarted(snapshot: Snapshot) -> Text:
    template = "{}: recent learnt clauses span unusually many levels, so all but L0 are deleted."
    return say(template, term("Restart", "Restart"))


def _forgot(snapshot: Snapshot) -> Text:
    count = counted(len(snapshot.events), "learnt clause")
    widest = term("span the most levels", "LBD")
    return say("Forget {}: those that {} and were used longest ago.", count, widest)


def _finished(snapshot: Snapshot) -> Text:
    after, unsat = counted(snapshot.counters.conflicts, "conflict"), term("UNSAT", "Model")
    if snapshot.result == "SAT":
        template = "{}: every variable is assigned and every clause is true, after {}."
        text = say(template, term("SAT", "Model"), after)
    elif snapshot.current_level == 0:
        template = "{}: {} is false at {}, where no decision can be undone. It took {}."
        text = say(template, unsat, _conflict(snapshot), level_ref(snapshot, 0), after)
    else:
        template = "{}: {} is false, and every decision is flipped already. It took {}."
        text = say(template, unsat, _conflict(snapshot), after)
    return text + _never_made(snapshot)


def _traced_edge(snapshot: Snapshot) -> Text:
    return explain_edge(snapshot, snapshot.edges_into(snapshot.current_level)[-1])


def _traced_analysis(snapshot: Snapshot) -> Text:
    """Tell of a conflict's analysis in another solver's trace.

    The page's γ never has literals of level 0, but another solver's clause may keep them.
    """
    assert snapshot.recording is not None
    kept = snapshot.recording.steps[snapshot.tick - 1].at_level_0
    literals = listed([_literal(snapshot, literal) for literal in kept])
    aside = say(" Its clause also has {}, false at L0.", literals) if kept else []
    return _analyzed(snapshot) + aside


def _traced_forgetting(snapshot: Snapshot) -> Text:
    assert snapshot.recording is not None
    numbers = snapshot.recording.steps[snapshot.tick - 1].numbers
    return say("Forget {}.", listed_as(lambda n: clause_ref(snapshot.formula, n), numbers))


def _traced_end(snapshot: Snapshot) -> Text:
    assert snapshot.recording is not None
    if snapshot.result == "UNKNOWN":
        return list(snapshot.recording.verdict)
    model = say("{}: every clause is true.", term("SAT", "Model"))
    answer = model if snapshot.result == "SAT" else _finished(snapshot)
    return [*answer, " Every line of the trace obeys the rules."]


# A trace does not tell why its solver made these moves, so they cannot be told as ours are.
_TRACED_MOVES: dict[int | None, Callable[[Snapshot], Text]] = {
    progress.DEPENDED: _traced_edge,
    progress.ANALYZED: _traced_analysis,
    progress.RESTARTED: lambda _: say("{}: all but L0 are deleted.", term("Restart", "Restart")),
    progress.FORGOT: _traced_forgetting,
    progress.FINISHED: _traced_end,
}
_MOVES: dict[int, Callable[[Snapshot], Text]] = {
    progress.STARTED: _started,
    progress.DECIDED: _decided,
    progress.IMPLIED: _implied,
    progress.DEPENDED: _depended,
    progress.CONFLICTED: _conflicted,
    progress.SETTLED: _settled,
    progress.ANALYZED: _analyzed,
    progress.BACKTRACKED: _backtracked,
    progress.LEARNT: _learnt,
    progress.RESTARTED: _restarted,
    progress.FORGOT: _forgot,
    progress.FINISHED: _finished,
    progress.FLIPPED: _flipped,
    progress.PURE: _assigned_pure,
}
