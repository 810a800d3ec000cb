"""Where the replicator equations of a matrix game lead, from one start."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.models.matrix_game.game import MatrixGame
from herdlab.models.matrix_game.mean_field_description import HORIZON, SETTLED, TRAJECTORY_END
from herdlab.models.matrix_game.replicator import Floats, Orbits
from herdlab.models.matrix_game.rest_points import rest_points
from herdlab.spacing import evenly


def simulate(batch: Batch) -> dict[str, NDArray[Any]]:
    game = MatrixGame(batch.typed)
    matrices, rate = _advantages(game, game.payoffs(batch.columns, batch.size))
    first = game.first_share(batch.columns)
    starts = np.repeat((1 - first) / (np.array(game.sizes) - 1), game.sizes, axis=1)
    starts[:, [0, *game.sizes[:-1]]] = first

    t_end = batch["t_end"]
    horizon, orbits = np.where(np.isnan(t_end), HORIZON, t_end * rate), Orbits(matrices, starts)
    _, earlier, share = (orbits.go_on(horizon / parts) for parts in (4, 4, 2))
    results = {
        "share": game.labelled(share),
        "solved": ~np.isnan(share).any(1),
        "settled": abs(share - earlier).max(1) <= SETTLED,
    }
    if options := batch.outputs.get("trajectory"):
        ends = np.full(batch.size, options["t_end"] or np.nan_to_num(t_end, nan=TRAJECTORY_END))
        results["time"] = times = evenly(0, ends, options["samples"])
        shares = Orbits(matrices, starts).at(times * rate[:, None])
        shares[:, 0] = starts
        results["share_t"] = game.labelled(shares)
        results["solved"] &= ~np.isnan(shares[:, -1]).any(1)
    if "rest_points" in batch.outputs:
        results |= rest_points(matrices)
        results["rest_share"] = game.labelled(results["rest_share"])
    return results


def _advantages(game: MatrixGame, payoffs: Floats) -> tuple[list[Floats], Floats]:
    """Each species' matrix with the same orbits, and entries from 0 to 1; and its unit of rate."""
    payoffs = payoffs - payoffs.min(axis=2, keepdims=True)
    largest = payoffs.max(axis=(1, 2, 3))
    rate = np.where(largest > 0, largest, 1.0)
    shapes = enumerate(zip(game.sizes, game.sizes[::-1], strict=True))
    return [payoffs[:, k, :own, :met] / rate[:, None, None] for k, (own, met) in shapes], rate
