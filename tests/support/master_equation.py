"""The exact Markov chain of a game on the 3x3 torus. It shares no code with the engine.

A state is 18 bits. States that a symmetry of the torus maps onto each other are lumped.
"""

from functools import cache
from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.special import expit

SITES = list(product(range(3), repeat=2))


def group_hunting_games(alpha, beta, p=0.5, n=3, e=2):
    """By species, own strategy and the opponent's; 1 is grouped."""
    predators = [[beta * p, alpha * beta * p], [p / n, e * alpha * p / n]]
    prey = [[1 - beta * p, 1 - p], [1 - alpha * beta * p, 1 - e * alpha * p]]
    return np.array([predators, prey])


@cache
def _classes():
    bits = (np.arange(512)[:, None] >> np.arange(9)) & 1
    smallest = np.arange(2**18)
    for swap, up, right, dr, dc in product((0, 1), (1, -1), (1, -1), range(3), range(3)):
        turned = [(c, r) if swap else (r, c) for r, c in SITES]
        moved = bits @ [1 << (up * r + dr) % 3 * 3 + (right * c + dc) % 3 for r, c in turned]
        smallest = np.minimum(smallest, (moved[:, None] * 512 + moved).ravel())
    return np.unique(smallest, return_inverse=True, return_counts=True)


def _neighbours(site, moore):
    row, column = SITES[site]
    steps = [(r, c) for r, c in product((-1, 0, 1), repeat=2) if 0 < abs(r) + abs(c) <= 1 + moore]
    return [(row + r) % 3 * 3 + (column + c) % 3 for r, c in steps]


class Chain:
    def __init__(self, games, **options):
        self.states, self._class_of, sizes = _classes()
        self.start = sizes / 2**18
        self._options = {"rule": "proportional", "mutation": 0, "mobility": 0} | options
        self._moore = options.get("neighbourhood") == "moore"
        self._plays = ((self.states[:, None] >> np.arange(18)) & 1).T.reshape(2, 9, -1)
        self.shares = self._plays.mean(axis=1)
        self._P_max = (9 if self._moore else 5) * games.max(axis=(1, 2))
        self._earned = np.zeros(self._plays.shape)
        for species, site in product(range(2), range(9)):
            for met in (site, *_neighbours(site, self._moore)):
                own, other = self._plays[species, site], self._plays[1 - species, met]
                self._earned[species, site] += games[species, own, other]
        turns = [(0,), (1,)] if options.get("sites") == "independent" else [(0, 1)]
        self._attempts = [self._attempt(acting) for acting in turns]

    def _chance(self, species, copier, model):
        earned, plays = self._earned[species], self._plays[species]
        if self._options["rule"] == "imitate_best":
            group = [copier, *_neighbours(copier, self._moore)]
            alike = plays[group] == plays[copier]
            best = [np.where(kind, earned[group], -np.inf).max(axis=0) for kind in (alike, ~alike)]
            return 1.0 * (best[1] > best[0] + 1e-9)
        gain, differ = earned[model] - earned[copier], plays[model] != plays[copier]
        if self._options["rule"] == "fermi":
            return differ * expit(gain / self._options["temperature"])
        return differ * np.maximum(gain / self._P_max[species], 0)

    def _outcomes(self, species, i, j):
        """(probability, bits that flip)."""
        at_i, at_j = 1 << 9 * species + i, 1 << 9 * species + j
        moves = self._options["mobility"]
        mutates = (1 - moves) * self._options["mutation"]
        imitates = 1 - moves - mutates
        outcomes = [
            (mutates + imitates * self._chance(species, i, j), at_i),
            (moves * (self._plays[species, i] != self._plays[species, j]), at_i | at_j),
        ]
        if self._options.get("copier") == "either":
            outcomes.append((imitates * self._chance(species, j, i), at_j))
        return [*outcomes, (1 - sum(chance for chance, _ in outcomes), 0)]

    def _attempt(self, acting):
        pairs = [(i, j) for i in range(9) for j in _neighbours(i, self._moore)]
        chances, targets = [], []
        for i, j in pairs:
            for joint in product(*(self._outcomes(species, i, j) for species in acting)):
                chances.append(np.prod([chance for chance, _ in joint], axis=0) / len(pairs))
                targets.append(self._class_of[self.states ^ sum(bits for _, bits in joint)])
        sources = np.tile(np.arange(len(self.states)), len(chances))
        return sparse.csr_array((np.concatenate(chances), (sources, np.concatenate(targets))))

    def after(self, steps):
        """The distribution over the classes after this many MCS."""
        distribution = self.start
        for _, attempt in product(range(9 * steps), self._attempts):
            distribution = distribution @ attempt
        return distribution

    def absorption(self):
        """The chances of ending in 00, 01, 10 and 11, and the mean time in MCS."""
        (attempt,) = self._attempts
        live = (self.shares % 1 != 0).any(axis=0)
        system = sparse.eye_array(live.sum()) - attempt[live][:, live]
        visits = spsolve(system.T.tocsc(), self.start[live])
        ends = self.start[~live] + visits @ attempt[live][:, ~live]
        phases = (2 * self.shares[0, ~live] + self.shares[1, ~live]).astype(int)
        return np.bincount(phases, ends), visits.sum() / 9
