"""The buttons that move a run."""

from collections.abc import Collection

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.state.page import SPEEDS
from components.surface.commands import Command, call, command
from components.views.shared.widgets import button, choices
from pocdcl.debugger.time_travel import breakpoints
from pocdcl.debugger.time_travel.timeline import Grain
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag

GRAINS: dict[Grain, str] = {"ticks": "by check", "steps": "by literal", "phases": "by phase"}
TARGETS = {
    "conflict": ("Next conflict", "c", "Run until a conflict is analysed"),
    "choice": ("Next choice", "n", "Run to a conflict with several candidate levels"),
    "end": ("To end", "e", "Run to the answer, with no stop for you"),
}
PARTS = ("start", "step", "grain", "play", *TARGETS, "timeline")


def to_start(action: Command, disabled: bool, hidden: bool = False) -> Markup:
    label = "To start"
    return button(
        "|◂",
        action,
        0,
        shortcut="Home",
        hint=label,
        aria_label=label,
        disabled=disabled,
        hidden=hidden,
    )


def controls(debugger: DebuggerState, parts: Collection[str]) -> Child:
    """Draw the buttons that move the run.

    The rarer ones are hidden until they are asked for or in use. Their keys always work.
    """
    preferences, is_folded = debugger.preferences, not shows_all(debugger)
    at_start = debugger.now.tick == 0 or debugger.locked
    at_end = debugger.now.is_last or debugger.locked
    stepping, playing = list[Markup](), list[Markup]()
    if "start" in parts:
        stepping.append(to_start(jump, at_start, is_folded))
    if "step" in parts:
        stepping.append(button("Back", back, style="back", shortcut="ArrowLeft", disabled=at_start))
        stepping.append(
            button(
                "Step",
                step,
                style="primary step",
                shortcut="ArrowRight",
                disabled=at_end,
                data_focus=True,
            )
        )
    if "grain" in parts and not (is_folded and preferences.grain == "steps"):
        label = "How far one press goes"
        stepping.append(
            choices(GRAINS, preferences.grain, data_do=call(set_grain), aria_label=label)
        )
    if "play" in parts:
        label = "Pause" if debugger.playing else "Play"
        hidden = is_folded and not debugger.playing
        playing.append(
            button(label, toggle_play, style="play", shortcut="p", disabled=at_end, hidden=hidden)
        )
        if debugger.playing:
            speeds = {speed: f"{speed}/s" for speed in SPEEDS}
            playing.append(
                choices(speeds, preferences.speed, data_do=call(set_speed), aria_label="Speed")
            )
    running = [
        button(label, run_to, target, shortcut=key, hint=hint, disabled=at_end)
        for target, (label, key, hint) in TARGETS.items()
        if target in parts and (target != "choice" or debugger.now.settings.partial)
    ]
    return [tag("div.joined", group) for group in (stepping, running, playing) if group]


def shows_all(debugger: DebuggerState) -> bool:
    """Tell whether the rarer controls are in view. In a lesson they are, since it names its own."""
    return debugger.in_lesson or debugger.preferences.all_controls


def unfolding_button(debugger: DebuggerState) -> Markup | None:
    if debugger.in_lesson:
        return None
    is_open = debugger.preferences.all_controls
    return button(
        "Fewer" if is_open else "More controls",
        show_all_controls,
        not is_open,
        style="quiet unfold",
        hint="" if is_open else "Play, finer steps, and deciding by hand",
        aria_label="Fewer controls" if is_open else None,
        data_live=True,
    )


@command
def show_all_controls(debugger: DebuggerState, is_on: bool) -> None:
    debugger.preferences.all_controls = is_on


@command(kind="step")
def step(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    if not debugger.locked:
        yield from debugger.run.step(debugger.preferences.grain)


@command(kind="back")
def back(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    if not debugger.locked:
        yield from debugger.run.back(debugger.preferences.grain)


@command(kind="jump")
def jump(debugger: DebuggerState, to_step: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.jump(to_step)


@command(kind="jump")
def to_conflict(debugger: DebuggerState, number: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.to_conflict(number)


@command(kind="run")
def run_to(debugger: DebuggerState, target: str) -> Job[None]:
    debugger.playing = False
    if not debugger.locked:
        since = debugger.now.step
        yield from debugger.run.run_to(target)
        _note_breakpoints(debugger, since)


def _note_breakpoints(debugger: DebuggerState, since: int) -> None:
    """Note the breakpoints that a run to the end has passed without firing.

    A run that ends would otherwise look the same with a mistaken breakpoint as with none.
    """
    run = debugger.run
    debugger.fired.update(run.breakpoints_hit)
    silent = [point for point in run.breakpoints if point not in debugger.fired]
    if silent and debugger.now.is_last:
        names = "; ".join(breakpoints.describe(run.formula, point) for point in silent)
        when = f" from step {since:,} on" if since else ""
        debugger.moment.silent_breakpoints = f"Breakpoint never fired{when}: {names}"


@command
def stop(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.stop()


@command
def toggle_play(debugger: DebuggerState) -> Job[None]:
    debugger.playing = not debugger.playing
    debugger.played_from = debugger.now.step
    yield from play_on(debugger)


@command
def play_on(debugger: DebuggerState) -> Job[None]:
    if debugger.playing:
        run, debugger.playing = debugger.run, False  # So that an error ends it.
        yield from run.play(debugger.preferences.grain)
        _note_breakpoints(debugger, debugger.played_from)
        paused = run.waits_for_user or run.breakpoints_hit
        debugger.playing = not (paused or debugger.now.is_last)


@command
def set_grain(debugger: DebuggerState, name: str) -> None:
    debugger.preferences.grain = next((grain for grain in GRAINS if grain == name), "steps")


@command
def set_speed(debugger: DebuggerState, speed: int) -> None:
    if speed in SPEEDS:
        debugger.preferences.speed = speed
