"""Arithmetic on ranges, (low, high), of arrays. A result holds every value that can occur.

Each result is widened by its rounding error. Roots, logarithms and fractional powers take a
negative argument as 0. Call these with NumPy's floating-point warnings off.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

Range = tuple[Any, Any]

# Four units in the last place, which also covers NumPy's elementary functions.
_ROUNDING = 2.0**-50


def _outward(low: Any, high: Any) -> Range:
    return low * (1 - np.copysign(_ROUNDING, low)), high * (1 + np.copysign(_ROUNDING, high))


def _add(a: Range, b: Range) -> Range:
    # ∞ − ∞ could be anything.
    return _outward(np.fmax(a[0] + b[0], -np.inf), np.fmin(a[1] + b[1], np.inf))


def _negative(a: Range) -> Range:
    return -a[1], -a[0]


def _corners(function: Callable[..., Any], a: Range, b: Range) -> Range:
    """For a function that is monotonic in each argument. 0 · ∞ counts as 0."""
    values = [np.where(np.isnan(value := function(x, y)), 0.0, value) for x in a for y in b]
    low = np.minimum(np.minimum(values[0], values[1]), np.minimum(values[2], values[3]))
    high = np.maximum(np.maximum(values[0], values[1]), np.maximum(values[2], values[3]))
    return _outward(low, high)


def _divide(a: Range, b: Range) -> Range:
    low, high = b
    across = (low < 0) & (high > 0)
    inverse = (
        np.where(across | ((low < 0) & (high == 0)), -np.inf, 1 / (high + 0.0)),
        np.where(across, np.inf, 1 / (low + 0.0)),
    )
    return _corners(np.multiply, a, inverse)


def _positive_part(a: Range) -> Range:
    return np.maximum(a[0], 0.0) + 0.0, np.maximum(a[1], 0.0) + 0.0


def _power(a: Range, b: Range) -> Range:
    low, high = _corners(np.power, _positive_part(a), b)
    n = np.round(b[0])
    signed = (a[0] < 0) & (abs(b[0] - n) + abs(b[1] - n) <= 8 * _ROUNDING * abs(n))
    if not np.any(signed):
        return low, high
    size = _corners(np.power, _positive_part(_negative(a)), (n, n))
    least, most = np.where(n % 2 == 0, size[0], -size[1]), np.where(n % 2 == 0, size[1], -size[0])
    least = np.where(a[1] > 0, np.minimum(least, low), least)
    most = np.where(a[1] > 0, np.maximum(most, high), most)
    return np.where(signed, least, low), np.where(signed, most, high)


def _rising(function: Callable[..., Any]) -> Callable[..., Range]:
    def apply(*ranges: Range) -> Range:
        return _outward(*(function(*ends) for ends in zip(*ranges, strict=True)))

    return apply


def _wave(function: Callable[..., Any], crest: float) -> Callable[[Range], Range]:
    def apply(a: Range) -> Range:
        def passes(phase: float) -> Any:
            first, last = ((end - phase) / (2 * np.pi) for end in a)
            return np.floor(last + 1e-9) >= first - 1e-9

        ends = function(a[0]), function(a[1])
        low, high = _outward(np.minimum(*ends), np.maximum(*ends))
        return np.where(passes(crest + np.pi), -1.0, low), np.where(passes(crest), 1.0, high)

    return apply


OPERATIONS: dict[str, Callable[..., Range]] = {
    "+": _add,
    "-": lambda a, b: _add(a, _negative(b)),
    "*": lambda a, b: _corners(np.multiply, a, b),
    "/": _divide,
    "^": _power,
    "neg": _negative,
    "sqrt": lambda a: _rising(np.sqrt)(_positive_part(a)),
    "log": lambda a: _rising(np.log)(_positive_part(a)),
    "exp": _rising(np.exp),
    "sin": _wave(np.sin, np.pi / 2),
    "cos": _wave(np.cos, 0.0),
    "tanh": _rising(np.tanh),
    "abs": lambda a: (np.maximum(np.maximum(a[0], -a[1]), 0.0), np.maximum(-a[0], a[1])),
    "sign": _rising(np.sign),
    "min": _rising(np.minimum),
    "max": _rising(np.maximum),
    "pi": lambda: _outward(np.pi, np.pi),
}
