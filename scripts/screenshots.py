"""Remakes the pictures in docs/images from the running app.

python -m scripts.screenshots
"""

from scripts.browser import ROOT, Visitor, chromium, serving

FOLDER = ROOT / "docs" / "images"


def save(user: Visitor, name: str) -> None:
    user.page.wait_for_timeout(600)  # Until nodes have glided and buttons have faded.
    user.page.screenshot(path=FOLDER / f"{name}.png")


def main() -> None:
    with serving() as server, chromium() as browser:
        user = Visitor(browser, server.address).open()
        user.press("Next choice")
        user.button("Choose L4").hover()
        save(user, "debugger")

        user = Visitor(browser, server.address, "dark").open("/compare?example=wasted-backjump")
        user.press("First difference")
        user.page.mouse.move(0, 0)
        save(user, "compare")


if __name__ == "__main__":
    main()
