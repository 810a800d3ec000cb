"""A block of attempts, drawn ahead of the update: a table of words with one column an attempt."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import uint32, uint64

from herdlab.compiled import inlined, inner
from herdlab.lattice.philox import KEY_STEPS, MULTIPLIERS, ROUNDS
from herdlab.lattice.vectors import advanced, emitted, has_mask_registers, signed, splat

BLOCK = 256
# Rows are padded so that `fill` may overrun, and a column does not fall into one set of the cache.
STRIDE = BLOCK + 48
# A stream fills four rows. The first two of the attempt's stream then give way to its sites.
I, J, WORD, NOISE_WORD, FREE_ROWS = 0, 1, 2, 4, 8  # noqa: E741
# Enough columns at once to hide the latency of a product, and few enough to stay in registers.
_COLUMNS = 32 if has_mask_registers() else 8


@inlined
def cell(attempt: Any, row: int) -> int:
    """`attempt` points at a column of the block."""
    return signed(attempt[row * STRIDE])


@inlined
def wrapped(coordinate: Any, L: int) -> uint32:
    """From -1 to L, onto the torus. Unsigned, whatever is out of range is the larger."""
    narrow = uint32(coordinate)  # At once, or LLVM keeps numba's sums in lanes of 64 bits.
    inside = min(narrow, uint32(narrow + uint32(L)))
    return min(inside, uint32(inside - uint32(L)))


@intrinsic
def _fill_columns(typing: Any, start: Any, seed: Any, L: Any, stream: Any, first: Any) -> Any:
    """`philox.words` of consecutive indices. LLVM's own vectors of it are narrower, and stall."""
    wide, narrow = (ir.VectorType(ir.IntType(bits), _COLUMNS) for bits in (64, 32))

    def emit(b: Any, address: Any, key: Any, side: Any, kind: Any, index: Any) -> None:
        low, half = wide([0xFFFFFFFF] * _COLUMNS), wide([32] * _COLUMNS)
        c0 = b.add(splat(b, wide, index), wide(list(range(_COLUMNS))))
        c1, c2, c3 = b.lshr(c0, half), splat(b, wide, kind), splat(b, wide, side)
        keys = key, b.lshr(key, key.type(32))
        for done in range(ROUNDS):
            k0, k1 = (
                splat(b, wide, b.add(k, k.type(done * step)))
                for k, step in zip(keys, KEY_STEPS, strict=True)
            )
            p0, p1 = (
                b.mul(b.and_(c, low), wide([factor] * _COLUMNS))
                for c, factor in zip((c0, c2), MULTIPLIERS, strict=True)
            )
            c0, c2 = b.xor(b.lshr(p1, half), b.xor(c1, k0)), b.xor(b.lshr(p0, half), b.xor(c3, k1))
            c1, c3 = p1, p0
        for row, word in enumerate((c0, c1, c2, c3)):
            target = b.gep(address, [index.type(row * STRIDE)])
            halves = b.bitcast(word, ir.VectorType(narrow.element, 2 * _COLUMNS))
            lows = b.shuffle_vector(halves, halves, narrow(list(range(0, 2 * _COLUMNS, 2))))
            b.store(lows, b.bitcast(target, narrow.as_pointer()), align=4)

    return emitted(types.none, (start, types.uint64, types.int64, types.int64, types.int64), emit)


@inner
def fill(start: Any, seed: uint64, L: int, stream: int, first: int, count: int) -> None:
    """Four rows from `start`, with the words of at least `count` attempts from `first`."""
    for column in range(0, count, _COLUMNS):
        _fill_columns(advanced(start, column), seed, L, stream, first + column)
