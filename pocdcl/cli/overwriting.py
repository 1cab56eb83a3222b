"""Keeps `pocdcl solve` from writing over a user's formula, as `--core *.cnf` would.

The shell turns that into `--core a.cnf b.cnf`, which names a.cnf as the output. Yet a script
must be able to write the same output again and again. So each formula that we write begins with
a *signature*, a comment with a checksum of the rest, by which we know it for our own and unedited.
"""

import hashlib
import re
from pathlib import Path

from pocdcl.errors import FormulaError, PocdclError
from pocdcl.formula.cnf import Formula, flat
from pocdcl.formula.reading.reader import SUFFIXES, read_formula
from pocdcl.formula.writer import to_dimacs
from pocdcl.outputs import is_stream

_HEAD_BYTES = 1 << 16
_HEADER = re.compile(rb"(?im)^[ \t]*p[ \t]+cnf[ \t]")
_TRACE_START = b'{"event"'
_PROOF = re.compile(rb"(?>[-d0-9 ]*0\n)*+[-d0-9 ]*")


def refuse_replacing_formula(path: Path, is_for_proof: bool) -> None:
    """Raise if `path`, to which a trace or a proof is to go, holds a formula."""
    if _holds_formula(path, is_for_proof):
        raise _refusal(path)


class DimacsOutput:
    """The signed text for `path`, which is to get `formula` or some of its clauses.

    Earlier releases wrote no signature. Such a file is replaced only by the very same formula, so
    that nothing is lost. What can be told of that before the search is refused at once.
    """

    def __init__(self, path: Path, formula: Formula) -> None:
        self._path = path
        self._must_equal: bytes | None = None
        if not _holds_formula(path):
            return
        present = path.read_bytes()
        signature, _, rest = present.partition(b"\n")
        if signature.decode(errors="replace") == _signature(rest):
            return
        lines = {x for x in present.splitlines() if not x.startswith((b"p cnf ", b"c label "))}
        if not lines.issubset(to_dimacs(formula).encode().splitlines()):
            raise _refusal(path)
        self._must_equal = present

    def text(self, formula: Formula) -> bytes:
        dimacs = to_dimacs(formula).encode()
        if self._must_equal is None:
            return f"{_signature(dimacs)}\n".encode() + dimacs
        if dimacs != self._must_equal:
            raise _refusal(self._path)
        return dimacs  # The file may be the user's own, so it stays unsigned.


def _signature(dimacs: bytes) -> str:
    return f"c written by pocdcl solve, checksum {hashlib.sha256(dimacs).hexdigest()[:16]}"


def _holds_formula(path: Path, is_for_proof: bool = False) -> bool:
    """Tell whether a file has a formula's suffix or header, or else reads as a formula.

    A proof looks like DIMACS without a header, so only another proof may replace such a file.
    """
    if is_stream(path) or not path.is_file() or not path.stat().st_size:
        return False
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if head.startswith(_TRACE_START):
        return False
    if path.suffix.lower() in SUFFIXES or _HEADER.search(head):
        return True
    if is_for_proof and _PROOF.fullmatch(head):
        return False
    try:
        literals, _ = flat(read_formula(path, to_cnf=True))
    except FormulaError:
        return False
    return bool((literals != literals[:1]).any())  # A lone word reads as one literal.


def _refusal(path: Path) -> PocdclError:
    return PocdclError(
        f"writing {path} would overwrite a formula; name another file, or remove this one first"
    )
