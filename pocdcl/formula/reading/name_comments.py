"""The names that DIMACS comments give to variables."""

import re

from pocdcl.formula.limits import MAX_VARIABLES
from pocdcl.formula.messages import Notes
from pocdcl.formula.names import fault_in_name
from pocdcl.wording import counted, quote

_NUMBER = rb"(?P<number>[0-9]{1,18})"
_SIGN = rb"[ \t]*+(?:<?-+>|<?=>?|:=?)[ \t]*+"
_COMMENT = rb"(?im)^[ \t]*+c[ \t]++"
_DECLARED = re.compile(_COMMENT + rb"var[ \t]++%b[ \t]++(?P<name>\S.*)" % _NUMBER)
# Other tools write "c varname 1 rain", "c 1 rain", "c 1 = rain" or "c rain -> 1".
_TABLES = [
    re.compile(_COMMENT + form)
    for form in (
        rb"(?:(?:var(?:name|iable)?|name|map)[ \t]++)?%b\$?(?:%b|[ \t]++)(?P<name>[^-\s0-9=].*)"
        % (_NUMBER, _SIGN),
        rb"(?:var(?:iable)?[ \t]++)?(?P<name>[^-\s0-9][^-\s=:<]*+)%b%b[ \t]*+$" % (_SIGN, _NUMBER),
    )
]
_COUNTED = re.compile(r"(?i)(?:var(?:iable)?|clause|literal|solution|model|seed)s?\b")


class NameComments:
    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._names: dict[int, str] = {}
        self._taken: set[str] = set()
        self._tables = {pattern: list[tuple[int, str]]() for pattern in _TABLES}

    def read(self, block: bytes, line: int) -> None:
        position = 0
        for match in _DECLARED.finditer(block):
            line += block.count(b"\n", position, match.start())
            position = match.start()
            self._declare(*_entry(match), line)
        if not self._names:
            for pattern, table in self._tables.items():
                table += map(_entry, pattern.finditer(block))

    def of_variables(self, variables: int) -> dict[int, str]:
        if not self._names:
            tables = (_as_names(table, variables) for table in self._tables.values())
            return next(filter(None, tables), {})
        names = {key: name for key, name in sorted(self._names.items()) if key <= variables}
        if extra := len(self._names) - len(names):
            self._notes.add(f"skipped {counted(extra, 'name')} of variables beyond {variables:,}")
        return names

    def _declare(self, variable: int, name: str, line: int) -> None:
        if self._names.get(variable) == name:
            return
        fault = fault_in_name(name) or self._clash(variable, name)
        if not fault:
            self._names[variable] = name
            self._taken.add(name)
        elif not self._notes.has("name"):
            self._notes.add(f"skipped the name {quote(name)}, which {fault}", line, kind="name")

    def _clash(self, variable: int, name: str) -> str | None:
        if not 1 <= variable <= MAX_VARIABLES:
            return "names no variable"
        if variable in self._names:
            return f"is a second one for variable {variable}"
        return "another variable has" if name in self._taken else None


def _entry(match: re.Match[bytes]) -> tuple[int, str]:
    return int(match["number"]), match["name"].decode().strip()


def _as_names(table: list[tuple[int, str]], variables: int) -> dict[int, str]:
    """The table if it can only be one of names. "c 20 variables" and numbered prose are not."""
    table = [(number, name) for number, name in table if not _COUNTED.match(name)]
    names = dict(sorted(table))
    is_one_to_one = len(table) == len(names) == len(set(names.values()))
    if not is_one_to_one or list(names) != list(range(1, len(names) + 1)) or len(names) > variables:
        return {}
    if any(map(fault_in_name, names.values())):
        return {}
    is_words = len(names) > 1 and not any(" " in name for name in names.values())
    return names if is_words or len(names) == variables else {}
