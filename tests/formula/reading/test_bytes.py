"""Encodings, line ends and compression."""

import bz2
import gzip
import lzma
from functools import partial

import pytest

from pocdcl.formula.reading.reader import parse_formula
from tests.formula.helpers import CLAUSES, CLEAN, assert_repaired, refusal

COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": partial(lzma.compress, preset=0),
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n", "\u2028"])
def test_encodings_and_line_ends(encoding, mark, end):
    text = mark + f"c var 1 été\n{CLEAN}".replace("\n", end)
    formula = parse_formula(text.encode(encoding), strict=True)
    assert (formula.clauses, formula.names) == (CLAUSES, {1: "été"})
    assert "line 7" in refusal((text + "?").encode(encoding))


def test_legacy_code_page():
    assert_repaired(CLEAN.replace("-", "–").encode("cp1252"), CLAUSES, "typographic")
    assert_repaired("é | ¬b".encode("cp1252"), [[1, -2]], "Windows-1252")
    assert parse_formula("é | ¬b".encode("cp1252")).names == {1: "é", 2: "b"}


@pytest.mark.parametrize("codec", COMPRESSORS)
def test_compression(codec):
    compress, data = COMPRESSORS[codec], CLEAN.encode()
    first, second = compress(data[:15]), compress(data[15:] + b" " * 3_000_000)
    assert parse_formula(first + second + b"\0" * 4, strict=True).clauses == CLAUSES
    assert parse_formula(gzip.compress(compress(CLEAN.encode("utf-16")))).clauses == CLAUSES
    assert codec in refusal(first[:-5])
    assert codec in refusal(first + b"damaged" + second)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"PK\x03\x04", "zip"),
        (gzip.compress(b"a".ljust(257, b"\0") + b"ustar\0"), "tar"),
        (b"\x28\xb5\x2f\xfd", "Zstandard"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (CLEAN.encode("utf-16")[:-1], "UTF-16"),
        (None, "text or bytes"),
    ],
)
def test_other_files_are_named(data, words):
    assert words in refusal(data)
