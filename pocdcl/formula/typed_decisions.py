"""A list of decisions as books give it: `x21=0@2, x31=0@3, x1=0@5`.

Their examples are cut from a larger formula, so some levels are opened by variables that are in
none of the printed clauses, or by none that is named. The formula gains those variables.
"""

import re
from collections.abc import Collection
from itertools import count
from typing import NamedTuple

import numpy as np

from pocdcl.errors import PocdclError
from pocdcl.formula.cnf import Formula, assemble, flat
from pocdcl.formula.names import fault_in_name
from pocdcl.formula.reading.typed.clauses import parse_typed_literal
from pocdcl.formula.typed_literals import (
    UnknownVariableError,
    parse_literals,
    words_of,
    write_literals,
)
from pocdcl.wording import quote

MAX_NEW_VARIABLES = 100
_AT_SIGN = re.compile(r"(?<=\S) ?@ ?(?=[0-9])")
_WITH_LEVEL = re.compile(r"(.+)@([0-9]{1,9})")


class TypedDecisions(NamedTuple):
    formula: Formula  # The same object, unless it has gained variables.
    literals: tuple[int, ...]
    notes: list[str]


def read_decisions(formula: Formula, typed: str, *, by_number: bool = False) -> TypedDecisions:
    """Read a list of decisions, one for each level. `by_number` is as for `parse_literals`."""
    most = formula.variables + MAX_NEW_VARIABLES
    by_level: dict[int, int] = {}
    names, level = set(formula.names.values()), 0
    for word in words_of(formula, _AT_SIGN.sub("@", typed)):
        literal, given = _without_level(word, names)
        level = level + 1 if given is None else given
        if level in by_level or not level:
            raise PocdclError(_why_no_decision(word, level))
        formula, by_level[level] = _literal(formula, literal, by_number, most)

    notes = []
    if unused := _in_no_clause(formula, list(by_level.values())):
        verb = "is" if len(unused) == 1 else "are"
        notes.append(f"{write_literals(formula, unused)} {verb} in no clause")
    levels = range(1, max(by_level, default=0) + 1)
    if formula.variables + len(levels) - len(by_level) > most:
        raise PocdclError(f"The decisions may add at most {MAX_NEW_VARIABLES} variables.")
    if gaps := [level for level in levels if level not in by_level]:
        for level in gaps:
            formula = _with_variable(formula, formula.variables + 1, _stand_in(formula, level))
            by_level[level] = formula.variables
        stand_ins = ", ".join(f"{write_literals(formula, [by_level[x]])}@{x}" for x in gaps)
        notes.append(f"added {stand_ins}, in no clause, so that each level has a decision")
    return TypedDecisions(formula, tuple(by_level[level] for level in levels), notes)


def read_decision(formula: Formula, typed: str, level: int) -> int:
    """Return one entry of such a list, for the decision that opens `level`. It adds no variable."""
    words = words_of(formula, _AT_SIGN.sub("@", typed))
    word, given = _without_level(words[0] if len(words) == 1 else "", formula.names.values())
    if len(literals := parse_literals(formula, word)) != 1:
        raise PocdclError(f"{quote(typed)} is not one literal.")
    if given not in (None, level):
        raise PocdclError(f"{quote(typed)} is not for level {level:,}, which is the next.")
    return literals[0]


def _without_level(word: str, names: Collection[str]) -> tuple[str, int | None]:
    """Split `x=0@3` into `x=0` and the level 3. A name may itself have an @ in it."""
    found = None if word.lstrip("¬-") in names else _WITH_LEVEL.fullmatch(word)
    return (found[1], int(found[2])) if found else (word, None)


def _why_no_decision(word: str, level: int) -> str:
    if level == 0:
        return f"{quote(word)}: level 0 has no decision. Add this literal as a clause."
    return (
        f"{quote(word)}: level {level:,} has a decision already. Give this one a level of its own, "
        "or add a clause that implies it."
    )


def _literal(formula: Formula, word: str, by_number: bool, most: int) -> tuple[Formula, int]:
    """Read one decision, and return it with a formula that has its variable.

    A new variable gets a name only if the others have names.
    """
    try:
        [literal] = parse_literals(formula, word, by_number=by_number)
    except UnknownVariableError as error:
        name, _ = parse_typed_literal(error.name) or ("", 0)
        if not formula.names and (number := re.fullmatch(r"(?:x_?)?([1-9][0-9]{0,8})", name)):
            variable, name = int(number[1]), ""
        elif formula.names and not (fault_in_name(name) or name.isdecimal()):
            variable = formula.variables + 1
        else:
            raise
        if variable > most:
            raise
        formula = _with_variable(formula, variable, name)
        [literal] = parse_literals(formula, word, by_number=by_number)
    if formula.variables < abs(literal) <= most:
        formula = _with_variable(formula, abs(literal), "")
    return formula, literal


def _stand_in(formula: Formula, level: int) -> str:
    """Name the stand-in for level 4 as d4, or dd4 if that is taken.

    It gets no name if the other variables have none.
    """
    names = ("d" * length + str(level) for length in count(1))
    return next(x for x in names if x not in formula.names.values()) if formula.names else ""


def _with_variable(formula: Formula, variable: int, name: str) -> Formula:
    names = dict(formula.names) | ({variable: name} if name else {})
    return assemble(*flat(formula), variable, names, formula.notes, dict(formula.labels))


def _in_no_clause(formula: Formula, literals: list[int]) -> list[int]:
    variables = [x for x in dict.fromkeys(map(abs, literals)) if x <= formula.variables]
    return np.setdiff1d(variables, np.abs(flat(formula)[0])).tolist() if variables else []
