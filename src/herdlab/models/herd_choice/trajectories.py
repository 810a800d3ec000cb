"""Solves the replicator equations in logit coordinates.

In p and s themselves, rounding would fix a strategy on the way to a heteroclinic cycle.
"""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner, kernel
from herdlab.models.herd_choice.game import Game, aim_advantage, game_at, herd_advantage, risks
from herdlab.numerics.integrator import DONE, integrator

_TOLERANCE = 1e-10
# Stands for the logit of a start on an edge. Far beyond ±746, where the share underflows.
_ON_AN_EDGE = 1e300


@inner
def _shares(logit: float) -> tuple[float, float]:
    """A share and its complement, each to full relative precision."""
    odds = math.exp(-abs(logit))
    large = 1.0 / (1.0 + odds)
    return (large, odds * large) if logit > 0.0 else (odds * large, large)


@inner
def _logit(share: float) -> float:
    return min(max(math.log(share) - math.log1p(-share), -_ON_AN_EDGE), _ON_AN_EDGE)


@inner
def _logit_rates(logits: tuple[float, ...], game: Game) -> tuple[float, ...]:
    p, alone = _shares(logits[0])
    s, elsewhere = _shares(logits[1])
    F_H, F_S = risks(p, alone, game)
    return (
        herd_advantage(s, elsewhere, F_H, F_S, game),
        game.alpha * aim_advantage(p, alone, F_H, F_S, game),
    )


_integrate = integrator(_logit_rates)


@kernel
def fill_trajectories(
    table: NDArray[np.float64],
    starts: NDArray[np.float64],
    times: NDArray[np.float64],
    states: NDArray[np.float64],
    converged: NDArray[np.bool_],
) -> None:
    """`starts` has shape (size, 2). `states`, (size, times, 2), keeps its NaN after a failure."""
    for point in range(len(starts)):
        start = (_logit(starts[point, 0]), _logit(starts[point, 1]))
        game, path = game_at(table, point), states[point]
        status = _integrate(start, 0.0, times[-1], game, _TOLERANCE, _TOLERANCE, times, path)[0]
        converged[point] = status == DONE
        for k in range(len(times)):
            path[k, 0], path[k, 1] = _shares(path[k, 0])[0], _shares(path[k, 1])[0]
