"""Rest points, phase and limits of a game's replicator dynamics."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.models.bimatrix.game import Game
from herdlab.models.bimatrix.mean_field_description import PHASES, STABILITIES
from herdlab.spacing import evenly

Floats = NDArray[np.float64]
# An advantage this small beside its payoffs is rounding error: beta = 2/3 is on the line.
_ROUNDING = 1e-14
# In units of the slowest advantage. On a phase line the approach is only algebraic.
_FOREVER = 1e15


def solve(game: Game, batch: Batch) -> dict[str, NDArray[Any]]:
    payoffs = game.matrices(batch.columns)
    # By point, species and the opponent's strategy.
    advantage = payoffs[:, :, 1] - payoffs[:, :, 0]
    advantage[abs(advantage) <= _ROUNDING * abs(payoffs).max(axis=2)] = 0
    signs = np.sign(advantage)
    starts = np.stack([batch["x0"], batch["y0"]], axis=1)

    degenerate = (signs == 0).any(axis=(1, 2))
    interior = np.all(signs[..., 0] * signs[..., 1] < 0, axis=1)
    cyclic = interior & (signs[:, 0, 1] != signs[:, 1, 1])
    # Each species mixes so as to leave the other indifferent.
    slope = np.where(np.c_[interior], advantage[..., 0] - advantage[..., 1], np.nan)
    star = (advantage[..., 0] / slope)[:, ::-1]
    corner = _dominant_corner(signs > 0)

    limit = np.where(cyclic[:, None], star, corner)
    on_edge = ((starts == 0) | (starts == 1)).any(axis=1)
    depends_on_start = degenerate | (interior & ~cyclic) | on_edge
    if depends_on_start.any():
        limit[depends_on_start] = _limits(advantage[depends_on_start], starts[depends_on_start])
    results = {
        "x": limit[:, 0],
        "y": limit[:, 1],
        "phase": np.select(
            [degenerate, cyclic, interior],
            [PHASES.index(name) for name in ("degenerate", "coexistence", "bistable")],
            2 * corner[:, 0] + corner[:, 1],
        ),
        "x_star": star[:, 0],
        "y_star": star[:, 1],
        "converged": ~np.isnan(limit[:, 0]),
    }
    if "rest_points" in batch.outputs:
        results |= _rest_points(advantage, star)
    if options := batch.outputs.get("trajectory"):
        times = evenly(0, options["t_end"], options["samples"])
        shares = _orbits(advantage, starts, times)
        results |= {"time": np.tile(times, (batch.size, 1))}
        results |= {"x_t": shares[..., 0], "y_t": shares[..., 1]}
        results["converged"] &= ~np.isnan(shares[:, -1, 0])
    return results


def _dominant_corner(prefers_1: NDArray[np.bool_]) -> NDArray[np.int64]:
    """Where a game ends in which one species prefers the same strategy whatever the other does."""
    points = np.arange(len(prefers_1))
    x_leads = prefers_1[:, 0, 0] == prefers_1[:, 0, 1]
    y = np.where(x_leads, prefers_1[points, 1, 1 * prefers_1[:, 0, 0]], prefers_1[:, 1, 0])
    return np.stack([prefers_1[points, 0, 1 * y], y], axis=1).astype(np.int64)


def _orbits(advantage: Floats, starts: Floats, times: Floats) -> Floats:
    from herdlab.models.bimatrix.replicator import orbits  # Most sweeps need no compiled code.

    return orbits(advantage.reshape(-1, 4), starts, times)


def _limits(advantage: Floats, starts: Floats) -> Floats:
    slowest = np.where(advantage == 0, np.inf, abs(advantage)).min(axis=(1, 2), keepdims=True)
    with np.errstate(over="ignore"):  # The integration then fails, and the point is flagged.
        scaled = advantage / slowest
    return _orbits(scaled, starts, np.array([_FOREVER]))[:, 0].round(10)


def _rest_points(advantage: Floats, star: Floats) -> dict[str, NDArray[Any]]:
    eigenvalues = np.empty((len(star), 5, 2), complex)
    for corner, (x, y) in enumerate(np.ndindex(2, 2)):
        eigenvalues[:, corner, 0] = (1 - 2 * x) * advantage[:, 0, y]
        eigenvalues[:, corner, 1] = (1 - 2 * y) * advantage[:, 1, x]
    coupling = (star * (1 - star) * (advantage[..., 1] - advantage[..., 0])).prod(axis=1)
    eigenvalues[:, 4] = np.sqrt(coupling.astype(complex))[:, None] * [1, -1]
    real = eigenvalues.real
    kinds = {
        "centre": (eigenvalues.imag != 0).any(axis=2),
        "non_hyperbolic": (real == 0).any(axis=2),
        "stable": (real < 0).all(axis=2),
        "unstable": (real > 0).all(axis=2),
    }
    stability = np.select(
        list(kinds.values()), [STABILITIES.index(k) for k in kinds], STABILITIES.index("saddle")
    )
    stability[np.isnan(real[..., 0])] = -1
    return {"stability": stability, "eigenvalue_real": real, "eigenvalue_imag": eigenvalues.imag}
