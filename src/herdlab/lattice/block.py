"""A block of attempts, drawn ahead of the update: a table of words with one column an attempt."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy import uint32, uint64

from herdlab.compiled import inlined, inner
from herdlab.lattice.philox import ATTEMPT, KEY_STEPS, MULTIPLIERS, ROUNDS, rest
from herdlab.lattice.vectors import advanced, emitted, has_mask_registers, signed, splat

BLOCK = 256
# Rows are padded, and the first is empty, so that filling may overrun at either end. The odd
# number of cache lines keeps a column from falling into one set of the cache.
STRIDE = BLOCK + 80
# A stream fills four rows. The first two of the attempt's stream then give way to its sites.
I, J, WORD, NOISE_WORD, FREE_ROWS = 1, 2, 3, 5, 9  # noqa: E741
# Enough draws at once to hide the latency of a product, and few enough to stay in registers.
_DRAWS = 32 if has_mask_registers() else 8
_WIDE = ir.VectorType(ir.IntType(64), _DRAWS)


@inlined
def cell(attempt: Any, row: int) -> int:
    """`attempt` points at a column of the block."""
    return signed(attempt[row * STRIDE])


@inlined
def wrapped(coordinate: Any, step: Any, L: Any) -> uint32:
    """A step of up to L either way, round a ring. Unsigned, whatever is out of range is larger."""
    # numba's operators widen to 64 bits, which would halve the lanes. NumPy's functions do not.
    moved = np.add(uint32(coordinate), uint32(step))
    inside = min(moved, np.add(moved, uint32(L)))
    return uint32(min(inside, np.subtract(inside, uint32(L))))


def _words(b: Any, key: Any, side: Any, stream: Any, index: Any) -> tuple[Any, ...]:
    """`philox.words` of consecutive indices. LLVM's own vectors of it are narrower, and stall."""
    low, half = _WIDE([0xFFFFFFFF] * _DRAWS), _WIDE([32] * _DRAWS)
    c0 = b.add(splat(b, _WIDE, index), _WIDE(list(range(_DRAWS))))
    c1, c2, c3 = b.lshr(c0, half), splat(b, _WIDE, stream), splat(b, _WIDE, side)
    keys = key, b.lshr(key, key.type(32))
    for done in range(ROUNDS):
        k0, k1 = (
            splat(b, _WIDE, b.add(k, k.type(done * step)))
            for k, step in zip(keys, KEY_STEPS, strict=True)
        )
        p0, p1 = (
            b.mul(b.and_(c, low), _WIDE([factor] * _DRAWS))
            for c, factor in zip((c0, c2), MULTIPLIERS, strict=True)
        )
        c0, c2 = b.xor(b.lshr(p1, half), b.xor(c1, k0)), b.xor(b.lshr(p0, half), b.xor(c3, k1))
        c1, c3 = p1, p0
    return tuple(b.bitcast(c, ir.VectorType(ir.IntType(32), 2 * _DRAWS)) for c in (c0, c1, c2, c3))


def _filler(layout: dict[int, tuple[int, ...]]) -> Any:
    """`layout` maps rows to the words of a draw that they take, in as many columns."""

    @intrinsic
    def fill_columns(typing: Any, start: Any, seed: Any, L: Any, stream: Any, first: Any) -> Any:
        def emit(b: Any, address: Any, *counter: Any) -> None:
            words = _words(b, *counter)
            for row, taken in layout.items():
                lows = [2 * (n + k * _DRAWS) for n in range(_DRAWS) for k in range(len(taken))]
                shape = ir.VectorType(ir.IntType(32), len(lows))
                target = b.bitcast(
                    b.gep(address, [_WIDE.element(row * STRIDE)]), shape.as_pointer()
                )
                values = b.shuffle_vector(words[taken[0]], words[taken[-1]], shape(lows))
                b.store(values, target, align=4)

        return emitted(types.none, (start, types.uint64, *[types.int64] * 3), emit)

    return fill_columns


_fill_columns = _filler({row: (row,) for row in range(4)})
_fill_pairs = _filler({I: (0, 2), WORD: (1, 3)})


@inner
def fill(start: Any, seed: uint64, L: int, stream: int, first: int, count: int) -> None:
    """Four rows from `start`, with the words of at least `count` attempts from `first`."""
    for column in range(0, count, _DRAWS):
        _fill_columns(advanced(start, column), seed, L, stream, first + column)


@inner
def fill_paired(block: Any, seed: uint64, L: int, choices: int, first: int, count: int) -> None:
    """The rows I, J and WORD, if two attempts share a draw. I is to make so many `choices`."""
    for column in range(-(first & 1), count, 2 * _DRAWS):
        _fill_pairs(advanced(block, column), seed, L, ATTEMPT, (first + column) >> 1)
    for n in range(BLOCK):
        block[J * STRIDE + n] = rest(block[I * STRIDE + n], choices)
