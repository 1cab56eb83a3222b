"""Your own rule: the field in which a visitor types a score, with examples and its measures."""

from markupsafe import Markup

from components.state.page import Preferences
from components.surface.commands import Command, call
from components.views.shared.toolbar import open_panel
from components.views.shared.widgets import button, note, text_field
from pocdcl.engine.score import MEASURES, read_score
from pocdcl.errors import PocdclError
from pocdcl.markup import tag

# The value and the label of the entry that opens the field, in a menu of heuristics.
OWN_RULE, OWN_RULE_LABEL = "own-rule", "Your own rule…"
EXAMPLES = {
    "min(size)": "The candidate that holds the fewest literals",
    "max(saved)": "The candidate whose backtrack keeps the most later literals",
    "max(2*parents - size)": "A candidate with many levels below it, and few literals",
}
HOW = "In min( ) or max( ), add up multiples of a candidate's measures. Ties go to the newest."


def rule_editor(
    use: Command,
    *arguments: int,
    score: str = "",
    submit: str = "Use",
    can_close: bool = True,
    is_folded: bool = False,
) -> Markup:
    """Draw the field for a score, which starts with `score`.

    Its text goes to `use`, after the `arguments`. Unless `is_folded`, the measures' meanings are in
    view until a score is in use.
    """
    is_folded = is_folded or bool(score)
    field = text_field(
        "Your own rule",
        value=score,
        placeholder="such as min(size)",
        spellcheck="false",
        autocapitalize="off",
    )
    close = button("✕", open_panel, "", style="quiet", aria_label="Close your own rule")
    typing = tag(
        "form.row",
        tag("label", tag("b", "Your own rule"), field),
        tag("button", submit),
        close if can_close else None,
        data_do=call(use, *arguments),
    )
    examples = (
        button(text, use, *arguments, text, style="chip", hint=hint)
        for text, hint in EXAMPLES.items()
    )
    meanings = ([tag("dt", name), tag("dd", meaning)] for name, meaning in MEASURES.items())
    measures = tag(
        "details.fold",
        tag("summary", "The measures"),
        note(HOW),
        tag("dl", meanings),
        open=not is_folded,
        id="measures-folded" if is_folded else "measures",  # A new id overrides the user's fold.
    )
    tries = tag("div.row", tag("span.soft", "Try"), examples)
    return tag("div.own-rule", typing, tries, measures, id="own-rule", data_live=True)


def typed_score(preferences: Preferences, typed: str) -> str:
    """Return the standard spelling of a score that the visitor has typed.

    Every page now offers it.
    """
    try:
        score = str(read_score(typed))
    except PocdclError as error:
        raise PocdclError(f"That rule cannot be used: {error}.") from None
    preferences.remember_score(score)
    return score
