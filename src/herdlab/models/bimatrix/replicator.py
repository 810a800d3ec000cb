"""The replicator equations of two species, in logit coordinates.

    dx/dt = x (1 - x) [a0 (1 - y) + a1 y]        dy/dt = y (1 - y) [b0 (1 - x) + b1 x]

a0 and a1 are the predators' advantages of strategy 1 against prey that play 0 and 1; b0 and b1
are the prey's. Logits keep an orbit near the boundary from being rounded onto it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.numerics.integrator import DONE, integrator

Floats = NDArray[np.float64]
_TOLERANCE = 1e-11
# A start on an edge stays there.
_EDGE = 1e100


@inlined
def _share(logit: float) -> float:
    return 1 / (1 + math.exp(min(-logit, 700.0))) if logit > -700 else 0.0


@inlined
def _logit(share: float) -> float:
    if share <= 0 or share >= 1:
        return _EDGE * (2 * share - 1)
    return math.log(share / (1 - share))


@inlined
def _rates(logits: tuple[float, float], advantages: tuple[float, ...]) -> tuple[float, float]:
    (u, v), (a0, a1, b0, b1) = logits, advantages
    return a0 * _share(-v) + a1 * _share(v), b0 * _share(-u) + b1 * _share(u)


_integrate = integrator(_rates)


@kernel
def orbits(advantages: Floats, starts: Floats, times: Floats) -> Floats:
    """(x, y) by point and time; NaN where the integration failed. `advantages`: (point, 4)."""
    shares = np.full((len(starts), len(times), 2), np.nan)
    for point in range(len(starts)):
        a0, a1, b0, b1 = advantages[point]
        start, samples = (_logit(starts[point, 0]), _logit(starts[point, 1])), shares[point]
        status = _integrate(
            start, 0.0, times[-1], (a0, a1, b0, b1), _TOLERANCE, _TOLERANCE, times, samples
        )[0]
        for k in range(len(times)):
            for species in range(2):
                samples[k, species] = _share(samples[k, species]) if status == DONE else np.nan
    return shares
