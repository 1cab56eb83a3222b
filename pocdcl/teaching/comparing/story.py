"""The sentence above a comparison: what the two sides have just done, alike or not."""

from collections.abc import Collection, Sequence
from functools import partial

from pocdcl.debugger.exploring import better
from pocdcl.debugger.moment.notation import (
    Ref,
    Text,
    clause_ref,
    level_name,
    level_ref,
    listed_as,
    literal_ref,
    name_parts,
    plain,
    say,
    side_suffix,
)
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel import script
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Intervention, Script
from pocdcl.engine.algorithm.heuristics import HEURISTICS
from pocdcl.engine.driving import readout
from pocdcl.engine.settings import label_of
from pocdcl.engine.structures import progress
from pocdcl.formula.cnf import Formula
from pocdcl.teaching.comparing import account
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.wording import counted

SHARED_PICKS = {
    "propagate": "Both sides take {} where you did.",
    "pure": "Both sides assign {} as pure where you did.",
}


def titles(both: Comparison) -> list[str]:
    """Return the sides' names for a heading or a figure."""
    return list(both.labels) or [
        ", ".join(_name_parts(both, run, run.branch.script)) for run in both.runs
    ]


def _name_parts(both: Comparison, run: Run, acts: Script) -> list[str]:
    parts = name_parts(run.settings)
    parts += [f"then {label_of(str(act.value))}" for act in acts if act.kind == "heuristic"][-1:]
    if count := sum(act.kind == "choose" for act in acts):
        parts.append("with your choice" if count == 1 else f"with your {count:,} choices")
    else:
        left, right = ({act.kind for act in picks} for picks in _picks(both))
        if lone := [act for act in run.scenario.picks if act.kind not in left & right]:
            parts.append(f"with your {kinds_of_picks(lone)}")
    return parts


def _picks(both: Comparison) -> list[Script]:
    return [run.scenario.picks for run in both.runs]


def kinds_of_picks(picks: Sequence[Intervention]) -> str:
    """Say what these picks are: "unit clauses", "pure literals", or both."""
    kinds = {act.kind for act in picks}
    words = {"propagate": "unit clauses", "pure": "pure literals"}
    return " and ".join(name for kind, name in words.items() if kind in kinds)


def names(both: Comparison) -> list[str]:
    """Return the sides' names as a sentence needs them: with no comma, and not the same."""
    if both.labels:
        return list(both.labels)
    found = []
    for run in both.runs:
        family, *details = _name_parts(
            both, run, script.before(run.branch.script, run.snapshot.tick)
        )
        found.append((family, details))
    if found[0] == found[1]:
        found[0][1].append("first side")
        found[1][1].append("second side")
    return [f"{family} ({', '.join(details)})" if details else family for family, details in found]


def story(both: Comparison) -> Text:
    if both.finished:
        return [_verdict(both.snapshots, names(both))]
    if both.at_difference:
        return _difference(both)
    if both.awaits_backtrack:
        return _conflict(both)
    return _same_step(both) if both.agree else _backtracks(both)


def _same_step(both: Comparison) -> Text:
    side = 0 if both.runs[0].settings.partial else 1
    now = both.snapshots[side]
    event = now.event("imply") or now.event("decide") or now.event("pure") or {}
    literal = literal_ref(now.formula, event["literal"]) if event else ""
    if now.move == progress.DEPENDED and not both.runs[1 - side].settings.partial:
        return say("Both leave a false watch in place, but only {} records why.", names(both)[side])
    match now.move:
        case progress.DECIDED | progress.FLIPPED:
            return say("Both decide {}.", literal)
        case progress.IMPLIED:
            return say("Both imply {}, by {}.", literal, clause_ref(now.formula, event["reason"]))
        case progress.PURE:
            return say("Both assign the pure literal {}.", literal)
        case progress.DEPENDED:
            return ["Both leave a false watch in place, and record why."]
        case progress.CONFLICTED:
            return say("Both find {} false.", clause_ref(now.formula, now.conflict or 0))
        case progress.BACKTRACKED:
            literals = counted(account.undone(now), "literal")
            return say("Both go back to {}, and undo {}.", _target(both, side), literals)
        case progress.LEARNT:
            return say("Both store the learnt clause, which implies {}.", literal)
        case progress.RESTARTED:
            return ["Both restart."]
        case progress.FORGOT:
            return ["Both forget the same learnt clauses."]
    return ["Both start from the same formula."]


