"""Masks, and the vectors that they select from.

A mask is a plain integer with one bit a lane, which is also how a lattice stores its strategies.
AVX-512 applies one as it is. Other CPUs must first spread it over a vector, which is cheapest if
each register of 16-bit numbers can start from plain copies of the mask. There such vectors hold
their lanes in `lane_order`.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from herdlab.lattice.vectors import Vector, emitted, has_mask_registers, resized, splat

MASK_REGISTERS = has_mask_registers()
_INT16, _INT32 = ir.IntType(16), ir.IntType(32)
_PER_REGISTER = 16
_REGISTER, _TALLY = ir.VectorType(_INT16, _PER_REGISTER), Vector(types.int16, _PER_REGISTER)


def lane_order(lanes: int) -> list[int]:
    """The lane at each place of a vector of 16-bit numbers."""
    parts = 1 if MASK_REGISTERS else lanes // 16
    return [16 * (place % parts) + place // parts for place in range(lanes)]


def _is_reordered(shape: Any) -> bool:
    return shape.element.width == 16 and shape.count > 16 and not MASK_REGISTERS


def _picked(builder: Any, vector: Any, places: Any) -> Any:
    places = list(places)
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INT32, len(places))(places))


def _copies(lanes: int) -> Any:
    """A register, as masks."""
    return ir.VectorType(ir.IntType(lanes), 16 * _PER_REGISTER // lanes)


def _own_bits(shape: Any) -> Any:
    lanes = lane_order(shape.count) if _is_reordered(shape) else range(shape.count)
    return shape([1 << lane % shape.element.width for lane in lanes])


def _flags(builder: Any, bits: Any, shape: Any) -> Any:
    """A mask as one truth value a lane."""
    lanes, size = shape.count, shape.element.width
    bits = resized(builder, bits, lanes)
    if lanes < size or MASK_REGISTERS:
        return builder.bitcast(bits, ir.VectorType(ir.IntType(1), lanes))
    # Left to itself LLVM unpacks a mask bit by bit here. So each lane gets a copy of its part of
    # the mask, and tests its own bit.
    if _is_reordered(shape):
        register = builder.bitcast(splat(builder, _copies(lanes), bits), _REGISTER)
        parts = _picked(builder, register, (place % _PER_REGISTER for place in range(lanes)))
    else:
        whole = builder.bitcast(bits, ir.VectorType(shape.element, lanes // size))
        parts = _picked(builder, whole, (lane // size for lane in range(lanes)))
    return builder.icmp_unsigned("==", builder.and_(parts, _own_bits(shape)), _own_bits(shape))


def _mask(builder: Any, flags: Any, shape: Any) -> Any:
    """The reverse of `_flags`."""
    if not _is_reordered(shape):
        return builder.bitcast(flags, ir.IntType(shape.count))
    bits, merged = builder.and_(builder.sext(flags, shape), _own_bits(shape)), _REGISTER(None)
    for first in range(0, shape.count, _PER_REGISTER):
        merged = builder.or_(merged, _picked(builder, bits, range(first, first + _PER_REGISTER)))
    copies = _copies(shape.count)
    name = f"llvm.vector.reduce.or.v{copies.count}i{shape.count}"
    either = cgutils.get_or_insert_function(
        builder.module, ir.FunctionType(copies.element, [copies]), name
    )
    return builder.call(either, [builder.bitcast(merged, copies)])


@intrinsic
def where(typing: Any, mask: Any, if_set: Any, if_clear: Any) -> Any:
    def emit(builder: Any, bits: Any, first: Any, second: Any) -> Any:
        return builder.select(_flags(builder, bits, first.type), first, second)

    return emitted(if_set, (mask, if_set, if_set), emit)


@intrinsic
def above(typing: Any, vector: Any, other: Any) -> Any:
    """The mask of the lanes that exceed `other`, a vector or one integer."""

    def emit(builder: Any, left: Any, right: Any) -> Any:
        right = right if isinstance(other, Vector) else splat(builder, left.type, right)
        compare = builder.icmp_signed if vector.element.signed else builder.icmp_unsigned
        return resized(builder, _mask(builder, compare(">", left, right), left.type), 64)

    return emitted(types.uint64, (vector, other), emit)


@intrinsic
def lowest_lane(typing: Any, mask: Any) -> Any:
    """The first lane of a mask that is not empty."""
    return emitted(types.int64, (types.uint64,), lambda b, bits: b.cttz(bits, cgutils.true_bit))


@intrinsic
def tally(typing: Any, mask: Any, like: Any) -> Any:
    """One register with a field of at least 4 bits for each lane, so 15 of them can be added."""
    copies = _copies(like.lanes)

    def emit(builder: Any, bits: Any, _: Any) -> Any:
        shifted = builder.lshr(splat(builder, copies, bits), copies(list(range(copies.count))))
        ones = sum(1 << bit for bit in range(0, 16, copies.count))
        return builder.and_(builder.bitcast(shifted, _REGISTER), _REGISTER([ones] * _PER_REGISTER))

    return emitted(_TALLY, (mask, like), emit)


@intrinsic
def times(typing: Any, vector: Any, tallies: Any) -> Any:
    """Each lane's number, times its field in a sum of tallies. Not with mask registers."""
    places, field = range(vector.lanes), _copies(vector.lanes).count

    def emit(builder: Any, numbers: Any, fields: Any) -> Any:
        shape = numbers.type
        repeated = _picked(builder, fields, (place % _PER_REGISTER for place in places))
        shifted = builder.lshr(repeated, shape([p // _PER_REGISTER * field for p in places]))
        return builder.mul(numbers, builder.and_(shifted, shape([2**field - 1] * shape.count)))

    return emitted(vector, (vector, tallies), emit)
