"""Takes out what notes put around their clauses: headings, rules, list marks and labels."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from pocdcl.formula.names import spelling_key
from pocdcl.formula.reading.typed.doubts import NO_PAIRS
from pocdcl.formula.reading.typed.markup import blank
from pocdcl.formula.reading.typed.tokens import (
    BINARY,
    KINDS,
    LETTER,
    NAME,
    STRING,
    Kind,
    is_name,
    tokenize,
    vocabulary,
)
from pocdcl.formula.reading.typed.typed_text import TypedText

_OPERATOR_WORD = r"(?i:or|and|v|xor|implies|iff)\b"
_BEFORE_OPERAND = (
    rf"(?=[ \t]*+(?!{_OPERATOR_WORD}|-+>)(?:[\w(\[{{¬~!‾□⊥'\"-]|\\(?:neg|lnot|bar|ov|\{{)))"
)
_LINE = r"(?m)^[ \t\v]*+"

# A line "c | d" is a clause about the variable c; "c some words" can only be a comment.
_DIMACS_COMMENT = re.compile(
    rf"(?m)^[ \t]*+[cC][ \t]++(?![-=<]+>|{_OPERATOR_WORD})(?:\w|[-=*]{{3}}).*"
)
_ROW_OF_LETTERS = re.compile(rf"(?>[ \t]*+[-~!¬]?{LETTER}\b)++[ \t0]*+")
# In Knuth's rows of literals, "~x" is a literal and "~ some words" a comment.
_TILDE_COMMENT = re.compile(r"(?m)^~ ++(?P<first>\w++).*")
_LONE_C = re.compile(r"(?m)^[ \t]*+c[ \t]*+$")
_RULE = re.compile(_LINE + r"(?>[-=_─━═][ \t]*+){2,}+$|^[ \t]*+(?>\*[ \t]*+){3,}+$")
_TITLE = re.compile(r"\A\s*+[A-Z][a-z]{2,}+(?>[ ,]++[\w.]++)++[ \t]*+(?=\n)")
_DECLARATION = re.compile(
    _LINE + r"(?i:var(?:iable)?s|atoms)[ ]*+[:=](?:\s*+(?=.*,))?[][{}\\'\"\w,. \t]++$"
)
# "a :- b" is a rule of a logic program.
_HEADING = re.compile(_LINE + r"[^\W\d][\w.]*+(?>,? [\w.()]++){1,20}+ *+:(?!-\s|=)")

_COUNTER = r"(?:[A-Za-z]?[0-9]{1,4}|[A-Za-z]|[ivx]{2,5}|[IVX]{2,5})"
_MARK = re.compile(
    _LINE + rf"(?:[•◦▪▫■●○‣⁃∙►▶➢✓]|{_COUNTER}(?:\)|\.(?=[ \t]|(?<=[0-9]\.)[(¬~!]))"
    rf"{_BEFORE_OPERAND})"
)
# The numbers of a list whose items may share a line, as in "1. a ∨ b 2. ¬a".
_ITEM_NUMBER = re.compile(
    r"(?m)(?:^[ \t\v]*+|(?<=[\w)\]},;])(?P<inline>[ \t])[ \t]*+)(?P<number>[0-9]{1,4})\.(?=[ \t])"
    + _BEFORE_OPERAND
)
_BRACKETED_MARK = re.compile(
    _LINE + rf"(?:\((?P<counter>{_COUNTER})\)|\[[0-9]++\](?![ \t]*+\[))(?=[ \t]){_BEFORE_OPERAND}"
)
# "(a) (p ∨ q) (b) (¬p)" may be a list of two clauses, or a product of four.
_SECOND_MARK = re.compile(r"\A\s*+\([1ai]\)[ \t].*?[ \t](\((?:2|b|ii)\))[ \t]++(?:[(\[{]|\\\{)")
_OPENING = re.compile(r"[ \t]*+\(")
_ROW_NUMBER = re.compile(
    _LINE + rf"([CK]?([0-9]++))(?:[ \t]*+[,;]|[ \t]++\|(?=.*[∨¬])|(?=[ \t])){_BEFORE_OPERAND}"
)
_BULLET = re.compile(_LINE + r"([-*+·])(?:[ \t]++\[[ x]\](?=[ \t]++[\w(¬~!]))?(?=[ \t]|$)")
_CONNECTIVE = r"[|&∨∧]|\\(?:lor|land|vee|wedge)"
_GOES_ON = re.compile(rf"(?:{_CONNECTIVE}|[(\[{{])\s*+\Z")
_CONTINUES = re.compile(rf"\s*+(?:{_CONNECTIVE}|[)\]}}])")
_EQUATION_NUMBER = re.compile(r"(?m)(?<=[ \t])\([1-9][0-9.]*+\)(?=[ \t\v]*+$)")
_COUNTS = re.compile(r"\A\s*+[1-9][0-9]*+(?:[ \t]++[0-9]++)?(?=[ \t]*+\n\s*+[\w(\[{¬~!-])")

_LABEL = re.compile(
    rf"""(?mx) (?: ^ | (?<=[,;{{\v]) | (?<=[\w)\]}}'′]) (?P<inline>[ \t]) ) [ \t]*+
    (?:(?i:let)[ ]++)? (?P<label> {NAME}['′]? | {STRING} | [0-9]++ | \(\w++\) ) [ \t]*+
    (?: :=|≔|≜|:(?!-\s) | (?P<equals> =(?![=>]) | ≡ | \\equiv\b ) )"""
)
_PAIR = re.compile(rf"\{{\s*+(?:{STRING}|-?\w++)\s*+:\s*+(?:[-+]?[01]|(?i:true|false))\s*+[,}}]")
_LIST_OF_NAMES = re.compile(
    r"(?mx) [ \t]*+ (?P<set>\\?\{)? (?P<names> (?>[ \t]*+ [^\W\d](?>_\{\w++\}|\w)*+ [ \t]*+"
    r" (?:,|∧|&|\\land|\\wedge)?){2,}+ ) (?(set)\\?\}) [ \t.]*+ (?=$|[,;\v])"
)
_CALL = re.compile(r"(?m)^[ \t]*+[\w.]{4,}+\((?P<argument>\w++)\)[;.]?$")
_USUAL_LABEL = re.compile(r"[CcKk]_?\{?[0-9₀-₉]++\}?|[FΑ-Ωφϕψω].*+")
# These can only be labels, so they need no note. A lone c1 may be a gate's output.
_PLAIN_LABEL = re.compile(r"[FΑ-Ωφϕψω][0-9]*+|(?P<of_series>[CcKk][0-9]++)")
_LITERAL_ALONE = re.compile(r"(?m)\s*+(?:[-~!¬]|not |\\neg|\\lnot)? *+[\w{}]++[ \t]*+(?:[,;]|$)")


def without_layout(text: str, source: TypedText) -> str:
    return _Layout(text, source).removed()


class _Layout:
    def __init__(self, text: str, source: TypedText) -> None:
        self._text = text
        self._source = source

    def removed(self) -> str:
        self._skip_dimacs_comments()
        self._skip_tilde_comments()
        self._skip(_RULE, "rule", "skipped the rule {}; the lines on both sides of it are clauses")
        self._skip(_DECLARATION, "declaration", "skipped {}, which only declares the variables")
        self._skip(_HEADING, "label", "skipped {} as a label")
        self._skip(_TITLE, "title", "skipped the title {}", self._is_title)
        self._skip_bullets()
        numbers = [int(item["number"]) for item in _ITEM_NUMBER.finditer(self._text)]
        if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)):
            self._skip_marks(_ITEM_NUMBER)
        self._skip_marks(_MARK)
        self._skip_bracketed_marks()
        self._skip(_HEADING, "label", "skipped {} as a label")
        self._skip_labels()
        # Among numbered variables, each of these could be a clause.
        has_numbers = any(
            form.search(self._text) for form in (_ROW_NUMBER, _COUNTS, _EQUATION_NUMBER)
        )
        if has_numbers and any(map(is_name, tokenize(self._text))):
            self._skip_row_numbers()
            self._skip(_COUNTS, "counts", "skipped {} as a line of counts")
            self._skip(_EQUATION_NUMBER, "number", "skipped {} as a line's number", self._ends_line)
        elif counts := _COUNTS.match(self._text):
            self._note_counts(counts)
        return self._text

    def _skip(
        self,
        pattern: re.Pattern[str],
        kind: str,
        reading: str,
        applies: Callable[[re.Match[str]], bool] = bool,
        is_told: Callable[[re.Match[str]], bool] = bool,
    ) -> None:
        """Blank the matches that `applies` accepts, with a note where `is_told` asks for one."""

        def replacement(match: re.Match[str]) -> str:
            if not applies(match):
                return match[0]
            if is_told(match):
                self._source.note(kind, match.end() - len(match[0].lstrip()), match.end(), reading)
            if kind in ("label", "equals", "title", "mark"):
                self._keep_label(match, is_mark=kind == "mark")
            breaks = match[0].count("\v") + bool(match.groupdict().get("inline"))
            return blank(match[0]).replace(" ", "\v", breaks)

        self._text = pattern.sub(replacement, self._text)

    def _keep_label(self, match: re.Match[str], is_mark: bool) -> None:
        """Keep a clause's label. Of a list's marks, (C1) is a label, but "a)" and "1." are not."""
        label = (match.groupdict().get("label") or match[0]).strip(" \t\v\n().:,;|")
        if not is_mark or re.fullmatch("[A-Za-z][0-9]++", label):
            self._source.labels[match.end() - len(match[0].lstrip())] = label

    def _skip_marks(
        self, pattern: re.Pattern[str], applies: Callable[[re.Match[str]], bool] = bool
    ) -> None:
        self._skip(pattern, "mark", "read {} and the like as the marks of a list", applies)

    def _lines(self) -> list[str]:
        """Return the lines that begin a clause."""
        lines = ["", *filter(str.strip, self._text.split("\n"))]
        return [
            line
            for above, line in pairwise(lines)
            if not (_GOES_ON.search(above) or _CONTINUES.match(line))
            and not line.rstrip().endswith((":", "="))
        ]

    def _has_operators(self) -> bool:
        return any(token.kind in BINARY for token in tokenize(self._text))

    def _skip_dimacs_comments(self) -> None:
        if not _DIMACS_COMMENT.search(self._text):
            return
        has_operators = self._has_operators()
        self._skip(
            _DIMACS_COMMENT,
            "c",
            "skipped {} and any such line as a comment",
            lambda line: has_operators or not _ROW_OF_LETTERS.fullmatch(line[0]),
        )
        if self._source.notes.has("c") and (lone := _LONE_C.search(self._text)):
            self._text = _LONE_C.sub(lambda line: blank(line[0]), self._text)
            if self._text.strip():
                raise self._source.error(
                    lone.start(), "'c' may be a comment or a clause", "remove it, or write '(c)'"
                )

    def _skip_tilde_comments(self) -> None:
        rest = _TILDE_COMMENT.sub("", self._text)
        if rest == self._text or not re.search(r"~\w", rest):
            return
        tokens = vocabulary(rest)
        if not any(token.kind in BINARY for token in tokens.values()):
            reading = "skipped {} and any such line as a comment"
            self._skip(_TILDE_COMMENT, "c", reading, lambda line: line["first"] not in tokens)

    def _is_title(self, match: re.Match[str]) -> bool:
        """Tell whether words are a title: none is an operator, and the first is no variable."""
        words, rest = match[0].split(), self._text[match.end() :]
        is_clause = any(word.lower() in KINDS or word in ("v", "V") for word in words)
        signs = (Kind.OR, Kind.AND, Kind.OPEN, Kind.COMMA)
        has_formula = any(token.kind in signs for token in tokenize(rest))
        return has_formula and not is_clause and words[0] not in rest

    def _skip_bullets(self) -> None:
        """Skip the bullets of a list.

        Their signs are operators too, unless they begin every line.
        """
        if not (first := _BULLET.search(self._text)):
            return
        lines = self._lines()
        begin_every_line = all(map(_BULLET.match, lines))
        if first[1] != "-":
            if begin_every_line:
                self._skip_marks(_BULLET)
            return
        rest = _BULLET.sub("", self._text)
        negates_so = re.search(r"- +[\w(]", rest) is not None
        negates_otherwise = any(token.kind is Kind.NOT for token in tokenize(rest))
        if begin_every_line and not negates_so and (len(lines) > 1 or negates_otherwise):
            self._skip(
                _BULLET, "mark", "read {} at the start of each line as a bullet, not as 'not'"
            )
        elif begin_every_line or not negates_so:
            self._source.note("minus", *first.span(1), "read {} as 'not', not as a bullet")

    def _skip_bracketed_marks(self) -> None:
        """Skip marks such as "(a)".

        Before a bracket that may be a clause, unless it counts the lines.
        """
        if not _BRACKETED_MARK.search(self._text):
            return
        if second := _SECOND_MARK.match(self._text):
            reading = "read {} as a clause; if it numbers the next one, begin a new line with it"
            self._source.note("adjacent brackets", *second.span(1), reading)
        counters = [mark and mark["counter"] for mark in map(_BRACKETED_MARK.match, self._lines())]
        counts_lines = (
            len(set(counters)) == len(counters) > 1
            and all(counters)
            and re.fullmatch(r"[A-Za-z]?1|[aAiI]", counters[0] or "") is not None
        )
        self._skip_marks(
            _BRACKETED_MARK,
            lambda mark: counts_lines or not _OPENING.match(self._text, mark.end()),
        )

    def _skip_row_numbers(self) -> None:
        if _ROW_NUMBER.search(self._text):
            rows = list(map(_ROW_NUMBER.match, self._lines()))
            if [row and row[2] for row in rows] != [str(n + 1) for n in range(len(rows))]:
                return
            words = set(re.findall(r"\w+", _ROW_NUMBER.sub("", self._text)))
            labels = [row[1] for row in rows if row and not row[1].isdigit()]
            if len(labels) != 1 and words.isdisjoint(labels):
                self._skip_marks(_ROW_NUMBER)

    def _note_counts(self, counts: re.Match[str]) -> None:
        rows = len(self._lines()) - 1
        if rows > 1 and str(rows) in counts[0].split():
            reading = "read {} as a clause; if it counts the clauses, remove it"
            start = counts.end() - len(counts[0].lstrip())
            self._source.note("count as clause", start, counts.end(), reading)

    def _ends_line(self, number: re.Match[str]) -> bool:
        before = self._text[max(0, number.start() - 200) : number.start()].rpartition("\n")[2]
        kinds = [token.kind for token in tokenize(before)]
        return len(kinds) > 1 and kinds[-2] in (Kind.NAME, Kind.CLOSE, Kind.PRIME, Kind.COMMA)

    def _skip_labels(self) -> None:
        if not re.search("[:=≔≜≡]|\\\\equiv", self._text):
            return
        if pair := _PAIR.search(self._text):
            raise self._source.error(pair.start(), "a name is given a value", NO_PAIRS)
        self._skip_list_of_labels()
        uses = Counter(spelling_key(token.word) for token in tokenize(self._text))
        leading = [match for match in _LABEL.finditer(self._text) if not match["inline"]]
        for match in leading:
            label = spelling_key(match["label"])
            if uses[label] > 1 and not (label.isdigit() or match["equals"]):
                reading = "the label {} is also read as a variable; to define it, write ↔"
                self._source.note("used label", *match.span("label"), reading)
        defined = {match["label"] for match in leading if match["equals"]}
        for call in _CALL.finditer(self._text):
            if call["argument"] in defined:
                problem = "this line is a program's, and no clause"
                raise self._source.error(call.start(), problem, "give the formula alone")
        stems = {_stem(match["label"]) for match in leading}

        def may_stand_there(match: re.Match[str]) -> bool:
            """Accept a label within a line only if it continues a series: K2 after K1."""
            label = spelling_key(match["label"])
            is_of_series = _stem(label) in stems and _stem(label) not in ("", label)
            return not match["inline"] or (is_of_series and uses[label] == 1)

        def is_label(match: re.Match[str]) -> bool:
            """Tell whether the name before an equals sign is a label.

            "g = a ∧ b" defines g if g is used elsewhere, and "a = b" is an equivalence.
            """
            if not may_stand_there(match):
                return False
            if uses[spelling_key(match["label"])] > 1 and not match["label"].isdigit():
                return False
            is_usual = _USUAL_LABEL.fullmatch(match["label"]) is not None
            if match["equals"] != "=":
                return is_usual
            return is_usual or not _LITERAL_ALONE.match(self._text, match.end())

        def has_colon(match: re.Match[str]) -> bool:
            return not match["equals"] and may_stand_there(match)

        count = len(_LABEL.findall(self._text))

        def is_told(match: re.Match[str]) -> bool:
            plain = _PLAIN_LABEL.fullmatch(spelling_key(match["label"]))
            return not plain or bool(plain["of_series"] and match["equals"] and count == 1)

        reading = "read {} as a label or title"
        self._skip(_LABEL, "label", reading, has_colon, is_told)
        self._skip(_LABEL, "equals", f"{reading}; for an equivalence, write ↔", is_label, is_told)

    def _skip_list_of_labels(self) -> None:
        """Skip F = {C1, C2} or φ = ω1 ∧ ω2, which only gathers the labelled clauses."""
        labels = list(_LABEL.finditer(self._text))
        keys = {spelling_key(label["label"]) for label in labels}
        lists = 0
        for label in labels:
            if not (listed := _LIST_OF_NAMES.match(self._text, label.end())):
                continue
            names = {spelling_key(each.word) for each in tokenize(listed["names"]) if is_name(each)}
            is_usual = listed["set"] or all(map(_USUAL_LABEL.fullmatch, names))
            if not (is_usual and len(names) > 1 and names <= keys):
                continue
            start, end = label.start("label"), listed.end()
            if (lists := lists + 1) > 1 or names != keys - {spelling_key(label["label"])}:
                problem = "this lists only some of the other lines' labels"
                raise self._source.error(
                    start, problem, "remove it, and keep the clauses that count"
                )
            reading = "skipped the formula {}, which only lists the other labels"
            self._source.note("labels", *label.span("label"), reading)
            end += self._text[end : end + 1] in (",", ";")
            self._text = self._text[:start] + blank(self._text[start:end]) + self._text[end:]


def _stem(label: str) -> str:
    return spelling_key(label).rstrip("0123456789")
