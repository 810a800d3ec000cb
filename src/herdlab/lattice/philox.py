"""The random stream: Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011).

It is counter-based. Any attempt's numbers follow from the seed, L and the attempt's index alone.
"""

from typing import Any

import numpy as np
from numpy import uint32, uint64
from numpy.typing import ArrayLike, NDArray

from herdlab.compiled import inlined, kernel

# Separate streams, so that switching an option on leaves all other numbers as they were.
ATTEMPT, NOISE, START, LANDSCAPE, LINKS, MIXING, BIRTH = range(7)
ROUNDS, MULTIPLIERS, KEY_STEPS = 10, (0xD2511F53, 0xCD9E8D57), (0x9E3779B9, 0xBB67AE85)
Words = tuple[uint64, uint64, uint64, uint64]


@inlined
def philox(c0: uint64, c1: uint64, c2: uint64, c3: uint64, key: uint64) -> Words:
    """Four words of 32 bits. They ride in 64, which lets LLVM vectorise the products."""
    low, half = uint64(0xFFFFFFFF), uint64(32)
    k0, k1 = key & low, key >> half
    for _ in range(ROUNDS):
        first, second = uint64(MULTIPLIERS[0]) * (c0 & low), uint64(MULTIPLIERS[1]) * (c2 & low)
        c0, c1, c2, c3 = (second >> half) ^ c1 ^ k0, second, (first >> half) ^ c3 ^ k1, first
        k0, k1 = k0 + uint64(KEY_STEPS[0]), k1 + uint64(KEY_STEPS[1])
    return c0 & low, c1 & low, c2 & low, c3 & low


@inlined
def words(seed: uint64, L: int, stream: int, index: int) -> Words:
    return philox(uint64(index), uint64(index) >> uint64(32), uint64(stream), uint64(L), seed)


@inlined
def below(word: Any, count: int) -> uint32:
    """A word as one of 0 to `count` - 1."""
    return uint32((uint64(uint32(word)) * uint64(uint32(count))) >> uint64(32))


@inlined
def rest(word: Any, count: int) -> uint32:
    """A word for a further choice, after `below` has made one. Its last two bits are the old."""
    return uint32((uint32(word) * uint32(count)) & 0xFFFFFFFC | word & 3)


@kernel
def _fill(seeds: NDArray[uint64], L: int, stream: int, out: NDArray[uint32]) -> None:
    for lane in range(len(seeds)):
        seed = seeds[lane]
        for index in range(out.shape[2]):
            out[0, lane, index], out[1, lane, index], _, _ = words(seed, L, stream, index)


def first_words(seeds: ArrayLike, L: int, stream: int, count: int) -> NDArray[uint32]:
    """Two of the words of each index, shape (2, seeds, count)."""
    keys = np.array(seeds, uint64, ndmin=1)
    out = np.empty((2, len(keys), count), uint32)
    _fill(keys, L, stream, out)
    return out


@inlined
def uniform(word: Any) -> float:
    return float((word + 0.5) / 2.0**32)


def words_under(probability: NDArray[np.float64] | float) -> NDArray[np.int64]:
    """How many words w have a uniform number (w + 1/2) / 2^32 below `probability`."""
    return np.ceil(np.clip(probability, 0, 1) * 2.0**32 - 0.5).astype(np.int64)
