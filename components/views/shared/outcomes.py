"""Whole runs beside each other, and the budget that they get."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.page import PageState
from components.surface.commands import command
from components.views.shared.widgets import bar, cells, dropdown, table
from pocdcl.debugger.exploring.what_if import Outcome
from pocdcl.markup import Child, tag

BUDGETS = {count: f"{count:,} conflicts" for count in (10, 100, 1000, 10_000, 100_000)}
MEASURES = {
    "conflicts": "Conflicts",
    "clause_checks": "Clause checks",
    "undone": "Literals undone",
    "saved": "Literals saved",
}


def outcome_table(heading: str, rows: Sequence[tuple[Child, Outcome, Child]]) -> Markup:
    """A table that is its own bar chart. Each row has a name, an outcome and its buttons."""
    most = {m: max(getattr(outcome.totals, m) for _, outcome, _ in rows) for m in MEASURES}
    lines = (
        cells(
            name,
            tag("span.soft", "unfinished") if outcome.result == "UNKNOWN" else outcome.result,
            *(bar(getattr(outcome.totals, measure), most[measure]) for measure in MEASURES),
            actions,
        )
        for name, outcome, actions in rows
    )
    return table((heading, "Answer", *MEASURES.values(), ""), lines)


def budget(subject: PageState) -> Markup:
    return dropdown("for up to", BUDGETS, subject.preferences.budget, set_budget)


@command
def set_budget(subject: PageState, conflicts: int) -> None:
    if conflicts in BUDGETS:
        subject.preferences.budget = conflicts
