"""Whole curves from continuation: both ways from a point, and closed if they return."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.numerics.arclength import WIDEST_TURN, Curve, Floats, LostError, Point, steps


def passes(curve: Curve, path: Floats, targets: Floats, slack: float = 1e-6) -> NDArray[np.bool_]:
    """Whether each target lies on the curve through the rows of `path`, two or more."""
    scales = np.array([curve.scale(z) for z in path[:-1]])
    chords, offsets = np.diff(path, axis=0) / scales, (targets[:, None] - path[:-1]) / scales
    squares = np.sum(chords**2, axis=1) + 1e-300
    shares = np.clip(np.sum(offsets * chords, axis=2) / squares, 0, 1)
    gaps = np.linalg.norm(offsets - shares[..., None] * chords, axis=2)
    # No arc strays further from its chord.
    sag = WIDEST_TURN * shares * (1 - shares) * np.sqrt(squares)
    return np.asarray(np.any(gaps <= sag + slack, axis=1))


class Path(NamedTuple):
    """A closed path ends with its first point."""

    points: list[Point]
    closed: bool
    whole: bool


def traced(curve: Curve, start: Point) -> Path:
    """The curve through `start`, both ways."""
    halves, whole = [], True
    for origin in (start, start.reversed()):
        halves.append(half := [origin])
        try:
            for here, there in steps(curve, origin):
                if len(half) > 4 and returns(curve, here, there, origin):
                    return Path([*half, origin], True, True)
                half.append(there)
        except LostError:
            whole = False
    return Path([point.reversed() for point in halves[1][:0:-1]] + halves[0], False, whole)


def returns(curve: Curve, here: Point, there: Point, origin: Point) -> bool:
    """Whether a step passes `origin`, heading the same way."""
    alike = curve.length(here.z, here.tangent - origin.tangent) < 2 * WIDEST_TURN
    return alike and bool(passes(curve, np.array([here.z, there.z]), origin.z[None])[0])
