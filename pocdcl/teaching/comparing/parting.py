"""Why two candidates of one choice lead to different runs: where they part, and over what."""

from pocdcl.debugger.moment.notation import Text, clause_text, level_name, listed, literal_ref, say
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.script import advance
from pocdcl.engine.driving.driver import Until
from pocdcl.jobs import Job
from pocdcl.teaching.comparing.account import MAX_LITERALS
from pocdcl.teaching.comparing.comparison import Comparison

MAX_DECISIONS = 3


def go_to_parting(both: Comparison, conflict: int) -> Job[Text]:
    """Move to the first conflict at which the sides learn different clauses, or one has ended.

    Return the sentence that tells why. The sides must choose differently at `conflict`.
    """
    yield from both.go_to(conflict)
    after_choice = both.snapshots
    engines = [now.engine.copy() for now in after_choice]
    while True:
        conflict += 1
        for engine, run in zip(engines, both.runs, strict=True):
            yield from advance(engine, Until(conflicts=conflict), run.branch.script)
        left, right = (set(Snapshot(engine, ()).learnt) for engine in engines)
        if left != right or not left:
            break
        yield f"both learn the same up to conflict {conflict:,}"
    yield from both.go_to(conflict, backtracked=False)
    names = [level_name(now, now.current_level) for now in after_choice]
    cause = _cause(after_choice, both.snapshots, names)
    return say("{} {}", cause, _effect(both.snapshots, names, conflict))


def _decisions(now: Snapshot) -> list[int]:
    return [level.literals[0] for level in now.levels.values() if level.id]


def _kept_alone(after_choice: list[Snapshot], at_parting: list[Snapshot]) -> list[list[int]]:
    """Return the decisions that only one side keeps.

    Any that the other has since regained tell less.
    """
    left, right = map(_decisions, after_choice)
    alone = [[x for x in left if x not in right], [x for x in right if x not in left]]
    lasting = [[x for x in alone[side] if at_parting[1 - side].value(x) <= 0] for side in (0, 1)]
    return lasting if any(lasting) else alone


def _cause(after_choice: list[Snapshot], at_parting: list[Snapshot], names: list[str]) -> Text:
    parts, formula = [], after_choice[0].formula
    for side, kept in enumerate(_kept_alone(after_choice, at_parting)):
        if kept:
            noun = "decision" if len(kept) == 1 else "decisions"
            decisions = listed([literal_ref(formula, x) for x in kept], MAX_DECISIONS)
            parts.append(say("going back to {} keeps the {} {}", names[side], noun, decisions))
    if len(parts) == 2:
        return say("Only {}, and only {}.", *parts)
    if parts:
        return say("Only {}.", *parts)
    asserted = literal_ref(formula, after_choice[0].learnt[0])
    return say("Both keep the same decisions, but assert {} in different levels.", asserted)


def _effect(sides: list[Snapshot], names: list[str], conflict: int) -> Text:
    left, right = sides
    if not (left.learnt or right.learnt):
        return [f"Still, they learn the same clauses, and both end with {left.result}."]
    if left.learnt and right.learnt:
        first, second = (clause_text(now.formula, now.learnt, MAX_LITERALS) for now in sides)
        template = "At conflict {}, the run with {} learns {}, and the one with {} learns {}."
        return say(template, conflict, names[0], first, names[1], second)
    ended = 1 if left.learnt else 0
    learnt = clause_text(left.formula, sides[1 - ended].learnt, MAX_LITERALS)
    return say(
        "The run with {} ends with {}, where the one with {} meets conflict {} and learns {}.",
        *(names[ended], sides[ended].result, names[1 - ended], conflict, learnt),
    )
