"""What the kernels count after each MCS."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]


class Census:
    """For each species, the players of each strategy but 0. With two species of two strategies
    each, it ends with the sites at which both play 1.

    Attributes
    ----------
    followed
        Maps a census to the quantities whose means and variances are kept: the strategies that it
        counts, and then the four states of a site. The first of these lacks the number of sites.
    """

    def __init__(self, strategies: tuple[int, ...], sites: int) -> None:
        self._strategies, self._sites, self._pairs = strategies, sites, strategies == (2, 2)
        self.counted = sum(strategies) - len(strategies)
        self.size = self.counted + self._pairs
        self.followed = np.eye(self.size, dtype=np.int64)
        if self._pairs:
            states = [[-1, -1, 1], [0, 1, -1], [1, 0, -1], [0, 0, 1]]
            self.followed = np.concatenate([self.followed[:2], states])

    def of(self, states: NDArray[np.uint8]) -> Counts:
        """From the states of the sites, shape (lattices, sites)."""
        last = np.uint8(self._strategies[-1])
        first = states // last
        plays = [first, states - first * last][-len(self._strategies) :]
        marks = [
            own == k
            for own, count in zip(plays, self._strategies, strict=True)
            for k in range(1, count)
        ]
        marks += [states == 3] * self._pairs
        if len(states) == 1:  # Many times faster for a large lattice.
            return np.array([[np.count_nonzero(mark) for mark in marks]])
        return np.stack([mark.view(np.uint8).sum(1, np.int32) for mark in marks], 1, dtype=np.int64)

    def by_species(self, counts: NDArray[Any], total: int | None = None) -> list[NDArray[Any]]:
        """For each species, every strategy along the last axis. They add up to `total`."""
        found, first = [], 0
        for count in self._strategies:
            columns = [counts[..., first + k] for k in range(count - 1)]
            rest = (self._sites if total is None else total) - sum(columns)
            found.append(np.stack([rest, *columns], axis=-1))
            first += count - 1
        return found

    def by_strategy(self, counts: NDArray[Any], total: int | None = None) -> NDArray[Any]:
        """The strategies of one species, and then those of the other."""
        return np.concatenate(self.by_species(counts, total), axis=-1)

    def winners(self, counts: NDArray[Any]) -> Counts:
        """By lattice and species: the strategy that all play, or -1."""
        found = [
            sum((k + 1) * (column == self._sites) for k, column in enumerate(own.T)) - 1
            for own in self.by_species(counts)
        ]
        return np.stack(found, axis=-1)
