"""Copies a page's state, whatever its fields are, and shares all that never changes."""

import dataclasses
from collections import deque
from enum import Enum
from functools import cache, partial
from pathlib import PurePath
from types import FunctionType, MappingProxyType, NoneType
from typing import Any, TypeVar

import numpy as np

from components.surface.commands import CommandQueue
from pocdcl.debugger.moment.snapshot import Snapshot
from pocdcl.engine.driving.driver import Engine
from pocdcl.engine.kernel import bytes_in
from pocdcl.experiments import Experiment, Results
from pocdcl.formula.cnf import Formula

T = TypeVar("T")

# Everything is copied, but for named tuples, frozen dataclasses and these.
_IMMUTABLE = (NoneType, int, float, str, bytes, frozenset, range, Enum, PurePath, MappingProxyType)
_CODE = (type, FunctionType, partial, Exception)
# These are large, or have threads. A command with a `kind` may replace one, but never changes it.
_NEVER_CHANGED = (Formula, Engine, Experiment, Results, np.ndarray, np.generic)


def copy_of(state: T) -> T:
    """Return a copy of the state, through which no command or view can change the original."""
    copied: T = _Copier().copy(state)
    return copied


def engine_bytes(state: object) -> int:
    """Return the size of the largest engine on show, about what each further frame holds."""
    copier = _Copier()
    copier.copy(state)
    return max((bytes_in(snapshot.engine.state) for snapshot in copier.snapshots), default=0)


@cache
def _is_shared(kind: type) -> bool:
    if issubclass(kind, tuple):
        return kind is not tuple  # A NamedTuple is a record; a plain tuple may hold anything.
    is_frozen = dataclasses.is_dataclass(kind) and kind.__dataclass_params__.frozen  # type: ignore[attr-defined]
    return is_frozen or issubclass(kind, _IMMUTABLE + _CODE + _NEVER_CHANGED)


class _Copier:
    """A copier makes one deep copy. Unlike copy.deepcopy, it makes no call for each sample."""

    def __init__(self) -> None:
        self.snapshots: set[Snapshot] = set()
        self._copies: dict[int, Any] = {}

    def copy(self, value: Any) -> Any:
        kind: type = type(value)
        if _is_shared(kind):
            return value
        if (twin := self._copies.get(id(value))) is not None:
            return twin
        if isinstance(value, Snapshot):
            self.snapshots.add(value)
            return value
        if isinstance(value, CommandQueue):
            return CommandQueue()  # Its queue and its job belong to the real visit.
        if isinstance(value, tuple):
            return tuple(map(self.copy, value))
        if isinstance(value, list | deque | dict | set):
            twin = self._copies[id(value)] = value.copy()
            self._copy_items(twin)
        else:
            twin = self._copies[id(value)] = object.__new__(kind)
            fields: dict[str, Any] = twin.__dict__
            fields.update(vars(value))
            self._copy_items(fields)
        return twin

    def _copy_items(self, twin: Any) -> None:
        """Replace the items of a shallow copy by their own copies."""
        if isinstance(twin, dict):
            for key, item in twin.items():
                kind: type = type(item)
                if not _is_shared(kind):
                    twin[key] = self.copy(item)
        elif not (isinstance(twin, set) or all(map(_is_shared, set(map(type, twin))))):
            for index, item in enumerate(list(twin)):
                twin[index] = self.copy(item)
