"""One step for stiff equations: the linearly implicit Euler method, extrapolated to order 6.

It keeps its order with an inexact Jacobian, so finite differences do.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner
from herdlab.numerics.linear import invert
from herdlab.numerics.specialise import specialised_for
from herdlab.numerics.tuples import State, as_state, weighted_sum

_ORDER = 6
_RELATIVE_NUDGE = 1.5e-8


def _extrapolation_weights(counts: range) -> list[float]:
    """Lagrange's weights at substep length 0, for results from these numbers of substeps."""
    return [math.prod(n / (n - m) for m in counts if m != n) for n in counts]


_WEIGHTS = tuple(_extrapolation_weights(range(1, _ORDER + 1)))
_LOWER_WEIGHTS = (0.0, *_extrapolation_weights(range(2, _ORDER + 1)))


@inner
def _product(matrix: NDArray[np.float64], state: State, scratch: NDArray[np.float64]) -> State:
    for i in range(len(state)):
        scratch[i] = 0.0
        for j in range(len(state)):
            scratch[i] += matrix[i, j] * state[j]
    return as_state(scratch, state)


def implicit_stepper(rates: Callable[..., State]) -> Callable[..., tuple[State, float]]:
    """`step(y, slope, h, args, rtol, atol)`: the new state, and its error over the tolerance."""

    @specialised_for(rates)
    def implicit_step(
        y: State, slope: State, h: float, args: Any, rtol: float, atol: float
    ) -> tuple[State, float]:
        size = len(y)
        work = np.empty((3, size, size))
        jacobian, matrix, inverse = work[0], work[1], work[2]
        vector = np.empty(size)
        for j in range(size):
            for i in range(size):
                vector[i] = y[i]
            vector[j] += _RELATIVE_NUDGE * max(abs(y[j]), atol / rtol)
            nudged = rates(as_state(vector, y), args)
            for i in range(size):
                jacobian[i, j] = (nudged[i] - slope[i]) / (vector[j] - y[j])

        # Extrapolating changes, not states, keeps the large weights from amplifying rounding.
        zero = weighted_sum((0.0,), (y,))
        best = lower = end_slope = zero
        for count in range(1, _ORDER + 1):
            substep = h / count
            for i in range(size):
                for j in range(size):
                    matrix[i, j] = (1.0 if i == j else 0.0) - substep * jacobian[i, j]
            invert(matrix, inverse)
            change = damped = zero
            for _ in range(count):
                rate = rates(weighted_sum((1.0, 1.0), (y, change)), args)
                damped = _product(inverse, rate, vector)
                change = weighted_sum((1.0, substep), (change, damped))
            end_slope = weighted_sum((1.0, _WEIGHTS[count - 1]), (end_slope, damped))
            best = weighted_sum((1.0, _WEIGHTS[count - 1]), (best, change))
            lower = weighted_sum((1.0, _LOWER_WEIGHTS[count - 1]), (lower, change))

        new = weighted_sum((1.0, 1.0), (y, best))
        # No substep looks at the end of the step, where the rates may have changed abruptly.
        surprise = weighted_sum((h / _ORDER, -h / _ORDER), (rates(new, args), end_slope))
        surprise = _product(inverse, surprise, vector)
        squared = 0.0
        for i in range(size):
            if not math.isfinite(new[i]):
                return new, math.inf
            error = abs(best[i] - lower[i]) + abs(surprise[i])
            squared += (error / (atol + rtol * max(abs(y[i]), abs(new[i])))) ** 2
        return new, math.sqrt(squared / size)

    return implicit_step
