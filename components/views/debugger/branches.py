"""The Branches view: each line of play that has been tried, and where it leads."""

from components.state.debugger import DebuggerState
from components.surface.commands import command
from components.views.shared.outcomes import budget, outcome_table
from components.views.shared.widgets import button, choices, form, note, row
from pocdcl.debugger.exploring.branch_names import branch_names
from pocdcl.debugger.exploring.choice_tree import Tree, explore, obstacle
from pocdcl.debugger.exploring.outcomes import Outcome, finish_branches
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.debugger.time_travel.script import Script
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted

TREE_BUDGETS = {count: f"{count:,} choices" for count in (3000, 300, 30_000)}


def branches(debugger: DebuggerState) -> Child:
    run = debugger.run
    run.look_past_reached()
    # A deleted branch keeps its row, so that a second click finds no other under the pointer.
    listed = sorted([*run.branches, *run.deleted], key=lambda branch: int(branch.name))
    names, found = branch_names(run.snapshot, listed), _extremes(debugger)
    rows = [
        (
            [
                tag("b", f"{found[branch.script]}: ") if branch.script in found else None,
                tag("s.soft" if branch in run.deleted else "span", names[branch]),
            ],
            None if branch in run.deleted else Outcome(branch.result, branch.totals),
            _actions(debugger, branch),
        )
        for branch in listed
    ]
    unfinished = any(branch.result == "UNKNOWN" for branch in run.branches)
    return [
        outcome_table("Moves by hand", rows),
        row(button("Run them on", finish), budget(debugger)) if unfinished else None,
        note(
            "Go back and make another move, and a new branch begins; the old one stays. "
            "The totals are those of each branch run on with no further help."
        ),
        _search(debugger) if run.settings.partial else None,
    ]


def _actions(debugger: DebuggerState, branch: Branch) -> Child:
    """Draw the buttons of a branch.

    A pressed button keeps its id when its label changes, so that it keeps the focus.
    """
    name = branch.name
    switching, deleting = f"switch-{name}", f"delete-{name}"
    if branch in debugger.run.deleted:
        return tag("div.actions", button("Undo", restore, name, style="chip", id=deleting))
    if branch is debugger.run.branch:
        shown = button("Shown", switch_to, name, style="chip", id=switching, aria_current="true")
        return tag("div.actions", shown)
    return tag(
        "div.actions",
        button("Switch", switch_to, name, style="chip", id=switching),
        button("Delete", delete, name, style="chip", id=deleting),
    )


def _extremes(debugger: DebuggerState) -> dict[Script, str]:
    """Map the scripts of the best and the worst run that were found to their labels."""
    tree = debugger.tree
    if not (tree and tree.extremes):
        return {}
    best, worst = (end.script(tree.strategy) for end in tree.extremes)
    scope = "possible" if tree.complete else "found"
    return {best: f"Best {scope}", worst: f"Worst {scope}"}


def _search(debugger: DebuggerState) -> Child:
    if reason := obstacle(debugger.now.formula, debugger.now.settings):
        return note(reason)
    limit = tag("label", "Try up to", choices(TREE_BUDGETS))
    return [
        form(find_extremes, limit, submit="Find the best and the worst", id="explore"),
        tag("p", _finding(debugger.tree), role="status") if debugger.tree else None,
    ]


def _finding(tree: Tree) -> str:
    if tree.complete and not tree.nodes[0].candidates:
        return "Without your moves by hand, this formula never offers a choice."
    if not tree.ends:
        return "No run was finished within that limit."
    if tree.extremes:
        fewest, most = (end.totals.conflicts for end in tree.extremes)
        spread = f"from {fewest:,} to {counted(most, 'conflict')}"
    else:
        spread = f"{counted(tree.ends[0].totals.conflicts, 'conflict')} each"
    tried = f"{counted(len(tree.ends), 'sequence')} of choices, with the solver's own decisions"
    if tree.complete:
        return f"There are {tried}. They take {spread}."
    return f"The limit allowed {tried}. They take {spread}; better and worse ones may exist."


@command
def find_extremes(debugger: DebuggerState, nodes: int) -> Job[None]:
    """Try every sequence of choices, and add a best and a worst as branches."""
    run, debugger.playing = debugger.run, False
    tree = yield from explore(run.formula, run.settings, min(nodes, max(TREE_BUDGETS)))
    shown, debugger.tree = run.branch, tree
    for end in tree.extremes or ():
        acts = end.script(tree.strategy)
        if all(branch.script != acts for branch in run.branches):
            yield from run.open_script(acts, end.tick)
            run.branch.cursor = tree.nodes[0].tick  # Switching to it shows the first choice.
    yield from run.switch(shown.name)


@command
def switch_to(debugger: DebuggerState, name: str) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.switch(name)


@command
def delete(debugger: DebuggerState, name: str) -> None:
    if name not in (branch.name for branch in debugger.run.deleted):
        debugger.run.delete_branch(name)


@command
def restore(debugger: DebuggerState, name: str) -> None:
    debugger.run.restore_branch(name)


@command
def finish(debugger: DebuggerState) -> Job[None]:
    yield from finish_branches(debugger.run, debugger.preferences.budget)
