"""Takes out what LaTeX, HTML, Markdown and programs put around a formula.

Each rule gives a plain spelling that is no longer than what it found. Spaces make up the rest.
"""

import html
import re
import unicodedata
from collections.abc import Callable

from pocdcl.formula.reading.encoding import plain
from pocdcl.formula.reading.typed.tokens import BINARY, BREAK, KINDS, STRING, Kind, tokenize
from pocdcl.formula.reading.typed.typed_text import TypedText

_BLANKS = bytes(byte if byte == ord("\n") else ord(" ") for byte in range(256))

_GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau"
    "|phi|chi|psi|omega"
)
_GREEK_LETTER = rf"\\(?:var)?(?P<greek>(?i:{_GREEK}))(?![A-Za-z])"
# The styles are listed, because other commands begin alike and have a meaning, as \textlnot has.
_STYLE = "rm|it|bf|sf|tt|sc|sl|up|md|cal|bbm?|ds|scr|frak|pzc|bold|normal|style|bin|rel|op|ord"
_FONT = rf"\\(?:(?:math|text)(?:{_STYLE})|text|operatorname|mbox|emph|boldsymbol|bm|ensuremath)\b"
_TAGS = "p|div|span|code|pre|tt|b|i|em|strong|var|ul|ol|li|br|table|tbody|tr|td|blockquote"
_LATEX_OPERATOR = r"\\(?:lor|vee|land|wedge)\b"
_SIGNS = {
    r"\lbrace": "{",
    r"\rbrace": "}",
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\langle": "⟨",
    r"\rangle": "⟩",
    r"\coloneqq": ":=",
    r"\triangleq": ":=",
    r"\colon": ":",
    r"\ell": "ℓ",
}


def blank(text: str) -> str:
    """Return as many spaces as `text` has characters, on the same lines."""
    return text.encode("ascii", "replace").translate(_BLANKS).decode()


def without_markup(source: TypedText) -> str:
    return _Markup(source).removed()


