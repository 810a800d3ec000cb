"""One step for stiff equations: the linearly implicit Euler method, extrapolated to order 6.

It keeps its order with an inexact Jacobian, so finite differences do.
"""

import math
from collections.abc import Callable

from herdlab.numerics.integrator.state import State
from herdlab.numerics.simd.code import Code
from herdlab.numerics.simd.memory import Rows
from herdlab.numerics.simd.values import where

_ORDER = 6
_RELATIVE_NUDGE = 1.5e-8
# A variable near 0 is nudged by this many times its floor, which keeps rounding out.
_FLOORS = 100.0


def _extrapolation_weights(counts: range) -> list[float]:
    """Lagrange's weights at substep length 0, for results from these numbers of substeps."""
    return [math.prod(n / (n - m) for m in counts if m != n) for n in counts]


_WEIGHTS = _extrapolation_weights(range(1, _ORDER + 1))
_LOWER_WEIGHTS = [0.0, *_extrapolation_weights(range(2, _ORDER + 1))]


def _invert(code: Code, size: int, table: Rows) -> None:
    """Gauss–Jordan elimination of a matrix with the identity to its right."""
    width = 2 * size
    for column in code.loop(0, size):
        top = column * width
        for i in code.loop(column + 1, size):
            larger = abs(table[i * width + column]) > abs(table[top + column])
            with code.when(larger):
                for j in code.loop(column, width):
                    upper, lower = table[top + j].now(), table[i * width + j].now()
                    table[top + j].set(where(larger, lower, upper))
                    table[i * width + j].set(where(larger, upper, lower))
        scale = 1 / table[top + column]
        for j in code.loop(column + 1, width):
            table[top + j].set(table[top + j] * scale)
        for i in code.loop(0, size):
            with code.when(i != column):
                factor = table[i * width + column].now()
                for j in code.loop(column + 1, width):
                    table[i * width + j].set(table[i * width + j] - factor * table[top + j])


def implicit_step(s: State, at: Rows, rate: Rows, rates: Callable[[], None]) -> None:
    """Fill `end`, `end_slope` and `error`. `rates` reads `at` and writes `rate`."""
    code, size = s.code, s.size
    jacobian, table = code.rows(size * size), code.rows(2 * size * size)
    change, damped, best, lower, last_slope = (code.rows(size) for _ in range(5))
    shares, weights, lower_weights = (code.rows(_ORDER) for _ in range(3))
    for n in range(_ORDER):
        shares[n].set(1 / (n + 1))
        weights[n].set(_WEIGHTS[n])
        lower_weights[n].set(_LOWER_WEIGHTS[n])

    def damp() -> None:
        for i in code.loop(0, size):
            inverse = Rows(code, table.first + (2 * i + 1) * size, size)
            first, *others = (inverse[j] * rate[j] for j in range(size))
            damped[i].set(sum(others, first))

    for j in code.loop(0, size):
        for i in code.loop(0, size):
            at[i].set(s.y[i])
        at[j].set(s.y[j] + _RELATIVE_NUDGE * (abs(s.y[j]) + _FLOORS * s.floor[j]))
        rates()
        per_nudge = 1 / (at[j] - s.y[j])
        for i in code.loop(0, size):
            jacobian[i * size + j].set((rate[i] - s.slope[i]) * per_nudge)
        for total in (best, lower, last_slope):
            total[j].set(0.0)

    # Extrapolating changes, not states, keeps the large weights from amplifying rounding.
    for k in code.loop(0, _ORDER):
        substep = s.length * shares[k]
        for i in code.loop(0, size):
            for j in code.loop(0, size):
                identity = where(i == j, 1.0, 0.0)
                table[2 * size * i + j].set(identity - substep * jacobian[i * size + j])
                table[2 * size * i + size + j].set(identity)
            change[i].set(0.0)
            rate[i].set(s.slope[i])
        _invert(code, size, table)
        for taken in code.loop(0, k + 1):
            with code.when(taken > 0):
                rates()
            damp()
            for i in code.loop(0, size):
                change[i].set(change[i] + substep * damped[i])
                at[i].set(s.y[i] + change[i])
        for i in code.loop(0, size):
            last_slope[i].set(last_slope[i] + weights[k] * damped[i])
            best[i].set(best[i] + weights[k] * change[i])
            lower[i].set(lower[i] + lower_weights[k] * change[i])

    for i in code.loop(0, size):
        s.end[i].set(s.y[i] + best[i])
        at[i].set(s.end[i])
    rates()
    # No substep looks at the end of the step, where the rates may have changed abruptly.
    for i in code.loop(0, size):
        s.end_slope[i].set(rate[i])
        rate[i].set(s.length * (1 / _ORDER) * (rate[i] - last_slope[i]))
    damp()
    s.error.set(0.0)
    for i in code.loop(0, size):
        error = (abs(best[i] - lower[i]) + abs(damped[i])) / s.allowance(i)
        s.error.set(s.error + error * error * (1 / size))
