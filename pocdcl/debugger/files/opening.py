"""Reads a formula for the app, whose limits are lower than the command line's."""

import re
from pathlib import Path

from pocdcl.debugger.traces.reading import is_trace
from pocdcl.errors import FormulaError, PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import APP_MAX_BYTES, APP_MAX_VARIABLES
from pocdcl.formula.messages import prefixed
from pocdcl.formula.reading.reader import parse_formula

MAX_FILE_BYTES = 2 * APP_MAX_BYTES  # A saved run holds its formula and the text that it came from.


def open_formula(data: str | bytes, to_cnf: bool = False) -> Formula:
    """Read a formula in any notation, and refuse one that is too large for the app."""
    formula = parse_formula(data, to_cnf=to_cnf, max_bytes=APP_MAX_BYTES)
    if formula.variables > APP_MAX_VARIABLES:
        raise FormulaError(
            f"{formula.variables:,} variables are over the app's limit of {APP_MAX_VARIABLES:,}; "
            "`pocdcl solve` takes more"
        )
    return formula


def read_file(path: Path) -> bytes:
    """Return a file's content.

    Of one that is too large, it reads only enough to have it refused.
    """
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise PocdclError(f"{path}: {error.strerror}") from None


def holds_run(data: bytes) -> bool:
    """Tell whether a file is a saved run or a trace. A formula may be JSON too."""
    is_object = re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"', data) is not None
    return (is_object and b'"pocdcl-run"' in data) or is_trace(data)


def formula_in(path: Path, data: bytes) -> Formula:
    """Return the formula that was read from this file. An error names the file."""
    try:
        return open_formula(data)
    except FormulaError as error:
        raise prefixed(str(path), error) from None