class _Markup:
    def __init__(self, source: TypedText) -> None:
        self._source = source
        text = source.text
        self._is_latex = re.search(rf"{_LATEX_OPERATOR}|\\begin\b", text) is not None
        self._has_dollars = "$" in text
        self._has_rows = self._is_latex or "\\\\" in text
        self._has_latex_not = re.search(r"\\(?:neg|lnot|bar|overline)\b", text) is not None
        self._has_braces_under = r"\underbrace" in text or r"\overbrace" in text
        self._has_backtick_primes = re.match(r"[^`]*+(?<=[\w)])`(?!`)", text) is not None
        self._is_nested_list = re.match(r"[^'\"]*?[\[({]\s*+[\[({]\s*+['\"]", text) is not None

    def removed(self) -> str:
        return _ANY_RULE.sub(self._apply, self._source.text)

    def _apply(self, match: re.Match[str]) -> str:
        rule = _RULES[int((match.lastgroup or "").removeprefix("rule"))][1]
        # The spaces go in front, so that a subscript still follows its name.
        return rule(self, match).rjust(len(match[0]))

    def _note(self, kind: str, match: re.Match[str], reading: str) -> None:
        self._source.note(kind, *match.span(), reading)

    def keep(self, match: re.Match[str]) -> str:
        return match[0]

    def skip(self, match: re.Match[str]) -> str:
        return blank(match[0])

    def skip_and_tell(self, match: re.Match[str]) -> str:
        self._note("markup", match, "skipped {} and other markup")
        return blank(match[0])

    def line_break(self, match: re.Match[str]) -> str:
        return BREAK

    def comment(self, match: re.Match[str]) -> str:
        if re.match(r"\w\W++\w", match.string[max(0, match.start() - 1) : match.start() + 3]):
            self._note("comment", match, "skipped {} as a comment; in quotes, it may be in a name")
        return blank(match[0])

    def string(self, match: re.Match[str]) -> str:
        """Read the quotes around a formula as brackets. Around a name, they stay."""
        content = match[0][1:-1]
        if not _is_formula(content):
            return match[0]
        if self._is_nested_list:
            self._note("quoted name", match, "read {} as one name; without quotes it is a formula")
            return match[0]
        self._note("quoted", match, "read {} as a formula, not as one name")
        return f"({content})"

    def quoted_operator(self, match: re.Match[str]) -> str:
        """Drop the commas next to the operator in ('or', 'a', 'b') and ('a', 'or', 'b')."""
        word = match["operator"]
        self._source.note("operator", *match.span("operator"), "read {} as an operator, not a name")
        keeps_comma = KINDS[word.lower()] is Kind.NOT and match[0].startswith(",")
        before = blank(match.string[match.start() : match.start("operator")])
        after = blank(match.string[match.end("operator") : match.end()])
        return ("," + before[1:] if keeps_comma else before) + word + after

    def backticks(self, match: re.Match[str]) -> str:
        """Skip Markdown's backticks, which open before a word.

        Right after a word, one is a prime.
        """
        return match[0].replace("`", "'") if self._has_backtick_primes else self.skip(match)

    def tag(self, match: re.Match[str]) -> str:
        if "overline" in match[0]:
            raise self._source.error(
                match.start(), "a bar is drawn by HTML", "write ¬ for negation"
            )
        self.skip_and_tell(match)
        return BREAK if re.match(r"(?i)</?(?:p|div|li|br|tr)\b", match[0]) else ""

    def entity(self, match: re.Match[str]) -> str:
        character = plain(html.unescape(match[0]))
        if len(character) > 1:
            return match[0]
        self._note("entity", match, "read {} and the like as HTML")
        return character

    def html_subscript(self, match: re.Match[str]) -> str:
        self.skip_and_tell(match)
        return f"{match['base']}_{{{match['index']}}}"

    def greek(self, match: re.Match[str]) -> str:
        name = match["greek"]
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper().replace('MBD', 'MD')}")

    def sign(self, match: re.Match[str]) -> str:
        return _SIGNS[match[0]]

    def styled_word(self, match: re.Match[str]) -> str:
        return match["styled"].replace("\\_", "_")

    def escaped_name(self, match: re.Match[str]) -> str:
        return match[0].replace("\\_", "_")

    def braced_letter(self, match: re.Match[str]) -> str:
        return match["braced"]

    def braced_negation(self, match: re.Match[str]) -> str:
        return "¬"

    def barred_letter(self, match: re.Match[str]) -> str:
        return "‾" + (match["overlined"] or re.sub("[\u0304\u0305]", "", match[0]))

    def typst_space(self, match: re.Match[str]) -> str:
        return self.skip_and_tell(match) if self._has_dollars else match[0]

    def brace_label(self, match: re.Match[str]) -> str:
        """Keep what stands under a clause as its label. In P(x)_1 it is an index."""
        before = match.string[max(0, match.start() - 40) : match.start()]
        if re.search(r"\w\(\w++\)$", before) or not (self._has_braces_under or before[-1] == ")"):
            return match[0]
        label = re.sub(_GREEK_LETTER, self.greek, match[0][1:].removeprefix("{").removesuffix("}"))
        self._source.trailing_labels[match.start()] = label
        return self.skip_and_tell(match)

    def empty_braces(self, match: re.Match[str]) -> str:
        """Read empty braces.

        In LaTeX they give an operator its space, and the empty set is \\{\\}.
        """
        return "" if self._is_latex else match[0]

    def ampersand(self, match: re.Match[str]) -> str:
        """Read an ampersand. In LaTeX it aligns, unless it stands between two operands."""
        if not self._has_rows:
            return match[0]
        before = match.string[max(0, match.start() - 40) : match.start()]
        after = match.string[match.end() : match.end() + 40]
        if _BEFORE_ALIGNMENT.search(before) or _AFTER_ALIGNMENT.match(after):
            return self.skip_and_tell(match)
        self._note("column", match, "read {} as 'and', though it parts columns in LaTeX")
        return match[0]

    def tilde(self, match: re.Match[str]) -> str:
        """Read a tilde. In LaTeX it is a space, but some who write \\lor mean 'not' by it."""
        before_operator = re.match(_LATEX_OPERATOR, match.string[match.end() : match.end() + 8])
        if not (before_operator or self._has_latex_not):
            return match[0]
        if not before_operator and match.string[match.start() - 1 : match.start()] in "( \n$":
            self._note("tilde as not", match, "read {} as 'not', though it is a space in LaTeX")
            return match[0]
        self._has_latex_not = True
        self._note("tilde", match, "read {} as LaTeX's space, not as 'not'")
        return ""


def _is_formula(text: str) -> bool:
    """Tell whether 'and', 'or' or an arrow joins operands in `text`, with no two words in a row."""
    if text.isalnum():
        return False
    shape = "".join(_SHAPES.get(token.kind, "?") for token in tokenize(text[:10_000]))
    return re.fullmatch(r"[(!]*+x\)*+(?>o[(!]*+x\)*+)++", shape) is not None and "=" not in text


_SHAPES = {Kind.NAME: "x", Kind.NUMBER: "x", Kind.NOT: "!", Kind.OPEN: "(", Kind.CLOSE: ")"}
_SHAPES |= {Kind.END: ""} | dict.fromkeys(BINARY, "o")

_SPACING = r"(?>\s|\\q?quad|\\[,;:! ]|\{\})*+"
_BEFORE_ALIGNMENT = re.compile(
    rf"(?:\A|\n|\\\\|[=:,&(\[{{]|{_LATEX_OPERATOR}|\\begin\S++){_SPACING}\Z"
)
_AFTER_ALIGNMENT = re.compile(rf"{_SPACING}(?:\Z|\\\\|[=:&]|{_LATEX_OPERATOR}|\\(?:end|equiv))")

