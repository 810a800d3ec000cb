"""What stays fixed in a run: who neighbours whom, the landscape, and the start."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import philox
from herdlab.lattice.setup import Setup

# (down, right). Directions d and d ^ 1 are opposite; the first four are von Neumann's.
DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1), (1, -1), (-1, 1))


def neighbours(setup: Setup) -> NDArray[np.uint32]:
    """Shape (sites, degree). Rewired links trade ends, so every site keeps its degree."""
    L = setup.L
    grid = np.arange(L * L, dtype=np.uint32).reshape(L, L)
    table = np.empty((L * L, setup.degree), np.uint32)
    for d in range(0, setup.degree, 2):
        ends = np.roll(grid, np.negative(DIRECTIONS[d]), (0, 1)).ravel()
        if setup.rewiring:
            drawn = philox.first_words(setup.seed, L, philox.LINKS + (d << 8), L * L)
            chosen = np.flatnonzero(drawn[:, 0] < philox.words_under(setup.rewiring))
            chosen = chosen[np.argsort(drawn[chosen, 1], kind="stable")]
            ends[chosen] = np.roll(ends[chosen], 1)
        table[:, d], table[ends, d + 1] = ends, grid.ravel()
    return table


def habitats(setup: Setup) -> NDArray[np.uint8]:
    """1 on the sites of a patch: each square of side `patch_size` is one by chance."""
    squares = np.arange(setup.L) // setup.patch_size
    side = int(squares[-1]) + 1
    drawn = philox.first_words(setup.seed, setup.L, philox.LANDSCAPE, side * side)[:, 0]
    is_patch = (drawn < philox.words_under(setup.patch_share)).reshape(side, side)
    return is_patch[np.ix_(squares, squares)].astype(np.uint8).ravel()


def start_words(seed: int, L: int) -> NDArray[np.uint32]:
    return philox.first_words(seed, L, philox.START, L * L)[:, :2].T.reshape(2, L, L).copy()


def random_sites(words: NDArray[np.uint32], x0: float, y0: float) -> NDArray[Any]:
    x, y = words[0] < int(philox.words_under(x0)), words[1] < int(philox.words_under(y0))
    return 2 * x.view(np.uint8) + y.view(np.uint8)


def disc_sites(L: int, invader: int, resident: int, radius: float) -> NDArray[Any]:
    """`radius` is a share of L."""
    squared = (np.arange(L) - (L - 1) / 2) ** 2
    inside = squared[:, None] + squared <= (radius * L) ** 2
    return np.where(inside, np.uint8(invader), np.uint8(resident))
