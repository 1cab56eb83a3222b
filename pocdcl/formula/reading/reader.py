"""The one reader behind the app, the command line and the API."""

import io
import os
from pathlib import Path
from typing import BinaryIO

from pocdcl.errors import FormulaError, NotCnfError
from pocdcl.formula.cnf import Formula, assemble, flat
from pocdcl.formula.limits import MAX_BYTES, MAX_FILLER, MAX_WRAPPED_BYTES
from pocdcl.formula.messages import Note, place_of, prefixed, too_large
from pocdcl.formula.reading.compression import decompress
from pocdcl.formula.reading.dimacs import is_dimacs, parse_dimacs
from pocdcl.formula.reading.encoding import to_utf8, with_line_feeds
from pocdcl.formula.reading.integers import parse_integer_lists
from pocdcl.formula.reading.other_formats import refuse_file_name, refuse_neighbours
from pocdcl.formula.reading.typed.clauses import parse_typed, refuse_early_fault
from pocdcl.formula.reading.typed.plain import parse_plain
from pocdcl.formula.reading.wrappers import (
    refuse_lost_cell,
    without_padding,
    without_row_quotes,
    without_wrapper,
)
from pocdcl.memory_budget import BUDGET, MIB
from pocdcl.wording import quote

SUFFIXES = {".cnf", ".dimacs"}  # Of files that are taken to hold a formula, unread.

# The memory that reading takes, for each byte of text.
_DIMACS_BYTES = 4
_TYPED_BYTES = 40
_MAX_WRAPPERS = 3
_LONG_TEXT = 1 << 14
_PROBES = (MAX_FILLER // 4, MAX_FILLER * 5 // 4)
_OUT_OF_MEMORY = "the formula does not fit within this process's memory limit"


def parse_formula(
    data: str | bytes, *, strict: bool = False, to_cnf: bool = False, max_bytes: int = MAX_BYTES
) -> Formula:
    """Read a formula from its text, or from the bytes of a file. A string is never a path.

    The formula's `notes` tell what had to be repaired, and what looks suspicious. With `strict`,
    a text that needs a repair is refused.
    A formula that is not in CNF is refused, unless `to_cnf` asks for its conversion.
    Raises FormulaError for whatever cannot be read.
    """
    try:
        formula = _parse_data(data, to_cnf, max_bytes)
    except NotCnfError as error:
        error.add_note("To have it converted, pass to_cnf=True.")  # Only a traceback shows this.
        raise
    except MemoryError:
        raise FormulaError(_OUT_OF_MEMORY) from None
    repairs = [note for note in formula.notes if not isinstance(note, Note) or note.is_repair]
    if strict and repairs:
        line, column = place_of(repairs[0])
        raise FormulaError(
            f"strict reading refuses this repair: {repairs[0]}", line=line, column=column
        )
    return formula


def read_formula(
    path: str | os.PathLike[str], *, strict: bool = False, to_cnf: bool = False
) -> Formula:
    """Read a formula from a file, as `parse_formula` does. Errors name the file."""
    name = os.fspath(path)
    shown = name if name and name.isprintable() else quote(name)
    try:
        with Path(name).open("rb") as file:
            return read_stream(file, strict=strict, to_cnf=to_cnf)
    except OSError as error:
        raise FormulaError(f"{shown}: cannot read the file: {error.strerror or error}") from None
    except FormulaError as error:
        raise prefixed(shown, error) from None
    except ValueError as error:  # A NUL in the path.
        raise FormulaError(f"{shown}: {error}") from None


def read_stream(stream: BinaryIO, *, strict: bool = False, to_cnf: bool = False) -> Formula:
    """Read a formula from an open file or a pipe, which may be endless."""
    with io.BytesIO() as content:
        try:
            while piece := stream.read(MIB):
                if content.tell() + len(piece) > MAX_BYTES:
                    raise too_large(MAX_BYTES)
                content.write(piece)
        except MemoryError:
            raise FormulaError(_OUT_OF_MEMORY) from None
        return parse_formula(content.getvalue(), strict=strict, to_cnf=to_cnf)


def source_text(data: str | bytes, *, max_bytes: int = MAX_BYTES) -> str:
    """Return the text as its author wrote it: unpacked, decoded, and with line feeds.

    The places of notes and errors count its lines and characters.
    """
    return _utf8(data, max_bytes)[0].decode()


def _utf8(data: object, max_bytes: int) -> tuple[bytes, bool]:
    """Return the text, and whether its encoding is a guess."""
    guessed = False
    if isinstance(data, str):
        if len(data) > max_bytes or len(text := data.encode(errors="replace")) > max_bytes:
            raise too_large(max_bytes)
    elif isinstance(data, bytes | bytearray | memoryview):
        text, guessed = to_utf8(decompress(bytes(data), max_bytes))
    else:
        raise FormulaError(f"a formula to parse is text or bytes, not {type(data).__name__}")
    return with_line_feeds(text), guessed


def _parse_data(data: object, to_cnf: bool, max_bytes: int) -> Formula:
    text, guessed = _utf8(data, max_bytes)
    with BUDGET.reserved(_DIMACS_BYTES * len(text), "reading this formula"):
        formula = _parse_wrapped(text, to_cnf)
    # A wrong guess at the code page can show only in names.
    if guessed and not all(name.isascii() for name in formula.names.values()):
        guess = "the text is not UTF-8; read its names as Windows-1252"
        return _with_notes(formula, (*formula.notes, guess))
    return formula


def _with_notes(formula: Formula, notes: tuple[str, ...]) -> Formula:
    names, labels = dict(formula.names), dict(formula.labels)
    return assemble(*flat(formula), formula.variables, names, notes, labels)


def _parse_wrapped(text: bytes, to_cnf: bool, layers: int = _MAX_WRAPPERS) -> Formula:
    """Read a text that cannot be read as it stands, as code or prose around a formula."""
    if len(text) > MAX_WRAPPED_BYTES or not layers:
        return _parse_text(text, to_cnf)
    refuse_lost_cell(text)
    inner = without_row_quotes(text.decode()) if b'"' in text else None
    if inner is None:
        try:
            return _parse_text(text, to_cnf)
        except NotCnfError:
            raise
        except FormulaError:
            refuse_neighbours(text)
            inner = without_padding(text.decode()) or without_wrapper(text.decode())
            if inner is None:
                raise
    formula = _parse_wrapped(inner.text.encode(), to_cnf, layers - 1)
    return _with_notes(formula, inner.notes + formula.notes)


def _parse_text(text: bytes, to_cnf: bool) -> Formula:
    if (formula := parse_integer_lists(text)) is not None:
        return formula
    refuse_file_name(text)
    if is_dimacs(text):
        return parse_dimacs(text)
    refuse_neighbours(text[:MIB])
    # The passes over a typed text are slow, so junk is first looked for in its beginning.
    for size in _PROBES:
        if len(text) > 8 * size:
            refuse_early_fault(text[: 4 * size].decode(errors="ignore")[:size])
    if len(text) > _LONG_TEXT and (formula := parse_plain(text, _by_grammar)) is not None:
        return formula
    return _by_grammar(text, to_cnf)


def _by_grammar(text: bytes, to_cnf: bool = False) -> Formula:
    with BUDGET.reserved(_TYPED_BYTES * len(text), "reading this formula, unless it is DIMACS"):
        return parse_typed(text.decode(), to_cnf)
