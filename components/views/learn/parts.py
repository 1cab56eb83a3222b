"""The parts of the debugger that a lesson's page asks for, and no others."""

from collections.abc import Sequence

from components.state.compare import CompareState
from components.state.debugger import DebuggerState
from components.state.learn import LearnState
from components.views.compare import comparison
from components.views.debugger import candidates, controls, layout, levels, tabs
from pocdcl.markup import Child, tag
from pocdcl.teaching.lessons.lesson import Lesson, LessonError, Page
from pocdcl.wording import quote

# A lesson can be exported, so it has the views that need no server.
BESIDE_THE_GRAPH = tuple(name for name, view in tabs.VIEWS.items() if not view.needs_server)
VIEWS = ("levels", *BESIDE_THE_GRAPH)
PARTS = (*controls.PARTS, "narration", *VIEWS, "candidates", "own-rule", "trail")


def require_known_parts(lesson: Lesson) -> None:
    for number, page in enumerate(lesson.pages, 1):
        if tabs.view_named(page.view) not in VIEWS:
            reason = f"unknown view {quote(page.view)}; the views are {', '.join(VIEWS)}"
            raise LessonError.on_page(number, reason)
        for part in (*(page.show or ()), *page.reveal):
            if tabs.view_named(part) not in PARTS:
                reason = f"unknown part {quote(part)}; there are {', '.join(PARTS)}"
                raise LessonError.on_page(number, reason)


def debugger_parts(learn: LearnState, debugger: DebuggerState) -> Child:
    page = learn.lesson.pages[learn.page]
    if page.show is None:
        stage = layout.stage(debugger, BESIDE_THE_GRAPH)
        return [layout.head(debugger), stage, layout.trail_of(debugger)]
    parts = page.show if debugger.locked else (*page.show, *page.reveal)
    has_head = any(part in (*controls.PARTS, "narration") for part in parts)
    has_head = has_head or _needs_learnt_clause(page, debugger, parts)
    return [
        layout.head(debugger, parts) if has_head else None,
        _stage(debugger, parts),
        layout.trail_of(debugger) if "trail" in parts else None,
    ]


def _needs_learnt_clause(page: Page, debugger: DebuggerState, parts: Sequence[str]) -> bool:
    """Tell whether the level graph marks literals of a γ that only the narration could give."""
    drawn = debugger.now.previous or debugger.now
    return "levels" in parts and bool(drawn.candidates) and "{learnt}" not in page.text


def comparison_parts(learn: LearnState, sides: CompareState) -> Child:
    show = learn.lesson.pages[learn.page].show
    with_controls = show is None or any(part in controls.PARTS for part in show)
    return comparison.in_lesson(sides, with_controls=with_controls)


def _stage(debugger: DebuggerState, parts: Sequence[str]) -> Child:
    """Draw two columns: the level graph, or else the first view, beside all the rest."""
    named = dict.fromkeys(map(tabs.view_named, parts))
    views = [part for part in named if part in BESIDE_THE_GRAPH]
    main: Child = None
    if "levels" in parts:
        main = levels.level_panel(debugger)
    elif views:
        main = tabs.view_panel(debugger, [views.pop(0)])
    view = tabs.view_panel(debugger, views) if views else None
    table, with_rule = None, "own-rule" in parts
    if "candidates" in parts or with_rule:
        table = candidates.choice_panel(debugger, with_chooser=False, with_rule=with_rule)
    side = tag("div.side", table, view, id="side") if view or table else None
    if not (main or side):
        return None
    return tag("div.stage" if main and side else "div.stage.one-panel", main, side, id="stage")
