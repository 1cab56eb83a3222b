"""Regular expressions must mean the same on every Python that we support.

Before 3.11.5, as in Debian 12, (?:ab?c)*+ keeps what a failed last round has read, so that it
matches all of "aca". An atomic group gives that back, so we write (?>ab?c)*+.
"""

import ast
import re
from pathlib import Path

import pytest

import pocdcl

ESCAPE_OR_CLASS = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]")
BRACKET = re.compile(r"\((?:\?>)?|\)(?P<possessive>(?:[*+?]|\{[^}]*\})\+)?")


def has_unsafe_repeat(pattern):
    opened = []
    for bracket in BRACKET.finditer(ESCAPE_OR_CLASS.sub("x", pattern)):
        if bracket[0].startswith("("):
            opened.append(bracket[0])
        elif opened and opened.pop() != "(?>" and bracket["possessive"]:
            return True
    return False


def text_of(node):
    """Of a string literal, with an x for each field of an f-string."""
    if isinstance(node, ast.JoinedStr):
        return "".join(text_of(part) or "x" for part in node.values)
    value = node.value if isinstance(node, ast.Constant) else None
    if isinstance(value, bytes):
        return value.decode("latin-1")
    return value if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("pattern", "is_unsafe"),
    [
        (r"(?:ab?c)*+", True),
        (r"(?>(a|[)]b){2,}+)", True),
        (r"(?>a(?:b|c)\))++", False),
        (r"(?:a++)*", False),
    ],
)
def test_an_unsafe_repeat_is_recognised(pattern, is_unsafe):
    assert has_unsafe_repeat(pattern) == is_unsafe


def test_only_atomic_groups_are_repeated_possessively():
    unsafe = {
        f"{path.name}:{node.lineno}"
        for path in Path(pocdcl.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if has_unsafe_repeat(text_of(node))
    }
    assert unsafe == set()
