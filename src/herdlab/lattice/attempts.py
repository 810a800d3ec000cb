"""Draws a block of attempts ahead of the update: their sites and their random words.

The block is a table with one column an attempt. These loops are simple enough to vectorise.
"""

from typing import Any

from numpy import int32, int64, uint32, uint64

from herdlab.compiled import inlined
from herdlab.lattice.philox import ATTEMPT, MIXING, NOISE, below, words
from herdlab.lattice.variant import Variant

BLOCK = 256
# Rows are padded so that a column does not fall into one set of the cache.
STRIDE = BLOCK + 16
# The rows. WORD, NOISE_WORD and COMMON have two each. The other opponents of i, then those of j,
# start at OTHERS.
ORDER, DIRECTION, WORD, NOISE_WORD, I, J, COMMON, OTHERS = 0, 1, 2, 4, 6, 7, 8, 10  # noqa: E741
ROWS = OTHERS + 2 * 7


@inlined
def cell(attempt: Any, row: int) -> int64:
    """`attempt` points at a column of the block."""
    return int64(attempt[row * STRIDE])


@inlined
def common(v: Variant, attempt: Any, k: int) -> int64:
    """Where the two opponents that i and j share live: on a lattice, at i and j themselves."""
    return cell(attempt, (COMMON if v.well_mixed else I) + k)


@inlined
def other(v: Variant, attempt: Any, side: int, k: int) -> int64:
    """Where the remaining opponents of i (side 0) or j (side 1) live."""
    return cell(attempt, OTHERS + side * (v.degree - 1) + k)


@inlined
def _wrapped(coordinate: Any, L: int) -> uint32:
    """From -1 to L, onto the torus. Unsigned, whatever is out of range is the larger."""
    inside = min(uint32(coordinate), uint32(coordinate + L))
    return min(inside, uint32(inside - uint32(L)))


@inlined
def _place_on_torus(block: Any, count: int, L: int) -> None:
    """The pair lies along one axis, so its eight sites are four along it by three across."""
    for n in range(count):
        row, column, direction = (
            block[I * STRIDE + n],
            block[J * STRIDE + n],
            block[DIRECTION * STRIDE + n],
        )
        vertical, step = direction < 2, int32(1 - 2 * int32(direction & 1))
        along, across = (row, column) if vertical else (column, row)
        pitch, cross_pitch = (uint32(L), uint32(1)) if vertical else (uint32(1), uint32(L))
        ahead = _wrapped(int32(along) + step, L)
        # numba widens every product; narrowing it again lets LLVM use 32-bit lanes.
        at_i, at_j = uint32(along * pitch), uint32(ahead * pitch)
        middle = uint32(across * cross_pitch)
        left = uint32(_wrapped(int32(across) - 1, L) * cross_pitch)
        right = uint32(_wrapped(int32(across) + 1, L) * cross_pitch)
        block[I * STRIDE + n] = at_i + middle
        block[J * STRIDE + n] = at_j + middle
        block[OTHERS * STRIDE + n] = _wrapped(int32(along) - step, L) * pitch + middle
        block[(OTHERS + 1) * STRIDE + n] = at_i + left
        block[(OTHERS + 2) * STRIDE + n] = at_i + right
        block[(OTHERS + 3) * STRIDE + n] = _wrapped(int32(ahead) + step, L) * pitch + middle
        block[(OTHERS + 4) * STRIDE + n] = at_j + left
        block[(OTHERS + 5) * STRIDE + n] = at_j + right


@inlined
def _place_on_links(v: Variant, block: Any, count: int, L: int, neighbours: Any) -> None:
    for n in range(count):
        i = int64(block[I * STRIDE + n]) * L + block[J * STRIDE + n]
        direction = int64(block[DIRECTION * STRIDE + n])
        block[I * STRIDE + n], block[J * STRIDE + n] = i, neighbours[i * v.degree + direction]
    # A second loop, so that a cache miss at j need not wait for the one at i.
    for n in range(count):
        i, j = int64(block[I * STRIDE + n]), int64(block[J * STRIDE + n])
        direction = int64(block[DIRECTION * STRIDE + n])
        for k in range(v.degree - 1):
            away = direction ^ (k + 1)
            block[(OTHERS + k) * STRIDE + n] = neighbours[i * v.degree + away]
            block[(OTHERS + v.degree - 1 + k) * STRIDE + n] = neighbours[j * v.degree + (away ^ 1)]


@inlined
def _place_at_random(block: Any, count: int, L: int, seed: uint64, first: int) -> None:
    for n in range(count):
        block[I * STRIDE + n] = int64(block[I * STRIDE + n]) * L + block[J * STRIDE + n]
    for part in range(3):
        for n in range(count):
            w0, w1, w2, w3 = words(seed, L, MIXING + (part << 8), first + n)
            at = (J + 4 * part) * STRIDE + n
            block[at], block[at + STRIDE] = below(w0, L * L), below(w1, L * L)
            block[at + 2 * STRIDE], block[at + 3 * STRIDE] = below(w2, L * L), below(w3, L * L)


@inlined
def acts(v: Variant, index: int, species: int) -> bool:
    """With independent sites, the species take turns."""
    return not v.independent_sites or index & 1 == species


@inlined
def _may_act(v: Variant, block: Any, n: int, species: int, ceiling: int, noise: int) -> bool:
    word = int64(block[(WORD + species) * STRIDE + n])
    backward = v.either_copies & (0xFFFFFFFF - word < ceiling)
    disturbed = v.noisy & (int64(block[(NOISE_WORD + species) * STRIDE + n]) < noise)
    return bool((word < ceiling) | backward | disturbed)


@inlined
def draw(
    v: Variant, block: Any, first: int, count: int, seed: uint64, L: int, links: Any, ceilings: Any
) -> int:
    """Fill the block. Its row ORDER then lists the attempts in which some lane could act.

    Returns how many those are.
    """
    for n in range(count):
        w0, w1, w2, w3 = words(seed, L, ATTEMPT, first + n)
        block[I * STRIDE + n], block[J * STRIDE + n] = below(w0, L), below(w1, L)
        block[DIRECTION * STRIDE + n] = w1 & uint64(v.degree - 1)
        block[WORD * STRIDE + n], block[(WORD + 1) * STRIDE + n] = w2, w3
    if v.noisy:
        for n in range(count):
            w0, w1, _, _ = words(seed, L, NOISE, first + n)
            block[NOISE_WORD * STRIDE + n], block[(NOISE_WORD + 1) * STRIDE + n] = w0, w1

    if v.well_mixed:
        _place_at_random(block, count, L, seed, first)
    elif v.linked:
        _place_on_links(v, block, count, L, links)
    else:
        _place_on_torus(block, count, L)

    predators, prey, noise = ceilings[0], ceilings[1], ceilings[2]
    for n in range(count):  # The directions have served, so their row holds the flags.
        hunts = acts(v, first + n, 0) & _may_act(v, block, n, 0, predators, noise)
        flees = acts(v, first + n, 1) & _may_act(v, block, n, 1, prey, noise)
        block[DIRECTION * STRIDE + n] = hunts | flees
    kept = 0
    for n in range(count):
        block[ORDER * STRIDE + kept] = n
        kept += block[DIRECTION * STRIDE + n]
    return kept
