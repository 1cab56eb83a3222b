"""Two strategies side by side: their levels, their trails and what each backtrack cost."""

from markupsafe import Markup

from components.state.compare import CompareState
from components.surface.commands import command
from components.views.debugger.controls import to_start
from components.views.shared.level_graph import graph, graph_panel
from components.views.shared.narration import sentence
from components.views.shared.trail import trail
from components.views.shared.widgets import button, figures, prose
from pocdcl.debugger.moment.narration import narrate
from pocdcl.debugger.moment.notation import Text, listed, literal_ref, name_of, say
from pocdcl.debugger.time_travel.timeline import Job
from pocdcl.diagrams.levels import level_diagram
from pocdcl.formula.messages import counted
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparing.comparison import END, Comparison
from pocdcl.teaching.comparing.verdict import verdict


def head(compare: CompareState) -> Markup:
    both = compare.comparison
    at_start = compare.locked or not both.snapshots[0].tick
    at_end = compare.locked or both.finished
    position = f"conflict {both.conflict:,}" if both.conflict else "start"
    controls = tag(
        "div.controls",
        tag(
            "div.joined",
            to_start(go_to, at_start),
            button("Back", back, shortcut="ArrowLeft", disabled=at_start),
            button(
                "Step",
                step,
                style="primary step",
                shortcut="ArrowRight",
                hint="One conflict on",
                disabled=at_end,
                data_focus=True,
            ),
        ),
        tag(
            "div.joined",
            button("First difference", to_difference, shortcut="f", disabled=compare.locked),
            button("To end", go_to, END, shortcut="e", disabled=at_end),
        ),
        tag("span.soft", "end" if both.finished else position),
    )
    role = "answer" if both.finished else "plain"
    return tag("div.head.spaced", controls, sentence(role, _story(compare)), id="head")


def _story(compare: CompareState) -> Child:
    both = compare.comparison
    if both.difference:
        return [tag("span.pill", "First difference"), prose(both.difference.why)]
    if both.finished:
        alike = tag("span.pill", "They never differ") if compare.alike else None
        return [alike, verdict(*both.snapshots)]
    if not both.snapshots[0].tick:
        if compare.locked:
            return "Both start from the same formula."
        return [
            "Press ",
            tag("b", "Step"),
            " to take both to their next conflict, or ",
            tag("b", "First difference"),
            " to see where they part ways.",
        ]
    parts = [
        f"{name_of(now.settings)} undoes {counted(len(loss.destroyed), 'literal')}"
        if now.result == "UNKNOWN"
        else f"{name_of(now.settings)} has ended with {now.result}"
        for now, loss in zip(both.snapshots, both.losses, strict=True)
    ]
    return f"At conflict {both.conflict:,}, {parts[0]} and {parts[1]}."


def sides(compare: CompareState, *tools: Child) -> Markup:
    """`tools` go in the header of each side."""
    panels = (_side(compare, index, tools[index] if tools else None) for index in (0, 1))
    return tag("div.sides", panels, id="sides")


def _side(compare: CompareState, index: int, tools: Child) -> Markup:
    both, grid = compare.comparison, compare.grids[index]
    now, totals = both.snapshots[index], both.snapshots[index].counters
    diagram = level_diagram(now, grid)
    running = {
        "conflicts": totals.conflicts,
        "decisions": totals.decisions,
        "propagations": totals.propagations,
        "checks": totals.clause_checks,
        "undone": totals.undone,
        "saved": totals.saved,
    }
    return graph_panel(
        name_of(now.settings),
        diagram,
        tools,
        graph(diagram, grid, f"{compare.id}-{index}", now.position),
        tag(
            "footer.account",
            tag("p", prose(_account(both, index))),
            trail(now, again=set(both.losses[index].derived_again), width=820),
            figures(running),
        ),
    )


def _account(both: Comparison, index: int) -> Text:
    now, loss = both.snapshots[index], both.losses[index]
    if not loss.destroyed:
        return narrate(now)

    def named(literals: list[int]) -> Text:
        return listed([literal_ref(now.formula, literal) for literal in literals], 4)

    text = say("Back to L{}, destroying {}.", str(now.current_level), named(loss.destroyed))
    if loss.kept_by_other:
        text += say(" The other side keeps {}.", named(loss.kept_by_other))
    if not loss.derived_again:
        return [*text, " It does not derive them again right away."]
    return text + say(" It then derives {} of its losses again (↻).", len(loss.derived_again))


@command
def go_to(compare: CompareState, conflict: int) -> Job[None]:
    yield from compare.comparison.go_to(conflict)


@command
def step(compare: CompareState) -> Job[None]:
    yield from compare.comparison.go_to(compare.comparison.conflict + 1)


@command
def back(compare: CompareState) -> Job[None]:
    both = compare.comparison
    past_backtrack = both.difference is not None and both.snapshots[0].previous is None
    yield from both.go_to(both.conflict - (not past_backtrack))


@command
def to_difference(compare: CompareState) -> Job[None]:
    if not (yield from compare.comparison.to_difference()):
        compare.alike = True
        yield from compare.comparison.go_to(END)
