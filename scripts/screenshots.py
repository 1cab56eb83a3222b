"""This script remakes the pictures in docs/images, by following the tutorial in the running app.

python -m scripts.screenshots
"""

import io

from PIL import Image

from scripts.browser import ROOT, Visitor, chromium, serving

FOLDER = ROOT / "docs" / "images"
SIDEBAR_WIDTH = 282  # The animation leaves it out.
EMPTY_SPOT = (900, 10)  # With the pointer here, nothing is previewed or highlighted.


class Recorder:
    """A recorder photographs a visitor's screen, and joins the photographs into an animation."""

    def __init__(self, user: Visitor) -> None:
        self.user = user
        self.frames: list[Image.Image] = []
        self.milliseconds: list[int] = []

    def record(self, milliseconds: int, name: str = "") -> None:
        """Add the screen to the animation for so long. With a name, save it as a picture too."""
        self.user.wait_until_still()
        # A button may still be changing its colour, so Playwright takes such fades to their end.
        photograph = self.user.page.screenshot(animations="disabled")
        screen = Image.open(io.BytesIO(photograph)).convert("RGB")
        if name:
            screen.save(FOLDER / f"{name}.png", optimize=True)
        self.frames.append(screen.crop((SIDEBAR_WIDTH, 0, screen.width, screen.height)))
        self.milliseconds.append(milliseconds)

    def save_animation(self, name: str) -> None:
        # Chosen by coverage, the palette keeps the small marks' colours.
        first, *rest = (
            frame.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
            for frame in self.frames
        )
        first.save(FOLDER / name, append_images=rest, duration=self.milliseconds, loop=0)


def follow_tutorial(user: Visitor, recorder: Recorder) -> None:
    """Do what docs/tutorial.md tells its reader to do, in the same order."""
    recorder.record(1500)
    for _ in range(3):
        user.press("Step")
        recorder.record(600)
    user.press("Step")
    recorder.record(1500, "tutorial-edge")
    user.press("Next choice")
    recorder.record(2500, "tutorial-conflict")
    for level in (4, 3):
        user.button(f"Choose L{level}").hover()
        recorder.record(1600)
    user.button("Choose L1").hover()
    recorder.record(2500, "tutorial-preview")
    box = user.point_at("L5")
    user.graph.hover(position={"x": box["x"], "y": box["y"]})
    recorder.record(3500, "tutorial-why-not")
    user.press("What if")
    user.page.mouse.move(*EMPTY_SPOT)
    recorder.record(3000, "tutorial-what-if")
    user.press("Why L1")
    user.page.mouse.move(*EMPTY_SPOT)
    recorder.record(4000, "tutorial-why")
    user.press("Choose L1 at conflict 1")
    recorder.record(1600)
    user.page.get_by_role("link", name="Compare").click()
    user.press("First difference")
    user.page.mouse.move(*EMPTY_SPOT)
    recorder.record(4000, "tutorial-compare")


def main() -> None:
    with serving() as server, chromium() as browser:
        user = Visitor(browser, server.address).open()
        recorder = Recorder(user)
        follow_tutorial(user, recorder)
        recorder.save_animation("tutorial.gif")

        user = Visitor(browser, server.address, "dark").open("/compare?example=wasted-backjump")
        user.press("First difference")
        user.page.mouse.move(*EMPTY_SPOT)
        Recorder(user).record(0, "compare")

        user = Visitor(browser, server.address).open("/?example=faulty-solver")
        user.press("To end")
        Recorder(user).record(0, "trace")


if __name__ == "__main__":
    main()
