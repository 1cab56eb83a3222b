"""Teaches Numba the engine's parts, and compiles the search.

The state is packed into one C struct, so a kernel receives a single pointer however many arrays
it uses. An array in that struct is an address and a length. It counts no references and knows no
negative indices, and its integers are read as 64 bits wide, so arithmetic matches Python's.
Importing this module imports Numba, which is slow: only compiler.py does.
"""

import ctypes
import dataclasses
import hashlib
import operator
import struct
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    lower_setattr_generic,
    make_attribute_wrapper,
    models,
    overload,
    register_jitable,
    register_model,
)

from pocdcl.engine.algorithm.search import search
from pocdcl.engine.algorithm.state import State
from pocdcl.engine.kernel import INLINED, KERNELS, prefetch

_SCALARS = {
    int: (types.int64, "q"),
    float: (types.float64, "d"),
    bool: (types.boolean, "?7x"),
}


class ArrayType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        self.number = types.float64 if element == types.float64 else types.int64
        super().__init__(f"Array[{element}]")


class PartType(types.Type):  # type: ignore[misc]
    """A pointer to the C struct of a part, with the parts inside it laid out in place."""

    def __init__(self, part: Any) -> None:
        self.members: dict[str, tuple[Any, int]] = {}
        self.size = 0
        for field in dataclasses.fields(part):
            annotation: Any = field.type
            member: Any
            if annotation in _SCALARS:
                member, size = _SCALARS[annotation][0], 8
            elif dataclasses.is_dataclass(annotation):
                member = PartType(annotation)
                size = member.size
            else:
                member, size = ArrayType(numba.from_dtype(annotation.__metadata__[0])), 16
            self.members[field.name] = member, self.size
            self.size += size
        super().__init__(f"Part[{part.__name__}]")


class ArrayModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, array: ArrayType) -> None:
        members = [("address", types.CPointer(array.element)), ("length", types.int64)]
        super().__init__(manager, array, members)


def _tagged(builder: Any, access: Any, kind: object) -> Any:
    """Tell LLVM that this load or store overlaps none of another kind (its "TBAA" metadata).

    Otherwise each store into an array would make it load every address and counter again.
    """
    module = builder.module
    root = module.add_metadata(["pocdcl"])
    node = module.add_metadata([str(kind), root, cgutils.intp_t(0)])
    access.set_metadata("tbaa", module.add_metadata([node, node, cgutils.intp_t(0)]))
    return access


def _element_pointer(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    parts = context.make_helper(builder, array_type, array)
    if numba.config.BOUNDSCHECK:
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, parts.length)):
            context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
    return builder.gep(parts.address, [index], inbounds=True)


def _load(typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _element_pointer(context, builder, array, *arguments)
        value = _tagged(builder, builder.load(pointer), array)
        return context.cast(builder, value, array.element, array.number)

    return array.number(array, types.int64), emit


def _store(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = _element_pointer(context, builder, array, *arguments[:2])
        element = context.cast(builder, arguments[2], value, array.element)
        _tagged(builder, builder.store(element, pointer), array)
        return context.get_dummy_value()

    return types.none(array, types.int64, value), emit


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = context.make_helper(builder, array, arguments[0]).address
        pointer = builder.bitcast(builder.gep(address, [arguments[1]]), cgutils.voidptr_t)
        hints = [cgutils.int32_t(hint) for hint in (0, 3, 1)]  # Read, keep close, data.
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in (pointer, *hints)])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [pointer, *hints])
        return context.get_dummy_value()

    return types.none(array, types.int64), emit


def _state_at(typing_context: Any, address: Any) -> Any:
    state = PartType(State)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(state))

    return state(types.int64), emit


def _register_arrays() -> None:
    register_model(ArrayType)(ArrayModel)
    make_attribute_wrapper(ArrayType, "length", "length")
    load, store, fetch = intrinsic(_load), intrinsic(_store), intrinsic(_prefetch)

    def for_arrays(function: Any, implementation: Any) -> None:
        def resolve(*arguments: Any) -> Any:
            return implementation if isinstance(arguments[0], ArrayType) else None

        overload(function, strict=False)(resolve)

    for_arrays(prefetch, lambda array, index: fetch(array, index))
    for_arrays(len, lambda array: array.length)
    for_arrays(operator.getitem, lambda array, index: load(array, index))
    for_arrays(operator.setitem, lambda array, index, value: store(array, index, value))


