"""The arithmetic of the update rules, which every path shares so that all round alike.

A gain is a difference of payoffs, in the unit that its rule sets. Functions here use only basic
arithmetic, since libraries round exp differently.
"""

import math
from typing import Any

import numpy as np

from herdlab.compiled import inner
from herdlab.lattice.setup import Floats

# Half the spacing of the uniform numbers. A smaller gain is rounding error, and counts as a tie.
TIE = 2.0**-33
# A fitness is weight * exp(level * _LEVEL), so that no temperature makes it overflow.
_LEVEL = 256.0
_LEVEL_DOWN = 6.616261056709485e-112
Fitness = tuple[float, float]


@inner
def fermi(gain: Any) -> Any:
    """1 / (1 + exp(-gain))."""
    z = np.minimum(np.maximum(-gain, -40.0), 40.0) / 64
    power = 1.0 + z / 16
    for k in range(15, 0, -1):
        power = 1.0 + power * z / k
    for _ in range(6):
        power = power * power
    return 1.0 / (1.0 + power)


@inner
def exp(gain: Any) -> Any:
    """For gains up to 128. Those below -128 count as -128."""
    z = np.maximum(gain, -_LEVEL / 2) / 512
    power = 1.0 + z * (1 / 12)
    for k in range(11, 0, -1):
        power = 1.0 + power * (z * (1 / k))
    for _ in range(9):
        power = power * power
    return power


@inner
def weighted_choice(payoffs: Any, count: int, temperature: float, u: float) -> int:
    """One of the first `count` payoffs, with weight exp(payoff / temperature). It uses them up."""
    best, total = -math.inf, 0.0
    for k in range(count):
        best = max(best, payoffs[k])
    for k in range(count):
        total += exp((payoffs[k] - best) / temperature)
        payoffs[k] = total
    chosen = 0
    for k in range(count):
        chosen += u >= payoffs[k] / total
    return chosen


@inner
def fitness(payoff: float, temperature: float) -> Fitness:
    """exp(payoff / temperature), as a level and a weight."""
    exponent = payoff / temperature
    level = np.rint(exponent / _LEVEL)
    return level, exp(exponent - level * _LEVEL)


@inner
def pooled(one: Fitness, other: Fitness) -> tuple[float, float, float]:
    """The level and the weight of their sum, and the share of `one` in it."""
    level, first, second = max(one[0], other[0]), one[1], other[1]
    if one[0] < level:
        first *= _LEVEL_DOWN * (level - one[0] == 1)
    if other[0] < level:
        second *= _LEVEL_DOWN * (level - other[0] == 1)
    return level, first + second, first / (first + second)


@inner
def parent(shares: Any, sites: int, u: float) -> int:
    """A site, by its fitness. Node n of the tree pools 2n and 2n + 1, and site k is node sites + k.

    `shares[n]` is that of node 2n in node n.
    """
    node, low, high = 1, 0.0, 1.0
    while node < sites:
        cut = low + (high - low) * shares[node]
        node, low, high = (2 * node, low, cut) if u < cut else (2 * node + 1, cut, high)
    return node - sites


def gain_needed(rule: str, uniform: Floats) -> Floats:
    """The gain at which the probability of copying passes `uniform`."""
    if rule == "fermi":
        with np.errstate(divide="ignore"):
            return np.log(uniform) - np.log1p(-uniform)
    return uniform if rule == "proportional" else np.zeros_like(uniform)