def _conflict(both: Comparison) -> Text:
    left, right = both.snapshots
    named = list(zip(names(both), both.snapshots, strict=True))
    if ended := [
        f"{name} has ended with {now.result}" for name, now in named if now.result != "UNKNOWN"
    ]:
        running = next(name for name, now in named if now.result == "UNKNOWN")
        text = f"{ended[0]}, while {running} meets conflict {both.conflict:,}."
    elif not (left.settings.learns and right.settings.learns):
        text = f"Each meets its conflict {both.conflict:,}. DPLL learns no clause from it."
    elif set(left.learnt) == set(right.learnt):
        text = f"At conflict {both.conflict:,}, both learn the same clause."
    else:
        text = f"At conflict {both.conflict:,}, they learn different clauses."
    choosing = [(name, len(now.candidates)) for name, now in named if len(now.candidates) > 1]
    if len(choosing) == 2:
        return [f"{text} Each has several levels that it could go back to."]
    if choosing:
        return [text, *say(" {} has {} levels that it could go back to.", *choosing[0])]
    return [text]


def _backtracks(both: Comparison) -> Text:
    parts = [
        f"{name} undoes {counted(account.undone(now), 'literal')}"
        if now.result == "UNKNOWN"
        else f"{name} has ended with {now.result}"
        for name, now in zip(names(both), both.snapshots, strict=True)
    ]
    text = f"At conflict {both.conflict:,}, {parts[0]} and {parts[1]}."
    trails = [
        readout.trail_literals(now.previous.engine.state) for now in both.snapshots if now.previous
    ]
    if len(trails) == 2 and trails[0] != trails[1]:
        text += " Their trails differ by now, so each side's marks are about its own."
    return [text]


def _difference(both: Comparison) -> Text:
    """Say how the sides have just parted. The simpler algorithm is named first, on either side."""
    last_tick = both.snapshots[0].tick - 1
    picked = [script.at(acts, last_tick) for acts in _picks(both)]
    if picked[0] != picked[1]:
        side = 0 if picked[0] else 1
        act, own, other_name = picked[side][0], names(both)[side], names(both)[1 - side]
        template = "{} takes {} next, as you picked. {} goes on along its watch lists."
        if act.kind == "pure":
            template = "{} assigns the pure literal {}, as you picked. {} goes on without it."
        return say(template, own, _picked(both.formula, act), other_name)
    ranks = [
        (run.settings.learns, run.settings.partial, not run.settings.lean) for run in both.runs
    ]
    order = sorted((0, 1), key=ranks.__getitem__)
    one, other = (both.runs[index] for index in order)
    first, second = (names(both)[index] for index in order)
    if one.snapshot.move == progress.DECIDED:
        literals = [
            literal_ref(both.formula, run.snapshot.events[-1]["literal"]) for run in (one, other)
        ]
        text = say("{} decides {} and {} decides {}", first, literals[0], second, literals[1])
        if (
            one.settings.saves_phases == other.settings.saves_phases
            or literals[0].key != literals[1].key
        ):
            return say("{}: a decision by hand has changed which variable comes next.", text)
        saver = first if one.settings.saves_phases else second
        return say("{}: only {} repeats the value that the variable had last.", text, saver)
    targets = [_target(both, side) for side in order]
    if not one.settings.learns:
        template = "{} learns nothing, and goes back to {} to flip a decision. {} learns a clause, "
        return say(template + "which sends it back to {}.", first, targets[0], second, targets[1])
    if both.labels:  # Two candidates that are being tried: nobody has picked either.
        return say("One goes back to {}, and the other to {}.", *targets)
    if one.snapshot.current_level != other.snapshot.current_level:
        template = "{} goes back to {}, {}. {} goes back to {}, {}."
        return say(template, first, targets[0], _motive(one), second, targets[1], _motive(other))
    level = partial(_level, both, order[1])
    target = level(other.snapshot.current_level)
    if one.settings.lean:
        kept = [each for each in other.snapshot.levels if each not in one.snapshot.levels]
        return say(
            "Both go back to {}. {} deletes {}, which the learnt clause does not need. {} keeps "
            "all that does not depend on {}.",
            *(target, first, listed_as(level, kept), second, target),
        )
    saved = listed_as(level, list(other.snapshot.saved_levels))
    return say(
        "Both go back to {}. {} deletes every later level. {} keeps {}, as nothing there depends "
        "on {}.",
        *(targets[1], first, second, saved, target),
    )


def _level(both: Comparison, side: int, level: int) -> Ref:
    key, name = level_ref(both.snapshots[side], level)
    return Ref(key + side_suffix(side), name)


