"""The Branches tab: each line of play that the user has tried, and where it leads."""

from components.state.desk import Desk
from components.surface.commands import command
from components.views.outcomes import budget, outcome_table
from components.views.widgets import button, note, row
from pocdcl.debugger.branch import Branch
from pocdcl.debugger.notation import literal_ref
from pocdcl.debugger.timeline import Job
from pocdcl.debugger.what_if import Outcome, finish_branches
from pocdcl.markup import Child, tag

MOST_NAMED = 4


def branches(desk: Desk) -> Child:
    run = desk.run
    rows = [
        (_name(desk, branch), Outcome(branch.result, branch.totals), _actions(desk, branch))
        for branch in run.branches
    ]
    unfinished = any(branch.result == "UNKNOWN" for branch in run.branches)
    return [
        outcome_table("Branch", rows),
        row(button("Run them on", finish), budget(desk)) if unfinished else None,
        note(
            "Go back and choose or decide otherwise, and a new branch begins; the old one stays. "
            "The totals are those of each branch run on with no further help."
        ),
    ]


def _name(desk: Desk, branch: Branch) -> Child:
    acts = []
    for _, kind, value in branch.script[-MOST_NAMED:]:
        if isinstance(value, str):
            acts.append(f"handed to {value}")
        elif kind == "choose":
            acts.append(f"chose L{value}")
        else:
            acts.append(f"decided {literal_ref(desk.now.formula, value).text}")
    earlier = "… " * (len(branch.script) > MOST_NAMED)
    return [
        tag("b", f"{branch.name} "),
        earlier,
        ", ".join(acts) or f"as {desk.run.settings.strategy} runs",
    ]


def _actions(desk: Desk, branch: Branch) -> Child:
    if branch is desk.run.branch:
        return tag("b", "shown")
    return row(
        button("Switch", switch_to, branch.name, style="chip"),
        button("Delete", delete, branch.name, style="chip"),
    )


@command
def switch_to(desk: Desk, name: str) -> Job[None]:
    desk.playing = False
    yield from desk.run.switch(name)


@command
def delete(desk: Desk, name: str) -> None:
    desk.run.delete_branch(name)


@command
def finish(desk: Desk) -> Job[None]:
    yield from finish_branches(desk.run, desk.preferences.budget)
