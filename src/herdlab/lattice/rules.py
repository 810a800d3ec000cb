"""The update rules. A gain is a difference of payoffs, in the unit that its rule sets."""

from typing import Any

import numpy as np

from herdlab.compiled import inner
from herdlab.lattice.setup import Floats, Setup

# Half the spacing of the uniform numbers. A smaller gain is rounding error, and counts as a tie.
TIE = 2.0**-33


def gain_units(setup: Setup, games: Floats) -> Floats:
    """Shape (lane, species): the temperature for the Fermi rule, and otherwise P_max."""
    if setup.rule == "fermi":
        return np.repeat(setup.temperature[:, None], 2, axis=1)
    largest, smallest = games.max(axis=(1, 3, 4)), games.min(axis=(1, 3, 4))
    # Shifting negative payoffs up to zero keeps every probability at or below one.
    floor = np.where(setup.spread[:, None], smallest, np.minimum(smallest, 0))
    P_max = (setup.degree + 1) * (largest - floor)
    return np.where(P_max > 0, P_max, 1.0)


@inner
def payoff(against_0: Any, against_1: Any, ones: Any, opponents: int) -> Any:
    """Against `opponents`, of which `ones` play strategy 1."""
    return (opponents - ones) * against_0 + ones * against_1


@inner
def fermi(gain: Any) -> Any:
    """1 / (1 + exp(-gain)), from basic arithmetic: libraries round exp differently."""
    z = np.minimum(np.maximum(-gain, -40.0), 40.0) / 64
    power = 1.0 + z / 16
    for k in range(15, 0, -1):
        power = 1.0 + power * z / k
    for _ in range(6):
        power = power * power
    return 1.0 / (1.0 + power)


def probability(rule: str, gain: Floats) -> Floats:
    """Of copying, for the rules that compare two sites."""
    return np.asarray(fermi(gain) if rule == "fermi" else np.clip(gain, 0, 1))


def gain_needed(rule: str, uniform: Floats) -> Floats:
    """The gain at which the probability of copying passes `uniform`."""
    if rule == "fermi":
        with np.errstate(divide="ignore"):
            return np.log(uniform) - np.log1p(-uniform)
    return uniform if rule == "proportional" else np.zeros_like(uniform)