_QUOTED_OPERATOR = r"(?i:not|or|and|xor|implies|iff)|[-~!¬|∨&∧→↔]|\|\||&&|<?[-=]>"
_CONTAINER = r"(?:\w++\.)?(?:array|frozenset|set|list|tuple|CNF|Clause|Symbol|Bool|add_clause)"

_RULES: list[tuple[str, Callable[[_Markup, re.Match[str]], str]]] = [
    # Markdown and programs
    (r"^[ \t]*+(?:```++|~~~++)[ \t]*+(?:(?<=[`\s])[\w+-]++|text|latex|cnf)?[ \t]*+$", _Markup.skip),
    (r"`++", _Markup.backticks),
    (r"""\$++|\"\"\"|'''(?<!\w''')""", _Markup.skip),
    (r"\*\*++|^[ \t]*+>(?>[ \t]*+>)*+", _Markup.skip_and_tell),
    (rf"(?:,\s*+)?['\"](?P<operator>{_QUOTED_OPERATOR})['\"]\s*+,", _Markup.quoted_operator),
    (STRING, _Markup.string),
    (r"/\\(?!\\)|\\/", _Markup.keep),
    (rf"\b(?:{_CONTAINER}|\w++\.(?:add|append))(?=\([\[({{'\"]|\(\w++[(=])", _Markup.skip_and_tell),
    (r"(?<=\()(?:assert\b|goal(?=\s++\()|from_clauses=)", _Markup.skip_and_tell),
    (r"(?:(?<=[\[{,])|(?<=, ))\+(?=\w)|\bvec!(?=\[)", _Markup.skip),
    # HTML
    (r"&(?:[A-Za-z]{2,8}|#[0-9]{1,6}|#x[0-9A-Fa-f]{1,5});", _Markup.entity),
    (r"\b(?P<base>\w++)(?:</\w++>)?<sub>(?P<index>[\w, ]++)</sub>", _Markup.html_subscript),
    (rf"</?(?i:{_TAGS})(?:[ ][^<>\n]{{0,200}}+)?/?>", _Markup.tag),
    # Comments
    (r"(?:#|//|%).*+(?>\s*+(?:#|//|%).*+)*+|/\*(?s:.){0,2000}?\*/", _Markup.comment),
    # LaTeX
    (
        r"\\\\(?:\[[0-9.]++[a-z]{2}\])?|\\item\b(?:\[[^\]\n]{0,40}\])?|\\newline\b",
        _Markup.line_break,
    ),
    (
        r"\\begin\{(?:array|tabular|frame|alignat\*?)\}\{[^{}\n]*+\}"
        r"|\\(?:begin|end|label|tag|hspace|[hv]?phantom)\*?\{[^{}\n]*+\}"
        r"|\\(?:nonumber|notag|displaystyle|underbrace|overbrace|hline)\b",
        _Markup.skip_and_tell,
    ),
    (r"\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad)\b|\\[][(),;:! ]", _Markup.skip),
    (r"\\$", _Markup.skip),
    (r"\{\}", _Markup.empty_braces),
    (rf"{_FONT} *+\{{ *+(?P<styled>(?>\w|\\_)++) *+\}}", _Markup.styled_word),
    (_FONT, _Markup.skip),
    (r"(?<![_^])\{(?P<braced>\w)\}(?=_)", _Markup.braced_letter),
    (r"(?<![_^])\{(?:\\neg|\\lnot|\\sim|-)\}", _Markup.braced_negation),
    (r"(?<=[)}])[_^](?:\{(?>[^{}\n]|\{[^{}\n]*+\})*+\}|\w(?<=_\w))", _Markup.brace_label),
    (r"\b\w++(?>\\_\w*+)++", _Markup.escaped_name),
    (_GREEK_LETTER, _Markup.greek),
    (rf"(?:{'|'.join(map(re.escape, _SIGNS))})(?![A-Za-z])", _Markup.sign),
    (r"(?<!\\)&++", _Markup.ampersand),
    (r"~", _Markup.tilde),
    # Combining bars, and Typst
    (
        r"\w[\u0304\u0305](?>[0-9₀-₉][\u0304\u0305]?)*+|\boverline\((?P<overlined>\w++)\)",
        _Markup.barred_letter,
    ),
    (r"(?<=[,)] )q?quad\b", _Markup.typst_space),
]
_ANY_RULE = re.compile(
    # Most places begin no rule, and the first test says so at once.
    r"(?=^|[`$\"'*&<#/%\\{~_^,+]|\w[\u0304\u0305]|\b\w++[.(<\\!]|assert|goal|from_|q)(?:{})".replace(
        "{}", "|".join(f"(?P<rule{index}>{pattern})" for index, (pattern, _) in enumerate(_RULES))
    ),
    re.MULTILINE,
)
