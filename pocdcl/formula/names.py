"""What a variable may be called."""

import re
import unicodedata

from pocdcl.formula.limits import MAX_NAME_LENGTH

_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹]+")
_BRACED = re.compile(r"(?<=[_^])\{ *([^{}]*?) *\}")
# The underscore of x_1_2 that parts two numbers stays.
_LAYOUT = re.compile(r"(?<=[^\W\d_])_(?=[0-9])|(?<=,) +| +(?=,)")
_INDEX_MARKS = re.compile(r"(?<![0-9])(?:[_\[(]|0+(?=[0-9]))|[\])]$")
# Cyrillic and Greek letters that look like Latin ones.
_LATIN = str.maketrans("аеорсухАВЕКМНОРСТХοΑΒΕΗΚΜΝΟΡΤΧ", "aeopcyxABEKMHOPCTXoABEHKMNOPTX")


def fault_in_name(name: str) -> str | None:
    """Why `name` would not survive a `c var` line, or None if it would."""
    if not name:
        return "is empty"
    if len(name) > MAX_NAME_LENGTH:
        return f"is longer than the limit of {MAX_NAME_LENGTH} characters"
    if not name.isprintable():
        return "is not printable text on one line"
    if name != name.strip():
        return "begins or ends with a space"
    return None


def spelling_key(name: str) -> str:
    """What the spellings of one name share: x1, x_1, x_{1}, x₁ and 𝑥₁ all give "x1"."""
    if (name.isascii() and name.isalnum()) or len(name) > MAX_NAME_LENGTH:
        return name
    name = _SUPERSCRIPT.sub(r"^\g<0>", name)
    name = _BRACED.sub(r"\1", unicodedata.normalize("NFKC", name))
    return _LAYOUT.sub("", name)


def likeness_key(name: str) -> str:
    """What names share that are easily typed for each other, such as Rain and rain."""
    return _INDEX_MARKS.sub("", spelling_key(name).translate(_LATIN).casefold())
