"""Records the states that do not yet record themselves."""

from dataclasses import asdict
from typing import Any

from components.state.stored import Restorable, restore_fields


def restorable(pages: dict[str, Any]) -> dict[str, Restorable]:
    standing_in = {"compare": _Compare}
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
