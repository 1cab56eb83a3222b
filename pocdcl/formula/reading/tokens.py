"""The words and signs of textbook notation and of lists."""

import re
import unicodedata
from enum import Enum, auto

from pocdcl.errors import FormulaError
from pocdcl.formula.limits import MAX_NESTING
from pocdcl.formula.messages import Notes, error_at, quote
from pocdcl.formula.reading.typography import plain


class Kind(Enum):
    NAME = auto()
    NUMBER = auto()
    STRING = auto()
    NOT = auto()
    OR = auto()
    AND = auto()
    OPEN = auto()
    CLOSE = auto()
    COMMA = auto()
    SEMICOLON = auto()
    EMPTY_CLAUSE = auto()
    IMPLIES = auto()
    IFF = auto()
    XOR = auto()
    CONSTANT = auto()
    OTHER = auto()
    END = auto()


CLOSING = {"(": ")", "[": "]", "{": "}", r"\{": r"\}"}

_SPELLINGS = {
    Kind.NOT: r"¬ ￢ ! ~ ∼ ˜ - not \neg \lnot",
    Kind.OR: r"∨ ⋁ ˅ | || + \/ or \lor \vee",
    Kind.AND: r"∧ ⋀ ˄ & && * · ⋅ ^ /\ and \land \wedge",
    Kind.OPEN: " ".join(CLOSING),
    Kind.CLOSE: " ".join(CLOSING.values()),
    Kind.COMMA: ",",
    Kind.SEMICOLON: ";",
    Kind.EMPTY_CLAUSE: r"□ ◻ ☐ ⊥ \bot \box \square",
    Kind.IMPLIES: r"→ ⇒ ⟶ ⟹ ⊃ ← -> => --> ==> implies \to \rightarrow \implies",
    Kind.IFF: r"↔ ⇔ ⟷ ⟺ ≡ <-> <=> = == iff \leftrightarrow \iff",
    Kind.XOR: r"⊕ ⊻ xor \oplus",
    Kind.CONSTANT: r"⊤ true false \top",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}

_TOKEN = re.compile(
    r"""
    (?: \s++ | (?:\#|//|%|```).* | \$ | \\\\ | \\(?:left|right)\b )*+
    (?: (?P<NUMBER> [0-9]++(?![\w.]) )
      | (?P<NAME> [^\W\d] (?: _\{[\w,]++\} | \w | \.(?=\w) | \[[0-9]++(?:,[0-9]++)*+\] )*+ )
      | (?P<STRING> "[^"\n]*+" | '[^'\n]*+' )
      | (?P<OTHER> <[-=]> | --?> | ==?>? | \|\| | && | /\\ | \\[/{}] | \\[A-Za-z]++
                 | [0-9][\w.]*+ | . )
      | (?P<END> \Z ) )
    """,
    re.VERBOSE,
)
_GROUP_KINDS = {index: Kind[name] for name, index in _TOKEN.groupindex.items()}

# A line "c | d" is a clause about the variable c; "c some words" can only be a comment.
_DIMACS_COMMENT = re.compile(
    r"(?im)^[ \t]*+c[ \t]++(?![-=<]+>|(?:or|and|v|xor|implies|iff)\b)(?:\w|[-=*]{3}).*"
)
_RUN_OF_MARKS = re.compile(r"[^\w\0-\u02ff]{30}")
_LONE_C = re.compile(r"(?m)^[ \t]*+c[ \t]*+$")
_LABEL = re.compile(r"\A((?:\s++|#.*)*+)(\w++[ \t]*+:?=)(?=\s*+[(\[{])")


