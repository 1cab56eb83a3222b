"""Questions on going back: the candidates, a pick, what is undone, and which strategy wins."""

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import (
    Text,
    level_list,
    level_name,
    level_ref,
    listed,
    literal_ref,
    name_of,
    say,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.algorithm.heuristics import HEURISTICS, LEVEL, NEW_EDGES, PREDICTABLE, UNDOS
from pocdcl.engine.candidate import Candidate
from pocdcl.errors import PocdclError
from pocdcl.teaching.questions.question import MAX_OPTIONS, Option, Question
from pocdcl.wording import counted


def candidates(now: Snapshot) -> Question:
    _require_conflict(now)
    chains, right = choice.excluded(now), {c.level for c in now.candidates}

    def reason(level: int) -> Text:
        name = level_ref(now, level)
        if level == now.current_level:
            return say("{} is the conflict level, which is always deleted.", name)
        if level == 0:
            ending = "is one, since the" if 0 in right else "is a candidate only if the"
            return say("{} {} learnt clause has a single literal.", name, ending)
        if level in chains:
            template = "{} is in the learnt clause, but below another of its levels: {}."
            return say(template, name, choice.chain_text(now, chains[level]))
        if level not in right:
            return say("{} has no literal in the learnt clause.", name)
        own = [literal_ref(now.formula, x) for x in now.learnt if now.level_of(x) == level]
        template = "{} has {} in the learnt clause, and no other level that must stay is above it."
        return say(template, name, listed(own, 3))

    levels = _offered(now, [*right, *chains], [0])
    options = [Option(level_name(now, level), level in right, reason(level)) for level in levels]
    return Question(_prompt(now, levels, "are candidates"), options, several=True)


def target(now: Snapshot) -> Question:
    """Ask which level CDCL jumps back to."""
    _require_conflict(now)
    right, of_learnt = now.backjump_level, choice.levels_of_learnt(now)

    def reason(level: int) -> Text:
        name = level_ref(now, level)
        if level == now.current_level:
            return say("{} is the conflict level, which is always deleted.", name)
        if level == right == 0:
            return say("The learnt clause has a single literal, so it is unit even at {}.", name)
        if level == right:
            return say("{} is the last of the learnt clause's other levels.", name)
        if now.depth[level] < now.depth[right]:
            return say("At {} the learnt clause would have a second unassigned literal.", name)
        return say("{} has no literal in the learnt clause, which is unit without it.", name)

    levels = _offered(now, [right, *of_learnt], [0])
    options = [Option(level_name(now, level), level == right, reason(level)) for level in levels]
    return Question(["Which level does CDCL jump back to?"], options)


def pick(now: Snapshot, name: str) -> Question:
    _require_conflict(now)
    askable = [one for one in PREDICTABLE if one in now.picks]
    if name not in askable:
        raise PocdclError(f"`pick` needs one of {', '.join(askable)}")
    heuristic = HEURISTICS[name]
    best = next(candidate for candidate in now.candidates if candidate.level == now.picks[name])
    others = [candidate for candidate in now.candidates if candidate != best]

    def reason(candidate: Candidate) -> Text:
        level, value = level_ref(now, candidate.level), heuristic.measure(candidate)
        if heuristic.goes_by == LEVEL and candidate == best:
            return say("{} has the highest number.", level)
        if heuristic.goes_by == LEVEL:
            return say("Another candidate is newer than {}.", level)
        if heuristic.goes_by == UNDOS:
            fact, verb = _undos(now, _option(now, candidate.level)), "undoes"
        elif heuristic.goes_by == NEW_EDGES:
            fact, verb = _edges(now, _option(now, candidate.level)), "needs"
        else:
            fact, verb = say("{} has {}.", level, value), "has"
        if candidate == best:
            return fact
        if value == heuristic.measure(best):
            return say("{} A newer candidate ties with it.", fact)
        amount = "more" if heuristic.measure(best) > value else "fewer"
        return say("{} Another candidate {} {}.", fact, verb, amount)

    offered = sorted([best, *others[1 - MAX_OPTIONS :]], key=lambda candidate: candidate.level)
    options = [Option(level_name(now, c.level), c == best, reason(c)) for c in offered]
    tie_rule = " A tie goes to the newest." if heuristic.is_tied(best, now.candidates) else ""
    return Question([f"Which is {heuristic.wants}?{tie_rule}"], options)


def _undos(now: Snapshot, option: choice.MeasuredCandidate) -> Text:
    return say(
        "A backtrack to {} deletes {}, which undoes {}.",
        level_ref(now, option.candidate.level),
        level_list(now, option.deletes),
        counted(option.candidate.undos, "literal"),
    )


def _edges(now: Snapshot, option: choice.MeasuredCandidate) -> Text:
    name = level_ref(now, option.candidate.level)
    if not option.adds:
        return say("{} needs no new edge.", name)
    edges = counted(len(option.adds), "new edge")
    return say("{} needs {}, from {}.", name, edges, level_list(now, option.adds))


def deleted(now: Snapshot, target: int) -> Question:
    _require_conflict(now)
    option, chains, name = (
        _option(now, target),
        choice.chains_from(now, target),
        level_ref(now, target),
    )

    def reason(level: int) -> Text:
        if level == now.current_level:
            return say("{} is the conflict level, which is always deleted.", level_ref(now, level))
        if level == target:
            return say("{} is the target. It stays, and the search goes on there.", name)
        if now.settings.lean and level not in chains and target:
            return _lean_fate(now, level, target)
        if level not in option.deletes:
            relation = "does not depend on" if now.settings.partial else "came before"
            return say("{} {} {}, so it stays.", level_ref(now, level), relation, name)
        if target == 0:
            return say("{} is above {}, as every level is.", level_ref(now, level), name)
        if not now.settings.partial:
            return say("{} came after {}, so it goes.", level_ref(now, level), name)
        chain = choice.chain_text(now, chains[level])
        return say("{} is above {}, so it goes: {}.", level_ref(now, level), name, chain)

    later = now.levels_after(target)
    staying = [level for level in later if level not in option.deletes]
    levels = _offered(now, [target, *option.deletes[:6], *staying[:6]], [])
    options = [
        Option(level_name(now, level), level in option.deletes, reason(level)) for level in levels
    ]
    move = "backjump" if now.settings.learns and not now.settings.partial else "backtrack"
    prompt = _prompt(now, levels, f"does a {move} to {name.text} delete")
    return Question(prompt, options, several=True)


def _lean_fate(now: Snapshot, level: int, target: int) -> Text:
    """Say what the lean backtrack does to a level that does not depend on the target, and why."""
    name, needed = level_ref(now, level), choice.needed_by(now)
    if now.depth[level] < now.depth[target]:
        return say("{} comes before {} on the trail, so it stays.", name, level_ref(now, target))
    if level not in needed:
        template = "{} comes after {} and the learnt clause does not need it, so it goes."
        return say(template, name, level_ref(now, target))
    if level in choice.levels_of_learnt(now):
        return say("{} has a literal in the learnt clause, so it stays.", name)
    chain = choice.chain_text(now, choice.chain_up(needed, level))
    return say("{} is below a level of the learnt clause, so it stays: {}.", name, chain)


def backjump(now: Snapshot) -> Question:
    """Ask how many literals CDCL's backjump would undo. Likely slips give the wrong options."""
    _require_conflict(now)
    undone = choice.undone_by_backjump(now)
    current, target = now.levels[now.current_level], now.levels[now.backjump_level]
    reasons: dict[int, Text] = {
        now.assigned: ["That is the whole trail. A backjump keeps the levels up to its target."],
        len(current.literals): say("That is {} alone, but more goes.", level_ref(now, current.id)),
        undone + len(target.literals): ["That counts the target level, which stays."],
    }
    for candidate in now.candidates[-4:]:
        template = "That is what PO-CDCL undoes by a backtrack to {}. CDCL cannot see Δ."
        reasons[candidate.undos] = say(template, level_ref(now, candidate.level))
    reasons[undone] = say(
        "CDCL jumps back to {}, and deletes all that follows it on the trail: {}.",
        level_ref(now, target.id),
        level_list(now, now.levels_after(target.id)),
    )
    reasons.setdefault(
        undone + 1, ["Count again: every literal after the target level, and no other."]
    )
    options = [Option(f"{n:,}", n == undone, reasons[n]) for n in sorted(reasons)]
    return Question(["How many literals would CDCL's backjump undo?"], options)


def winner(left: Snapshot, right: Snapshot) -> Question:
    """Ask which side needs fewer clause checks. `left` and `right` are the ends of the two runs."""

    def option(side: Snapshot, other: Snapshot) -> Option:
        name = name_of(side.settings)
        own, rival = side.counters.clause_checks, other.counters.clause_checks
        fact = f"By the end, that side needs {counted(own, 'clause check')}"
        if own < rival:
            return Option(name, True, [f"{fact}, and the other {rival:,}."])
        return Option(name, False, [f"{fact}, which is not fewer than the other."])

    checks = left.counters.clause_checks
    if checks == right.counters.clause_checks:
        neither = Option("Neither", True, [f"Both need {counted(checks, 'clause check')}."])
    else:
        neither = Option("Neither", False, ["By the end, one side needs fewer than the other."])
    options = [option(left, right), option(right, left), neither]
    return Question(["Which will need fewer clause checks in all?"], options)


def _require_conflict(now: Snapshot) -> None:
    if not now.candidates:
        raise PocdclError("this question needs an analysed conflict")


def _option(now: Snapshot, level: int) -> choice.MeasuredCandidate:
    for option in choice.options(now, level):
        if option.candidate.level == level:
            return option
    raise PocdclError(f"L{level} is no candidate here")


def _offered(now: Snapshot, first: list[int], last: list[int]) -> list[int]:
    newest = [level for level in reversed(now.levels) if level]
    ranked = dict.fromkeys([now.current_level, *first, *newest, *last])
    return sorted(list(ranked)[:MAX_OPTIONS])


def _prompt(now: Snapshot, offered: list[int], predicate: str) -> Text:
    is_all = len(offered) >= len(now.levels) - 1
    return [f"Which levels {predicate}?" if is_all else f"Which of these levels {predicate}?"]
