"""A comparison's screen: the controls, the sentence, the formula, and the two sides."""

from collections import Counter
from functools import partial

from markupsafe import Markup

from components.state.compare import VIEWS, CompareState
from components.state.run_comparison import RunComparison
from components.surface.commands import command
from components.views.compare import moves, strategies
from components.views.compare.side import side
from components.views.debugger.inspector import select
from components.views.shared import same_conflict
from components.views.shared.narration import sentence
from components.views.shared.widgets import button, prose, ref, tab
from pocdcl.debugger.moment.notation import (
    clause_ref,
    clause_text,
    listed_as,
    literal_ref,
    more_of,
    plain,
    say,
)
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparing import account, matching, story

MAX_CLAUSES, MAX_DECISIONS, MAX_NOTES = 40, 12, 2
NEED_SERVER = ("all strategies",)


def in_lesson(compare: CompareState, with_controls: bool = True) -> Child:
    """Draw a comparison for a lesson: the sentence, and two brief sides under the lesson's card."""
    controls = tag("div.controls", moves.buttons(compare)) if with_controls else None
    return [
        tag("div.head.comparing", controls, sentence_on(compare, is_guided=False), id="head"),
        tag("div.stage.sides.brief", (side(compare, i, is_brief=True) for i in (0, 1)), id="sides"),
        matched(compare) if compare.selected else None,
    ]


def lit(compare: CompareState) -> list[str]:
    """Return the keys to highlight: the selection, and its match on the other side."""
    return matching.lit_keys(compare.comparison, compare.selected)


def head(compare: CompareState, tools: Child) -> Markup:
    """Draw the control bar, which ends in `tools`, and the sentence under it."""
    tabs = (tab(name, show, name == compare.view, name in NEED_SERVER) for name in VIEWS)
    controls = tag(
        "div.controls", moves.buttons(compare), tag("nav.tabs", tabs, aria_label="Views"), tools
    )
    return tag("div.head.comparing", controls, sentence_on(compare, is_guided=True), id="head")


def sides(compare: CompareState, *tools: Child) -> Markup:
    """Draw the two sides, each with its entry of `tools` in its header."""
    panels = (side(compare, index, tools[index] if tools else None) for index in (0, 1))
    return tag("div.stage.sides", panels, id="sides")


def sentence_on(compare: CompareState, is_guided: bool) -> Markup:
    both = compare.comparison
    if is_guided and not both.snapshots[0].tick:
        step, difference = tag("b", "Step"), tag("b", "First difference")
        words = ["Press ", step, " to move both sides, or ", difference, " to see where they part."]
        return sentence("plain", words, " ", same_conflict.offer(compare, both.runs))
    if both.finished and compare.locked:
        return sentence("plain", "Both have ended.")
    label = ""
    if both.at_difference:
        label = "First difference"
    elif both.agree and both.finished:
        label = "They never differ"
    elif both.agree and both.snapshots[0].tick and not both.awaits_backtrack:
        label = "Alike so far"
    role = "answer" if both.finished else "conflict" if both.awaits_backtrack else "plain"
    return sentence(role, tag("span.pill", label) if label else None, prose(story.story(both)))


def given(compare: CompareState) -> Markup | None:
    """Draw what both sides start from: a small formula's clauses, and the user's moves."""
    lines = _clauses(compare), _decisions(compare), _propagations(compare), _dropped(compare)
    parts = [line for line in lines if line]
    return tag("div.given", parts, id="given") if parts else None


def _clauses(compare: CompareState) -> Markup | None:
    both = compare.comparison
    if not 0 < len(both.formula) <= MAX_CLAUSES:
        return None
    false = {(account.analysed(now) or now).conflict for now in both.snapshots}
    items = (
        tag(
            "li.is-false" if number in false else "li",
            ref(clause_ref(both.formula, number), "number"),
            prose(clause_text(both.formula, literals)),
        )
        for number, literals in enumerate(both.formula.clauses, 1)
    )
    return tag("ul", items, aria_label="The formula")


def _decisions(compare: CompareState) -> Markup | None:
    """Draw the user's own decisions, and any that a side could not make."""
    both, (listed, by_hand) = compare.comparison, compare.own_decisions
    if not (listed or by_hand):
        return tag("p.decisions", compare.warning) if compare.warning else None
    mention = partial(literal_ref, both.formula)
    first, later = (listed_as(mention, each, MAX_DECISIONS) for each in (listed, by_hand))
    if listed and by_hand:
        text = say("Both sides follow your decisions: {} as listed, and {} by hand.", first, later)
    else:
        text = say("Both sides follow your decisions: {}.", first if listed else later)
    if Counter(both.settings.decisions) - Counter((*listed, *by_hand)):
        text.append(" They also repeat the solver's earlier ones, so yours keep their turn.")
    notes = story.decision_notes(both, {*listed, *by_hand})
    for note in notes[:MAX_NOTES]:
        text += [" ", *note]
    if len(notes) > MAX_NOTES:
        text += say(" {} could not be made.", more_of(notes[MAX_NOTES:], plain, gap="\n"))
    return tag("p.decisions", prose(text), f" {compare.warning}" if compare.warning else None)


def _propagations(compare: CompareState) -> Markup | None:
    note = story.propagation_note(compare.comparison)
    return tag("p.decisions", prose(note)) if note else None


def _dropped(compare: CompareState) -> Markup | None:
    if not compare.dropped:
        return None
    return tag("p.decisions", compare.dropped, role="status", data_live=True)


def matched(compare: CompareState) -> Markup:
    """Draw the line that says what the selection is on each side."""
    if not compare.selected:
        hint = "Select a level or a literal to find it on the other side."
        return tag("div.matched", tag("p.soft", hint), id="matched")
    text = matching.match(compare.comparison, compare.selected).text
    close = button("✕", select, "", style="quiet", shortcut="Escape", aria_label="Deselect")
    return tag("div.matched.active", tag("p", prose(text)), close, id="matched")


@command(kind="view")
def show(compare: CompareState, name: str) -> Job[None]:
    if name in VIEWS:
        compare.view = name
    if name == "all strategies" and isinstance(compare, RunComparison):
        yield from strategies.run_missing(compare)