def prepared(text: str, notes: Notes) -> str:
    """`text` in plain typography, without DIMACS comments or a label such as "F ="."""
    if not text.isascii():
        # Composing accents takes quadratic time on a long run of them, which no name has.
        if not _RUN_OF_MARKS.search(text):
            text = unicodedata.normalize("NFC", text)
        text = plain(text)
    if comment := _DIMACS_COMMENT.search(text):
        line = text.count("\n", 0, comment.start()) + 1
        notes.add(f"skipped {quote(comment[0])} and any such line as a comment", line)
        text = _DIMACS_COMMENT.sub("", text)
        if lone := _LONE_C.search(text):
            if not _LONE_C.sub("", text).strip():
                return ""
            raise error_at(
                text.count("\n", 0, lone.start()) + 1,
                "'c' may be a comment or a clause; remove it, or write '(c)'",
            )
    if label := _LABEL.match(text):
        line = label[1].count("\n") + 1
        notes.add(f"skipped {quote(label[2])} as the formula's title", line)
        text = label[1] + text[label.end() :]
    return text


class Tokens:
    """A cursor: `kind`, `word` and `start` describe the token to be read next."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._end = 0
        self.word = ""
        self.advance()

    def advance(self) -> None:
        match = _TOKEN.match(self._text, self._end)
        assert match and match.lastindex, "the pattern takes any character"
        self.previous, self._previous_end = self.word, self._end
        self.start, self._end = match.span(match.lastindex)
        self.word = match[match.lastindex]
        self.kind = _KINDS.get(self.word.lower()) or _GROUP_KINDS[match.lastindex]

    def at(self, *kinds: Kind) -> bool:
        return self.kind in kinds

    def take(self, *kinds: Kind) -> bool:
        """Pass the next token if it is of one of these kinds."""
        found = self.kind in kinds
        if found:
            self.advance()
        return found

    def take_negations(self) -> bool:
        """Pass any negation signs; return whether their number is odd."""
        count = 0
        while self.kind is Kind.NOT:
            count += 1
            if count > MAX_NESTING:
                raise self.error(f"negations nest past the limit of {MAX_NESTING}", "remove some")
            self.advance()
        return count % 2 == 1

    def starts_line(self) -> bool:
        return self._text.find("\n", self._previous_end, self.start) >= 0

    def lacks_closing(self) -> bool:
        return sum(map(self._text.count, "([{")) > sum(map(self._text.count, ")]}"))

    def line(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1

    def error(self, problem: str, mend: str, position: int | None = None) -> FormulaError:
        """An error that quotes the text around `position`, by default the next token's."""
        if position is None:
            position = self._previous_end if self.kind is Kind.END else self.start
        before = self._text[max(0, position - 30) : position].rpartition("\n")[2]
        after = self._text[position : position + 40].partition("\n")[0]
        column = position - self._text.rfind("\n", 0, position)
        place = f"at {quote(before + after)} (column {column:,})"
        return error_at(self.line(position), f"{problem}, {place}; {mend}", column)

    def unexpected(self, wanted: str) -> FormulaError:
        """The error for a next token that does not belong here."""
        if self.kind is Kind.END:
            return self.error("the formula stops too early", f"add {wanted}")
        if mend := _NOT_CNF.get(self.kind):
            return self.error(f"{quote(self.word)} is not allowed in CNF", mend)
        if self.word[0] in "'′\u0304\u0305":
            return self.error("a prime or a bar is ambiguous", "write negation as ¬a or !a")
        return self.error(f"{quote(self.word)} is unexpected", f"write {wanted} here")

    def close(self, bracket: str, position: int, wanted: str) -> None:
        """Pass the partner of the `bracket` at `position`, or else ask for it or `wanted`."""
        closing = CLOSING[bracket]
        if self.kind is Kind.END:
            raise self.error(f"'{bracket}' is never closed", f"add '{closing}'", position)
        if self.word != closing:
            raise self.unexpected(f"{wanted} or '{closing}'")
        self.advance()


_NOT_CNF = {
    Kind.IMPLIES: "write a → b as ¬a ∨ b",
    Kind.IFF: "write a ↔ b as (¬a ∨ b) ∧ (a ∨ ¬b)",
    Kind.XOR: "write a XOR b as (a ∨ b) ∧ (¬a ∨ ¬b)",
    Kind.CONSTANT: "leave out false literals and true clauses",
}
