"""Runs a batch of points: the equilibrium, and the curves and surfaces that a study asks for."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import kernel
from herdlab.definition import Batch
from herdlab.models.false_attacks.best_responses import best_attack_rate, best_distance
from herdlab.models.false_attacks.equilibrium import EQUILIBRIUM, nash_equilibrium
from herdlab.models.false_attacks.fitness import (
    Game,
    capture_probability,
    food_rate,
    game_at,
    log_predator_fitness,
    log_prey_fitness,
)
from herdlab.spacing import evenly

Floats = NDArray[np.float64]
_AT_EQUILIBRIUM = (
    "attack_rate",
    "distance",
    "capture_probability",
    "predator_fitness",
    "prey_fitness",
    "equilibria",
)
_CURVES = ("capture_curve", "food_curve", "best_attack_rate", "best_distance")


@kernel
def _fill_equilibria(table: Floats, values: Floats, outcomes: NDArray[np.int8]) -> None:
    for point in range(len(table)):
        game = game_at(table, point)
        a, d, values[5, point], outcome = nash_equilibrium(game)
        outcomes[point] = outcome
        if outcome == EQUILIBRIUM:
            values[0, point], values[1, point] = a, d
            values[2, point] = capture_probability(d, game)
            values[3, point] = math.exp(log_predator_fitness(a, d, game))
            values[4, point] = math.exp(log_prey_fitness(a, d, game))


@kernel
def _fill_curves(table: Floats, rates: Floats, distances: Floats, curves: Floats) -> None:
    for point in range(len(table)):
        game = game_at(table, point)
        for k in range(len(rates)):
            curves[0, point, k] = capture_probability(distances[k], game)
            curves[1, point, k] = food_rate(distances[k], game)
            curves[2, point, k] = best_attack_rate(distances[k], game)
            curves[3, point, k] = best_distance(rates[k], game)


@kernel
def _fill_surfaces(table: Floats, rates: Floats, distances: Floats, surfaces: Floats) -> None:
    for point in range(len(table)):
        game = game_at(table, point)
        for j in range(len(rates)):
            for k in range(len(distances)):
                a, d = rates[j], distances[k]
                surfaces[0, point, j, k] = math.exp(log_predator_fitness(a, d, game))
                surfaces[1, point, j, k] = math.exp(log_prey_fitness(a, d, game))


def _strategy_grid(options: Mapping[str, Any]) -> tuple[Floats, Floats]:
    samples = options["samples"]
    return evenly(0.0, options["a_max"], samples), evenly(0.0, options["d_max"], samples)


def simulate(batch: Batch) -> dict[str, NDArray[Any]]:
    table = np.stack([batch[name] for name in Game._fields], axis=1, dtype=np.float64)
    values = np.full((len(_AT_EQUILIBRIUM), batch.size), np.nan)
    outcomes = np.empty(batch.size, np.int8)
    _fill_equilibria(table, values, outcomes)
    results: dict[str, NDArray[Any]] = dict(zip(_AT_EQUILIBRIUM, values, strict=True))
    results |= {"converged": outcomes == EQUILIBRIUM, "outcome": outcomes}

    if "curves" in batch.outputs:
        rates, distances = _strategy_grid(batch.outputs["curves"])
        curves = np.empty((len(_CURVES), batch.size, len(rates)))
        _fill_curves(table, rates, distances, curves)
        curves[np.isinf(curves)] = np.nan
        results.update(zip(_CURVES, curves, strict=True))
        results["a"], results["d"] = (np.tile(x, (batch.size, 1)) for x in (rates, distances))
    if "surfaces" in batch.outputs:
        rates, distances = _strategy_grid(batch.outputs["surfaces"])
        surfaces = np.empty((2, batch.size, len(rates), len(distances)))
        _fill_surfaces(table, rates, distances, surfaces)
        results["predator_surface"], results["prey_surface"] = surfaces
        results["surface_a"] = np.tile(rates, (batch.size, 1))
        results["surface_d"] = np.tile(distances, (batch.size, 1))
    return results
