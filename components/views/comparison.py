"""Two strategies side by side: their levels, their trails and what each backtrack cost."""

from markupsafe import Markup

from components.state.desk import CompareDesk
from components.surface.commands import command
from components.views.controls import to_start
from components.views.level_graph import graph, graph_panel
from components.views.narration import sentence
from components.views.trail import trail
from components.views.widgets import button, figures, prose
from pocdcl.debugger.narration import narrate
from pocdcl.debugger.notation import Text, listed, literal_ref, name_of, say
from pocdcl.debugger.timeline import Job
from pocdcl.diagrams.levels import level_diagram
from pocdcl.formula.messages import counted
from pocdcl.markup import Child, tag
from pocdcl.teaching.comparison import END, Comparison
from pocdcl.teaching.verdict import verdict


def head(desk: CompareDesk) -> Markup:
    both = desk.comparison
    at_start = desk.locked or not both.snapshots[0].tick
    at_end = desk.locked or both.finished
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
            button("First difference", to_difference, shortcut="f", disabled=desk.locked),
            button("To end", go_to, END, shortcut="e", disabled=at_end),
        ),
        tag("span.soft", "end" if both.finished else position),
    )
    role = "answer" if both.finished else "plain"
    return tag("div.head.spaced", controls, sentence(role, _story(desk)), id="head")


def _story(desk: CompareDesk) -> Child:
    both = desk.comparison
    if both.difference:
        return [tag("span.pill", "First difference"), prose(both.difference.why)]
    if both.finished:
        alike = tag("span.pill", "They never differ") if desk.alike else None
        return [alike, verdict(*both.snapshots)]
    if not both.snapshots[0].tick:
        if desk.locked:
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


def sides(desk: CompareDesk, *tools: Child) -> Markup:
    """`tools` go in the header of each side."""
    panels = (_side(desk, index, tools[index] if tools else None) for index in (0, 1))
    return tag("div.sides", panels, id="sides")


def _side(desk: CompareDesk, index: int, tools: Child) -> Markup:
    both, grid = desk.comparison, desk.grids[index]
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
        graph(diagram, grid, f"{desk.id}-{index}", now.position),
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
def go_to(desk: CompareDesk, conflict: int) -> Job[None]:
    yield from desk.comparison.go_to(conflict)


@command
def step(desk: CompareDesk) -> Job[None]:
    yield from desk.comparison.go_to(desk.comparison.conflict + 1)


@command
def back(desk: CompareDesk) -> Job[None]:
    both = desk.comparison
    past_backtrack = both.difference is not None and both.snapshots[0].previous is None
    yield from both.go_to(both.conflict - (not past_backtrack))


@command
def to_difference(desk: CompareDesk) -> Job[None]:
    if not (yield from desk.comparison.to_difference()):
        desk.alike = True
        yield from desk.comparison.go_to(END)
