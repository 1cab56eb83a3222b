"""The fields that each kind of event has. Whether their values obey the rules is judged later."""

import difflib
import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from pocdcl.debugger.traces.reading import unreadable
from pocdcl.engine.driving.events import Event
from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.formula.messages import Notes
from pocdcl.wording import quote

MAX_NUMBER = 2**63  # Of a level, a clause or a count.
MAX_UNKNOWN_KINDS = 10  # Those that get a note each.


class Field(NamedTuple):
    """A field's type says what it may hold, both as a test of a value and in words."""

    fits: Callable[[Any], bool]
    expected: str


def _is_number(value: object) -> bool:
    return type(value) is int and abs(value) < MAX_NUMBER


def _is_literal(value: object) -> bool:
    return type(value) is int and 0 < abs(value) <= MAX_VARIABLES


def _list_of(fits: Callable[[object], bool]) -> Callable[[object], bool]:
    # Python prints a clause as a tuple or a set, if that is what the solver keeps.
    return lambda value: isinstance(value, list | tuple | set) and all(map(fits, value))


def _is_candidate(value: object) -> bool:
    if not isinstance(value, dict):
        return _is_number(value)
    counts = (value.get("undos"), value.get("new_dependencies"))
    return _is_number(value.get("level")) and all(n is None or _is_number(n) for n in counts)


NUMBER = Field(_is_number, "a whole number")
NUMBERS = Field(_list_of(_is_number), "a list of whole numbers")
LITERAL = Field(_is_literal, f"a literal such as 3 or -3, from 1 to {MAX_VARIABLES:,} in size")
LITERALS = Field(_list_of(_is_literal), "a list of literals such as [-1, 2], without a final 0")
CLAUSE = Field(
    lambda value: _is_number(value) or LITERALS.fits(value),
    f"a clause's number, or {LITERALS.expected}",
)
CLAUSES = Field(_list_of(LITERALS.fits), "a list of clauses such as [[-1, 2], [1]], without 0s")
CANDIDATES = Field(_list_of(_is_candidate), 'a list such as [{"level": 1}, {"level": 3}]')
TEXT = Field(lambda value: isinstance(value, str), "text in quotes")
FLAG = Field(lambda value: isinstance(value, bool), "true or false")
RESULT = Field(lambda value: value in ("SAT", "UNSAT", "UNKNOWN"), '"SAT", "UNSAT" or "UNKNOWN"')

# For each kind of event: the fields that it must have, and those that it may have.
FIELDS: dict[str, tuple[dict[str, Field], dict[str, Field]]] = {
    "start": ({}, {"version": NUMBER, "strategy": TEXT, "variables": NUMBER, "clauses": CLAUSES}),
    "decide": ({"literal": LITERAL}, {"level": NUMBER, "flipped": FLAG}),
    "imply": ({"literal": LITERAL, "reason": CLAUSE}, {"level": NUMBER}),
    "pure": ({"literal": LITERAL}, {"level": NUMBER}),
    "depend": (
        {"lower": NUMBER},
        {"upper": NUMBER, "cause": TEXT, "clause": CLAUSE, "literal": LITERAL},
    ),
    "conflict": ({"clause": CLAUSE}, {"level": NUMBER}),
    "analyze": ({"literals": LITERALS}, {}),
    "choose": ({}, {"candidates": CANDIDATES, "level": NUMBER}),
    "refute": ({}, {"literals": LITERALS, "exhausted": LITERALS}),
    "backtrack": ({"level": NUMBER}, {"deleted": NUMBERS}),
    "learn": ({"literals": LITERALS}, {"clause": CLAUSE}),
    "restart": ({}, {}),
    "forget": ({"clause": CLAUSE}, {"literals": LITERALS}),
    "result": ({"result": RESULT}, {}),
}
# The finer events that pocdcl knows. They change nothing that the rules speak of.
FINER_KINDS = ("check", "resolve", "minimize")


def well_formed(events: Iterable[Event], notes: Notes) -> Iterator[Event]:
    """Yield the events of the kinds in FIELDS.

    An optional field that is null counts as left out.
    """
    unknown: set[str] = set()
    for event in events:
        _require(event, "event", TEXT)
        kind = event["event"]
        if kind in FIELDS:
            required, optional = FIELDS[kind]
            for name, field in required.items():
                _require(event, name, field)
            for name, field in optional.items():
                if event.get(name) is None:
                    event.pop(name, None)
                else:
                    _require(event, name, field)
            yield event
        elif kind not in FINER_KINDS and kind not in unknown and len(unknown) < MAX_UNKNOWN_KINDS:
            unknown.add(kind)
            notes.add(_unknown_kind(kind), event["line"])


def _require(event: Event, name: str, field: Field) -> None:
    if name not in event:
        problem = f'{quote(event["event"])} needs the field "{name}": {field.expected}'
        raise unreadable(event["line"], problem)
    if not field.fits(value := event[name]):
        fault = f"not {_shown(value)}"
        if isinstance(value, list) and field.fits([]):
            fault = f"but it has {_shown(next(item for item in value if not field.fits([item])))}"
        raise unreadable(event["line"], f'"{name}" must be {field.expected}, {fault}')


def _shown(value: object) -> str:
    try:
        return quote(json.dumps(value, default=list, ensure_ascii=False))[1:-1]
    except (ValueError, TypeError, RecursionError):
        return "this"


def _unknown_kind(kind: str) -> str:
    similar = difflib.get_close_matches(kind[:40].lower(), FIELDS, n=1)
    guess = f"; did you mean '{similar[0]}'?" if similar else ""
    return f"skipped every event of the unknown kind {quote(kind)}{guess}"
