"""Both players' chances of surviving the winter: equations (1), (2), (4)–(6) and (8)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner
from herdlab.models.false_attacks.survival import log_survival

LOG_2 = math.log(2)


class Game(NamedTuple):
    """The parameters of one point."""

    false_rate: float
    T: float
    q: float
    f_K: float
    f_S: float
    mu_max: float
    c_mu: float
    i: float
    r: float
    Y_max: float
    c_Y: float
    h: float


@inner
def game_at(table: NDArray[np.float64], point: int) -> Game:
    """One row of a table whose columns are the fields of `Game`."""
    v = table[point]
    return Game(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9], v[10], v[11])


@inner
def capture_probability(d: float, game: Game) -> float:
    return -game.mu_max * math.expm1(-LOG_2 * d / game.c_mu)


@inner
def food_rate(d: float, game: Game) -> float:
    # Divided through by d², so that it holds at d = 0 and d = ∞ too.
    nearness = game.c_Y / d
    return game.Y_max / (1.0 + nearness * nearness)


@inner
def feeding_hours(a: float, game: Game) -> float:
    return game.q * max(0.0, 1.0 - (a + game.false_rate) * game.h)


@inner
def log_predator_fitness(a: float, d: float, game: Game) -> float:
    meals = capture_probability(d, game) * a * game.q
    return log_survival(meals, game.T - 1.0, game.f_K)[0] - a * game.i * game.q * game.T


@inner
def log_prey_fitness(a: float, d: float, game: Game) -> float:
    meals = food_rate(d, game) * feeding_hours(a, game)
    predation = a * game.r * capture_probability(d, game) * game.q * game.T
    return log_survival(meals, game.T - 1.0, game.f_S)[0] - predation
