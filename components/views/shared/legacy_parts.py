"""Records the states that do not yet record themselves."""

from dataclasses import asdict
from typing import Any

from components.state.stored import Restorable, restore_fields


def restorable(pages: dict[str, Any]) -> dict[str, Restorable]:
    standing_in = {"learn": _Learn, "compare": _Compare}
    return {
        name: page if isinstance(page, Restorable) else standing_in[name](page)
        for name, page in pages.items()
        if isinstance(page, Restorable) or name in standing_in
    }


class _Preferences:
    def __init__(self, state: Any) -> None:
        self.state = state

    def record(self) -> dict[str, Any]:
        return asdict(self.state)

    def restore(self, kept: dict[str, Any], by_link: bool) -> None:
        restore_fields(self.state, kept)


class _Compare(_Preferences):
    def record(self) -> dict[str, Any]:
        return {"conflict": self.state.comparison.conflict}

    def restore(self, kept: dict[str, Any], by_link: bool) -> Any:
        return self.state.comparison.go_to(int(kept["conflict"]))


class _Learn(_Preferences):
    def record(self) -> dict[str, Any]:
        learn = self.state
        return {
            "lesson": [learn.name, learn.page, sorted(learn.completed)],
            "own_lesson": learn.lessons["own"].source if "own" in learn.lessons else "",
        }

    def restore(self, kept: dict[str, Any], by_link: bool) -> None:
        from pocdcl.teaching.lessons.lesson import parse_lesson

        learn, (name, page, completed) = self.state, kept["lesson"]
        if kept["own_lesson"]:
            learn.lessons["own"] = parse_lesson(str(kept["own_lesson"]).encode())
        if page in range(len(learn.lessons[name].pages)):
            learn.name, learn.page, learn.shown = name, int(page), None
        learn.completed = set(completed) & set(learn.lessons)
