"""Questions on a conflict: its candidates, a heuristic's pick, what a backtrack deletes."""

from collections.abc import Callable
from typing import NamedTuple

from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.notation import Text, level_ref, listed, literal_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.readout import Candidate
from pocdcl.errors import PocdclError
from pocdcl.formula.messages import counted
from pocdcl.teaching.questions.question import MOST_OPTIONS, Option, Question


class Rule(NamedTuple):
    wants: str
    measure: Callable[[Candidate], str]


def _undos(candidate: Candidate) -> str:
    return f"undoes {counted(candidate.undos, 'literal')}"


def _edges(candidate: Candidate) -> str:
    return f"adds {counted(candidate.new_dependencies, 'edge')}"


RULES = {
    "po": Rule("the newest candidate", lambda _: "has the highest number"),
    "po-least-undos": Rule("the candidate that undoes the fewest literals", _undos),
    "po-most-undos": Rule("the candidate that undoes the most literals", _undos),
    "po-least-deps": Rule("the candidate that adds the fewest edges", _edges),
    "po-most-deps": Rule("the candidate that adds the most edges", _edges),
}


class Backjump(NamedTuple):
    level: int
    deletes: list[int]
    undos: int


def classic_backjump(snapshot: Snapshot) -> Backjump:
    """What CDCL would do from this trail: go to the last of γ's levels, and delete all after it."""
    last = max(snapshot.candidates, key=lambda candidate: snapshot.depth[candidate.level])
    later = list(snapshot.levels)[snapshot.depth[last.level] + 1 :]
    return Backjump(last.level, later, last.undos + last.saved)


def at_conflict(snapshot: Snapshot, heuristic: str, target: int) -> list[Question]:
    """All that can be asked here. A heuristic that cannot be predicted gives way to another."""
    predictable = heuristic if heuristic in RULES else "po-least-undos"
    picks = [pick(snapshot, predictable)] if len(snapshot.candidates) > 1 else []
    return [candidates(snapshot), *picks, deleted(snapshot, target)]


def candidates(snapshot: Snapshot) -> Question:
    _require_conflict(snapshot)
    chains, right = choice.excluded(snapshot), {c.level for c in snapshot.candidates}

    def reason(level: int) -> Text:
        name = level_ref(level)
        if level == snapshot.current_level:
            return say("{} is the conflict level, which is always deleted.", name)
        if level == 0:
            ending = "is one: the" if 0 in right else "is a candidate only if the"
            return say("{} {} learnt clause has a single literal.", name, ending)
        if level in chains:
            template = "{} is in the learnt clause, but below another of its levels: {}."
            return say(template, name, choice.chain_text(chains[level]))
        if level not in right:
            return say("{} has no literal in the learnt clause.", name)
        own = [x for x in snapshot.learnt if snapshot.level_of(x) == level]
        literals = listed([literal_ref(snapshot.formula, literal) for literal in own], 3)
        template = "{} is one: it gave {} to the clause, and lies below none of its rivals."
        return say(template, name, literals)

    levels = _offered(snapshot, [*right, *chains], [0])
    options = [Option(f"L{level}", level in right, reason(level)) for level in levels]
    return Question("candidates", _prompt(snapshot, levels, "are candidates"), options, True)


def pick(snapshot: Snapshot, heuristic: str) -> Question:
    _require_conflict(snapshot)
    if heuristic not in RULES:
        raise PocdclError(f"`pick` needs one of {', '.join(RULES)}")
    rule, picked = RULES[heuristic], snapshot.picks[heuristic]
    best = next(candidate for candidate in snapshot.candidates if candidate.level == picked)
    others = [candidate for candidate in snapshot.candidates if candidate != best]

    def reason(candidate: Candidate) -> Text:
        if heuristic == "po" and candidate != best:
            return say("{} is newer than {}.", level_ref(picked), level_ref(candidate.level))
        fact = say("{} {}", level_ref(candidate.level), rule.measure(candidate))
        if candidate == best:
            return say("{}, and {} takes {}.", fact, heuristic, rule.wants)
        if rule.measure(candidate) == rule.measure(best):
            return say("{}, as does {}; a tie goes to the newer level.", fact, level_ref(picked))
        return say("{}, but {} {}.", fact, level_ref(picked), rule.measure(best))

    offered = sorted([best, *others[1 - MOST_OPTIONS :]], key=lambda candidate: candidate.level)
    options = [Option(f"L{c.level}", c == best, reason(c)) for c in offered]
    return Question("pick", say("{} takes {}. Which is that?", heuristic, rule.wants), options)


def deleted(snapshot: Snapshot, target: int) -> Question:
    _require_conflict(snapshot)
    option = next(
        (o for o in choice.options(snapshot, target) if o.candidate.level == target), None
    )
    if option is None:
        raise PocdclError(f"L{target} is no candidate here")
    chains, name = choice.chains_from(snapshot, target), level_ref(target)

    def reason(level: int) -> Text:
        if level == snapshot.current_level:
            return say("{} is the conflict level, which is always deleted.", level_ref(level))
        if level == target:
            return say("{} stays: it is reopened, and takes the asserted literal.", name)
        if level not in option.deletes:
            relation = "does not depend on" if snapshot.settings.partial else "came before"
            return say("{} {} {}, so it stays.", level_ref(level), relation, name)
        if target == 0:
            return say("{} is above {}, as every level is.", level_ref(level), name)
        chain = choice.chain_text(chains[level])
        return say("{} is above {}, so it goes: {}.", level_ref(level), name, chain)

    levels = _offered(snapshot, [target, *option.deletes[:4], *option.saves[:4]], [])
    options = [Option(f"L{level}", level in option.deletes, reason(level)) for level in levels]
    prompt = _prompt(snapshot, levels, f"does a backtrack to L{target} delete")
    return Question("deleted", prompt, options, several=True)


def _require_conflict(snapshot: Snapshot) -> None:
    if not snapshot.candidates:
        raise PocdclError("this question needs an analysed conflict")


def _offered(snapshot: Snapshot, first: list[int], last: list[int]) -> list[int]:
    newest = [level for level in reversed(snapshot.levels) if level]
    ranked = dict.fromkeys([snapshot.current_level, *first, *newest, *last])
    return sorted(list(ranked)[:MOST_OPTIONS])


def _prompt(snapshot: Snapshot, offered: list[int], predicate: str) -> Text:
    some = len(offered) < len(snapshot.levels) - 1
    return [f"Which {'of these ' * some}levels {predicate}?"]
