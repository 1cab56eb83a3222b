"""A lesson's text, with its {placeholders} filled in from the run."""

import re

from pocdcl.debugger.moment.narration import named_clause
from pocdcl.debugger.moment.notation import (
    Key,
    Ref,
    Text,
    clause_ref,
    clause_text,
    edge_key,
    level_list,
    level_ref,
    plain,
)
from pocdcl.debugger.moment.selection import stored_edge
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.debugger.time_travel.run import Run
from pocdcl.errors import PocdclError
from pocdcl.teaching.comparing.comparison import Comparison
from pocdcl.wording import quote

TERM = "term"  # The key of a Ref that is only set in bold.
_BOLD = re.compile(r"\*\*(.+?)\*\*")
# Only a pair with no brace inside is doubled, so the set of sets {{a, b}, {c, d}} stays as it is.
_DOUBLED = r"\{(?P<braced>\{[^{}]*\})\}"
_EDGE = r"(?<!< )\b(?P<edge>L[0-9]{1,9} < L[0-9]{1,9})\b(?! <)"  # But not part of a longer chain.
# A word such as {undone}, or a side's fact such as {po.undone} or {min(size).undone}.
_PLACEHOLDER = r"\{(?P<placeholder>[\w.-]+|m(?:in|ax)\([\w *+-]+\)\.\w+)\}"
_NAMED = _PLACEHOLDER + "|" + _EDGE + r"|\b(?P<mention>[Lc][0-9]{1,9})\b"


def filled(template: str, subject: Run | Comparison, is_lenient: bool) -> Text:
    """Fill in the placeholders of a lesson's text from its run.

    A lenient lesson has no doubled braces, and may have any word between braces in bold.
    """
    special = re.compile(_NAMED if is_lenient else f"{_DOUBLED}|{_NAMED}")

    def meaning(found: re.Match[str], is_bold: bool) -> Text:
        if found.lastgroup == "braced":
            return [found["braced"]]
        if found.lastgroup == "edge":
            return _edge(found["edge"], subject)
        if found.lastgroup == "mention":
            return [_mention(found["mention"], subject)]
        try:
            return _value(found["placeholder"], subject)
        except PocdclError:
            if is_lenient and is_bold:
                return [found[0]]
            raise

    text: Text = []
    for place, stretch in enumerate(_BOLD.split(" ".join(template.split()))):
        pieces: Text = []
        is_bold, position = place % 2 == 1, 0
        for found in special.finditer(stretch):
            pieces += [stretch[position : found.start()], *meaning(found, is_bold)]
            position = found.end()
        pieces.append(stretch[position:])
        text += [Ref(TERM, plain(pieces))] if is_bold else pieces
    return [piece for piece in text if piece]


def emphasised(template: str, is_lenient: bool) -> Text:
    """Mark the bold words of a text that has no run beside it, and so no placeholders."""
    pieces = _BOLD.split(template if is_lenient else re.sub(_DOUBLED, r"\1", template))
    return [Ref(TERM, piece) if place % 2 else piece for place, piece in enumerate(pieces)]


def _mention(written: str, subject: Run | Comparison) -> Ref:
    """Mention a level or a clause as the page names it. A lesson gives its id or its number."""
    key = Key.parse(written)
    if number := key.number("c"):
        return clause_ref(subject.formula, number)
    if isinstance(subject, Run) and subject.snapshot.level_number(level := key.number("L")):
        return level_ref(subject.snapshot, level)
    return Ref(written, written)


def _edge(written: str, subject: Run | Comparison) -> Text:
    """Mention an edge such as L1 < L2, so that it can be selected; or else just its two levels."""
    lower, upper = (_mention(name, subject) for name in written.split(" < "))
    key = edge_key(Key.parse(lower.key).number("L"), Key.parse(upper.key).number("L"))
    if isinstance(subject, Run) and stored_edge(subject.snapshot, key):
        return [Ref(key, written)]
    return [lower, " < ", upper]


def _value(name: str, subject: Run | Comparison) -> Text:
    if isinstance(subject, Run):
        known = _facts(subject.snapshot)
        if (
            re.fullmatch(r"c[0-9]{1,9}", name)
            and subject.snapshot.clause(int(name[1:])) is not None
        ):
            return named_clause(subject.snapshot, int(name[1:]))
    else:
        known = {
            f"{side.settings.strategy}.{fact}": value
            for side in subject.snapshots
            for fact, value in _facts(side).items()
        }
    if name not in known:
        raise PocdclError(
            f"unknown placeholder {quote(name)}; here there are {', '.join(known)}. "
            "For the braces themselves, double them, which needs `version = 3`"
        )
    return known[name]


def _facts(now: Snapshot) -> dict[str, Text]:
    totals = now.counters
    numbers = {
        "variables": now.formula.variables,
        "clauses": len(now.formula),
        "conflicts": totals.conflicts,
        "decisions": totals.decisions,
        "checks": totals.clause_checks,
        "undone": totals.undone,
        "saved": totals.saved,
    }
    facts: dict[str, Text] = {name: [f"{number:,}"] for name, number in numbers.items()}
    facts["level"] = [level_ref(now, now.current_level)]
    if now.conflict:
        facts["conflict"] = named_clause(now, now.conflict)
    if now.learnt:
        facts["learnt"] = clause_text(now.formula, now.learnt)
    if now.candidates:
        facts["candidates"] = level_list(now, [candidate.level for candidate in now.candidates])
    return facts
