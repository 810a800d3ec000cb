"""One species' move, in every lane. `reference` says the same for one lattice."""

from typing import Any, NamedTuple

from numpy import uint64

from herdlab.compiled import inlined
from herdlab.lattice.block import NOISE_WORD, WORD, I, J, cell
from herdlab.lattice.lanes import exact, screen
from herdlab.lattice.lanes.masks import above, lowest_lane
from herdlab.lattice.lanes.tables import BUCKET_BITS
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View, strategies
from herdlab.lattice.vectors import advanced, filled, load, opaque, signed

# The lanes in which a species changes its strategy at i, and at j.
Flips = tuple[uint64, uint64]


class Noise(NamedTuple):
    """Pointers to `Tables.noise` and `Tables.noisy_lanes`, and the word that disturbs no lane."""

    largest_words: Any
    lanes: Any
    ceiling: int


@inlined
def _exactly(
    v: Variant, view: View, attempt: Any, species: int, side: int, word: int, lane: int
) -> uint64:
    if v.imitate_best:
        return uint64(exact.follows_best(v, view, cell(attempt, I), species, lane))
    return uint64(exact.copies(v, view, attempt, species, side, word, lane))


@inlined
def _copying(
    v: Variant, view: View, attempt: Any, species: int, side: int, gain: Any, among: uint64
) -> uint64:
    """The lanes of `among` in which i (side 0) or j (side 1) copies."""
    word = cell(attempt, WORD + species) ^ (side * 0xFFFFFFFF)
    bars = advanced(view.bars, 2 * ((species << BUCKET_BITS) + (word >> (32 - BUCKET_BITS))))
    copying = above(gain, bars[1]) & among
    doubtful = (above(gain, bars[0]) & among) ^ copying
    while doubtful:
        # Reading the sites again is rare. Keeping them for it would cost every attempt.
        lane, afresh = lowest_lane(doubtful), advanced(attempt, opaque(0))
        copying |= _exactly(v, view, afresh, species, side, word, lane) << uint64(lane)
        doubtful &= doubtful - uint64(1)
    return copying


@inlined
def _disturbed(v: Variant, view: View, noise: Noise, kind: int, word: int) -> uint64:
    """The lanes that move (kind 0), or that move or mutate (kind 1)."""
    largest = load(advanced(noise.largest_words, kind * v.width), view.state)
    return uint64(noise.lanes[kind] & ~above(filled(largest, word), largest))


@inlined
def _flips(v: Variant, view: View, attempt: Any, species: int, noise: Noise) -> Flips:
    at_j = uint64(0)
    i, j = cell(attempt, I), cell(attempt, J)
    differ = strategies(v, view, i, species) ^ strategies(v, view, j, species)
    if v.imitate_best:
        gain = screen.best_gain(v, view, i, species)
        at_i = _copying(v, view, attempt, species, 0, gain, ~uint64(0))
    else:
        gain = screen.pair_gain(v, view, attempt, species)
        at_i = _copying(v, view, attempt, species, 0, gain, differ)
        if v.either_copies:
            at_j = _copying(v, view, attempt, species, 1, filled(gain, 0) - gain, differ)
    word = cell(attempt, NOISE_WORD + species)
    if v.noisy and word < noise.ceiling:
        moving, disturbed = _disturbed(v, view, noise, 0, word), _disturbed(v, view, noise, 1, word)
        at_i = (at_i & ~disturbed) | (moving & differ) | (disturbed & ~moving)
        at_j = (at_j & ~disturbed) | (moving & differ)
    return at_i, at_j


@inlined
def _flip(v: Variant, view: View, attempt: Any, species: int, flips: Flips, lanes: uint64) -> None:
    view.state[v.species * cell(attempt, I) + species] ^= flips[0] & lanes
    if v.either_copies or v.noisy:
        view.state[v.species * cell(attempt, J) + species] ^= flips[1] & lanes


@inlined
def move(
    v: Variant, view: View, attempt: Any, species: int, waits: int, held: Flips, noise: Noise
) -> Flips:
    """Both species decide from the state before the attempt. So a move that `waits` changes
    nothing and returns its flips, and the next one makes them as `held`."""
    flips, later = _flips(v, view, attempt, species, noise), uint64(-waits)
    _flip(v, view, attempt, species, flips, ~later)
    if v.species == 2 and not v.takes_turns:
        _flip(v, view, attempt, signed(0), held, ~uint64(0))
    return flips[0] & later, flips[1] & later
