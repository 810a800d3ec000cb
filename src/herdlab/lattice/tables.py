"""Turns the games and the rule into the tables that the kernel reads.

`chances` and `payoffs` define the dynamics exactly. The rest is a 16-bit screen that settles
nearly every decision for all lanes at once, and says which few it cannot.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import rules
from herdlab.lattice.philox import words_under
from herdlab.lattice.setup import Floats, Setup

BUCKET_BITS = 12
_SCREEN_RANGE = 32000


class Tables(NamedTuple):
    """A count is the number of a site's opponents that play strategy 1."""

    # The words that accept: lane, habitat of i, of j, species, strategy of i, count at i, at j.
    chances: NDArray[np.int64]
    # In units of gain: lane, habitat, species, strategy, count.
    payoffs: Floats
    # A payoff is base + slope * count: habitat, species, (base, slope), strategy, lane.
    lines: NDArray[np.int16]
    # By species and the top bits of a word: the screened gain above which a lane
    # (may copy, surely copies).
    bars: NDArray[np.int16]
    # The largest word that (moves, moves or mutates) in each lane, and masks of who ever does.
    noise: NDArray[np.uint32]
    noisy_lanes: NDArray[np.uint64]
    # No lane acts on a word at or above these: predator, prey, noise.
    ceilings: NDArray[np.int64]


def tables_of(setup: Setup, ramped: float, lanes: NDArray[np.int64], width: int) -> Tables:
    """For the given lanes of the setup; the rest of `width` repeats the first."""
    lanes = np.concatenate([lanes, np.full(width - len(lanes), lanes[0])])
    games = setup.payoffs(ramped)
    units = rules.gain_units(setup, games)[lanes][:, None, :, None, None]
    counts = np.arange(setup.degree + 2)
    earned = rules.payoff(games[lanes, ..., :1], games[lanes, ..., 1:], counts, setup.degree + 1)
    at_i, at_j = earned[:, :, None, :, :, :, None], earned[:, None, :, :, ::-1, None, :]
    with np.errstate(over="ignore"):
        gains = (at_j - at_i) / units[:, None, ..., None]
        payoffs = earned / units
    chances = words_under(rules.probability(setup.rule, gains))

    moving = setup.mobility[lanes]
    noise = words_under(np.stack([moving, moving + (1 - moving) * setup.mutation[lanes]]))
    # Two sites that are compared have two opponents in common, which rules some counts out.
    possible = abs(counts[:, None] - counts) < setup.degree
    ceilings = chances[..., possible].max(axis=(0, 1, 2, 4, 5))
    if setup.rule == "imitate_best":
        ceilings[:] = 2**32
    return Tables(
        np.ascontiguousarray(chances),
        np.ascontiguousarray(payoffs),
        *_screen(setup, payoffs),
        noise=np.maximum(noise - 1, 0).astype(np.uint32),
        noisy_lanes=((noise > 0) << np.arange(width, dtype=np.uint64)).sum(1, np.uint64),
        ceilings=np.append(ceilings, noise.max()),
    )


def _screen(setup: Setup, payoffs: Floats) -> tuple[NDArray[np.int16], NDArray[np.int16]]:
    group = setup.degree + 1
    lowest = payoffs.min(axis=(1, 3, 4), keepdims=True)
    scale = _SCREEN_RANGE / np.maximum((payoffs - lowest).max(axis=(0, 1, 3, 4)), 1e-6)
    scaled = (payoffs - lowest) * scale[:, None, None]
    lines = np.stack([scaled[..., 0], (scaled[..., -1] - scaled[..., 0]) / group], axis=-2)
    # Each of the two payoffs rounds a base, and a slope that counts up to `group` times.
    # The second term covers the doubles' own rounding, where payoffs dwarf their differences.
    slack = group + 2 + np.ceil(1e-14 * scale * abs(payoffs).max(axis=(0, 1, 3, 4)))[:, None]
    edges = scale[:, None] * rules.gain_needed(setup.rule, np.linspace(0, 1, 2**BUCKET_BITS + 1))
    bars = np.stack([np.floor(edges[:, :-1]) - slack, np.ceil(edges[:, 1:]) + slack], axis=-1)
    return (
        np.ascontiguousarray(np.moveaxis(lines, 0, -1).round(), np.int16),
        np.ascontiguousarray(bars.clip(-(2**15), 2**15 - 1), np.int16),
    )
