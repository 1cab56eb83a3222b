"""Resolutions as rows of a table, and the way from a learnt clause back to its conflict."""

from collections.abc import Sequence

from markupsafe import Markup

from components.views.debugger import controls
from components.views.shared.widgets import button, more, prose, ref
from pocdcl.debugger.moment.narration import named_clause
from pocdcl.debugger.moment.notation import (
    clause_name,
    clause_ref,
    literal_ref,
    more_of,
    rest_of_clause,
    say,
)
from pocdcl.debugger.moment.resolution import Resolvent
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.markup import Child, tag

HEADINGS = ("Resolved on", "With its reason", "Clause so far")
MAX_ROWS, MAX_LITERALS = 12, 14
MAX_CHIPS, MAX_OPENED = 4, 200


def clause_so_far(now: Snapshot, step: Resolvent) -> Child:
    """Draw the clause after a resolution.

    Above level 0, literals of the conflict's level stand out.
    """
    if not step.literals:
        return tag("b", "the empty clause")
    shown, marked = step.literals[:MAX_LITERALS], step.of_current_level if now.current_level else 0
    literals = (
        ref(literal_ref(now.formula, literal), "of-conflict" if index < marked else "")
        for index, literal in enumerate(shown)
    )
    rest = rest_of_clause(now.formula, step.literals[len(shown) :])
    return [Markup(" ∨ ").join(literals), prose(rest)]


def row_of(now: Snapshot, step: Resolvent, *further: Child, is_last: bool) -> Markup:
    """Draw a resolution as a row with the columns of HEADINGS, and then any further ones."""
    number = step.reason or now.conflict or 0
    clause = named_clause(now, number)
    if step.pivot is None:
        clause = say("the false clause {}", clause_ref(now.formula, number))
    conflict = conflict_of(now, number)
    values = (
        ref(literal_ref(now.formula, step.pivot)) if step.pivot else None,
        [prose(clause), [" ", conflict_button(conflict)] if conflict else None],
        clause_so_far(now, step),
    )
    return tag("tr", (tag("td", value) for value in (*values, *further)), data_cursor=is_last)


def conflict_of(now: Snapshot, clause: int) -> int:
    """Return the number of the conflict that a clause was learnt at; 0 for an input clause."""
    return max(clause - len(now.formula), 0)


def conflict_button(conflict: int, label: str = "") -> Markup:
    label, hint = label or f"conflict {conflict:,}", f"Go to conflict {conflict:,}"
    return button(label, controls.to_conflict, conflict, style="chip", hint=hint)


def ways_back(now: Snapshot, conflicts: Sequence[int]) -> Child:
    """Draw a button for each of these conflicts, named for the clause learnt there, if any."""

    def chip(conflict: int) -> Markup:
        name = clause_name(now.formula, len(now.formula) + conflict)
        return conflict_button(conflict, name if now.settings.learns else "")

    rest = more_of(conflicts[MAX_CHIPS:], chip, gap=" ")
    return [
        Markup(" ").join(map(chip, conflicts[:MAX_CHIPS])),
        [" and ", more(rest, MAX_OPENED)] if rest.size else None,
    ]
