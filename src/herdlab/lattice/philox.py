"""The random stream: Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011).

It is counter-based. Any attempt's numbers follow from the seed, L and the attempt's index alone.
"""

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel

# Separate streams, so that switching an option on leaves all other numbers as they were.
ATTEMPT, NOISE, START, LANDSCAPE, LINKS, MIXING = range(6)
Words = tuple[uint64, uint64, uint64, uint64]


@inlined
def philox(c0: uint64, c1: uint64, c2: uint64, c3: uint64, key: uint64) -> Words:
    """Four words of 32 bits. They ride in 64, which lets LLVM vectorise the products."""
    low, half = uint64(0xFFFFFFFF), uint64(32)
    k0, k1 = key & low, key >> half
    for _ in range(10):
        first, second = uint64(0xD2511F53) * (c0 & low), uint64(0xCD9E8D57) * (c2 & low)
        c0, c1, c2, c3 = (second >> half) ^ c1 ^ k0, second, (first >> half) ^ c3 ^ k1, first
        k0, k1 = k0 + uint64(0x9E3779B9), k1 + uint64(0xBB67AE85)
    return c0 & low, c1 & low, c2 & low, c3 & low


@inlined
def words(seed: uint64, L: int, stream: int, index: int) -> Words:
    return philox(uint64(index), uint64(index) >> uint64(32), uint64(stream), uint64(L), seed)


@inlined
def below(word: uint64, count: int) -> uint32:
    """A word as one of 0 to `count` - 1."""
    return uint32((uint64(uint32(word)) * uint64(uint32(count))) >> uint64(32))


@kernel
def _fill(seed: uint64, L: int, stream: int, out: NDArray[uint32]) -> None:
    for index in range(len(out)):
        out[index, 0], out[index, 1], out[index, 2], out[index, 3] = words(seed, L, stream, index)


def first_words(seed: int, L: int, stream: int, count: int) -> NDArray[uint32]:
    """Shape (count, 4)."""
    out = np.empty((count, 4), uint32)
    _fill(uint64(seed), L, stream, out)
    return out


def words_under(probability: NDArray[np.float64] | float) -> NDArray[np.int64]:
    """How many words w have a uniform number (w + 1/2) / 2^32 below `probability`."""
    return np.ceil(np.clip(probability, 0, 1) * 2.0**32 - 0.5).astype(np.int64)
