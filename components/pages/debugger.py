"""`/`: the debugger."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import formula, links, settings
from components.state.debugger import DebuggerState, Why
from components.state.visit import Visit
from components.surface.commands import call
from components.views.compare import comparison, moves
from components.views.debugger import controls, layout, why
from components.views.shared.narration import sentence
from components.views.shared.toolbar import toolbar
from components.views.shared.widgets import prose
from pocdcl.debugger.moment.selection import related
from pocdcl.markup import Child, tag


def page() -> None:
    visit = current_visit()
    links.follow(visit)
    formula.choose(visit)
    settings.edit(visit, with_strategy=True)
    serve(view, subjects)


def subjects(visit: Visit) -> list[object]:
    shown = visit.debugger.moment.why
    return [shown.sides, visit.debugger] if shown else [visit.debugger]


def view(visit: Visit) -> Screen:
    debugger = visit.debugger
    if shown := debugger.moment.why:
        return _two_candidates(debugger, shown)
    return screen_of(
        debugger, layout.head(debugger), layout.stage(debugger), layout.trail_of(debugger)
    )


def _two_candidates(debugger: DebuggerState, shown: Why) -> Screen:
    sides = shown.sides
    if sides.place == shown.parting:
        said = sentence("answer", tag("span.pill", "Why"), prose(shown.reason))
    else:
        said = comparison.sentence_on(sides, is_guided=False)
    buttons = tag("div.controls", why.close_button(), moves.buttons(sides), toolbar())
    verdict = tag("p.finding", shown.verdict)
    content = [
        tag("div.head.comparing.why", buttons, verdict, said, id="head"),
        comparison.given(sides),
        comparison.sides(sides, *(why.choose_button(debugger, level) for level in shown.levels)),
        comparison.matched(sides),
    ]
    return Screen(content, comparison.lit(sides))


def screen_of(debugger: DebuggerState, *content: Child) -> Screen:
    next_move = call(controls.play_on), 1000 // debugger.preferences.speed
    lit = related(debugger.now, debugger.selected)
    return Screen(content, lit, next_move if debugger.playing else None)
