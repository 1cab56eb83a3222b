"""The buttons that move a run."""

from markupsafe import Markup

from components.state.debugger import DebuggerState
from components.surface.commands import Command, call, command
from components.views.shared.widgets import button, choices
from pocdcl.debugger.time_travel.timeline import Grain, Job
from pocdcl.markup import tag

GRAINS: dict[Grain, str] = {
    "ticks": "by clause check",
    "steps": "by propagation",
    "phases": "by phase",
}
SPEEDS = {speed: f"{speed}/s" for speed in (1, 2, 5, 20)}
TARGETS = {
    "decision": ("Next decision", "d", "Run until a decision is due"),
    "conflict": ("Next conflict", "c", "Run until a conflict is analysed"),
    "choice": ("Next choice", "n", "Run to a conflict with several candidate levels"),
    "end": ("To end", "e", "Run to the answer; the heuristic makes the choices"),
}
MARKS = {"conflict": "at-conflict", "choice": "at-conflict.at-choice", "restart": "at-restart"}


def to_start(action: Command, disabled: bool) -> Markup:
    label = "To start"
    return button("|◂", action, 0, shortcut="Home", hint=label, aria_label=label, disabled=disabled)


def controls(debugger: DebuggerState) -> Markup:
    preferences = debugger.preferences
    at_start = debugger.now.tick == 0 or debugger.locked
    at_end = debugger.now.result != "UNKNOWN" or debugger.locked
    grain = {"data_do": call(set_grain), "aria_label": "How far one press goes"}
    speed = {"data_do": call(set_speed), "aria_label": "Speed"}
    play_label = "Pause" if debugger.playing else "Play"
    return tag(
        "div.controls",
        tag(
            "div.joined",
            to_start(jump, at_start),
            button("Back", back, style="back", shortcut="ArrowLeft", disabled=at_start),
            button(
                "Step",
                step,
                style="primary step",
                shortcut="ArrowRight",
                disabled=at_end,
                data_focus=True,
            ),
            choices(GRAINS, preferences.grain, **grain),
        ),
        tag(
            "div.joined",
            button(
                play_label, toggle_play, style=play_label.lower(), shortcut="p", disabled=at_end
            ),
            choices(SPEEDS, preferences.speed, **speed),
        ),
        tag(
            "div.joined",
            (
                button(label, run_to, target, shortcut=key, hint=hint, disabled=at_end)
                for target, (label, key, hint) in TARGETS.items()
            ),
        ),
        tag(
            "div.marks-key", (tag("span", tag(f"i.{style}"), name) for name, style in MARKS.items())
        ),
    )


@command
def step(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.step(debugger.preferences.grain)


@command
def back(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.back(debugger.preferences.grain)


@command
def jump(debugger: DebuggerState, to_step: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.jump(to_step)


@command
def to_conflict(debugger: DebuggerState, number: int) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.to_conflict(number)


@command
def run_to(debugger: DebuggerState, target: str) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.run_to(target)


@command
def stop(debugger: DebuggerState) -> Job[None]:
    debugger.playing = False
    yield from debugger.run.stop()


@command
def toggle_play(debugger: DebuggerState) -> Job[None]:
    debugger.playing = not debugger.playing
    yield from play_on(debugger)


@command
def play_on(debugger: DebuggerState) -> Job[None]:
    if debugger.playing:
        run, debugger.playing = debugger.run, False  # So that an error ends it.
        yield from run.play(debugger.preferences.grain)
        paused = run.waits_for_user or run.breakpoints_hit or debugger.quiz
        debugger.playing = not paused and debugger.now.result == "UNKNOWN"


@command
def set_grain(debugger: DebuggerState, name: str) -> None:
    debugger.preferences.grain = next((grain for grain in GRAINS if grain == name), "steps")


@command
def set_speed(debugger: DebuggerState, speed: int) -> None:
    if speed in SPEEDS:
        debugger.preferences.speed = speed
