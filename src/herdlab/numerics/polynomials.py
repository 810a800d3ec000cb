"""Products and real roots of many small polynomials at once, lowest power first."""

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, inner, kernel

Floats = NDArray[np.float64]

# Enough for bisection alone to reach the smallest float.
_MAX_ITERATIONS = 1200


def multiply(first: Floats, second: Floats) -> Floats:
    """The products of polynomials with coefficients of shape (terms, n)."""
    product = np.zeros((len(first) + len(second) - 1, first.shape[1]))
    for power, coefficient in enumerate(first):
        product[power : power + len(second)] += coefficient * second
    return product


def positive_roots(coefficients: Floats, upper: float) -> Floats:
    """Every x in (0, upper) where a polynomial changes sign.

    Takes shape (degree + 1, n) and returns (n, degree), ascending and padded with NaN.
    """
    terms, count = coefficients.shape
    roots = np.full((count, terms - 1), np.nan)
    rows = np.array(coefficients.T, dtype=float, order="C")
    _isolate_roots(rows, float(upper), np.empty((terms, terms)), roots)
    return roots


@inlined
def _horner(derivatives: Floats, order: int, x: float) -> tuple[float, float]:
    value = slope = 0.0
    for power in range(len(derivatives) - order - 1, -1, -1):
        slope = slope * x + value
        value = value * x + derivatives[order, power]
    return value, slope


@inner
def _monotone_root(derivatives: Floats, order: int, low: float, high: float, rising: bool) -> float:
    """Newton's method, with bisection wherever that leaves the bracket or is slow."""
    x, last_move = 0.5 * (low + high), high - low
    for _ in range(_MAX_ITERATIONS):
        value, slope = _horner(derivatives, order, x)
        if (value > 0.0) == rising:
            high = x
        else:
            low = x
        guess = x - value / slope
        if abs(guess - x) <= 1e-13 * x:
            return guess
        if not (low < guess < high and abs(guess - x) < last_move):
            guess = 0.5 * (low + high)
        if high - low <= 1e-15 * high:
            break
        x, last_move = guess, abs(guess - x)
    return x


@kernel
def _isolate_roots(rows: Floats, upper: float, derivatives: Floats, roots: Floats) -> None:
    """Work up from the highest derivative: each is monotone between the roots of the next."""
    terms = rows.shape[1]
    for row in range(len(rows)):
        for power in range(terms):
            derivatives[0, power] = rows[row, power]
        for order in range(1, terms):
            for power in range(terms - order):
                derivatives[order, power] = (power + 1) * derivatives[order - 1, power + 1]
        turns = 0
        for order in range(terms - 2, -1, -1):
            found, low, at_low = 0, 0.0, derivatives[order, 0]
            for piece in range(turns + 1):
                high = roots[row, piece] if piece < turns else upper
                at_high = _horner(derivatives, order, high)[0]
                if at_low < 0.0 < at_high or at_high < 0.0 < at_low:
                    roots[row, found] = _monotone_root(derivatives, order, low, high, at_low < 0.0)
                    found += 1
                # An exact zero is bracketed together with the next piece.
                if at_high != 0.0:
                    low, at_low = high, at_high
            turns = found
        for unused in range(turns, terms - 1):
            roots[row, unused] = np.nan
