"""The one reader behind the app, the command line and the API."""

import lzma
import os
from pathlib import Path

from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.limits import MAX_BYTES


def parse_formula(
    data: str | bytes, *, strict: bool = False, max_bytes: int = MAX_BYTES
) -> Formula:
    """Read a formula from its text or from the bytes of a file."""
    if isinstance(data, bytes):
        data = (lzma.decompress(data) if data.startswith(b"\xfd7zXZ") else data).decode("latin-1")
    clauses: list[list[int]] = [[]]
    variables = 0
    for number, line in enumerate(data.splitlines(), 1):
        words = line.split()
        if words == ["%"]:
            break
        try:
            if line.startswith("p"):
                variables = int(words[2])
            elif not line.startswith("c"):
                for literal in map(int, words):
                    if literal:
                        clauses[-1].append(literal)
                    else:
                        clauses.append([])
        except (ValueError, IndexError):
            raise FormulaError(f"line {number}: cannot read {line!r}") from None
    return Formula(clauses if clauses[-1] else clauses[:-1], variables=variables)


def read_formula(path: str | os.PathLike[str], *, strict: bool = False) -> Formula:
    """Read a formula from a file."""
    try:
        return parse_formula(Path(path).read_bytes(), strict=strict)
    except OSError as error:
        raise FormulaError(f"{path}: {error.strerror}") from None
