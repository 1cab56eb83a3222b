"""Reads a formula for the app, whose limits are lower than the command line's."""

from pathlib import Path

from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import APP_MAX_BYTES, APP_MAX_VARIABLES
from pocdcl.formula.messages import prefixed
from pocdcl.formula.reading.reader import parse_formula


def open_formula(data: str | bytes, to_cnf: bool = False) -> Formula:
    formula = parse_formula(data, to_cnf=to_cnf, max_bytes=APP_MAX_BYTES)
    if formula.variables > APP_MAX_VARIABLES:
        raise FormulaError(
            f"{formula.variables:,} variables are over the app's limit of {APP_MAX_VARIABLES:,}; "
            "`pocdcl solve` takes more"
        )
    return formula


def open_file(path: Path) -> Formula:
    try:
        with path.open("rb") as file:
            return open_formula(file.read(APP_MAX_BYTES + 1))
    except OSError as error:
        raise FormulaError(f"{path}: {error.strerror}") from None
    except FormulaError as error:
        raise prefixed(str(path), error) from None
