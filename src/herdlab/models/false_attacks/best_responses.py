"""Each player's best strategy against a given strategy of the other."""

import math

import numpy as np

from herdlab.compiled import inner
from herdlab.models.false_attacks.fitness import (
    LOG_2,
    Game,
    capture_probability,
    feeding_hours,
    food_rate,
    log_prey_fitness,
)
from herdlab.models.false_attacks.survival import log_survival
from herdlab.numerics.brackets import root_finder, root_scanner

# Rates and distances are sought as logarithms, so this precision is relative.
PRECISION = 1e-12
MOST_ROOTS = 12
CELL_WIDTH = 0.25
_BRACKET_DOUBLINGS = 12


@inner
def _meal_incentive(log_meals: float, args: tuple[float, float, float]) -> float:
    """Log of what one more meal a day gains the predator, over its cost in injuries."""
    steps, fast, log_cost = args
    return log_survival(math.exp(log_meals), steps, fast)[1] - log_meals - log_cost


_best_log_meals = root_finder(_meal_incentive, PRECISION)


@inner
def best_attack_rate(d: float, game: Game) -> float:
    """NaN if every rate is fatal, and infinite if more attacks are always better.

    log W is concave in the number of meals, so the one stationary point is the maximum.
    """
    steps, capture = game.T - 1.0, capture_probability(d, game)
    if steps <= game.f_K:
        return 0.0
    if game.i == 0.0 and capture > 0.0:
        return math.inf
    cost = game.i * game.T / capture
    # Close to the root both for a starving predator and for a sated one.
    x1 = math.log(math.log1p(steps / cost) / (game.f_K + 1.0))
    if not math.isfinite(x1):
        return math.nan
    args = (steps, game.f_K, math.log(cost))
    f1 = _meal_incentive(x1, args)
    stride = math.copysign(0.3, f1)
    for _ in range(_BRACKET_DOUBLINGS):
        x2 = x1 + stride
        f2 = _meal_incentive(x2, args)
        if f1 == 0.0 or (f1 > 0.0) != (f2 > 0.0):
            return math.exp(_best_log_meals(x1, f1, x2, f2, args)) / (capture * game.q)
        x1, f1, stride = x2, f2, 2.0 * stride
    return math.nan


@inner
def outward_incentive(log_d: float, args: tuple[float, Game]) -> float:
    """Log of what the prey gain in food by moving out, over what they lose to predators."""
    a, game = args
    d = math.exp(log_d)
    meals = food_rate(d, game) * feeding_hours(a, game)
    food_elasticity = 2.0 / (1.0 + (d / game.c_Y) * (d / game.c_Y))
    reach = LOG_2 * d / game.c_mu
    utmost_predation = a * game.r * game.mu_max * game.q * game.T
    log_elasticity = log_survival(meals, game.T - 1.0, game.f_S)[1]
    return log_elasticity + math.log(food_elasticity / (utmost_predation * reach)) + reach


@inner
def search_range(a: float, game: Game) -> tuple[float, float]:
    """Limits of log d that hold every peak of prey fitness at attack rates up to `a`.

    Nearer in, the prey are so hungry that the incentive to move out is positive. Further out it
    only grows with d, since capture levels off exponentially and food only as 1/d².
    """
    reach = game.c_mu / LOG_2
    plenty = (game.f_S + 1.0) * game.Y_max * game.q
    utmost_predation = a * game.r * game.mu_max * game.q * game.T
    nearest = min(game.c_Y / math.sqrt(1.0 + 10.0 * plenty), 0.5 * reach / utmost_predation)
    sated = min(0.5 * reach * plenty, (2.0 * plenty * reach * game.c_Y * game.c_Y) ** (1 / 3))
    return math.log(nearest), math.log(7.0 * reach + sated)


_stationary_distances = root_scanner(outward_incentive, PRECISION)


@inner
def best_distance(a: float, game: Game) -> float:
    """NaN if every distance is fatal, and infinite if no finite one is as good as the limit."""
    if game.f_S >= game.T - 1.0:
        return 0.0
    best, best_fitness = math.inf, log_prey_fitness(a, math.inf, game)
    if not best_fitness > -math.inf:
        return math.nan
    if a * game.r * game.mu_max > 0.0:
        low, high = search_range(a, game)
        roots = np.empty(MOST_ROOTS)
        for k in range(_stationary_distances(low, high, CELL_WIDTH, (a, game), roots)):
            fitness = log_prey_fitness(a, math.exp(roots[k]), game)
            if fitness > best_fitness:
                best, best_fitness = math.exp(roots[k]), fitness
    return best
