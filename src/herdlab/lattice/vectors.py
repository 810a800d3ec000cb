"""SIMD vectors for numba. Only this module, `block` and `lanes.masks` emit LLVM code.

The code is generic, and LLVM lowers it to the CPU at hand. A vector has one integer a lane.
Pointers stand in for arrays because they cost no reference counts and no index checks.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, overload, register_model

_INT32 = ir.IntType(32)
# numba turns sums of signed and unsigned integers into floats, so kernels make words signed first.
signed = cast(Callable[[Any], int], np.int64)


class Vector(types.Type):
    def __init__(self, element: Any, lanes: int) -> None:
        self.element, self.lanes = element, lanes
        super().__init__(f"Vector({element}, {lanes})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        element = ir.IntType(vector.element.bitwidth)
        super().__init__(manager, vector, ir.VectorType(element, vector.lanes))


def emitted(result: Any, arguments: tuple[Any, ...], emit: Callable[..., Any]) -> Any:
    """An intrinsic's signature and code. `emit` takes the builder, then the values."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = emit(builder, *values)
        return context.get_dummy_value() if result is types.none else value

    return result(*arguments), generate


def resized(builder: Any, integer: Any, bits: int) -> Any:
    resize = builder.trunc if integer.type.width > bits else builder.zext
    return resize(integer, ir.IntType(bits))


def splat(builder: Any, shape: Any, integer: Any) -> Any:
    element = resized(builder, integer, shape.element.width)
    first = builder.insert_element(shape(ir.Undefined), element, _INT32(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INT32, shape.count)(None))


@intrinsic
def pointer(typing: Any, array: Any) -> Any:
    """The start of a contiguous array, which the caller must keep alive."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_array(array)(context, builder, values[0]).data

    return types.CPointer(array.dtype)(array), generate


@intrinsic
def advanced(typing: Any, start: Any, offset: Any) -> Any:
    return emitted(start, (start, types.intp), lambda builder, at, by: builder.gep(at, [by]))


@intrinsic
def prefetch(typing: Any, start: Any) -> Any:
    def emit(builder: Any, address: Any) -> None:
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INT32, _INT32, _INT32])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        # Read, keep in every level of cache, data.
        builder.call(hint, [builder.bitcast(address, cgutils.voidptr_t), *map(_INT32, (0, 3, 1))])

    return emitted(types.none, (start,), emit)


@intrinsic
def opaque(typing: Any, integer: Any) -> Any:
    """The same number, of which LLVM knows nothing. It cannot unroll a loop that counts with it,
    which for a few turns would only add branches and time to compile."""

    def emit(builder: Any, value: Any) -> Any:
        return builder.asm(ir.FunctionType(value.type, [value.type]), "", "=r,0", [value], False)

    return emitted(types.int64, (types.int64,), emit)


@intrinsic
def load(typing: Any, start: Any, words: Any) -> Any:
    """A vector with as many lanes as the integers that `words` points to have bits."""
    vector = Vector(start.dtype, words.dtype.bitwidth)
    shape = ir.VectorType(ir.IntType(vector.element.bitwidth), vector.lanes)

    def emit(builder: Any, address: Any, _: Any) -> Any:
        return builder.load(builder.bitcast(address, shape.as_pointer()), align=1, typ=shape)

    return emitted(vector, (start, words), emit)


@intrinsic
def store(typing: Any, start: Any, vector: Any) -> Any:
    def emit(builder: Any, address: Any, value: Any) -> None:
        builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1)

    return emitted(types.none, (start, vector), emit)


@intrinsic
def filled(typing: Any, like: Any, integer: Any) -> Any:
    """`integer` in every lane."""
    return emitted(like, (like, integer), lambda b, other, value: splat(b, other.type, value))


def has_mask_registers() -> bool:
    return "+avx512bw" in cpu_target.target_context.codegen().magic_tuple()[2]


def _define(symbol: Callable[..., Any], instruction: str) -> None:
    @intrinsic
    def lanewise(typing: Any, left: Any, right: Any) -> Any:
        return emitted(left, (left, right), lambda b, x, y: getattr(b, instruction)(x, y))

    @overload(symbol, jit_options={"forceinline": True})
    def implementation(left: Any, right: Any) -> Any:
        def apply(left: Any, right: Any) -> Any:
            return lanewise(left, right)

        return apply if isinstance(left, Vector) and left == right else None


# Both wrap around, so a sum is right whenever its end lies in range.
_define(operator.add, "add")
_define(operator.sub, "sub")
