"""The words and signs of typed formulas."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    NAME = auto()
    NUMBER = auto()
    STRING = auto()
    NOT = auto()
    PRIME = auto()
    OR = auto()
    AND = auto()
    XOR = auto()
    IMPLIES = auto()
    IMPLIED_BY = auto()
    IFF = auto()
    FUNCTION = auto()
    OPEN = auto()
    CLOSE = auto()
    COMMA = auto()
    SEMICOLON = auto()
    TRUE = auto()
    FALSE = auto()
    EMPTY_CLAUSE = auto()
    EMPTY_SET = auto()
    ELLIPSIS = auto()
    QUANTIFIER = auto()
    ENTAILS = auto()
    OTHER = auto()
    END = auto()

    __hash__ = object.__hash__  # Enum's own is written in Python, and called for each token.


class Token(NamedTuple):
    kind: Kind
    word: str
    start: int
    end: int
    starts_line: bool


# What the clean-up puts for a line break that is written as markup.
BREAK = "\v"
CLOSING = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", "⟨": "⟩"}
BARS = ("‾", r"\overline", r"\bar")
BINARY = frozenset({Kind.OR, Kind.AND, Kind.XOR, Kind.IMPLIES, Kind.IMPLIED_BY, Kind.IFF})
VARIABLES = frozenset({Kind.NAME, Kind.NUMBER, Kind.STRING})
# Letters that are operators where one is due, and names anywhere else.
LETTER_OPERATORS = {"v": Kind.OR, "V": Kind.OR, "Λ": Kind.AND}

_SPELLINGS = {
    Kind.NOT: r"¬ ￢ ⌐ ! ~ ∼ ˜ - not \neg \lnot \sim " + " ".join(BARS),
    Kind.OR: r"∨ ⋁ ˅ | || ∣ + \/ or \lor \vee \mid",
    Kind.AND: r"∧ ⋀ ˄ & && * · ⋅ ∙ • × ^ /\ and \land \wedge \cdot \times \&",
    Kind.XOR: r"⊕ ⊻ ≠ != xor \oplus \veebar \neq",
    Kind.IMPLIES: r"→ ⇒ ⟶ ⟹ ⊃ -> => --> ==> >> implies "
    r"\to \rightarrow \longrightarrow \implies \supset",
    Kind.IMPLIED_BY: r"← ⇐ ⟵ ⟸ <- <-- << \gets \leftarrow \longleftarrow \impliedby",
    Kind.IFF: r"↔ ⇔ ⟷ ⟺ ≡ <-> <=> <--> <==> = == iff "
    r"\leftrightarrow \longleftrightarrow \iff \equiv",
    Kind.OPEN: " ".join(CLOSING),
    Kind.CLOSE: " ".join(CLOSING.values()),
    Kind.COMMA: ",",
    Kind.SEMICOLON: ";",
    Kind.TRUE: r"⊤ true \top",
    Kind.FALSE: "false",
    Kind.EMPTY_CLAUSE: r"□ ◻ ☐ ⊥ ⟂ \bot \perp \box \square",
    Kind.EMPTY_SET: r"∅ \emptyset \varnothing",
    Kind.ELLIPSIS: r"… ⋯ ... \dots \ldots \cdots \vdots \bigvee \bigwedge",
    Kind.QUANTIFIER: r"∀ ∃ \forall \exists",
    Kind.ENTAILS: r"⊢ ⊨ ⊧ ∴ |= \vdash \models \therefore",
}
KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}

# A letter with its index, as the variables of textbooks are.
LETTER = r"[^\W\d_₀-₉](?:_?[0-9₀-₉]++|_\{[\w, ]++\})?"
STRING = r"""(?:"[^"\n]*+"|(?<![\w)\]}'])'[^'\n]*+')"""
# P(a) is a name, but not(a) is none.
_ARGUMENTS = r"\( *+\w++(?> *+, *+\w++)*+ *+\)"
NAME = rf"""(?: (?i:not|or|and|xor|implies|iff|v|Λ)(?=\()
    | [^\W\d] (?> [_^]\{{[\w, ]++(?:[-+][0-9]++)?\}} | \^\{{\(\w++\)\}} | \^[0-9] | \w | \.(?=\w)
                | \[[0-9]++(?>,[ ]?[0-9]++)*+\] )*+ (?:{_ARGUMENTS.replace(" ", "[ ]")})? )"""


def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(
        rf"""
        (?P<gap> \s*+ )
        (?: (?P<FUNCTION> (?i:nand|nor|xnor|ite|if|neg|imp|equiv|equivalent)(?=\(|\[[^0-9]) )
          | (?P<NUMBER> [0-9]++ (?: \.0++ | \.(?=[ ]*+[\],]|[ ]++-?[0-9]++\.) )? (?!\w|\.\w) )
          | (?P<NAME> {name} )
          | (?P<STRING> {STRING} )
          | (?P<PRIME> (?<=[\w)\]}}'′])['′] )
          | (?P<OTHER> <(?:--?|==?)> | <--?(?=\s) | --?> | ==?>? | [!|]= | >> | << | \|\| | &&
                     | /\\ | \\[/{{}}&] | \\[A-Za-z]++ | \.\.\. | [0-9][\w.]*+ | . )
          | (?P<END> \Z ) )
        """,
        re.VERBOSE,
    )


_WORDS = _pattern(NAME)
_LETTERS = _pattern(LETTER)
_GROUP_KINDS = {kind.name: kind for kind in Kind}


def tokenize(text: str, *, single_letters: bool = False) -> Iterator[Token]:
    """The tokens of a text that is cleaned up. The last is END."""
    for match in (_LETTERS if single_letters else _WORDS).finditer(text):
        token = _token(match)
        yield token
        if token.kind is Kind.END:
            return


def vocabulary(text: str) -> dict[str, Token]:
    """The first token of each spelling."""
    tokens: dict[str, Token] = {}
    for match in _WORDS.finditer(text):
        word = match[match.lastindex or 0]
        if word not in tokens:
            tokens[word] = _token(match)
    return tokens


def _token(match: re.Match[str]) -> Token:
    group = match.lastgroup or ""
    gap, word = match.group("gap", group)
    kind = KINDS.get(word.lower()) or _GROUP_KINDS[group]
    end = match.end()
    return Token(kind, word, end - len(word), end, "\n" in gap or BREAK in gap)


def is_name(token: Token) -> bool:
    """Whether `token` can only be a variable that has a name."""
    if token.kind is Kind.STRING:
        return not token.word[1:-1].lstrip("-~!¬ ").strip().isdigit()
    return token.kind is Kind.NAME and token.word not in LETTER_OPERATORS