class PartTyping(AttributeTemplate):  # type: ignore[misc]
    key = PartType

    def generic_resolve(self, part: PartType, name: str) -> Any:
        return part.members[name][0]


def _member_pointer(context: Any, builder: Any, part: PartType, base: Any, name: str) -> Any:
    member, offset = part.members[name]
    # Offsets from one pointer, unlike sums of addresses, let LLVM tell members apart.
    pointer = builder.gep(base, [cgutils.intp_t(offset)], inbounds=True)
    if isinstance(member, PartType):
        return pointer
    return builder.bitcast(pointer, context.get_data_type(member).as_pointer())


def _get_member(context: Any, builder: Any, part: PartType, base: Any, name: str) -> Any:
    member, pointer = part.members[name][0], _member_pointer(context, builder, part, base, name)
    if isinstance(member, PartType):
        return pointer
    model = context.data_model_manager[member]
    return model.from_data(builder, _tagged(builder, builder.load(pointer), "member"))


def _set_member(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    part, given = signature.args
    member = part.members[name][0]
    pointer = _member_pointer(context, builder, part, arguments[0], name)
    value = context.cast(builder, arguments[1], given, member)
    data = context.data_model_manager[member].as_data(builder, value)
    _tagged(builder, builder.store(data, pointer), "member")


def _register_parts() -> None:
    register_model(PartType)(models.OpaqueModel)
    infer_getattr(PartTyping)
    lower_getattr_generic(PartType)(_get_member)
    lower_setattr_generic(PartType)(_set_member)


def _leaves(part: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """The numbers and arrays in a kind of part, as (dotted name, annotation), in struct order."""
    for field in dataclasses.fields(part):
        if dataclasses.is_dataclass(field.type):
            yield from _leaves(field.type, f"{path}{field.name}.")
        else:
            yield path + field.name, field.type


def _fingerprint() -> str:
    digest = hashlib.sha256(str(numba.config.BOUNDSCHECK).encode())
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _entry_point() -> Any:
    fingerprint = _fingerprint()

    def entry(address: int) -> None:
        # Numba keys its cache on this file and this closure: so an edit to any kernel counts.
        _ = fingerprint
        search(_STATE_AT(address))

    return numba.njit(entry, nogil=True, cache=can_cache())


def can_cache() -> bool:
    """Whether Numba can write to NUMBA_CACHE_DIR, beside this file, or in the user's cache."""
    try:
        numba.njit(can_cache, cache=True)
    except RuntimeError:
        return False
    return True


def compile_search() -> Callable[[State], None]:
    """The compiled twin of `search`, from Numba's cache if it is there."""
    entry = _entry_point()
    entry.compile((types.int64,))
    leaves = dict(_leaves(State))
    scalar_paths = [path for path, kind in leaves.items() if kind in _SCALARS]
    read_scalars = operator.attrgetter(*scalar_paths)
    read_arrays = operator.attrgetter(*(path for path in leaves if path not in scalar_paths))
    read_owners = operator.attrgetter(*(path.rpartition(".")[0] for path in scalar_paths))
    names = [path.rpartition(".")[2] for path in scalar_paths]
    # A scalar takes one word of the struct, and an array two: its address and its length.
    layout = struct.Struct(
        "=" + "".join(_SCALARS[kind][1] if kind in _SCALARS else "16x" for kind in leaves.values())
    )
    is_array = np.array([kind not in _SCALARS for kind in leaves.values()])
    address_words = np.cumsum(np.where(is_array, 2, 1))[is_array] - 2

    def compiled_search(state: State) -> None:
        scalars, arrays = read_scalars(state), read_arrays(state)
        block = np.frombuffer(layout.pack(*scalars), np.int64).copy()
        block[address_words] = [_address_of(array) for array in arrays]
        block[address_words + 1] = [len(array) for array in arrays]
        entry(_address_of(block.data))
        results = layout.unpack(block.data)
        for owner, name, old, new in zip(read_owners(state), names, scalars, results, strict=True):
            if new != old:
                setattr(owner, name, new)

    return compiled_search


def _address_of(array: memoryview) -> int:
    # Several times quicker than NumPy's `ctypes.data`, which a user's heuristic pays per conflict.
    return ctypes.addressof(ctypes.c_char.from_buffer(array)) if array.nbytes else 0


_STATE_AT = intrinsic(_state_at)
_register_arrays()
_register_parts()
for _kernel in KERNELS:
    register_jitable(error_model="numpy", no_cfunc_wrapper=True, forceinline=_kernel in INLINED)(
        _kernel
    )
