"""Runs a batch of points: the rest points, and whatever else a study asks for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import kernel
from herdlab.definition import Batch
from herdlab.models.herd_choice.game import (
    aim_advantage,
    game_at,
    game_table,
    herd_advantage,
    risks,
)
from herdlab.models.herd_choice.outcome import leading_interior_point, long_run, paper_case
from herdlab.models.herd_choice.rest_points import (
    ABSENT,
    COLUMNS,
    ESS,
    IMAG_1,
    IMAG_2,
    MOST_ON_A_LINE,
    MOST_REST_POINTS,
    REAL_1,
    REAL_2,
    STABILITY,
    STANDING,
    P,
    S,
    find_rest_points,
)
from herdlab.models.herd_choice.trajectories import trajectories
from herdlab.spacing import evenly

Floats = NDArray[np.float64]
Results = dict[str, NDArray[Any]]


@kernel
def _fill_rest_points(
    table: Floats, places: Floats, labels: NDArray[np.int8], listing: Floats
) -> int:
    """Returns the greatest number of rest points. `listing` is empty unless they are wanted."""
    rows, roots = np.empty((MOST_REST_POINTS, COLUMNS)), np.empty(MOST_ON_A_LINE)
    most = 0
    for point in range(table.shape[1]):
        game = game_at(table, point)
        count = find_rest_points(game, rows, roots)
        most = max(most, count)
        interior = leading_interior_point(rows, count)
        labels[0, point], labels[1, point] = ABSENT, 0
        if interior >= 0:
            places[0, point], places[1, point] = rows[interior, P], rows[interior, S]
            labels[0, point] = int(rows[interior, STABILITY])
            labels[1, point] = int(rows[interior, STANDING] == ESS)
        labels[2, point] = paper_case(rows, count, game.r == 0.0)
        labels[3, point], attractor = long_run(rows, count)
        if attractor >= 0:
            places[2, point], places[3, point] = rows[attractor, P], rows[attractor, S]
        for row in range(count if len(listing) else 0):
            for column in range(COLUMNS):
                listing[point, row, column] = rows[row, column]
    return most


@kernel
def _fill_flow(table: Floats, shares: Floats, rates: Floats) -> None:
    for point in range(table.shape[1]):
        game = game_at(table, point)
        for j, p in enumerate(shares):
            F_H, F_S = risks(p, 1.0 - p, game)
            aiming = game.alpha * aim_advantage(p, 1.0 - p, F_H, F_S, game)
            for k, s in enumerate(shares):
                herding = herd_advantage(s, 1.0 - s, F_H, F_S, game)
                rates[0, point, j, k] = p * (1.0 - p) * herding
                rates[1, point, j, k] = s * (1.0 - s) * aiming


@kernel
def _fill_risks(table: Floats, shares: Floats, values: Floats) -> None:
    for point in range(table.shape[1]):
        game = game_at(table, point)
        for k, share in enumerate(shares):
            values[0, point, k], values[1, point, k] = risks(share, share, game)


def _rest_points(batch: Batch, table: Floats) -> Results:
    listed = "rest_points" in batch.outputs
    places, labels = np.full((4, batch.size), np.nan), np.empty((4, batch.size), np.int8)
    listing = np.full((batch.size if listed else 0, MOST_REST_POINTS, COLUMNS), np.nan)
    listing = listing[:, : _fill_rest_points(table, places, labels, listing)]
    results: Results = dict(zip(("p_star", "s_star", "p_stable", "s_stable"), places, strict=True))
    results.update(zip(("stability", "ess", "case_label", "outcome"), labels, strict=True))
    results["ess"] = results["ess"].astype(bool)
    if listed:
        results["rest_p"], results["rest_s"] = listing[..., P].copy(), listing[..., S].copy()
        results["eigenvalue_real"] = listing[..., [REAL_1, REAL_2]]
        results["eigenvalue_imag"] = listing[..., [IMAG_1, IMAG_2]]
        for name, column in (("rest_stability", STABILITY), ("rest_standing", STANDING)):
            results[name] = np.nan_to_num(listing[..., column], nan=-1).astype(np.int8)
    return results


def _trajectory(batch: Batch, table: Floats) -> Results:
    options = batch.outputs["trajectory"]
    times = evenly(0.0, options["t_end"], options["samples"])
    runs = trajectories(table, np.stack([batch["p0"], batch["s0"]], axis=1), times, batch.monitor)
    return {
        "time": np.tile(times, (batch.size, 1)),
        "p": runs.samples[..., 0],
        "s": runs.samples[..., 1],
        "converged": runs.solved,
    }


def _flow(batch: Batch, table: Floats) -> Results:
    shares = evenly(0.0, 1.0, batch.outputs["flow"]["samples"])
    rates = np.empty((2, batch.size, len(shares), len(shares)))
    _fill_flow(table, shares, rates)
    grid = np.tile(shares, (batch.size, 1))
    return {"grid_p": grid, "grid_s": grid, "p_rate": rates[0], "s_rate": rates[1]}


def _risks(batch: Batch, table: Floats) -> Results:
    shares = evenly(0.0, 1.0, batch.outputs["risks"]["samples"])
    values = np.empty((2, batch.size, len(shares)))
    _fill_risks(table, shares, values)
    return {"density": evenly(0, batch["x"], len(shares)), "F_H": values[0], "F_S": values[1]}


def simulate(batch: Batch) -> Results:
    table = game_table(batch)
    results = _rest_points(batch, table)
    for name, compute in (("trajectory", _trajectory), ("flow", _flow), ("risks", _risks)):
        if name in batch.outputs:
            results |= compute(batch, table)
    return results
