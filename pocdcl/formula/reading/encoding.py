"""Turns text in any usual encoding and with any line ends into plain UTF-8 with line feeds."""

import codecs
import re
from collections.abc import Iterator

import numpy as np

from pocdcl.errors import FormulaError
from pocdcl.formula.messages import error_at
from pocdcl.memory_budget import MIB

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")

_LEGACY = np.array([ord(bytes([byte]).decode("cp1252", "replace")) for byte in range(256)], "<u4")
_ESCAPED_BYTES = 0xDC00

_HEAD = 1 << 16
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")

# What word processors, slides and web pages put in place of plain characters.
_MINUS_SIGNS = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"
_SPACES = "\x85\xa0\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff"
_PLAIN = str.maketrans(
    dict.fromkeys(_MINUS_SIGNS, "-")
    | dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys("‘’", "'")
    | dict.fromkeys("“”", '"')
    # The full-width forms that East Asian keyboards type.
    | {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}
)


def to_utf8(data: bytes) -> tuple[bytes, bool]:
    """Return `data` in UTF-8, and whether some bytes had to be guessed to be Windows-1252."""
    if encoding := wide_encoding(data):
        try:
            return b"".join(piece.encode() for piece in _decoded(data, encoding, "strict")), False
        except UnicodeDecodeError:
            raise FormulaError(
                f"the {encoding.upper()} text is damaged or cut short; save it again as UTF-8"
            ) from None
    _refuse_binary(data)
    if data.isascii() or _is_utf8(data):
        return data, False
    head = data[:_HEAD]
    if 20 * len(_CONTROL.findall(head)) > max(len(head), 1000):
        raise error_at(
            1, "control characters show that this is binary data; save the formula as plain text"
        )
    return b"".join(map(_with_legacy_bytes, _decoded(data, "utf-8", "surrogateescape"))), True


def _with_legacy_bytes(piece: str) -> bytes:
    """Convert `piece` to UTF-8, reading the bytes that `surrogateescape` kept as Windows-1252."""
    codes = np.array([piece]).view(np.uint32)[: len(piece)]
    codes = np.where(codes >> 8 == _ESCAPED_BYTES >> 8, _LEGACY.take(codes & 0xFF), codes)
    return codes.astype("<u4").tobytes().decode("utf-32-le").encode()


def with_line_feeds(text: bytes) -> bytes:
    """Return `text` with plain line ends, and without the marks that editors put around a file."""
    text = text.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    if b"\r" in text:
        # The first form is a Windows file that was written in text mode once more.
        text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not text.isascii():
        text = text.replace("\u2028".encode(), b"\n").replace("\u2029".encode(), b"\n")
    _refuse_binary(text)
    return text


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def wide_encoding(data: bytes) -> str | None:
    """Name the form of UTF-16 or UTF-32 of a file that begins with `data`, if it has one."""
    for encoding in _WIDE_ENCODINGS:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    if b"\0" in data[:256].rstrip(b"\0"):
        # With no mark, the right encoding is the one that gives mostly ASCII.
        for encoding in _WIDE_ENCODINGS:
            sample = data[:256].decode(encoding, "replace")
            if 2 * sum("\t" <= character <= "~" for character in sample) > len(sample):
                return encoding
    return None


def _decoded(data: bytes, encoding: str, errors: str) -> Iterator[str]:
    # In pieces, because one wide character would quadruple the size of a whole string.
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    for start in range(0, len(data), MIB):
        yield decoder.decode(data[start : start + MIB], start + MIB >= len(data))


def _is_utf8(data: bytes) -> bool:
    try:
        for _ in _decoded(data, "utf-8", "strict"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def _refuse_binary(data: bytes) -> None:
    position = data.find(b"\0")
    if position >= 0 and data.count(b"\0", position) < len(data) - position:
        raise error_at(
            data.count(b"\n", 0, position) + 1,
            "a NUL byte shows that this is binary data; save the formula as plain text",
        )
