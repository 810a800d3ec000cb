"""What stays fixed in a run: who neighbours whom, and the landscape."""

from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import philox
from herdlab.lattice.setup import Lanes, Setup

# Direction 2d follows step d, and direction 2d + 1 goes back. In the plane a step is (down, right).
_STEPS = {
    "von_neumann": ((1, 0), (0, 1)),
    "well_mixed": ((1, 0), (0, 1)),
    "moore": ((1, 0), (0, 1), (1, 1), (1, -1)),
    "triangular": ((1, 0), (0, 1), (1, 1)),
    "ring": ((1,),),
    "cubic": ((1, 0, 0), (0, 1, 0), (0, 0, 1)),
}


class Worlds(NamedTuple):
    """Lane k lies in world `of[k]`. There is one for all, unless they depend on the seed.

    The neighbours of site i are `neighbours[world, starts[i]:starts[i + 1]]`.
    """

    of: NDArray[np.int64]
    starts: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    habitats: NDArray[np.uint8]


def is_torus(setup: Setup) -> bool:
    """Whether arithmetic alone gives a site's four neighbours."""
    return setup.geometry == "von_neumann" and not setup.rewiring


def worlds(setup: Setup, lanes: Lanes, linked: bool = True) -> Worlds:
    """Without the neighbours unless `linked`, and without the habitats unless there are patches."""
    random_links = setup.rewiring > 0 or setup.geometry == "random_regular"
    seeds = setup.seeds[lanes] if random_links or setup.patch_share else np.zeros(len(lanes), "u8")
    seeds, of = np.unique(seeds, return_inverse=True)
    starts, links = np.zeros(1, np.uint32), np.zeros((len(seeds), 0), np.uint32)
    if setup.edges is not None:
        tails, heads = np.concatenate([setup.edges, setup.edges[:, ::-1]]).T
        starts = np.append(0, np.cumsum(np.bincount(tails))).astype(np.uint32)
        links = heads[None, np.lexsort((heads, tails))].astype(np.uint32)
    elif linked:
        starts = np.arange(setup.site_count + 1, dtype=np.uint32) * np.uint32(setup.degrees[1])
        links = _stacked([neighbours(setup, seed).ravel() for seed in seeds])
    places = [habitats(setup, seed) for seed in seeds if setup.patch_share]
    return Worlds(of, starts, links, _stacked(places) if places else np.zeros((1, 0), np.uint8))


def _stacked(rows: list[NDArray[Any]]) -> NDArray[Any]:
    """One large row is not copied."""
    return rows[0][None] if len(rows) == 1 else np.stack(rows)


def neighbours(setup: Setup, seed: int) -> NDArray[np.uint32]:
    """Shape (sites, degree). Rewired links trade ends, so every site keeps its degree."""
    L, sites = setup.L, setup.site_count
    if setup.neighbourhood == "random_regular":
        return _random_regular(sites, setup.degree, seed)
    grid = np.arange(sites, dtype=np.uint32).reshape((L,) * setup.dimensions)
    if setup.neighbourhood == "honeycomb":  # As a brick wall: every other site is linked downwards.
        upright = np.where(
            np.indices(grid.shape).sum(0) % 2, *(np.roll(grid, k, 0) for k in (1, -1))
        )
        return np.stack([np.roll(grid, -1, 1), np.roll(grid, 1, 1), upright], -1).reshape(sites, 3)
    table = np.empty((sites, setup.degrees[1]), np.uint32)
    for d, step in zip(count(0, 2), _STEPS[setup.neighbourhood]):
        ends = np.roll(grid, np.negative(step), range(grid.ndim)).ravel()
        if setup.rewiring:
            drawn = philox.first_words(seed, L, philox.LINKS + (d << 8), sites)[:, 0]
            chosen = np.flatnonzero(drawn[0] < philox.words_under(setup.rewiring))
            chosen = chosen[np.argsort(drawn[1, chosen], kind="stable")]
            ends[chosen] = np.roll(ends[chosen], 1)
        table[:, d], table[ends, d + 1] = ends, grid.ravel()
    return table


def _random_regular(sites: int, degree: int, seed: int) -> NDArray[np.uint32]:
    """Pairs the ends of links at random. Loops and doubles are paired again, with some others."""
    if 2 * degree >= sites:  # A dense graph is what a sparse one lacks.
        linked = ~np.eye(sites, dtype=bool)
        linked[np.c_[:sites], _random_regular(sites, sites - 1 - degree, seed)] = False
        return np.nonzero(linked)[1].astype(np.uint32).reshape(sites, degree)
    pairs = np.repeat(np.arange(sites), degree).reshape(-1, 2)
    again = np.arange(len(pairs))
    for stream in count(philox.LINKS, 256):
        if not len(again):
            break
        order, others = philox.first_words(seed, sites, stream, 2 * len(again))[:, 0]
        pairs[again] = pairs[again].ravel()[np.argsort(order, kind="stable")].reshape(-1, 2)
        faulty = np.ones(len(pairs), bool)
        faulty[np.unique(np.sort(pairs) @ [sites, 1], return_index=True)[1]] = False
        again = np.flatnonzero(faulty | (pairs[:, 0] == pairs[:, 1]))
        again = np.union1d(again, others[: (len(again) + 3) // 4] % len(pairs))
    tails, heads = np.concatenate([pairs, pairs[:, ::-1]]).T
    return heads[np.lexsort((heads, tails))].astype(np.uint32).reshape(sites, degree)


def habitats(setup: Setup, seed: int) -> NDArray[np.uint8]:
    """1 on the sites of a patch: each square of side `patch_size` is one by chance."""
    squares = np.arange(setup.L) // setup.patch_size
    side = int(squares[-1]) + 1
    drawn = philox.first_words(seed, setup.L, philox.LANDSCAPE, side * side)[0]
    is_patch = (drawn < philox.words_under(setup.patch_share)).reshape(side, side)
    return is_patch[np.ix_(squares, squares)].astype(np.uint8).ravel()
