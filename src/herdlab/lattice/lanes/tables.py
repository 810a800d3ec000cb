"""Turns the games and the rule into the tables that the kernel reads.

`chances` and `payoffs` define the dynamics exactly. The rest is a 16-bit screen that settles
nearly every decision for all lanes at once, and says which few it cannot.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.alignment import aligned_zeros
from herdlab.lattice import rules
from herdlab.lattice.games import Games
from herdlab.lattice.lanes.masks import lane_order
from herdlab.lattice.setup import Floats, Lanes, Setup

BUCKET_BITS = 12
_SCREEN_RANGE = 32000


class Tables(NamedTuple):
    """A count is the number of a site's opponents that play strategy 1."""

    # The words that accept: lane, species, code of i, code of j.
    chances: NDArray[np.int64]
    # In units of gain: lane, species, habitat, strategy, count.
    payoffs: Floats
    # A payoff is base + slope * count: species, habitat, (base, slope), strategy, `lane_order`.
    # For a pair: species, habitat of i, of j, (base of the gain, slope at i, at j), strategy of i,
    # `lane_order`. Strategy 1 has what it adds to strategy 0.
    lines: NDArray[np.int16]
    # By species and the top bits of a word: the screened gain above which a lane
    # (may copy, surely copies).
    bars: NDArray[np.int16]
    # The largest word that (moves, moves or mutates) in each lane, and masks of who ever does.
    noise: NDArray[np.uint32]
    noisy_lanes: NDArray[np.uint64]
    # No lane acts on a word at or above these: of each species, and of noise.
    ceilings: NDArray[np.int64]


def tables_of(setup: Setup, games: Games, lanes: Lanes, width: int) -> Tables:
    """For the given lanes of the setup; the rest of `width` repeats the first."""
    chosen = games.of[np.concatenate([lanes, np.full(width - len(lanes), lanes[0])])]
    with np.errstate(over="ignore"):
        payoffs = (games.earnings() / games.units(setup.opponent_count)[..., None, None, None])[
            chosen
        ]
    chances, noise = games.chances()[chosen], games.noise[chosen].T

    # Two sites that both meet themselves have two opponents in common, which rules some counts out.
    counts = np.arange(chances.shape[-1]) % (setup.opponent_count + 1)
    possible = abs(counts[:, None] - counts) <= setup.opponent_count - 2 * setup.meets_self
    ceilings = chances[..., possible].max(axis=(0, 2))
    return Tables(
        np.ascontiguousarray(chances),
        np.ascontiguousarray(payoffs),
        *_screen(setup, payoffs),
        noise=np.ascontiguousarray(np.maximum(noise - 1, 0), np.uint32),
        noisy_lanes=((noise > 0) << np.arange(width, dtype=np.uint64)).sum(1, np.uint64),
        ceilings=np.append(ceilings, noise.max()),
    )


def _screen(setup: Setup, payoffs: Floats) -> tuple[NDArray[np.int16], NDArray[np.int16]]:
    group = setup.opponent_count
    lowest = payoffs.min(axis=(2, 3, 4), keepdims=True)
    scale = _SCREEN_RANGE / np.maximum((payoffs - lowest).max(axis=(0, 2, 3, 4)), 1e-6)
    scaled = (payoffs - lowest) * scale[:, None, None, None]
    lines = np.stack([scaled[..., 0], (scaled[..., -1] - scaled[..., 0]) / group], axis=-2)
    lines = lines.round().astype(np.int64)
    if setup.rule != "imitate_best":
        lines = _of_pairs(setup, lines)
    lines[..., 1] -= lines[..., 0]
    # Each of the two payoffs rounds a base, and a slope that counts up to `group` times.
    # The second term covers the doubles' own rounding, where payoffs dwarf their differences.
    slack = group + 2 + np.ceil(1e-14 * scale * abs(payoffs).max(axis=(0, 2, 3, 4)))[:, None]
    edges = scale[:, None] * rules.gain_needed(setup.rule, np.linspace(0, 1, 2**BUCKET_BITS + 1))
    bars = np.stack([np.floor(edges[:, :-1]) - slack, np.ceil(edges[:, 1:]) + slack], axis=-1)
    vectors = aligned_zeros((*lines.shape[1:], len(lines)), np.int16)
    vectors[:] = np.moveaxis(lines[lane_order(len(lines))], 0, -1)
    return vectors, np.ascontiguousarray(bars.clip(-(2**15), 2**15 - 1), np.int16)


def _of_pairs(setup: Setup, lines: NDArray[np.int64]) -> NDArray[np.int64]:
    """For i and j with different strategies."""
    at_i, at_j = np.broadcast_arrays(lines[:, :, :, None], lines[:, :, None, :, :, ::-1])
    (base_i, slope_i), (base_j, slope_j) = np.moveaxis(at_i, -2, 0), np.moveaxis(at_j, -2, 0)
    base = base_j - base_i
    if setup.species == 1:  # What the two earn from each other and themselves is then known.
        i_plays, j_plays = np.array([[0, 1], [1, 0]])
        base += slope_j * (i_plays + setup.meets_self * j_plays)
        base -= slope_i * (j_plays + setup.meets_self * i_plays)
    return np.stack([base, slope_i, slope_j], axis=-2)
