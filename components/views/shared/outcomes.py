"""Whole runs beside each other, and the budget that they get."""

from collections.abc import Sequence

from markupsafe import Markup

from components.state.page import BUDGETS, PageState
from components.surface.commands import command
from components.views.shared.widgets import bar, cells, dropdown, table
from pocdcl.debugger.exploring.better import MEANING
from pocdcl.debugger.exploring.outcomes import Outcome, best
from pocdcl.markup import Child, tag

MEASURES = {"conflicts": "Conflicts", "clause_checks": "Checks", "undone": "Undone"}


def outcome_table(heading: str, rows: Sequence[tuple[Child, Outcome | None, Child]]) -> Markup:
    """Draw a table that is its own bar chart. Each row has a name, an outcome and its buttons."""
    outcomes = [outcome for _, outcome, _ in rows if outcome]
    most = {m: max(getattr(outcome.totals, m) for outcome in outcomes) for m in MEASURES}
    winners = best(outcomes)
    label = "best" if len(winners) == 1 else "best (tie)"

    def totals(outcome: Outcome | None) -> list[Child]:
        if outcome is None:
            return [None] * (1 + len(MEASURES))
        if outcome.result == "UNKNOWN":
            # No bars: a short one would read as a cheap run.
            so_far = (tag("span.soft", getattr(outcome.totals, m), "+") for m in MEASURES)
            return [tag("span.soft", "unfinished"), *so_far]
        return [outcome.result, *(bar(getattr(outcome.totals, m), most[m]) for m in MEASURES)]

    lines = (
        cells(
            [name, tag("span.pill.best", label, title=MEANING) if outcome in winners else None],
            *totals(outcome),
            actions,
            style="best" if outcome in winners else "",
        )
        for name, outcome, actions in rows
    )
    return table((heading, "Answer", *MEASURES.values(), ""), lines, style="outcomes")


def budget(subject: PageState) -> Markup:
    labels = {count: f"{count:,} conflicts" for count in BUDGETS}
    return dropdown("for up to", labels, subject.preferences.budget, set_budget)


@command
def set_budget(subject: PageState, conflicts: int) -> None:
    if conflicts in BUDGETS:
        subject.preferences.budget = conflicts
