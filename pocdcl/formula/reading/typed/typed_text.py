"""The text as it was typed, for notes and errors that point into it."""

import re
import unicodedata

from pocdcl.errors import FormulaError
from pocdcl.formula.messages import Notes, error_at
from pocdcl.formula.reading.encoding import plain
from pocdcl.wording import quote

_RUN_OF_MARKS = re.compile(r"[^\w\0-\u02ff]{30}")
_COMMAND_START = re.compile(r"\\[A-Za-z]*+\Z")
_BARRED_LETTER = re.compile(r"(?<![a-z])[āēḡīōūȳ](?![a-z])|[ĀĒḠĪŌŪȲ](?![a-z])")
# These kinds of note only suspect that the author meant something else than what stands there.
# Nothing was repaired, so strict reading lets them pass.
_SUSPICIONS = {
    *("joined name", "primed name", "quoted name", "keyword as name"),
    *("second formula", "adjacent brackets", "count as clause", "column", "units"),
}


class TypedText:
    """A typed text, with the notes and labels that are found in it.

    Every pass of the clean-up keeps the text's length, so a position means the same in all of them.
    """

    def __init__(self, text: str) -> None:
        if not text.isascii():
            # Composing accents takes quadratic time on a long run of them, which no name has.
            if not _RUN_OF_MARKS.search(text):
                text = unicodedata.normalize("NFC", text)
            text = _BARRED_LETTER.sub(lambda bar: unicodedata.normalize("NFD", bar[0]), plain(text))
        self.text = text
        self.notes = Notes()
        # By their positions: the labels in front of something, and those under or after it.
        self.labels: dict[int, str] = {}
        self.trailing_labels: dict[int, str] = {}

    def place(self, position: int) -> tuple[int, int]:
        line = self.text.count("\n", 0, position) + 1
        return line, position - self.text.rfind("\n", 0, position)

    def note(self, kind: str, start: int, end: int, reading: str) -> None:
        """Add a note, if it is the first of its kind. "{}" stands for the text at that place."""
        if not self.notes.has(kind):
            # Of \omega, the clean-up leaves only a last character.
            if command := self.command_before(start):
                start = command.start() if self.text[start : start + 1].isalpha() else start
            told = reading.replace("{}", quote(self.text[start:end]), 1)
            self.notes.add(told, *self.place(start), kind=kind, is_repair=kind not in _SUSPICIONS)

    def command_before(self, position: int) -> re.Match[str] | None:
        """Return the LaTeX command, or the beginning of one, that ends right before `position`."""
        return _COMMAND_START.search(self.text, max(0, position - 20), position)

    def error(self, position: int, problem: str, mend: str) -> FormulaError:
        before = self.text[max(0, position - 30) : position].rpartition("\n")[2]
        after = self.text[position : position + 40].partition("\n")[0]
        line, column = self.place(position)
        place = f"at {quote(before + after)} (column {column:,})"
        return error_at(line, f"{problem}, {place}; {mend}", column)
