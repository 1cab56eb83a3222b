"""The bundled examples."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache

from pocdcl.bundle import ROOT
from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula
from pocdcl.formula.reading.reader import read_formula
from pocdcl.wording import quote

FOLDER = ROOT / "examples"
FIRST = "one-good-choice"
# The one example that is no formula, but the trace of the solver in docs/traces.md.
TRACE, TRACE_TITLE = "faulty-solver", "A faulty solver's trace"
TRACE_WATCH = (
    "Another solver printed these moves. Its answer is right, but one move is not. "
    "You can upload your own solver's trace too."
)


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    watch: str  # What to watch for, under the textbook preset.
    with_letters: str = ""  # For a numbered example, the one that stands for it in the menu.

    @property
    def formula(self) -> Formula:
        return read_formula(FOLDER / f"{self.name}.cnf")

    @property
    def text(self) -> str:
        return (FOLDER / f"{self.name}.cnf").read_text(encoding="utf-8")

    @property
    def comments(self) -> list[str]:
        """The comments in the example's file, without those that name its variables."""
        return re.findall(r"^c (?!var )(.*)$", self.text, re.MULTILINE)


@cache
def catalog() -> dict[str, Example]:
    entries = tomllib.loads((FOLDER / "catalog.toml").read_text(encoding="utf-8"))
    return {name: Example(name, **entry) for name, entry in entries.items()}


def in_menu() -> dict[str, Example]:
    """Return the examples that the app lists.

    Their variables have names, which can be said aloud.
    """
    return {name: found for name, found in catalog().items() if not found.with_letters}


def find(title: str, formula: Formula) -> Example | None:
    """Return the example that a run with this title and formula is of."""
    found = catalog().get(title)
    return found if found and found.formula == formula else None


def example(name: str) -> Example:
    """Return the example of this name. It may come from a link, so it is never used as a path."""
    if name not in catalog():
        raise PocdclError(f"There is no example {quote(name)}. Try {', '.join(catalog())}.")
    return catalog()[name]
