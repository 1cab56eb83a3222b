"""Marks in the debugger: the Mark button, the line with the caption, the list, and the pins."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import WHAT_IS_LEFT
from components.surface.commands import call, command
from components.views.debugger import tabs
from components.views.shared.toolbar import drop_down
from components.views.shared.widgets import button, note, row, text_field
from pocdcl.debugger.time_travel.marks import MAX_CAPTION, MAX_MARKS, Mark, checked_caption
from pocdcl.diagrams.placement import Placement
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

MAX_IN_ONE_LINE = 80  # Characters of a caption in Present. With more, it keeps room for two lines.


def mark_button() -> Markup:
    hint = "Keep this moment, to come back to it and to make a slide of it"
    return button("Mark", add, shortcut="m", hint=hint, data_focuses="caption")


def caption_line(debugger: DebuggerState) -> Markup:
    """Draw the line with the buttons from mark to mark, and the caption of the mark at the cursor.

    With no marks the line is out of sight, but its field is there: so what is typed right after
    pressing Mark goes into the field, even before the server has answered.
    """
    marks, place = debugger.run.marks, debugger.run.place
    here = marks.index_at(place)
    caption = "" if here is None else marks[here].caption
    is_shown = bool(marks or debugger.open_panel == "marks")
    field = text_field(
        "Caption",
        id="caption",
        value=caption,
        maxlength=MAX_CAPTION,
        placeholder="Type a caption" + (" to mark this moment" if here is None else ""),
        tabindex=None if is_shown else -1,
        data_do=call(set_caption),
    )
    if not is_shown:
        return tag("div.caption-line.unused", field, id="caption-line")
    is_long = any(len(mark.caption) > MAX_IN_ONE_LINE for mark in marks)
    return tag(
        "div.caption-line.long" if is_long else "div.caption-line",
        _turning_buttons(*marks.around(place)) if marks else None,
        tag("span.which", _which(debugger, here)),
        tag("p", caption, aria_live="polite"),
        field,
        drop_down(debugger, "marks", "All marks", partial(_mark_list, debugger)),
        id="caption-line",
        data_look=_look(marks[here]) if here is not None and debugger.is_exported else None,
    )


def _look(mark: Mark) -> str | None:
    """Return the call that opens a mark's view in an export, unless the file opens with it."""
    name = tabs.view_named(mark.view)
    is_offered = name == WHAT_IS_LEFT or (name in tabs.VIEWS and not tabs.VIEWS[name].needs_server)
    return call(tabs.show, name) if is_offered and name != "clauses" else None


def _turning_buttons(previous: int | None, following: int | None) -> Markup:
    ways = ("‹", "Previous mark", "PageUp", previous), ("›", "Next mark", "PageDown", following)
    return tag(
        "div.joined",
        (
            button(
                sign,
                go_to,
                index or 0,
                shortcut=key,
                hint=label,
                aria_label=label,
                disabled=index is None,
            )
            for sign, label, key, index in ways
        ),
    )


def _which(debugger: DebuggerState, here: int | None) -> Child:
    marks = debugger.run.marks
    if here is not None:
        return [tag("b", f"Mark {here + 1}"), f" of {len(marks)}"]
    previous, _ = marks.around(debugger.run.place)
    if previous is None:
        return "Before mark 1" if marks else "No marks"
    return f"After mark {previous + 1}"


def pins(debugger: DebuggerState, last_step: int) -> Iterator[Markup]:
    """Draw the timeline's pins for the marks on the open branch. Marks of one step share a pin."""
    marks, script = debugger.run.marks, debugger.run.branch.script
    here = marks.index_at(debugger.run.place)
    on_branch = sorted((mark.step, i) for i, mark in enumerate(marks) if mark.is_on(script))
    for step, group in groupby(on_branch, key=lambda pair: pair[0]):
        indices = [index for _, index in group]
        yield tag(
            "i.pin.here" if here in indices else "i.pin",
            style=f"left:{100 * min(step / last_step, 1):.2f}%",
            title="\n".join(f"Mark {i + 1}: {marks[i].caption or 'no caption'}" for i in indices),
            data_do=call(go_to, indices[0]),
        )


def _mark_list(debugger: DebuggerState) -> Child:
    marks = debugger.run.marks
    undoing = button(f"Undo {marks.last_change}", undo) if marks.last_change else None
    return [
        tag("ol.mark-list", (_entry(debugger, index) for index in range(len(marks)))),
        row(
            note(f"Page Down and Page Up follow this order. A run keeps up to {MAX_MARKS} marks."),
            undoing,
        ),
    ]


def _entry(debugger: DebuggerState, index: int) -> Markup:
    marks, name = debugger.run.marks, f"mark {index + 1}"
    is_here = index == marks.index_at(debugger.run.place)

    def mover(sign: str, way: str, to: int) -> Markup:
        label, is_at_end = f"Move {name} {way}", not 0 <= to < len(marks)
        return button(sign, move, index, to, style="quiet", aria_label=label, disabled=is_at_end)

    return tag(
        "li",
        button(
            index + 1,
            go_to,
            index,
            style="primary" if is_here else "",
            hint="Go to this mark",
            aria_label=f"Go to {name}",
        ),
        text_field(
            f"Rename {name}",
            value=marks[index].caption,
            maxlength=MAX_CAPTION,
            placeholder="No caption",
            data_do=call(rename, index),
        ),
        tag("small.soft", _where(debugger, marks[index])),
        mover("↑", "up", index - 1),
        mover("↓", "down", index + 1),
        button("✕", delete, index, style="quiet", hint="Delete", aria_label=f"Delete {name}"),
    )


def _where(debugger: DebuggerState, mark: Mark) -> str:
    is_elsewhere = not mark.is_on(debugger.run.branch.script)
    return f"step {mark.step:,}" + (", other branch" if is_elsewhere else "")


@command
def add(debugger: DebuggerState) -> None:
    """Mark this moment, unless the newest mark is already of just this moment and view."""
    run, view = debugger.run, tabs.open_view(debugger, tuple(tabs.VIEWS))
    if view == "clauses" and debugger.preferences.only_what_is_left:
        view = WHAT_IS_LEFT
    debugger.playing = False
    if [(mark.place, mark.view) for mark in run.marks][-1:] != [(run.place, view)]:
        run.mark(view)
    run.marks.visited = len(run.marks) - 1


@command
def set_caption(debugger: DebuggerState, typed: str) -> None:
    """Give a caption to the mark at the cursor, and make that mark first if there is none."""
    marks, place = debugger.run.marks, debugger.run.place
    if marks.index_at(place) is None and checked_caption(typed):
        add(debugger)
    if (here := marks.index_at(place)) is not None:
        marks.rename(here, typed)


@command(kind="destination")
def go_to(debugger: DebuggerState, index: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.go_to_mark(index)
    # The graph is laid out afresh, so that a mark looks the same from wherever it is reached.
    debugger.selected, debugger.placement = "", Placement()
    if not debugger.is_exported:  # An exported page opens the view itself: see `_look`.
        debugger.preferences.open_as_marked(debugger.run.marks[index].view)


@command
def rename(debugger: DebuggerState, index: int, typed: str) -> None:
    debugger.run.marks.rename(index, typed)


@command
def move(debugger: DebuggerState, index: int, to: int) -> None:
    debugger.run.marks.move(index, to)


@command
def delete(debugger: DebuggerState, index: int) -> None:
    debugger.run.marks.delete(index)


@command
def undo(debugger: DebuggerState) -> None:
    debugger.run.marks.undo()
