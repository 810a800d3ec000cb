"""Draws the pairs of sites of a block of attempts, and what noise does to them."""

from typing import Any

import numpy as np
from numpy import int32, uint32

from herdlab.compiled import inlined, inner
from herdlab.lattice.block import (
    BLOCK,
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
from herdlab.lattice.philox import ATTEMPT, NOISE, below
from herdlab.lattice.serial.board import Board, Options
from herdlab.lattice.vectors import advanced, signed


@inner
def _place_on_torus(block: Any, L: int) -> None:
    for n in range(BLOCK):
        w0, w1 = block[I * STRIDE + n], block[J * STRIDE + n]
        # numba widens every product; narrowing it again lets LLVM use 32-bit lanes.
        row, column = uint32(below(w0, L) * uint32(L)), below(w1, L)
        down = wrapped(row, -L if w1 & 1 else L, L * L)
        right = wrapped(column, 1 - 2 * int32(w1 & 1), L)
        block[I * STRIDE + n] = np.add(row, column)
        block[J * STRIDE + n] = np.add(row, right) if w1 & 2 else np.add(down, column)


@inner
def _place_on_links(on: Options, block: Any, first: int, starts: Any, neighbours: Any) -> None:
    if on.synchronous:
        site = first % on.sites
        for n in range(BLOCK):
            block[I * STRIDE + n], site = site, site + 1 if site + 1 < on.sites else 0
    elif on.square:
        for n in range(BLOCK):
            row, column = below(block[I * STRIDE + n], on.L), below(block[J * STRIDE + n], on.L)
            block[I * STRIDE + n] = uint32(row * uint32(on.L)) + column
    else:
        for n in range(BLOCK):
            block[I * STRIDE + n] = below(block[I * STRIDE + n], on.sites)
    for n in range(BLOCK):
        i, word = signed(block[I * STRIDE + n]), block[J * STRIDE + n]
        start, degree = signed(starts[i]), signed(starts[i + 1]) - signed(starts[i])
        direction = signed(word) & (degree - 1) if on.square else signed(below(word, degree))
        block[J * STRIDE + n] = neighbours[start + direction]


@inlined
def draw(b: Board, first: int) -> None:
    block = b.work.block
    if b.on.paired:
        fill_paired(block, b.seed, b.on.L, b.on.L if b.on.square else b.on.sites, first, BLOCK)
    else:
        fill(advanced(block, I * STRIDE), b.seed, b.on.L, ATTEMPT, first, BLOCK)
    if b.on.noisy:
        fill(advanced(block, NOISE_WORD * STRIDE), b.seed, b.on.L, NOISE, first, BLOCK)
    if b.on.torus:
        _place_on_torus(block, b.on.L)
    else:
        _place_on_links(b.on, block, first, b.starts, b.neighbours)


@inlined
def is_disturbed(v: Any, b: Board, attempt: Any, species: int) -> bool:
    return bool(v.noisy and cell(attempt, NOISE_WORD + species) < b.disturbed)


@inlined
def disturbed(b: Board, attempt: Any, species: int, own: int, other: int) -> tuple[int, int]:
    """The strategies at i and j once they have traded places, or i has mutated."""
    if cell(attempt, NOISE_WORD + species) < b.moving:
        return other, own
    count = b.on.strategies[species]
    new = own + 1 + signed(below(cell(attempt, WORD + species), count - 1))
    return new - count * (new >= count), other
