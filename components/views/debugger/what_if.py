"""The What if tab: each candidate run to the end, and the whole tree of choices."""

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.debugger.candidates import choose
from components.views.shared.outcomes import budget, outcome_table
from components.views.shared.widgets import button, choices, form, note, ref, row
from pocdcl.debugger.exploring import choice_tree
from pocdcl.debugger.exploring.choice_tree import Node, Tree
from pocdcl.debugger.exploring.what_if import try_candidates
from pocdcl.debugger.moment.notation import level_ref
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.diagrams.choices import tree_diagram
from pocdcl.diagrams.svg import to_svg
from pocdcl.formula.messages import counted
from pocdcl.markup import Child, tag

TREE_BUDGETS = {count: f"{count:,} nodes" for count in (300, 3000, 30_000)}
MOST_NAMED_CHOICES = 12


def what_if(debugger: DebuggerState) -> Child:
    if not debugger.now.settings.partial:
        return note("A total order never has a choice. Pick a po strategy in the sidebar.")
    if not debugger.spoilers:
        return note("This would give the answer away. Answer or skip the questions first.")
    has_choice = len(debugger.now.candidates) > 1
    limit = tag("label", "up to", choices(TREE_BUDGETS))
    return [
        tag("h3", "At this choice"),
        row(
            button("Try each candidate", try_each, style="primary", disabled=not has_choice),
            budget(debugger),
            None if has_choice else note("There is none here. Run to the next choice first."),
        ),
        _outcomes(debugger) if debugger.moment.outcomes else None,
        tag("h3", "Every sequence of choices"),
        form(explore, limit, submit="Explore the tree", id="explore"),
        _tree(debugger.tree) if debugger.tree else None,
    ]


def _outcomes(debugger: DebuggerState) -> Child:
    outcomes = debugger.moment.outcomes
    rows = [
        (
            ref(level_ref(level), "level.candidate"),
            outcome,
            button("Take", choose, level, style="chip"),
        )
        for level, outcome in outcomes.items()
    ]
    cut = any(outcome.result == "UNKNOWN" for outcome in outcomes.values())
    return [
        outcome_table("Candidate", rows),
        note(
            f"Totals of the whole run, with {debugger.run.heuristic} making the later choices.",
            " The budget cut the unfinished ones short, so their totals would grow."
            if cut
            else None,
        ),
    ]


def _tree(tree: Tree) -> Child:
    best, worst, root = tree.best, tree.worst, tree.nodes[0]
    runs = counted(sum(1 for _ in root.ends()), "run")
    if tree.complete and not root.candidates:
        return note("With the solver's own decisions, this formula never offers a choice.")
    verdict = f"The tree is whole: {runs}, from the start, with the solver's own decisions."
    found = "" if tree.complete else " found"
    if not tree.complete:
        verdict = f"The budget cut the tree short after {runs}. Better and worse ones may exist."

    def opens(key: str) -> dict[str, object]:
        return {"data_do": call(open_node, int(key[1:])), "tabindex": 0} if key else {}

    return [
        tag("p", tag("b", verdict)),
        [_sequence(f"Best{found}", best), _sequence(f"Worst{found}", worst)]
        if best and worst
        else None,
        tag("div.scrolls.tree", to_svg(tree_diagram(tree), opens)),
        note(
            "A node names the level chosen to get there; ★ is a further choice. Click to open it."
        ),
    ]


def _sequence(label: str, end: Node) -> Child:
    levels = [f"L{node.level}" for node in end.path[1:]]
    shown = " → ".join(levels[:MOST_NAMED_CHOICES] + ["…"] * (len(levels) > MOST_NAMED_CHOICES))
    cost = f"{counted(end.cost[0], 'conflict')}, {counted(end.cost[1], 'check')}"
    return row(f"{label}: {shown} ({cost})", button("Open", open_node, end.number, style="chip"))


@command
def try_each(debugger: DebuggerState) -> Job[None]:
    debugger.moment.outcomes = yield from try_candidates(debugger.run, debugger.preferences.budget)


@command
def explore(debugger: DebuggerState, nodes: int) -> Job[None]:
    run = debugger.run
    debugger.tree = yield from choice_tree.explore(
        run.formula, run.settings, min(nodes, max(TREE_BUDGETS))
    )


@command
def open_node(debugger: DebuggerState, number: int) -> Job[None]:
    if debugger.tree and 0 <= number < len(debugger.tree.nodes):
        node = debugger.tree.nodes[number]
        yield from debugger.run.open_script(node.script(debugger.run.settings.strategy), node.tick)
