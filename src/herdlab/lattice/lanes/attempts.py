"""The sites of a block of attempts, and which of them can matter. These loops vectorise."""

from typing import Any

import numpy as np
from numpy import uint32, uint64

from herdlab.compiled import inlined
from herdlab.lattice.block import (
    FREE_ROWS,
    NOISE_WORD,
    STRIDE,
    WORD,
    I,
    J,
    cell,
    fill,
    fill_paired,
    wrapped,
)
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.philox import ATTEMPT, MIXING, NOISE, below
from herdlab.lattice.vectors import advanced, signed

# Further rows. COMMON has two. The other opponents of i, then those of j, start at OTHERS.
# MOVES has two as well.
MOVES, DIRECTION, PARTNER, COMMON, OTHERS = (FREE_ROWS + row for row in (0, 2, 3, 4, 6))
ROWS = OTHERS + 2 * 7


@inlined
def common(v: Variant, attempt: Any, k: int) -> int:
    """Where the "self" of i (k = 0) or j lives, whom the other meets: at i or j, on a lattice."""
    return cell(attempt, (COMMON if v.well_mixed else I) + k)


@inlined
def other(v: Variant, attempt: Any, side: int, k: int) -> int:
    """Where the remaining opponents of i (side 0) or j (side 1) live."""
    return cell(attempt, OTHERS + side * (v.degree - 1) + k)


@inlined
def _place_on_torus(block: Any, count: int, L: int) -> None:
    """The pair lies along one axis, so its eight sites are four along it by three across."""
    for n in range(count):
        w0, w1 = block[I * STRIDE + n], block[J * STRIDE + n]
        row, column = below(w0, L), below(w1, L)
        vertical = w1 & 2 == 0
        along, across = (row, column) if vertical else (column, row)
        pitch, cross_pitch = (uint32(L), uint32(1)) if vertical else (uint32(1), uint32(L))
        # Steps are taken in sites, which spares a product for each.
        at_i, middle = np.multiply(along, pitch), np.multiply(across, cross_pitch)
        step = np.negative(pitch) if w1 & 1 else pitch
        length, width = (L * L, L) if vertical else (L, L * L)
        at_j = wrapped(at_i, step, length)
        left, right = (
            wrapped(middle, np.negative(cross_pitch), width),
            wrapped(middle, cross_pitch, width),
        )
        block[I * STRIDE + n] = at_i + middle
        block[J * STRIDE + n] = at_j + middle
        block[OTHERS * STRIDE + n] = wrapped(at_i, np.negative(step), length) + middle
        block[(OTHERS + 1) * STRIDE + n] = at_i + left
        block[(OTHERS + 2) * STRIDE + n] = at_i + right
        block[(OTHERS + 3) * STRIDE + n] = wrapped(at_j, step, length) + middle
        block[(OTHERS + 4) * STRIDE + n] = at_j + left
        block[(OTHERS + 5) * STRIDE + n] = at_j + right


@inlined
def _place_on_links(v: Variant, block: Any, count: int, L: int, sites: int, links: Any) -> None:
    for n in range(count):
        w0, w1 = block[I * STRIDE + n], block[J * STRIDE + n]
        i = signed(below(w0, L)) * L + below(w1, L) if v.square else signed(below(w0, sites))
        direction = signed(w1 & (v.degree - 1) if v.square else below(w1, v.degree))
        block[I * STRIDE + n], block[J * STRIDE + n] = i, links[i * v.degree + direction]
        block[DIRECTION * STRIDE + n] = direction
    # A second loop, so that a cache miss at j need not wait for the one at i.
    for n in range(count):
        i, j = signed(block[I * STRIDE + n]), signed(block[J * STRIDE + n])
        there = signed(block[DIRECTION * STRIDE + n])
        back = there ^ 1 if v.square else 0
        for k in range(0 if v.square else v.degree):
            back += k * (links[j * v.degree + k] == i)
        for k in range(v.degree - 1):
            at_i, at_j = i * v.degree + k + (k >= there), j * v.degree + k + (k >= back)
            block[(OTHERS + k) * STRIDE + n] = links[at_i]
            block[(OTHERS + v.degree - 1 + k) * STRIDE + n] = links[at_j]


@inlined
def _place_at_random(block: Any, count: int, L: int, seed: uint64, first: int) -> None:
    for part in range(3):
        rows = advanced(block, (PARTNER + 4 * part) * STRIDE)
        fill(rows, seed, L, MIXING + (part << 8), first, count)
    for at in range(PARTNER * STRIDE, (OTHERS + 6) * STRIDE):
        block[at] = below(block[at], L * L)
    for n in range(count):
        row, column = below(block[I * STRIDE + n], L), below(block[J * STRIDE + n], L)
        block[I * STRIDE + n], block[J * STRIDE + n] = row * L + column, block[PARTNER * STRIDE + n]


@inlined
def _may_act(v: Variant, attempt: Any, index: int, species: int, ceiling: int, noise: int) -> bool:
    word = cell(attempt, WORD + species)
    backward = v.either_copies & (0xFFFFFFFF - word < ceiling)
    disturbed = v.noisy & (cell(attempt, NOISE_WORD + species) < noise)
    its_turn = species < v.species and (not v.takes_turns or index & 1 == species)
    return bool(its_turn & ((word < ceiling) | backward | disturbed))


@inlined
def draw(
    v: Variant,
    block: Any,
    first: int,
    count: int,
    seed: uint64,
    L: int,
    sites: int,
    links: Any,
    ceilings: Any,
) -> int:
    """Fill the block. If the variant sifts, its row MOVES lists the moves that can matter.

    Returns how many those are, or else the attempts.
    """
    if v.paired:
        fill_paired(block, seed, L, L if v.square else sites, first, count)
    else:
        fill(advanced(block, I * STRIDE), seed, L, ATTEMPT, first, count)
    if v.noisy:
        fill(advanced(block, NOISE_WORD * STRIDE), seed, L, NOISE, first, count)
    if v.well_mixed:
        _place_at_random(block, count, L, seed, first)
    elif v.linked:
        _place_on_links(v, block, count, L, sites, links)
    else:
        _place_on_torus(block, count, L)
    if not v.sifts:
        return count

    predators, prey, noise = ceilings[0], ceilings[v.species - 1], ceilings[v.species]
    for n in range(count):  # The directions have served, so their row holds the flags.
        hunts = _may_act(v, advanced(block, n), first + n, 0, predators, noise)
        flees = _may_act(v, advanced(block, n), first + n, 1, prey, noise)
        block[DIRECTION * STRIDE + n] = hunts + 2 * flees
    kept = 0
    for n in range(count):
        flags = cell(advanced(block, n), DIRECTION)
        block[MOVES * STRIDE + kept] = 4 * n + (flags & 2)
        kept += flags & 1
        if v.species == 2:
            block[MOVES * STRIDE + kept] = 4 * n + 1
            kept += flags >> 1
    return kept


@inlined
def move_of(v: Variant, block: Any, n: int) -> tuple[int, int, int]:
    """A move is one species' part of an attempt. Returns the attempt's column, the species, and
    whether the other species has yet to move in it."""
    if not v.sifts:
        return signed(n), signed(0), signed(v.species == 2 and not v.takes_turns)
    move = cell(advanced(block, n), MOVES)
    return move >> 2, move & (v.species - 1), (move >> 1) & (v.species - 1)
