"""The editor's text, which lasts until it is loaded or discarded."""

from dataclasses import asdict
from typing import Any

from components.state.stored import LargeText
from pocdcl.debugger.files.draft import Draft, Reading, draft_of, read
from pocdcl.debugger.time_travel.run import Run


class EditorState:
    def __init__(self) -> None:
        self.is_open = False
        self.draft = self.unchanged = Draft()  # Now, and as the run has it.
        self.discarded: Draft | None = None
        self.reading = Reading()
        self.last_readable = Reading()  # It stays in view while a clause is half typed.
        self.refusals = 0  # Of Load, since the fields were filled.
        # The browser owns what is in the fields. They are filled anew only when `fills` changes.
        self.filled_with, self.fills = Draft(), 0
        self._record: dict[str, Any] | None = None

    @property
    def has_changes(self) -> bool:
        return self._record is not None

    def open(self, run: Run, draft: Draft | None = None) -> None:
        changes = self.draft if self.has_changes else None
        self.is_open, self.unchanged, self.last_readable = True, draft_of(run), Reading()
        self.fill(run, draft or changes or self.unchanged)

    def close(self) -> None:
        self.is_open, self.discarded = False, None
        self.reading = self.last_readable = Reading()

    def fill(self, run: Run, draft: Draft) -> None:
        self.filled_with, self.fills, self.refusals = draft, self.fills + 1, 0
        self.change(run, draft)

    def change(self, run: Run, draft: Draft) -> None:
        self.draft, self._record = draft, None
        if draft != self.unchanged:
            self._record = asdict(draft) | {"formula": LargeText.of(draft.formula)}
        self.reading = read(draft, run)
        if self.reading.formula is not None:
            self.last_readable = self.reading

    def changes(self) -> dict[str, Any] | None:
        """Return the fields for the browser to keep, unless they only show the run."""
        return self._record
