"""The exact Markov chain of a matrix game on a tiny graph. It shares no code with the engine."""

from collections import Counter
from itertools import product

import numpy as np
from scipy.special import expit, softmax


class Chain:
    """A state lists every site's strategy for one species, and then for the other."""

    def __init__(self, graph, matrices, rule, temperature=1.0, mutation=0.0, **options):
        self._near = [sorted(graph[site]) for site in sorted(graph)]
        self._matrices, self._sites = [np.array(m, float) for m in matrices], len(self._near)
        self._rule, self._K, self._mutation, self._options = rule, temperature, mutation, options
        self._self = options.get("opponents") == "neighbours_and_self"
        self._averaged = options.get("score") == "averaged"
        counts = [len(matrix) for matrix in self._matrices for _ in self._near]
        self.states = list(product(*map(range, counts)))
        self._number = {state: number for number, state in enumerate(self.states)}

    def _payoff(self, plays, species, site, own=None):
        own = plays[species][site] if own is None else own
        met = [plays[-1 - species][other] for other in self._near[site]]
        met += [own if len(plays) == 1 else plays[1 - species][site]] * self._self
        return self._matrices[species][own, met].sum() / (len(met) if self._averaged else 1)

    def _next_strategy(self, plays, species, i, j):
        """The chances of each strategy at i, if i follows the rule."""
        own, matrix, near = plays[species], self._matrices[species], self._near[i]
        earned = np.array([self._payoff(plays, species, site) for site in range(self._sites)])
        chances = np.zeros(len(matrix))
        if self._rule == "logit":
            offers = [self._payoff(plays, species, i, k) for k in range(len(matrix))]
            return softmax(np.array(offers) / self._K)
        if self._rule == "death_birth":
            np.add.at(chances, [own[site] for site in near], softmax(earned[near] / self._K))
        elif self._rule == "imitate_best":
            top = earned[[i, *near]].max()
            best = {own[site] for site in (i, *near) if earned[site] > top - 1e-9}
            chances[[own[i]] if own[i] in best else list(best)] = 1
        else:
            gain = earned[j] - earned[i]
            most = 1 if self._averaged else max(len(near), len(self._near[j])) + self._self
            linear = max(gain, 0) / (most * (matrix.max() - min(matrix.min(), 0)))
            copies = expit(gain / self._K) if self._rule == "fermi" else linear
            chances[own[j]] += copies
            chances[own[i]] += 1 - copies
        return chances / chances.sum()

    def _changes(self, plays, species, i, j):
        """The chance of each (player, strategy) that an attempt at i and j sets."""
        count, own, first = len(self._matrices[species]), plays[species], species * self._sites
        changes = Counter()
        for other in set(range(count)) - {own[i]}:
            changes[first + i, other] += self._mutation / (count - 1)
        if self._rule == "birth_death":
            earned = [self._payoff(plays, species, site) for site in range(self._sites)]
            for parent, chance in enumerate(softmax(np.array(earned) / self._K)):
                for dying in self._near[parent]:
                    share = (1 - self._mutation) * chance / len(self._near[parent])
                    changes[first + dying, own[parent]] += share
        else:
            for new, chance in enumerate(self._next_strategy(plays, species, i, j)):
                changes[first + i, new] += (1 - self._mutation) * chance
        return changes

    def _attempt(self, state, acting, i):
        """The chance of each tuple of changes, given the site."""
        plays, outcomes = np.reshape(state, (-1, self._sites)).tolist(), Counter()
        for j in self._near[i]:
            for joint in product(*(self._changes(plays, s, i, j).items() for s in acting)):
                changes, chances = zip(*joint, strict=True)
                outcomes[changes] += np.prod(chances) / len(self._near[i])
        return outcomes

    def _matrix(self, acting, together):
        matrix = np.zeros((len(self.states),) * 2)
        for row, state in zip(matrix, self.states, strict=True):
            by_site = [self._attempt(state, acting, i).items() for i in range(self._sites)]
            for joint in product(*by_site) if together else ([o] for s in by_site for o in s):
                after = list(state)
                for player, new in (change for changes, _ in joint for change in changes):
                    after[player] = new
                row[self._number[tuple(after)]] += np.prod([chance for _, chance in joint])
        return matrix / (1 if together else self._sites)

    def step(self):
        """The transition matrix of one MCS."""
        everyone = range(len(self._matrices))
        if self._options.get("update") == "synchronous":
            return self._matrix(everyone, together=True)
        turns = (
            [[s] for s in everyone] if self._options.get("sites") == "independent" else [everyone]
        )
        matrices = [self._matrix(acting, together=False) for acting in turns]
        attempt = matrices[0] @ matrices[1] if len(matrices) == 2 else matrices[0]
        return np.linalg.matrix_power(attempt, self._sites)
