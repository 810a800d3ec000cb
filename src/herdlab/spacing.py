"""Evenly spaced coordinates that are the decimals a user would type."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_WHOLE_FLOATS = 2**53
# What a few operations can lose of a float.
ROUNDING = 1e-15


def evenly(start: ArrayLike, stop: ArrayLike, count: int) -> NDArray[np.float64]:
    """As `np.linspace` along a last axis, but each value is rounded once: 0.3 is 0.3.

    The ends count as the shortest decimals that give their floats.
    """
    starts, stops = np.broadcast_arrays(np.asarray(start, float), np.asarray(stop, float))
    ends, which = np.unique(np.stack([starts, stops], -1).view(complex), return_inverse=True)
    rows = [_row(pair.real, pair.imag, count) for pair in ends.tolist()]
    return np.reshape(rows, (len(ends), count))[which.reshape(starts.shape)]


def exactly_spaced(axis: NDArray[Any]) -> NDArray[Any]:
    """An axis that `np.linspace` made, as `evenly` would have; any other is returned itself."""
    if len(axis) < 3 or axis.dtype.kind != "f" or not np.isfinite(axis).all():
        return axis
    exact = evenly(axis[0], axis[-1], len(axis))
    differs = exact != axis
    if not differs.any() or abs(exact - axis).max() > ROUNDING * abs(axis).max():
        return axis
    old, new = (len(str(values[differs].tolist())) for values in (axis, exact))
    return exact if new < old else axis


def _row(start: float, stop: float, count: int) -> NDArray[np.float64]:
    if not (math.isfinite(start) and math.isfinite(stop)):
        return np.full(count, np.nan)
    first = Fraction(repr(start))
    stride = (Fraction(repr(stop)) - first) / max(count - 1, 1)
    scale = math.lcm(first.denominator, stride.denominator)
    offset, step = int(first * scale), int(stride * scale)
    if max(scale, abs(offset) + count * abs(step)) < _WHOLE_FLOATS:
        return (offset + step * np.arange(count)) / scale
    return np.array([(offset + step * i) / scale for i in range(count)])
