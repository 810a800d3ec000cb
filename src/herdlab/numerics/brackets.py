"""Roots of a scalar function inside kernels, found by keeping them between two points.

Both factories take a compiled `function(x, args)`. Call them once, at module level.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.numerics.specialise import specialised_for

_ITERATIONS = 200
_RELATIVE_PRECISION = 1e-14
_DIP_ITERATIONS = 36
_GOLDEN_SHARE = (3 - math.sqrt(5)) / 2


def root_finder(function: Callable[..., float], precision: float) -> Callable[..., float]:
    """`root(x1, f1, x2, f2, args)`, where the values f1 and f2 differ in sign.

    Chandrupatla's method: inverse quadratic interpolation where that is safe, else bisection.
    `precision` is absolute.
    """

    @specialised_for(function)
    def root(x1: float, f1: float, x2: float, f2: float, args: Any) -> float:
        share = f1 / (f1 - f2)
        if not 0.0 < share < 1.0:
            share = 0.5
        for _ in range(_ITERATIONS):
            tolerance = precision + _RELATIVE_PRECISION * abs(x1)
            margin = tolerance / abs(x2 - x1)
            if margin > 0.5 or f1 == 0.0 or f2 == 0.0:
                break
            x = x1 + min(max(share, margin), 1.0 - margin) * (x2 - x1)
            f = function(x, args)
            if (f > 0.0) == (f1 > 0.0):
                x3, f3 = x1, f1
            else:
                x3, f3, x2, f2 = x2, f2, x1, f1
            x1, f1 = x, f
            place, level = (x1 - x2) / (x3 - x2), (f1 - f2) / (f3 - f2)
            share = 0.5
            if level * level < place and (1.0 - level) * (1.0 - level) < 1.0 - place:
                share = f1 / (f2 - f1) * f3 / (f2 - f3)
                share += (x3 - x1) / (x2 - x1) * f1 / (f3 - f1) * f2 / (f3 - f2)
                # The error after a step is about its product with the step before.
                step, before = share * (x2 - x1), min(abs(x2 - x1), abs(x3 - x1))
                if abs(step) < 1e4 * tolerance and before < 1e9 * tolerance:
                    return x1 + step
        return x1 if abs(f1) < abs(f2) else x2

    return root


def root_scanner(function: Callable[..., float], precision: float) -> Callable[..., int]:
    """`scan(low, high, width, args, roots)`: fill `roots` in ascending order, and count them.

    It samples at most `width` apart, and finds the changes of sign strictly between the finite
    `low` and `high`, as many as `roots` holds. Where the samples come near zero and turn back, it
    looks for a pair between them.
    """
    root = root_finder(function, precision)

    @specialised_for(function)
    def bottom_of_dip(
        left: float, x: float, f: float, right: float, args: Any
    ) -> tuple[float, float]:
        """A golden-section search from `x` towards zero, which ends once the sign changes."""
        sign = math.copysign(1.0, f)
        for _ in range(_DIP_ITERATIONS):
            if abs(left - x) > abs(right - x):
                left, right = right, left
            trial = x + _GOLDEN_SHARE * (right - x)
            value = function(trial, args)
            if sign * value < sign * f:
                left, x, f = x, trial, value
            else:
                right = trial
            if sign * f < 0.0:
                break
        return x, f

    @specialised_for(function)
    def scan(low: float, high: float, width: float, args: Any, roots: NDArray[np.float64]) -> int:
        count, cells = 0, math.ceil((high - low) / width)
        x0 = x1 = f0 = f1 = math.nan
        for node in range(cells + 1):
            x2 = high if node == cells else low + (high - low) * node / cells
            f2 = function(x2, args)
            if f2 == 0.0:
                # The samples either side tell whether the sign changes here.
                continue
            if (f1 < 0.0 < f2 or f2 < 0.0 < f1) and count < len(roots):
                roots[count] = root(x1, f1, x2, f2, args)
                count += 1
            elif f0 / f1 > 1.0 and f2 / f1 >= 1.0 and (f0 + f2) / f1 > 3.0:
                x, f = bottom_of_dip(x0, x1, f1, x2, args)
                if f / f1 < 0.0 and count + 1 < len(roots):
                    roots[count] = root(x0, f0, x, f, args)
                    roots[count + 1] = root(x, f, x2, f2, args)
                    count += 2
            x0, f0, x1, f1 = x1, f1, x2, f2
        return count

    return scan
