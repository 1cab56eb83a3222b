"""Terms of the field inside a sentence. A page explains each from examples/glossary.toml."""

import re

from pocdcl.debugger.moment.notation import Ref

PREFIX = "term-"  # Of the key of a `Ref` that stands for a term.


def term(words: str, entry: str) -> Ref:
    """Mention an entry of the glossary in other words, as in `term("learns", "Learnt clause")`."""
    return Ref(term_key(entry), words)


def term_key(entry: str) -> str:
    """Return the key of a glossary's entry. A sign after its comma is no part of the key."""
    return PREFIX + re.sub(r"\W+", "-", entry.partition(",")[0].lower())
