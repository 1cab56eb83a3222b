"""The buttons that move a run."""

from markupsafe import Markup

from components.state.desk import Desk
from components.surface.commands import Command, call, command
from components.views.widgets import button, choices
from pocdcl.debugger.timeline import Grain, Job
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


def controls(desk: Desk) -> Markup:
    preferences = desk.preferences
    at_start = desk.now.tick == 0 or desk.locked
    at_end = desk.now.result != "UNKNOWN" or desk.locked
    grain = {"data_do": call(set_grain), "aria_label": "How far one press goes"}
    speed = {"data_do": call(set_speed), "aria_label": "Speed"}
    play_label = "Pause" if desk.playing else "Play"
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
def step(desk: Desk) -> Job[None]:
    desk.playing = False
    yield from desk.run.step(desk.preferences.grain)


@command
def back(desk: Desk) -> Job[None]:
    desk.playing = False
    yield from desk.run.back(desk.preferences.grain)


@command
def jump(desk: Desk, to_step: int) -> Job[None]:
    desk.playing = False
    yield from desk.run.jump(to_step)


@command
def to_conflict(desk: Desk, number: int) -> Job[None]:
    desk.playing = False
    yield from desk.run.to_conflict(number)


@command
def run_to(desk: Desk, target: str) -> Job[None]:
    desk.playing = False
    yield from desk.run.run_to(target)


@command
def stop(desk: Desk) -> Job[None]:
    desk.playing = False
    yield from desk.run.stop()


@command
def toggle_play(desk: Desk) -> Job[None]:
    desk.playing = not desk.playing
    yield from play_on(desk)


@command
def play_on(desk: Desk) -> Job[None]:
    if desk.playing:
        run, desk.playing = desk.run, False  # So that an error ends it.
        yield from run.play(desk.preferences.grain)
        paused = run.waits_for_user or run.breakpoints_hit or desk.quiz
        desk.playing = not paused and desk.now.result == "UNKNOWN"


@command
def set_grain(desk: Desk, name: str) -> None:
    desk.preferences.grain = next((grain for grain in GRAINS if grain == name), "steps")


@command
def set_speed(desk: Desk, speed: int) -> None:
    if speed in SPEEDS:
        desk.preferences.speed = speed
