"""The subset of Python that the engine is written in, so that one source also compiles.

State lives in dataclasses ("parts") of numbers, arrays and other parts. A kernel is a function
of parts and numbers that allocates nothing. Interpreted, an array is a memoryview of a NumPy
array: it yields plain Python numbers, faster than NumPy's own scalars, and checks its bounds.
"""

from collections.abc import Callable
from typing import Annotated, Any, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

Number = TypeVar("Number", int, float)
Function = TypeVar("Function", bound=Callable[..., Any])
Part = TypeVar("Part")


class Array(Protocol[Number]):
    def __getitem__(self, index: int, /) -> Number: ...
    def __setitem__(self, index: int, value: Number, /) -> None: ...
    def __len__(self) -> int: ...


Bytes = Annotated[Array[int], np.int8]
Ints = Annotated[Array[int], np.int32]
Longs = Annotated[Array[int], np.int64]
Floats = Annotated[Array[float], np.float64]

KERNELS: list[Callable[..., Any]] = []
INLINED: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Mark a function for the compiler, without importing it."""
    KERNELS.append(function)
    return function


def inlined_kernel(function: Function) -> Function:
    """A kernel of the hottest loop that is larger than the compiler would inline unasked."""
    INLINED.append(function)
    return kernel(function)


def prefetch(array: Array[int], index: int) -> None:
    """Compiled, start loading array[index] into the processor's cache. Any index is safe."""


def wrap(values: NDArray[Any]) -> Array[Any]:
    return cast("Array[Any]", values.data)


def unwrap(array: Array[Any]) -> NDArray[Any]:
    """The NumPy array behind `array`, sharing its memory."""
    return cast("NDArray[Any]", cast("memoryview", array).obj)


def zeros(length: int, dtype: DTypeLike = np.int32) -> Array[Any]:
    return wrap(np.zeros(length, dtype))


def grown(array: Array[Any], needed: int) -> Array[Any]:
    """`array`, or a copy with room to spare if it is shorter than `needed`."""
    if needed <= len(array):
        return array
    values = np.zeros(needed + needed // 2, unwrap(array).dtype)
    values[: len(array)] = unwrap(array)
    return wrap(values)


def copied(part: Part) -> Part:
    """A deep copy of a part."""
    copy = object.__new__(type(part))
    for name, value in vars(part).items():
        if isinstance(value, memoryview):
            value = wrap(unwrap(value).copy())
        elif not isinstance(value, int | float):
            value = copied(value)
        setattr(copy, name, value)
    return copy


def bytes_in(part: object) -> int:
    """The memory that a part's arrays take."""
    return sum(
        value.nbytes if isinstance(value, memoryview) else bytes_in(value)
        for value in vars(part).values()
        if not isinstance(value, int | float)
    )
