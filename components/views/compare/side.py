"""One side of a comparison: its levels or its history, its conflict, its trail and its totals."""

from markupsafe import Markup

from components.state.compare import CompareState
from components.surface.commands import command
from components.views.compare import moves
from components.views.shared import level_graph
from components.views.shared.history import history
from components.views.shared.trail import trail
from components.views.shared.whole_delta import whole_delta_button
from components.views.shared.widgets import button, figures, prose
from pocdcl.debugger.moment import choice
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import Key, Text, level_list, level_ref, plain, side_suffix
from pocdcl.debugger.moment.selection import levels_to_show
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.diagrams.levels import LevelDiagram, level_diagram
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparing import account, matching, story
from pocdcl.wording import counted

MAX_WITH_COST = 6  # The buttons of more candidates only fit without their numbers.
TRAIL_WIDTH = 860  # Pixels, over two rows.


def side(compare: CompareState, index: int, tools: Child = None, is_brief: bool = False) -> Markup:
    """Draw one side of a comparison, with `tools` in its header. A brief side has no trail."""
    run = compare.comparison.runs[index]
    title: list[Child] = [story.titles(compare.comparison)[index]]
    if index == compare.comparison.own_side:
        title.append(tag("span.yours", "your run", data_live=True))
    fold = None
    if compare.opened_groups[index]:
        fold = button("Fold", open_group, index, 0, style="quiet")
    footer = tag(
        "footer.account",
        _conflict(compare, index, has_trail=not is_brief),
        None if is_brief else _trail(compare, index),
        None if compare.locked else _totals(run.snapshot, compare.comparison.snapshots[1 - index]),
    )
    if compare.view == "history":
        main, whole = _history(compare, index), None
    else:
        diagram = diagram_of(compare, index)
        main = _graph(compare, index, diagram)
        whole = whole_delta_button(run.snapshot, diagram, index) if diagram.left_out else None
    return tag(
        "div.one-side",
        level_graph.panel_of(title, [fold, whole, tools], main, footer),
        data_preview_scope=True,
    )


def diagram_of(compare: CompareState, index: int) -> LevelDiagram:
    return level_diagram(
        compare.comparison.snapshots[index],
        compare.placements[index],
        also=_selected_levels(compare, index),
        opened=compare.opened_groups[index],
    )


def _history(compare: CompareState, index: int) -> Child:
    runs = compare.comparison.runs
    jump = None if compare.locked else moves.go_to
    rows = history(runs[index], jump, ahead=not compare.locked, beside=runs[1 - index])
    return tag("div.body", rows, data_view="history")


def _graph(compare: CompareState, index: int, diagram: LevelDiagram) -> Child:
    runs = compare.comparison.runs
    can_choose = runs[index].settings.partial and compare.offers_choices and not compare.locked
    return level_graph.picture(
        runs[index].snapshot,
        diagram,
        f"{compare.id}-{index}",
        choose=(moves.choose, index) if can_choose else None,
        open_group=(open_group, index),
        scope=side_suffix(index),
    )


def _selected_levels(compare: CompareState, index: int) -> list[int]:
    key = matching.match(compare.comparison, compare.selected).keys[index]
    now = compare.comparison.snapshots[index]
    return levels_to_show(now.previous or now, key)


def _conflict(compare: CompareState, index: int, has_trail: bool) -> Markup:
    """Describe a side's conflict. Between conflicts, describe the side's latest step instead."""
    both, now = compare.comparison, compare.comparison.snapshots[index]

    def words(text: Text) -> Markup:
        return prose(matching.scoped(both, index, text))

    conflict = account.analysed(now)
    if conflict is None:
        return tag("div.facts", tag("p", words(narrate(now))))
    back: Child
    if conflict is not now:
        # Only the trail marks what is derived again.
        back = words(account.backtrack(now, both.derived_again[index] if has_trail else ()))
    elif len(now.candidates) > 1:
        back = _candidates(compare, index)
    else:
        back = words([level_ref(now, account.upcoming_target(now)), ", at the next step."])
    facts = {
        "False": words(account.false_clause(conflict)),
        "Learnt γ" if now.settings.learns else "Learnt": words(account.learnt_clause(conflict)),
        "Back to": back,
    }
    return tag("dl.facts", ([tag("dt", name), tag("dd", fact)] for name, fact in facts.items()))


def _candidates(compare: CompareState, index: int) -> Markup:
    run = compare.comparison.runs[index]
    planned = run.planned_choice
    options = choice.options(run.snapshot, planned)
    # The number keys serve one side only.
    has_keys = index == 1 or len(compare.comparison.snapshots[1].candidates) < 2
    buttons = []
    for place, option in enumerate(options, 1):
        level, undos = option.candidate.level, option.candidate.undos
        deleted = plain(level_list(run.snapshot, sorted(option.deletes)))
        cost = [" ", tag("small", f"undoes {undos:,}")] if len(options) <= MAX_WITH_COST else None
        choose = button(
            [f"Choose L{level}", cost],
            moves.choose,
            index,
            level,
            style="choose planned" if level == planned else "choose",
            shortcut=str(place) if has_keys and place < 10 else None,
            hint=f"It deletes {deleted}, which undoes {counted(undos, 'literal')}",
            disabled=compare.locked or not compare.offers_choices,
        )
        buttons.append(tag("span", choose, data_preview=f"L{level}"))
    left_out = choice.left_out(run.snapshot, options)
    return tag(
        "div.row",
        buttons,
        tag("span.soft", prose(left_out)) if left_out else None,
        tag("span.soft", f"Step takes L{planned}.") if planned else None,
    )


def _trail(compare: CompareState, index: int) -> Markup:
    both, key = compare.comparison, compare.selected
    return trail(
        both.snapshots[index],
        also=_selected_levels(compare, index),
        variable=Key.parse(key).number("v"),
        again=both.derived_again[index],
        width=TRAIL_WIDTH,
        scope=side_suffix(index),
    )


def _totals(now: Snapshot, other: Snapshot) -> Markup:
    """Write a side's counts, but not part of a run's beside the whole of the `other` side's."""
    totals = now.counters
    if now.result == "UNKNOWN" and other.result != "UNKNOWN":
        conflicts = counted(totals.conflicts, "conflict")
        return tag("div.totals", tag("span.soft", f"Still running, after {conflicts}."))
    nouns = {
        "conflict": totals.conflicts,
        "decision": totals.decisions,
        "clause check": totals.clause_checks,
    }
    named = {noun if count == 1 else f"{noun}s": count for noun, count in nouns.items()}
    label = tag("span.soft", "So far" if now.result == "UNKNOWN" else "In all")
    return tag("div.totals", label, figures(named | {"undone": totals.undone}))


@command(kind="detail")
def open_group(compare: CompareState, side: bool, level: int) -> None:
    compare.opened_groups[side] = level
