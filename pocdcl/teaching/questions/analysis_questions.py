"""Questions on a conflict not yet analysed. They read the answer from the moment `after`."""

from pocdcl.debugger.moment import resolution
from pocdcl.debugger.moment.notation import Text, clause_ref, level_ref, listed, literal_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.structures.progress import ANALYZED
from pocdcl.errors import PocdclError
from pocdcl.teaching.questions.question import MAX_OPTIONS, Option, Question


def uip(now: Snapshot, after: Snapshot) -> Question:
    _require_analysis(after)
    first, pivots = -after.learnt[0], resolution.pivots(after)
    literals = now.levels[now.current_level].literals

    def option(literal: int) -> Option:
        name = literal_ref(now.formula, literal)
        if literal == first:
            text = "Every path from the decision to the conflict passes {}, and no later literal."
        elif literal in pivots:
            text = "A path from the decision to the conflict goes around {}."
        elif literals.index(literal) < literals.index(first):
            text = "A literal that lies on every path is closer to the conflict than {}."
        else:
            text = "No path leads from {} to the conflict."
        return Option(name.text, literal == first, say(text, name))

    offered = list(dict.fromkeys([first, *pivots, *literals]))[:MAX_OPTIONS]
    options = [option(literal) for literal in sorted(offered, key=literals.index)]
    return Question(
        say("Which literal of {} is the first UIP?", level_ref(now, now.current_level)), options
    )


def learnt(now: Snapshot, after: Snapshot) -> Question:
    _require_analysis(after)
    pivots, current = resolution.pivots(after), level_ref(now, now.current_level)
    reasons = [event["reason"] for event in after.events if event["event"] == "resolve"]
    used = [now.conflict or 0, *reasons]

    def reason(literal: int) -> Text:
        name, true = literal_ref(now.formula, literal), literal_ref(now.formula, -literal)
        if now.value(literal) > 0:
            return say("{} is true, but every literal of a learnt clause is false.", name)
        if literal == after.learnt[0]:
            return say(
                "{} is the first UIP, so {} is the clause's literal of {}.", true, name, current
            )
        if -literal in pivots:
            return say("{} comes after the first UIP, so resolution replaces {}.", true, name)
        source = next((n for n in used if literal in (now.clause(n) or ())), None)
        if source is None:
            clauses = listed([clause_ref(now.formula, number) for number in used])
            return say("{} is in none of the clauses that are resolved: {}.", name, clauses)
        if literal not in after.learnt:
            return say("{} is left out: L0, or the rest of the clause, makes it false.", name)
        template = "{} comes in with {}, and stays because it is of an earlier level than {}."
        return say(template, name, clause_ref(now.formula, source), current)

    trail = [literal for level in now.levels.values() for literal in level.literals]
    ranked = [*after.learnt, *(-literal for literal in (*pivots, *reversed(trail)))]
    offered = sorted(list(dict.fromkeys(ranked))[:MAX_OPTIONS], key=abs)
    options = [
        Option(literal_ref(now.formula, x).text, x in after.learnt, reason(x)) for x in offered
    ]
    return Question(["Which of these literals are in the learnt clause?"], options, several=True)


def _require_analysis(after: Snapshot) -> None:
    if after.move != ANALYZED:
        raise PocdclError('this question needs a conflict not yet analysed: "conflict", "back"')
