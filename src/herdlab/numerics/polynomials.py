"""Real roots of a small polynomial inside kernels. Coefficients are a tuple, lowest power first."""

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined

Floats = NDArray[np.float64]
Coefficients = tuple[float, ...]

# Enough for bisection alone to reach the smallest float.
_MAX_ITERATIONS = 1200
_INSEPARABLE = 1e-15


def workspace(terms: int) -> Floats:
    """Room for the pieces of an interval: each row has Bernstein coefficients, then both ends."""
    return np.empty((terms + 1, terms + 2))


@inlined
def positive_roots(coefficients: Coefficients, upper: float, pieces: Floats, roots: Floats) -> int:
    """Fill `roots` with every x in (0, upper) where the sign changes, ascending; count them.

    On any interval, a polynomial changes sign no more often than its Bernstein coefficients do.
    So the interval is halved until they change at most once in each piece.
    """
    terms = len(coefficients)
    _to_bernstein(coefficients, upper, pieces)
    top = found = 0
    while top >= 0:
        low, high = pieces[top, terms], pieces[top, terms + 1]
        changes, place = _sign_changes(pieces, top, terms)
        separable = high - low > _INSEPARABLE * high + 1e-300 and top < terms
        if changes > 1 and separable:
            _halve(pieces, top, terms)
            if _sign_changes(pieces, top, terms)[0]:
                top += 1
            else:
                # Halving towards a tiny root would else pile up pieces that hold none.
                for column in range(terms + 2):
                    pieces[top, column] = pieces[top + 1, column]
            continue
        if changes % 2 and found < len(roots):
            before, after = pieces[top, place - 1], pieces[top, place]
            guess = low + (high - low) * (place - 1 + before / (before - after)) / (terms - 1)
            roots[found] = _only_root(coefficients, low, guess, high, after > 0.0)
            found += 1
        top -= 1
    return found


@inlined
def _to_bernstein(coefficients: Coefficients, upper: float, pieces: Floats) -> None:
    terms, zeros, weight = len(coefficients), 0, 1.0
    # A root at 0 is divided out, so that the first coefficient has a sign.
    while zeros < terms and coefficients[zeros] == 0.0:
        zeros += 1
    for power in range(terms):
        pieces[0, power] = weight * coefficients[power + zeros] if power + zeros < terms else 0.0
        weight *= upper * ((power + 1) / (terms - 1 - power))
    for level in range(1, terms):
        for i in range(terms - 1, level - 1, -1):
            pieces[0, i] += pieces[0, i - 1]
    pieces[0, terms], pieces[0, terms + 1] = 0.0, upper


@inlined
def _sign_changes(pieces: Floats, row: int, terms: int) -> tuple[int, int]:
    """How many there are, and the coefficient after the last. Zero counts as negative."""
    changes = place = 0
    for i in range(1, terms):
        if (pieces[row, i] > 0.0) != (pieces[row, i - 1] > 0.0):
            changes, place = changes + 1, i
    return changes, place


@inlined
def _halve(pieces: Floats, row: int, terms: int) -> None:
    """De Casteljau's algorithm. The upper half stays in `row` and the lower goes in the next."""
    for level in range(terms):
        pieces[row + 1, level] = pieces[row, 0]
        for i in range(terms - 1 - level):
            pieces[row, i] = 0.5 * (pieces[row, i] + pieces[row, i + 1])
    low, high = pieces[row, terms], pieces[row, terms + 1]
    pieces[row + 1, terms] = low
    pieces[row + 1, terms + 1] = pieces[row, terms] = 0.5 * (low + high)


@inlined
def _only_root(
    coefficients: Coefficients, low: float, x: float, high: float, rising: bool
) -> float:
    """Newton's method from `x`, with bisection wherever that leaves the bracket or is slow."""
    last_move = high - low
    for _ in range(_MAX_ITERATIONS):
        value = slope = 0.0
        for power in range(len(coefficients) - 1, -1, -1):
            slope = slope * x + value
            value = value * x + coefficients[power]
        if (value > 0.0) == rising:
            high = x
        else:
            low = x
        guess = x - value / slope
        if abs(guess - x) <= 1e-13 * x:
            return guess
        if not (low < guess < high and abs(guess - x) < last_move):
            guess = 0.5 * (low + high)
        if high - low <= _INSEPARABLE * high:
            break
        x, last_move = guess, abs(guess - x)
    return x
