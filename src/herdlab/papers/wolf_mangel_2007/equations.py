"""Equations (1) to (8) just as the paper prints them. They share no code with the model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Table = Mapping[str, Any]


def _capture(d: Floats, table: Table) -> Floats:
    return table["mu_max"] * (1 - 0.5 ** (d / table["c_mu"]))


def _never_starves(empty_day: Floats, fast: int, T: int) -> Floats:
    """(3) and (7). The first axis of W counts the days since the last meal."""
    W = np.ones((fast + 2, *empty_day.shape))
    W[-1] = 0
    for _ in range(T - 1):
        W[:-1] = empty_day * W[1:] + (1 - empty_day) * W[0]
    return W[0]


def predator_fitness(a: ArrayLike, d: ArrayLike, table: Table) -> Floats:
    a, d = np.broadcast_arrays(a, d)
    q, T = table["q"], table["T"]
    fed = _never_starves(np.exp(-_capture(d, table) * a * q), table["f_K"], T)
    return fed * np.exp(-a * table["i"] * q * T)


def prey_fitness(a: ArrayLike, d: ArrayLike, false_rate: ArrayLike, table: Table) -> Floats:
    a, d, false_rate = np.broadcast_arrays(a, d, false_rate)
    q, T = table["q"], table["T"]
    food = table["Y_max"] * d**2 / (d**2 + table["c_Y"] ** 2)
    hours = np.maximum(0, q - (a + false_rate) * q * table["h"])
    fed = _never_starves(np.exp(-food * hours), table["f_S"], T)
    return fed * np.exp(-a * table["r"] * _capture(d, table) * q * T)
