"""DIMACS CNF: comments, names, the header and the trailer around the lines of integers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pocdcl.errors import FormulaError
from pocdcl.formula.cnf import Formula, assemble, highest_variable
from pocdcl.formula.limits import MAX_CLAUSES, MAX_TITLE_LINES, MAX_VARIABLES
from pocdcl.formula.messages import PAST_VARIABLE_LIMIT, Notes, error_at, nothing_to_read
from pocdcl.formula.reading.clause_ends import clause_offsets, skip_counts_line
from pocdcl.formula.reading.encoding import plain
from pocdcl.formula.reading.integers import ALPHABET, Numbers
from pocdcl.formula.reading.label_comments import LabelComments
from pocdcl.formula.reading.name_comments import NameComments
from pocdcl.formula.reading.other_formats import refuse_neighbours
from pocdcl.memory_budget import MIB
from pocdcl.wording import counted, quote

_BLOCK = 1 << 17

# Loose enough to find a header in typography that is not yet mended.
_HEADER_MARK = re.compile(rb"(?im)^[ \t\x80-\xff]*+p(?>[ \t,;]|\xc2\xa0|\xe2\x80.)*+cnf(?![a-z_])")
_HEADER = re.compile(rb"(?i)\s*+p\s++cnf\s++([0-9]++)\s++([0-9]++)((?:\s[-+0-9\s]*+)?)")
_HEADER_WITHOUT_CNF = re.compile(rb"\s*+p(?:[ \t]++[0-9]++){2}\s*+")
_HARD_CLAUSE = re.compile(rb"\nh[ \t].*")
_CLAUSE_LINE = re.compile(rb"(?m)^(?![ \t]*+(?:[cC#%]|//|\w++:)).*(?<!\w)[0-9]++[ \t]++0[ \t]*+$")
_FIRST_STATEMENT = re.compile(rb"(?m)^[ \t]*+(?![cC](?![^ \t\n])|[#%]|//|```)\S.{0,200}")
_TYPED_LINE = re.compile(
    r"(?m)^[-0-9 \t]*+(?:[|&∨∧¬~!(\[{→↔]|\+ |v[ 0-9-]|or |and |->|\\l?[a-z])|^-[A-Za-z]"
)

_COMMENT = re.compile(rb"(?m)^[ \t\f]*+[cC].*")
_COMMENT_AFTER_CLAUSE = re.compile(rb"0(?<![^ \t\n]0)[ \t]++[cC].*")
_FOREIGN_COMMENT = re.compile(rb"(?:#|//|```|%(?![ \t]*+0?[ \t]*+(?:\n|\Z))).*")
_THOUSANDS = re.compile(rb",(?<=[0-9],)[0-9]{3}")
_SPREADSHEET_ROW = re.compile(rb"(?im)^(?:p,cnf,.*|(?>-?[1-9][0-9]*+,)++0[, ]*+$)")
_ANY_BYTE = re.compile(rb"\S")
_ODD_BYTE = re.compile(b"[^%b]" % re.escape(ALPHABET))


class _Header(NamedTuple):
    variables: int
    clauses: int
    line: int


def is_dimacs(text: bytes) -> bool:
    """Tell whether `text` has a header, begins with bare integers or has a line that ends in 0."""
    if _has_header(text):
        return True
    first = _FIRST_STATEMENT.search(text, 0, MIB)
    if first and _HEADER_WITHOUT_CNF.fullmatch(first[0]):
        return True
    if first and re.fullmatch(r"[-+]?[0-9]+(?>[\s,;]+[-+]?[0-9]*)*+", _plain_line(first[0])):
        # "1" or "1 + 2" may as well begin a textbook formula over numbers.
        head = text[first.start() : first.start() + _BLOCK].decode(errors="ignore")
        if not _TYPED_LINE.search(head):
            return True
    return _CLAUSE_LINE.search(text, 0, _BLOCK) is not None


def parse_dimacs(text: bytes) -> Formula:
    """Return the formula in `text`, which is UTF-8 with line feeds."""
    has_header = _has_header(text)
    if not has_header:
        # In the newer MaxSAT format, any number of weighted clauses may precede the first "h".
        refuse_neighbours(text[:MIB])
        if hard := _HARD_CLAUSE.search(text):
            refuse_neighbours(hard[0], text.count(b"\n", 0, hard.start()) + 1)
    parser = _Parser(has_header)
    for block, line in _blocks(text):
        parser.read(block, line)
    return parser.formula()


def _has_header(text: bytes) -> bool:
    # Looking for the word first is many times quicker than trying the pattern on each line.
    for block, _ in _blocks(text):
        lower = block.lower()
        if b"cnf" in lower and b"p" in lower and _HEADER_MARK.search(block):
            return True
    return False


def _plain_line(line: bytes) -> str:
    return plain(line.decode(errors="ignore")).strip()


def _blocks(text: bytes) -> Iterator[tuple[bytes, int]]:
    """Yield the text in blocks of whole lines, each with the number of its first line."""
    start, line = 0, 1
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        if end - start > 2 * _BLOCK:  # A long line is a block of its own.
            end = text.rfind(b"\n", start, start + _BLOCK) + 1 or end
        block = text[start:end]
        yield block, line
        start, line = end, line + block.count(b"\n")


def _only_integers(block: bytes) -> bool:
    return not block.translate(None, ALPHABET)


def _without_comments(block: bytes) -> bytes:
    return _COMMENT_AFTER_CLAUSE.sub(b"0", _COMMENT.sub(b"", block))


class _Parser:
    def __init__(self, has_header: bool) -> None:
        self._has_header = has_header
        self._notes = Notes()
        self._numbers = Numbers()
        self._header: _Header | None = None
        self._names = NameComments(self._notes)
        self._labels = LabelComments(self._notes)
        self._title_lines = 0
        self._trailer_line = 0
        self._source = (b"", 1)

    def read(self, block: bytes, line: int) -> None:
        self._source = (block, line)
        if len(block) > 2 * _BLOCK and self._started() and not self._trailer_line:
            _refuse_long_junk(block, line)
        if not _only_integers(block):
            self._names.read(block, line)
            self._labels.read(block)
            block = _without_comments(block)
        if not _only_integers(block):
            block = self._mended(block, line)
        start = 0
        while start < len(block) and not self._trailer_line:
            end = self._end_of_integers(block, start)
            if end > start:
                self._numbers.read(block[start:end], line)
            else:
                end = block.find(b"\n", start) + 1 or len(block)
                self._read_odd_line(block[start:end].strip(), line)
            line += block.count(b"\n", start, end)
            start = end
        if self._trailer_line:
            self._read_after_trailer(block[start:], line)

    def formula(self) -> Formula:
        header, notes = self._header, self._notes
        if header is None and not self._numbers:
            raise nothing_to_read()
        if header is None:
            skip_counts_line(self._numbers, notes)
        literals = np.asarray(self._numbers.literals, np.int32)
        used = highest_variable(literals)
        if header is None:
            notes.add("there is no 'p cnf' header; counted the variables and clauses instead")
        elif used > header.variables:
            declared = counted(header.variables, "variable")
            notes.add(f"the header declares {declared} but the clauses use {used:,}", header.line)
        offsets = clause_offsets(self._numbers, header.clauses if header else None, notes)
        variables = max(used, header.variables if header else 0)
        names = self._names.of_variables(variables)
        labels = self._labels.of_clauses(len(offsets) - 1)
        return assemble(literals, offsets, variables, names, notes.told(), labels)

    def _started(self) -> bool:
        return self._header is not None or bool(self._numbers)

    def _end_of_integers(self, block: bytes, start: int) -> int:
        """Find the start of the first line, from `start` on, that needs to be looked at alone."""
        # Above the header, digits and dashes may also be a date or a rule under the title.
        above_header = self._has_header and not self._started()
        if not above_header and start == 0 and _only_integers(block):
            return len(block)
        odd = (_ANY_BYTE if above_header else _ODD_BYTE).search(block, start)
        return max(start, block.rfind(b"\n", start, odd.start()) + 1) if odd else len(block)

    def _mended(self, block: bytes, line: int) -> bytes:
        """Return `block` in plain DIMACS spelling, on the same lines."""
        if not block.isascii():
            mended = _without_comments(plain(block.decode()).encode())
            self._note_change(block, mended, line, "read typographic signs or spaces as plain ones")
            block = mended
        mended = _FOREIGN_COMMENT.sub(b"", block)
        self._note_change(block, mended, line, "skipped a comment that does not begin with 'c'")
        block, mended = mended, mended.replace(b";", b" ")
        # "1,234" may be one literal or two, so such commas stay and are refused. Not so in
        # "1,234,0", where only a comma parts the zero from the rest.
        if not (_THOUSANDS.search(mended) and _THOUSANDS.search(_SPREADSHEET_ROW.sub(b"", mended))):
            mended = mended.replace(b",", b" ")
        self._note_change(block, mended, line, "read commas or semicolons as spaces")
        return mended

    def _note_change(self, before: bytes, after: bytes, line: int, repair: str) -> None:
        if before == after:
            return
        for number, (old, new) in enumerate(
            zip(before.split(b"\n"), after.split(b"\n"), strict=True), line
        ):
            # Punctuation in a title needs no note of its own.
            if old != new and (_only_integers(new) or _HEADER_MARK.match(new)):
                self._notes.add(repair, number)
                return

    def _read_odd_line(self, text: bytes, line: int) -> None:
        refuse_neighbours(text, line)
        started = self._started()
        if _HEADER_MARK.match(text):
            self._read_header(text, line)
        elif not (started or self._has_header) and _HEADER_WITHOUT_CNF.fullmatch(text):
            self._notes.add(f"read {quote(text)} as a header; it should begin with 'p cnf'", line)
            self._read_header(b"p cnf" + text[1:], line)
        elif not started and self._may_be_title(text):
            self._skip_title(self._as_written(line), line)
        elif _only_integers(text):
            self._numbers.read(text, line)
        elif started and (clause := re.fullmatch(rb"([-+0-9\s]*+)%\s*+0?", text)):
            self._numbers.read(clause[1], line)
            self._trailer_line = line
        else:
            raise _bad_line(text, line)

    def _as_written(self, line: int) -> bytes:
        block, first_line = self._source
        return block.split(b"\n")[line - first_line]

    def _read_header(self, text: bytes, line: int) -> None:
        if self._header:
            raise error_at(
                line,
                f"{quote(text)} is a second header, after that on line {self._header.line}; "
                "keep one formula in a file",
            )
        match = _HEADER.fullmatch(text)
        # Clauses may follow on the same line, where pasting has lost the line ends.
        if not match or (match[3] and not re.search(rb"\s0(?!\S)", match[3])):
            raise error_at(
                line, f"{quote(text)} is not a header; write 'p cnf VARIABLES CLAUSES' in numbers"
            )
        variables, clauses = (int(count.lstrip(b"0")[:18] or 0) for count in match.group(1, 2))
        if variables > MAX_VARIABLES:
            raise error_at(line, f"{quote(text)} {PAST_VARIABLE_LIMIT}")
        if clauses > MAX_CLAUSES:
            raise error_at(line, f"{quote(text)} is past the limit of {MAX_CLAUSES:,} clauses")
        if self._numbers.in_clause:
            raise error_at(line, f"{quote(text)} stands inside a clause; move it to the top")
        if self._numbers:
            self._notes.add("the header comes after clauses; read those too", line)
        if match[3]:
            self._notes.add("read the numbers after the header's counts as clauses", line)
        self._header = _Header(variables, clauses, line)
        self._numbers.read(match[3], line)

    def _may_be_title(self, text: bytes) -> bool:
        # What ends like a clause, or with no header to come begins like one, is a mistyped one.
        if re.search(rb"(?<!\S)0$", text):
            return False
        return self._has_header or (text[:1].isalpha() and not re.search(rb"[|&]", text))

    def _skip_title(self, text: bytes, line: int) -> None:
        self._title_lines += 1
        if self._title_lines > MAX_TITLE_LINES:
            raise error_at(
                line,
                f"{quote(text)} is past the limit of {MAX_TITLE_LINES} title lines; "
                "begin comments with 'c'",
            )
        self._notes.add(f"skipped the title {quote(text)}", line)

    def _read_after_trailer(self, text: bytes, line: int) -> None:
        """Skip what follows a line "%", with which and a line "0" SATLIB ends its files."""
        if extra := re.search(rb"[^\s0%].*", text):
            line += text.count(b"\n", 0, extra.start())
            if re.search(rb"(?m)^[ \t]*+[-+]?[1-9]", text):
                raise error_at(
                    self._trailer_line,
                    "'%' ends the formula, but more clauses follow; remove it or them",
                )
            self._notes.add(f"skipped {quote(extra[0])} and all after '%'", line, kind="trailer")


def _refuse_long_junk(text: bytes, line: int) -> None:
    """Judge a very long line by its beginning, before the slow passes over all of it."""
    head = _FOREIGN_COMMENT.sub(b"", _without_comments(_plain_line(text[:_BLOCK]).encode()))
    if not _only_integers(head.translate(None, b",;%")) and not _HEADER_MARK.match(head):
        refuse_neighbours(head, line)
        raise _bad_line(head, line)


def _bad_line(text: bytes, line: int) -> FormulaError:
    odd = _ODD_BYTE.search(text)
    position = odd.start() if odd else 0
    before = re.split(rb"\s", text[max(0, position - 40) : position])[-1]
    word = before + re.split(rb"\s", text[position : position + 100])[0]
    if word in (b"o", b"O"):
        mend = "end the clause with the digit 0"
    elif re.fullmatch(rb"[-+]?[0-9]+[.,][-0-9.,]*", word):
        mend = "write whole numbers, with spaces and no commas between them"
    elif position == 0 and not text.endswith(b"0"):
        mend = "begin the line with 'c' if it is a comment"
    else:
        mend = "DIMACS clauses are integers ended by 0, as in '1 -2 0'"
    place = "" if word == text else f" in {quote(text)}"
    return error_at(line, f"{quote(word)}{place} is not a literal; {mend}")