def _target(both: Comparison, side: int) -> Text:
    """Name the level that a side went back to.

    A total order, numbering by depth, may differ on it.
    """
    own, other = both.snapshots[side], both.snapshots[1 - side]
    target = _level(both, side, own.current_level)
    if not own.settings.partial or level_name(other, own.current_level) == target.text:
        return [target]
    family = "CDCL" if other.settings.learns else "DPLL"
    return say("{} ({}'s {})", target, family, _level(both, 1 - side, own.current_level))


def _motive(run: Run) -> str:
    if any(act.kind == "choose" for act in script.at(run.branch.script, run.snapshot.tick - 1)):
        return "as you chose"
    if not run.settings.partial:
        return "the last of the learnt clause's other levels"
    rule = HEURISTICS.get(
        script.heuristic_at(run.branch.script, run.snapshot.tick - 1, run.settings)
    )
    return rule.wants if rule and rule.wants else "its heuristic's pick"


def _picked(formula: Formula, act: Intervention) -> Ref:
    mention = literal_ref if act.kind == "pure" else clause_ref
    return mention(formula, int(act.value))


def propagation_note(both: Comparison) -> Text:
    """Say which of the user's picks both sides take, and why a side takes no pure literal."""
    fewer, more = sorted(_picks(both), key=len)
    sentences: list[Text] = []
    for kind, template in SHARED_PICKS.items():
        if shared := [act for act in fewer if act.kind == kind]:
            sentences.append(say(template, listed_as(partial(_picked, both.formula), shared)))
    has_partial_side = any(run.settings.partial for run in both.runs)
    if has_partial_side and any(act.kind == "pure" for act in more):
        sentences.append(["PO-CDCL follows your picks only up to the first pure literal."])
    elif 0 < len(fewer) < len(more):
        sentences.append(["Your later picks hold on one side only."])
    return [piece for sentence in sentences for piece in (" ", *sentence)][1:]


def moves_in_words(formula: Formula, acts: Sequence[Intervention]) -> str:
    """Describe moves by hand other than choices, as in "deciding ¬c and taking c4"."""

    def words(act: Intervention) -> str:
        if act.kind == "heuristic":
            return f"handing over to {label_of(str(act.value))}"
        if act.kind == "propagate":
            return f"taking {clause_ref(formula, int(act.value)).text}"
        verb = "deciding" if act.kind == "decide" else "assigning"
        return f"{verb} {literal_ref(formula, int(act.value)).text}"

    return plain(listed_as(lambda act: Ref("", words(act)), acts))


def decision_notes(both: Comparison, decisions: Collection[int]) -> list[Text]:
    """Write a sentence on each of the user's `decisions` that a side passed over or never met."""
    notes: dict[tuple[int, str], list[str]] = {}
    for name, now in zip(names(both), both.snapshots, strict=True):
        for entry in (entry for entry in _not_made(now) if entry.literal in decisions):
            notes.setdefault((entry.literal, entry.outcome), []).append(name)
    lines = []
    for (literal, outcome), sides in notes.items():
        who, mention = " and ".join(dict.fromkeys(sides)), literal_ref(both.formula, literal)
        if outcome == "waiting":
            lines.append(say("{} ended before the turn of {}.", who, mention))
        else:
            lines.append(say("{} passed over {}: it was {}.", who, mention, outcome))
    return lines


def _not_made(now: Snapshot) -> list[readout.ScriptedDecision]:
    has_ended = now.result != "UNKNOWN"
    return [
        entry
        for entry in readout.scripted_decisions(now.engine.state)
        if entry.passed_over or (has_ended and entry.outcome == "waiting")
    ]


def _verdict(ends: Sequence[Snapshot], names: Sequence[str]) -> str:
    """Say which side was better, as better.py has it.

    Clause checks are reported, and never decide.
    """
    costs = [(now.counters.conflicts, now.counters.clause_checks) for now in ends]
    winners = better.best([better.Cost(conflicts) for conflicts, _ in costs])
    first = winners[0] if winners else costs.index(min(costs))
    (conflicts, checks), (other_conflicts, other_checks) = costs[first], costs[1 - first]
    own = counted(conflicts, "conflict"), counted(checks, "clause check")
    win = f"{names[first]} wins, with {own[0]} against {other_conflicts:,}"
    if winners and checks <= other_checks:
        outcome = f"{win}, and {own[1]} against {other_checks:,}."
    elif winners:
        outcome = f"{win}, but it makes more clause checks: {checks:,} against {other_checks:,}."
    elif checks == other_checks:
        outcome = f"It is a tie, with {own[0]} and {own[1]} each."
    else:
        outcome = (
            f"It is a tie, with {own[0]} each. "
            f"{names[first]} makes fewer clause checks: {checks:,} against {other_checks:,}."
        )
    return f"Both answer {ends[0].result}. {outcome}"
