"""The Nash equilibrium: a point of the predator's response curve that is also best for the prey."""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner
from herdlab.models.false_attacks.best_responses import (
    CELL_WIDTH,
    MOST_ROOTS,
    PRECISION,
    best_attack_rate,
    best_distance,
    outward_incentive,
    search_range,
)
from herdlab.models.false_attacks.definition import OUTCOMES
from herdlab.models.false_attacks.fitness import Game, feeding_hours, food_rate, log_prey_fitness
from herdlab.numerics.brackets import root_finder, root_scanner

EQUILIBRIUM = OUTCOMES.index("equilibrium")
_NO_CROSSING = OUTCOMES.index("no_crossing")
_UNBOUNDED_DISTANCE = OUTCOMES.index("unbounded_distance")
_NO_TIME_TO_FEED = OUTCOMES.index("no_time_to_feed")
_DEGENERATE = OUTCOMES.index("degenerate")
_SAME_DISTANCE = 1e-7


@inner
def _spare_share(log_d: float, game: Game) -> float:
    """The share of the day left to feed against the best attack rate, negative in a famine."""
    return 1.0 - (best_attack_rate(math.exp(log_d), game) + game.false_rate) * game.h


@inner
def _incentive_against_best_rate(z: float, args: tuple[float, Game]) -> float:
    origin, game = args
    d = origin + math.exp(z)
    return outward_incentive(math.log(d), (best_attack_rate(d, game), game))


_end_of_famine = root_finder(_spare_share, PRECISION)
_stationary_points = root_scanner(_incentive_against_best_rate, PRECISION)


@inner
def _famine_edge(low: float, high: float, game: Game) -> float:
    """The greatest log d in the range at which the best rate leaves no time to feed, or `low`."""
    outer, outer_spare = high, _spare_share(high, game)
    while outer > low and outer_spare > 0.0:
        log_d = max(outer - 1.0, low)
        spare = _spare_share(log_d, game)
        if spare <= 0.0:
            return _end_of_famine(log_d, spare, outer, outer_spare, game)
        outer, outer_spare = log_d, spare
    return outer


@inner
def _candidates(game: Game, distances: NDArray[np.float64]) -> int:
    """Where prey fitness is stationary on the predator's response curve, ascending; how many."""
    # The best rate is an elasticity, below T, over i q T; and the prey must have time to feed.
    low, high = search_range(min(1.0 / (game.i * game.q), 1.0 / game.h), game)
    edge = _famine_edge(low, high, game)
    count = 0
    # The best rate has at most one peak in d, so a famine that holds as d → 0 has no gap.
    rate_at_haulout = (game.T - 1.0) // (game.f_K + 1.0) / (game.i * game.q * game.T)
    if edge > low and feeding_hours(rate_at_haulout, game) > 0.0:
        count = _stationary_points(low, edge, CELL_WIDTH, (0.0, game), distances)
        for k in range(count):
            distances[k] = math.exp(distances[k])
    if edge < high:
        # Just outside a famine the prey's lot changes fast, so the samples crowd there.
        start = math.exp(edge)
        plenty = (game.f_S + 1.0) * food_rate(start, game) * game.q
        gap = start / (1.0 + 3.0 * plenty) if edge > low else start
        origin, room = start - gap, distances[count:]
        end = math.log(math.exp(high) - origin)
        for k in range(_stationary_points(math.log(gap), end, CELL_WIDTH, (origin, game), room)):
            room[k] = origin + math.exp(room[k])
            count += 1
    return count


@inner
def nash_equilibrium(game: Game) -> tuple[float, float, int, int]:
    """Attack rate and distance of the equilibrium best for the prey, how many, and the outcome.

    Iterating the best responses, as the paper does, would miss an equilibrium that repels.
    """
    if max(game.f_K, game.f_S) >= game.T - 1.0 or game.i * game.mu_max * game.Y_max == 0.0:
        return math.nan, math.nan, 0, _DEGENERATE
    distances = np.empty(MOST_ROOTS)
    best_a, best_d, best_fitness, count = math.nan, math.nan, -math.inf, 0
    for k in range(_candidates(game, distances)):
        d = distances[k]
        a = best_attack_rate(d, game)
        if abs(best_distance(a, game) - d) <= _SAME_DISTANCE * d:
            fitness = log_prey_fitness(a, d, game)
            if fitness >= best_fitness:
                best_a, best_d, best_fitness = a, d, fitness
            count += 1
    if count:
        return best_a, best_d, count, EQUILIBRIUM

    rate_far_out = best_attack_rate(math.inf, game)
    outcome = _NO_CROSSING
    if feeding_hours(rate_far_out, game) == 0.0:
        outcome = _NO_TIME_TO_FEED
    elif best_distance(rate_far_out, game) == math.inf:
        outcome = _UNBOUNDED_DISTANCE
    return math.nan, math.nan, 0, outcome
