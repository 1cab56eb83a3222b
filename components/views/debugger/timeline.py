"""The timeline: a slider over the steps known so far, with conflicts, restarts and marks."""

from collections.abc import Iterator
from itertools import pairwise

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import call, command
from components.views.debugger.controls import jump, shows_all, unfolding_button
from components.views.debugger.marks import pins
from components.views.shared.widgets import text_field
from pocdcl.debugger.time_travel.branch import Branch
from pocdcl.engine.driving.driver import Until
from pocdcl.engine.structures.progress import RESTARTED
from pocdcl.jobs import Job
from pocdcl.markup import tag

MAX_EVENTS = 36


def timeline(debugger: DebuggerState) -> Markup:
    now, branch = debugger.now, debugger.run.branch
    last = max(branch.horizon.steps, 1)
    slider = tag(
        "input",
        type="range",
        max=last,
        value=now.step,
        style=f"--done:{now.step / last:.4f}",
        data_do=call(jump),
        aria_label="Timeline",
        disabled=debugger.locked,
    )
    events = () if debugger.locked else _events(branch, last)
    marks = tag("div.pins", pins(debugger, last)) if debugger.run.marks else None
    field = text_field(
        "Position",
        value=now.step,
        size=len(str(last)),
        data_do=call(jump),
        disabled=debugger.locked,
    )
    checks = now.tick - now.progress.step_tick
    return tag(
        "div.timeline",
        tag("div.track", tag("div.marks", events), slider, marks),
        tag(
            "label.position",
            "step",
            field if shows_all(debugger) else tag("b", now.step),
            tag("span", f"+{checks}", title="Moves since that step") if checks else None,
            f"of {last:,}" + ("+" if branch.result == "UNKNOWN" and not now.recording else ""),
        ),
        unfolding_button(debugger),
    )


def _events(branch: Branch, last: int) -> Iterator[Markup]:
    """Draw the conflicts and restarts. Where they would crowd, one sign stands for several."""
    for before, sample in pairwise(branch.spaced_samples(MAX_EVENTS)):
        count = sample.conflicts - before.conflicts
        # A conflict's sample follows its analysis by one step.
        step = sample.step - 1 if count else sample.step
        place = f"left:{100 * step / last:.2f}%"
        if count:
            sign = "i.at-conflict"
            title = f"conflict {sample.conflicts:,}" if count == 1 else f"{count:,} conflicts"
            if sample.choices > before.choices:
                sign, title = f"{sign}.at-choice", f"{title}, with a choice"
            yield tag(sign, style=place, title=title, data_do=call(jump, step))
        if sample.restarts > before.restarts:
            title = f"restart {before.restarts + 1:,}"
            yield tag(
                "i.at-restart", style=place, title=title, data_do=call(to_restart, before.step)
            )


@command(kind="jump")
def to_restart(debugger: DebuggerState, after_step: int) -> Job[None]:
    yield from jump(debugger, after_step)
    yield from debugger.run.run_until(Until(moves=(RESTARTED,)))
