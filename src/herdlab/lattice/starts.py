"""The lattices at time zero."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import philox
from herdlab.lattice.options import STARTS
from herdlab.lattice.setup import Lanes, Setup, Sites

_PATCH, _SINGLE = STARTS.index("patch"), STARTS.index("single")


def first_sites(setup: Setup) -> Sites:
    starts = setup.starts

    @lru_cache(maxsize=1)  # Large lattices come one at a time, and often share their seed.
    def words(seeds: bytes) -> NDArray[np.uint32]:
        keys = np.frombuffer(seeds, np.uint64)
        return philox.first_words(keys, setup.L, philox.START, setup.site_count)

    def sites(lanes: Lanes) -> NDArray[np.uint8]:
        if starts.earlier is not None:
            copies = setup.L // len(starts.earlier)
            return np.tile(starts.earlier, (len(lanes) * copies, copies)).reshape(len(lanes), -1)
        states = _scattered(setup, lanes, words(setup.seeds[lanes].tobytes()))
        if (patches := starts.kind[lanes] == _PATCH).any():
            states[patches] = _patches(setup, lanes[patches])
        return states

    return sites


def _scattered(setup: Setup, lanes: Lanes, words: NDArray[np.uint32]) -> NDArray[np.uint8]:
    starts, states = setup.starts, np.zeros(words.shape[1:], np.uint8)
    single = np.flatnonzero(starts.kind[lanes] == _SINGLE)
    for species, count in enumerate(setup.strategies):
        first = starts.first_share[lanes, species, None]
        first[single] = 0
        plays = np.zeros_like(states)
        for later in range(count - 1):
            bound = philox.words_under(first + (1 - first) * later / (count - 1))
            beyond = words[species] >= bound.clip(max=2**32 - 1).astype(np.uint32)
            beyond[bound[:, 0] >= 2**32] = False
            plays += beyond.view(np.uint8)
        if len(single):  # Its site has a stream of its own, or it would bias the others' draws.
            drawn = philox.first_words(setup.seeds[lanes[single]], setup.L, philox.START + 256, 1)
            plays[single, drawn[species, :, 0].astype(np.int64) * setup.site_count >> 32] = 0
        states *= np.uint8(count)
        states += np.uint8(count - 1) - plays if starts.backwards else plays
    return states


def _patches(setup: Setup, lanes: Lanes) -> NDArray[np.uint8]:
    """A disc; on a ring an arc, and in a cube a ball."""
    starts, L = setup.starts, setup.L
    squared = along = (np.arange(L) - (L - 1) / 2) ** 2
    for _ in range(setup.dimensions - 1):
        squared = np.add.outer(squared, along).ravel()
    inside = squared <= (starts.radius[lanes, None] * L) ** 2
    invader, resident = (s[lanes, None].astype(np.uint8) for s in (starts.invader, starts.resident))
    return np.where(inside, invader, resident)
