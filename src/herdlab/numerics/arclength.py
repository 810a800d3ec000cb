"""Follows a curve given by m equations in m + 1 unknowns, by pseudo-arclength continuation."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

Floats = NDArray[np.float64]

_SHORTEST = 1e-9
WIDEST_TURN = 0.2
_CONVERGED = 1e-7
# Near a limit the equations are often singular. This close to one, the curve has reached it.
_AT_LIMIT = 1e-6


class Point(NamedTuple):
    """The tangent has length 1 in the curve's scale."""

    z: Floats
    tangent: Floats

    def reversed(self) -> "Point":
        return Point(self.z, -self.tangent)


class LostError(ArithmeticError):
    """The curve cannot be followed further, or does not end."""


class Curve:
    """It ends where an unknown reaches `low` or `high`."""

    low: Floats
    high: Floats
    longest_step = 0.2
    most_steps = 3000

    def scale(self, z: Floats) -> Floats:
        """The change in each unknown that counts as a length of 1."""
        raise NotImplementedError

    def linearised(self, z: Floats) -> tuple[Floats, Floats]:
        """The residuals and their Jacobian."""
        raise NotImplementedError

    def newton(self, z: Floats, row: Floats) -> tuple[Floats, Floats]:
        """Newton's step with row · step = 0, and the tangent with row · tangent = 1."""
        residuals, jacobian = self.linearised(z)
        scale, sides = self.scale(z), np.zeros((len(z), 2))
        sides[:-1, 0], sides[-1, 1] = -residuals, 1.0
        solution = np.linalg.solve(np.concatenate([jacobian, row[None]]) * scale, sides)
        return solution[:, 0] * scale, solution[:, 1] * scale

    def rebased(self, point: Point) -> Point:
        """Called before each step, for a curve that adapts its equations as it goes."""
        return point

    def length(self, z: Floats, change: Floats) -> float:
        scaled = change / self.scale(z)
        return float(np.sqrt(scaled @ scaled))


def differenced(
    function: Callable[[Floats], Floats], z: Floats, scale: Floats
) -> tuple[Floats, Floats]:
    """A function of rows, and its Jacobian by central differences."""
    steps = 3e-6 * scale
    values = function(z + np.concatenate([np.zeros((1, len(z))), np.diag(steps), -np.diag(steps)]))
    return values[0], (values[1 : len(z) + 1] - values[len(z) + 1 :]).T / (2 * steps)


def corrected(
    curve: Curve, guess: Floats, row: Floats, tolerance: float = _CONVERGED
) -> Point | None:
    """The point of the curve near `guess` with the same row · z."""
    z, previous = guess, 2.0
    for remaining in range(10, -1, -1):
        try:
            step, tangent = curve.newton(z, row)
        except np.linalg.LinAlgError:
            return None
        size, z = curve.length(z, step), z + step
        stagnant = not size < previous or not remaining
        if size < tolerance or (stagnant and size < _CONVERGED):
            return Point(z, tangent / curve.length(z, tangent))
        if stagnant:
            break
        previous = size
    return None


def holding(curve: Curve, guess: Floats, index: int, sign: float = 1.0) -> Point | None:
    """As `corrected`, with one unknown kept exactly. Along the tangent it changes with `sign`."""
    row = np.zeros(len(guess))
    row[index] = np.copysign(1.0, sign) / curve.scale(guess)[index]
    if (point := corrected(curve, guess, row)) is not None:
        point.z[index] = guess[index]
    return point


def first_point(curve: Curve, z: Floats) -> Point | None:
    """The point near `z`, heading either way."""
    jacobian, scale = curve.linearised(z)[1], curve.scale(z)
    if not np.isfinite(jacobian).all():
        return None
    scaled = jacobian * scale
    scaled /= abs(scaled).max(axis=1, keepdims=True) + 1e-300
    return corrected(curve, z, np.linalg.svd(scaled)[2][-1] / scale)


def interpolated(curve: Curve, a: Point, b: Point, share: float) -> Point:
    """On the cubic through two neighbouring points."""
    chord, length = b.z - a.z, curve.length((a.z + b.z) / 2, b.z - a.z)
    bend = (1 - share) * (length * a.tangent - chord) - share * (length * b.tangent - chord)
    return Point(
        a.z + share * (chord + (1 - share) * bend), a.tangent + share * (b.tangent - a.tangent)
    )


def between(curve: Curve, a: Point, b: Point, share: float) -> Point:
    """Where two curves cross, Newton's method fails, and the cubic stands in."""
    if share in (0.0, 1.0):
        return b if share else a
    guess = interpolated(curve, a, b, share)
    row = guess.tangent / curve.scale(guess.z) ** 2
    return corrected(curve, guess.z, row, 1e-10) or guess


def located(
    curve: Curve, a: Point, b: Point, test: Callable[[Point], float]
) -> tuple[float, Point]:
    """Where a test with opposite signs at `a` and `b` is 0: the share of the way, and the point."""
    try:
        share = brentq(lambda s: test(between(curve, a, b, s)), 0, 1, xtol=1e-12, disp=False)
    except ValueError:
        raise LostError from None
    return share, between(curve, a, b, share)


def steps(curve: Curve, start: Point) -> Iterator[tuple[Point, Point]]:
    """Each step's two ends, up to a limit. Raises `LostError` if it cannot get there."""
    here, length = start, curve.longest_step / 4
    for _ in range(curve.most_steps):
        here = curve.rebased(here)
        scale = curve.scale(here.z)
        limits = np.where(here.tangent > 0, curve.high, curve.low)
        room = np.where(abs(here.tangent) > 1e-9 * scale, (limits - here.z) / here.tangent, np.inf)
        nearest = int(np.argmin(room))
        while True:
            if room[nearest] < _SHORTEST:
                return
            last = room[nearest] <= length
            length = min(length, room[nearest])
            guess = here.z + length * here.tangent
            if last:
                guess[nearest] = limits[nearest]
                there = holding(curve, guess, nearest, here.tangent[nearest])
            else:
                there = corrected(curve, guess, here.tangent / scale**2)
            turn = _turn(curve, here, there, guess, length) if there else np.inf
            # A very short step may take a corner, such as `abs` makes.
            if there and (turn < WIDEST_TURN or (length < 100 * _SHORTEST and turn < 100)):
                break
            if last and length < _AT_LIMIT:
                return
            length /= 2
            if length < _SHORTEST:
                if np.min(abs(limits - here.z) / scale) < _AT_LIMIT:
                    return
                raise LostError
        yield here, there
        if last:
            return
        here = there
        length = min(length * min(2.0, 0.7 * WIDEST_TURN / (turn + 1e-9) + 0.1), curve.longest_step)
        length = max(length, 50 * _SHORTEST)
    raise LostError


def _turn(curve: Curve, here: Point, there: Point, guess: Floats, length: float) -> float:
    """About the angle between the tangents, unless the step has jumped or passed a limit."""
    slack = 1e-12 * curve.scale(there.z)
    if np.any(there.z < curve.low - slack) or np.any(there.z > curve.high + slack):
        return np.inf
    heading = there.tangent / curve.length(here.z, there.tangent)
    jump = curve.length(here.z, there.z - guess) / length
    return max(curve.length(here.z, heading - here.tangent), jump)
