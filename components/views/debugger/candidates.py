"""The choice of an assertion level: what each candidate would do, and who makes the choice."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.shared.widgets import button, dropdown, note, prose, ref
from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.choice import Option
from pocdcl.debugger.moment.notation import level_list, level_ref, plain, say
from pocdcl.engine.settings import OWN_HEURISTICS, PAPER_STRATEGIES, heuristic_names
from pocdcl.formula.messages import counted
from pocdcl.markup import Child, tag

MOST_EXCLUDED = 6
HINT = "A candidate undoes and saves literals, and adds edges. Point at one to preview it."


def candidates(debugger: DebuggerState, options: Sequence[Option]) -> Child:
    now, planned = debugger.now, debugger.run.planned_choice
    excluded = list(choice.excluded(now).items())[::-1]
    more = len(now.candidates) - len(options)
    lines = [
        say("{} is no candidate: {}.", level_ref(level), choice.chain_text(chain))
        for level, chain in excluded[:MOST_EXCLUDED]
    ]
    if others := [level for level, _ in excluded[MOST_EXCLUDED:]]:
        lines.append(say("Nor are {}: each lies below a candidate.", level_list(others)))
    if more:
        lines.insert(0, [f"Left out: {counted(more, 'older candidate')}."])
    if planned is not None and len(options) > 1:
        lines.append(
            say("Step leaves it to {}, which takes {}.", _planner(debugger), level_ref(planned))
        )
    return [
        tag("ul.options", (_option(debugger, o, key, planned) for key, o in enumerate(options, 1))),
        (note(prose(line)) for line in lines),
        tag("p.hint", HINT) if len(options) <= 3 and len(lines) <= 3 else None,
    ]


def chooser(debugger: DebuggerState) -> Markup | None:
    if not debugger.now.settings.partial:
        return None
    who = "" if debugger.run.by_hand else debugger.run.heuristic
    return dropdown("Who chooses", {"": "Me", **{n: n for n in heuristic_names()}}, who, hand_over)


def _planner(debugger: DebuggerState) -> str:
    run = debugger.run
    own = debugger.now.picks.get(run.heuristic) == run.planned_choice
    return run.heuristic if own else "your earlier choice"


def _option(debugger: DebuggerState, option: Option, key: int, planned: int | None) -> Markup:
    candidate, level = option.candidate, option.candidate.level
    effects = [
        _effect("undoes", candidate.undos, "literal", "Deletes", option.deletes),
        _effect("saves", candidate.saved, "literal", "Keeps", option.saves),
        _effect("adds", candidate.new_dependencies, "edge", "Adds edges from", option.adds),
    ]
    shown = (*PAPER_STRATEGIES, *OWN_HEURISTICS, debugger.run.heuristic)
    pickers = [
        button(
            "po, CDCL" if name == "po" else name.removeprefix("po-"),
            choose,
            level,
            style="chip",
            hint=f"Let {name} choose, this once",
            tabindex=-1,
        )
        for name in option.picked_by
        if name in shown and len(debugger.now.candidates) > 1
    ]
    return tag(
        "li",
        ref(level_ref(level), "level.candidate"),
        tag("div", tag("div.effects", effects), tag("div.chips", pickers)),
        button(
            f"Choose L{level}",
            choose,
            level,
            style="choose" + " planned" * (level == planned),
            shortcut=str(key) if key < 10 else None,
        ),
        data_preview=f"L{level}",
    )


def _effect(verb: str, count: int, noun: str, action: str, levels: list[int]) -> Markup:
    hint = f"{counted(count, noun)}. {action} {plain(level_list(levels)) or 'no level'}."
    return tag("span", f"{verb} ", tag("b", count), title=hint)


@command
def choose(debugger: DebuggerState, level: int) -> None:
    debugger.playing = False
    debugger.run.choose(level)


@command
def hand_over(debugger: DebuggerState, heuristic: str) -> None:
    debugger.run.hand_over(heuristic or None)
