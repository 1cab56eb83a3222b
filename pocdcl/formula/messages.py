"""The errors and notes of reading a formula."""

import copy

from pocdcl.errors import FormulaError
from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.memory_budget import MIB
from pocdcl.wording import counted

PAST_VARIABLE_LIMIT = f"is past the limit of {MAX_VARIABLES:,} variables"


def error_at(line: int, problem: str, column: int | None = None) -> FormulaError:
    return FormulaError(f"line {line}: {problem}", line=line, column=column)


def prefixed(prefix: str, error: FormulaError) -> FormulaError:
    """Return `error` with a prefix such as a file's name. Its kind and its place stay."""
    longer = copy.copy(error)
    longer.args = (f"{prefix}: {error}",)
    return longer


def too_large(max_bytes: int) -> FormulaError:
    size = counted(max_bytes, "byte") if max_bytes % MIB else f"{max_bytes // MIB:,} MiB"
    return FormulaError(f"the formula's text is larger than the limit of {size}")


def nothing_to_read() -> FormulaError:
    return FormulaError(
        "the input is empty or holds only comments; write a formula such as (a | b) & (!a | c)"
    )


class Note(str):
    """The text of a note, which also knows the place that it speaks of."""

    line: int | None = None
    column: int | None = None
    # Strict reading refuses a repair. Any other note leaves the text as it was written: it voices
    # a suspicion, or tells of work that the user asked for.
    is_repair = True


def place_of(message: str | Exception) -> tuple[int | None, int | None]:
    """Return the line and the column of a note or an error, from 1. Either may be unknown."""
    if isinstance(message, Note | FormulaError):
        return message.line, message.column
    return None, None


class Notes:
    """The notes on one text: one of each kind, at the first place where it was needed."""

    def __init__(self) -> None:
        self._by_kind: dict[str, str] = {}

    def add(
        self,
        reading: str,
        line: int | None = None,
        column: int | None = None,
        *,
        kind: str | None = None,
        is_repair: bool = True,
    ) -> None:
        note = Note(f"line {line}: {reading}" if line else reading)
        note.line, note.column, note.is_repair = line, column, is_repair
        self._by_kind.setdefault(kind or reading, note)

    def has(self, kind: str) -> bool:
        return kind in self._by_kind

    def told(self) -> tuple[str, ...]:
        return tuple(self._by_kind.values())
