"""The games at one stage of a ramp, and the tables that follow from them."""

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import rules
from herdlab.lattice.philox import words_under
from herdlab.lattice.setup import Floats, Lanes, Setup


class Games:
    """Neighbouring lanes that differ only in their seed or their start share a game.

    A player's *code* is a number whose digits are its habitat, its strategy, and how many of its
    opponents play each strategy from the last down to 1. Codes need equal degrees.

    Attributes
    ----------
    of
        The game of each lane.
    payoffs
        By game, habitat, species, own strategy and the opponent's.
    scales
        By game and species: the temperature, or the P_max of one opponent.
    by_opponents
        Whether the unit of gain is the scale times the number of opponents, or the scale alone.
    noise
        By game: how many words move, and how many move or mutate.
    """

    def __init__(self, setup: Setup, ramped: float) -> None:
        self._setup, self.ramped = setup, ramped
        payoffs = setup.payoffs(ramped)
        others = setup.spread, setup.temperature, setup.mutation, setup.mobility
        columns = (*payoffs.reshape(setup.lanes, -1).T, *others)
        new = np.append(True, np.any([column[1:] != column[:-1] for column in columns], axis=0))
        self.of = np.cumsum(new) - 1
        self.payoffs = np.ascontiguousarray(payoffs[new])
        spread, temperature, mutation, mobility = (column[new] for column in others)
        self.noise = words_under(np.stack([mobility, mobility + (1 - mobility) * mutation], 1))

        self._bounded = setup.rule in ("proportional", "imitate_best")
        self.by_opponents = self._bounded and setup.score == "summed"
        self.scales = np.repeat(temperature[:, None], setup.species, axis=1)
        if self._bounded:
            largest, smallest = self.payoffs.max(axis=(1, 3, 4)), self.payoffs.min(axis=(1, 3, 4))
            # Shifting negative payoffs up to zero keeps every probability at or below one.
            self.scales = largest - np.where(spread[:, None], smallest, np.minimum(smallest, 0))

    def units(self, opponents: int) -> Floats:
        """Of gain, by game and species."""
        return np.where(self.scales > 0, self.scales * opponents**self.by_opponents, 1.0)

    def rounded(self) -> Floats:
        """By game: the most by which a difference of sums can err, then the rounded matrices and
        their transposes."""
        both = np.concatenate([self.payoffs, self.payoffs.swapaxes(3, 4)], axis=2)
        payoffs, opponents = both.reshape(len(both), -1), self._setup.opponent_count
        bound = 4 * opponents * abs(payoffs).max(axis=1, keepdims=True)
        return np.hstack([bound * (opponents + 8) * 2.0**-50, (payoffs + bound) - bound])

    def earnings(self) -> Floats:
        """By game, species, habitat, strategy and the rest of the code."""
        setup, radix = self._setup, self._setup.opponent_count + 1
        places = radix ** np.arange(max(setup.strategies) - 1)
        counts = np.arange(radix * places[-1]) // places[:, None] % radix
        earned = (setup.opponent_count - counts.sum(0)) * self.payoffs[..., :1]
        for strategy, count in enumerate(counts, 1):
            earned += count * self.payoffs[..., strategy, None]
        return (earned / setup.opponent_count ** (setup.score == "averaged")).swapaxes(1, 2)

    def chances(self) -> NDArray[np.int64]:
        """How many words make i change, by game, species, the code of i and that of j."""
        earned, units = self.earnings(), self.units(self._setup.opponent_count)[..., None, None]
        strategy = np.indices(earned.shape[2:])[1].ravel()
        earned = earned.reshape(*earned.shape[:2], -1)
        if self._setup.rule == "logit":
            leaving = words_under(self._leaving(earned))
            return np.repeat(leaving[..., None], len(strategy), axis=-1)
        copier, model = np.nonzero(strategy[:, None] != strategy)
        with np.errstate(over="ignore"):
            gains = (earned[..., model] - earned[..., copier]) / units[..., 0]
        chances = np.zeros((*earned.shape, len(strategy)), np.int64)
        chances[..., copier, model] = words_under(gains if self._bounded else rules.fermi(gains))
        return chances

    def _leaving(self, earned: Floats) -> Floats:
        """The chance of the other one of two strategies, under the logit rule."""
        setup = self._setup
        radix = setup.opponent_count + 1
        habitat, own, count = np.indices((self.payoffs.shape[1], 2, radix)).reshape(3, -1)
        if setup.meets_self and setup.species == 1:  # Its own strategy is among its opponents'.
            count = (count + 1 - 2 * own).clip(0, radix - 1)
        instead = earned[..., (2 * habitat + 1 - own) * radix + count]
        best, temperature = np.maximum(earned, instead), self.scales[..., None]
        leave, stay = (rules.exp((payoff - best) / temperature) for payoff in (instead, earned))
        return np.asarray(leave / (leave + stay))

    def indifferent(self, lanes: Lanes, present: list[NDArray[np.bool_]]) -> NDArray[np.bool_]:
        """The lanes in which no player has any reason to copy another, nor ever will.

        `present` marks, for each species, the strategies that each of the lanes still has.
        """
        setup = self._setup
        if not self._bounded or setup.degrees[0] != setup.degrees[1]:
            return np.zeros(len(lanes), bool)
        still, games = setup.absorbs[lanes], self.of[lanes]
        summed = setup.opponent_count ** (setup.score == "summed")
        for species, (own, met) in enumerate(zip(present, present[::-1], strict=True)):
            # With the lanes last, since NumPy is slow to reduce over a short last axis.
            own, met = own.T, met.T
            game = np.moveaxis(self.payoffs[:, :, species, : len(own), : len(met)], 0, -1)
            game = summed * game.take(games, axis=-1)
            most = np.where(met, game, -np.inf).max(axis=(0, 2))
            least = np.where(met, game, np.inf).min(axis=(0, 2))
            with np.errstate(over="ignore"):
                gains = (most - least[:, None]) / self.units(setup.opponent_count)[games, species]
            pairs = own & own[:, None] & ~np.eye(len(own), dtype=bool)[..., None]
            still &= ~(pairs & (gains > rules.TIE)).any(axis=(0, 1))
        return still
