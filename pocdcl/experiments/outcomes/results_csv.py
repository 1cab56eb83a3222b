"""Writes rows as the text of results.csv, and reads them back."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from typing import Any

from pocdcl.engine.settings import DPLL
from pocdcl.errors import FormulaError, PocdclError
from pocdcl.experiments.outcomes.rows import ANSWERS, FAILED, TIMED_OUT, AddedColumn, Row, printable
from pocdcl.formula.reading.encoding import to_utf8
from pocdcl.wording import quote

VERSION = "1"
_FIELDS = [field for field in fields(Row) if field.name != "added"]
COLUMNS = ("version", *(field.name for field in _FIELDS))
MAX_NUMBER = 10**18
# The first three releases wrote a hash of their source, and all make the first version's search.
_RELEASED_ENGINES = dict.fromkeys(
    ("b158fae0ae8a5958", "7521c6d09ea100da", "e40fadd44c1bad30"), "search-1"
)

# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value.
_NOT_TAKEN_AS_TEXT = re.compile(r"\W.*|\d[\d\s.,:/%e+-]*|true|false", re.IGNORECASE)
_RUN_AS_FORMULA = re.compile(r"\s*+(?:[=@]|[-+](?![0-9.eE-]*+\Z))")


def to_csv(rows: Iterable[Row]) -> bytes:
    """Return the file's bytes. Excel reads UTF-8 only after a byte-order mark; ASCII needs none."""
    rows = list(rows)
    added = added_columns(rows)
    header = _line([*COLUMNS, *(heading for heading, _ in added)])
    data = header + b"".join(csv_line(row, added) for row in rows)
    return data if data.isascii() else codecs.BOM_UTF8 + data


def added_columns(rows: Iterable[Row]) -> list[AddedColumn]:
    return list(dict.fromkeys(column for row in rows for column in row.added))


def csv_line(row: Row, added: Iterable[AddedColumn] = ()) -> bytes:
    ours = (_cell(getattr(row, column)) for column in _PARSERS)
    return _line([VERSION, *ours, *(row.added.get(column, "") for column in added)])


def _line(cells: list[object]) -> bytes:
    text = io.StringIO()
    # The writer quotes only those line breaks that it would end a line with.
    csv.writer(text, lineterminator="\r\n").writerow(cells)
    return text.getvalue().removesuffix("\r\n").encode() + b"\n"


def defused(row: Row) -> Row:
    """Return a stranger's row with no added cell or heading that a spreadsheet would run."""

    def as_text(cell: str) -> str:
        return f"'{cell}" if _RUN_AS_FORMULA.match(cell) else cell

    added = {(as_text(name), copy): as_text(cell) for (name, copy), cell in row.added.items()}
    return replace(row, added=added) if added else row


def _cell(value: object) -> object:
    return f"'{value}" if isinstance(value, str) and _NOT_TAKEN_AS_TEXT.fullmatch(value) else value


def from_csv(data: bytes) -> list[Row]:
    """Read the rows of a file. Raises PocdclError, with the line, for anything but version 1."""
    try:
        text = to_utf8(data)[0].decode("utf-8-sig")
    except FormulaError:
        raise PocdclError("this is not text; save the results as CSV in UTF-8") from None
    reader = csv.reader(io.StringIO(text, newline=""), strict=True)
    lines = (cells for cells in reader if any(map(str.strip, cells)))
    try:
        header = next(lines, [])
        _check_header(header)
        added = _added_places(header)
        return [_row(header, added, cells) for cells in lines]
    except (csv.Error, PocdclError) as error:
        raise PocdclError(f"line {max(reader.line_num, 1)}: {error}") from None


def _check_header(header: list[str]) -> None:
    if len(header) == 1 and re.search("version[;\t]", header[0]):
        raise PocdclError("the columns must be separated by commas, as `pocdcl bench` writes them")
    if "version" not in header:
        raise PocdclError("this is not a results.csv of `pocdcl bench`: it has no column 'version'")
    if twice := [column for column in COLUMNS if header.count(column) > 1]:
        raise PocdclError(f"the column {twice[0]!r} is there twice")


def _added_places(header: list[str]) -> dict[AddedColumn, int]:
    places, seen = {}, Counter[str]()
    for place, heading in enumerate(header):
        if heading not in COLUMNS:
            places[heading, seen[heading]] = place
            seen[heading] += 1
    return places


def _row(header: list[str], added: dict[AddedColumn, int], cells: list[str]) -> Row:
    if set(header[len(cells) :]).isdisjoint(COLUMNS):  # An editor leaves out empty cells.
        cells += [""] * (len(header) - len(cells))
    if len(cells) != len(header):
        raise PocdclError(f"the row has {len(cells)} cells, but the header has {len(header)}")
    named = dict(zip(header, cells, strict=True))
    if named["version"] != VERSION:
        raise PocdclError(f"this pocdcl reads version {VERSION}, not {quote(named['version'])}")
    _migrate(named)
    values = {}
    for column, (parse, expected) in _PARSERS.items():
        if column not in named:
            raise PocdclError(f"the column {column!r} is missing")
        try:
            values[column] = parse(named[column])
        except ValueError:
            raise PocdclError(f"{column} is {quote(named[column])}, not {expected}") from None
    row = Row(**values, added={column: cells[place] for column, place in added.items()})
    if row.result not in (*ANSWERS, TIMED_OUT, FAILED):
        raise PocdclError(f"result is {quote(row.result)}, not SAT, UNSAT, UNKNOWN or ERROR")
    if not row.strategy and row.result != FAILED:
        raise PocdclError("the strategy is empty")
    if row.multi_candidate_conflicts > row.conflicts:
        raise PocdclError("multi_candidate_conflicts is more than conflicts")
    return row


def _migrate(cells: dict[str, str]) -> None:
    """Bring the cells of a row that an earlier release wrote up to date, in place."""
    if (engine := cells.get("engine_hash")) in _RELEASED_ENGINES:
        cells["engine_hash"] = _RELEASED_ENGINES[engine]
    # DPLL has no candidates, and releases that miscounted them wrote a negative number.
    if cells.get("strategy") == DPLL and cells.get("multi_candidates", "").startswith("-"):
        cells["multi_candidates"] = "0"


def _within(value: float, largest: float) -> float:
    if not 0 <= value <= largest:
        raise ValueError
    return value


_BY_TYPE: dict[object, tuple[Callable[[str], Any], str]] = {
    str: (lambda cell: printable(cell.removeprefix("'")), "text"),
    int: (lambda cell: _within(int(cell), MAX_NUMBER), "a whole number from 0 to 10^18"),
    float: (lambda cell: _within(float(cell), MAX_NUMBER), "a number from 0 to 10^18"),
    float | None: (lambda cell: _within(float(cell), 1) if cell else None, "a number from 0 to 1"),
}
_PARSERS = {field.name: _BY_TYPE[field.type] for field in _FIELDS}
