"""Follows one branch of cycles to its end, and names what happens on the way."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from herdlab.dynamics.cycle_starts import Start, at_doubling, at_invasion
from herdlab.dynamics.orbits import Orbits, flow, uncharted
from herdlab.dynamics.subject import Floats
from herdlab.numerics.arclength import (
    LostError,
    Point,
    between,
    holding,
    interpolated,
    located,
    steps,
)

# The logarithm of a multiplier is known to about this.
NEUTRAL = 1e-7


class Cycle(NamedTuple):
    """`growth` has the logarithms of the multipliers, and `kind` names a bifurcation there.

    `offshoot` starts the branch that is born at it.
    """

    value: float
    period: float
    low: Floats
    high: Floats
    growth: Floats
    kind: str = ""
    offshoot: Start | None = None
    last: bool = False

    def is_like(self, other: "Cycle") -> bool:
        if self.value != other.value:
            return False
        gap = abs(self.low - other.low) + abs(self.high - other.high)
        return bool(np.all(gap <= 1e-4 * (self.high - self.low) + 1e-9 * abs(self.high)))


def described(orbits: Orbits, z: Floats) -> Cycle:
    face, ends = orbits.face, np.array(orbits.mesh.extremes(orbits.values(z)))
    low, high = face.state(uncharted(face, ends, z[-1]))
    return Cycle(z[-1], np.exp(z[-2]), low, high, orbits.floquet(z).growth)


def followed(start: Start, grid: Floats, doubled: bool) -> Iterator[Cycle]:
    """The cycles after the first, with one at each value of `grid`. Unless the range ends first,
    the last one comes again, with the `kind` of the end."""
    orbits, span = start.orbits, grid[-1] - grid[0]
    history = [described(orbits, start.point.z)]
    least = min(_swing(orbits, start.point.z), 4e-3) * 0.9
    try:
        for here, there in steps(orbits, start.point):
            before, after = (_deviation(orbits, point.z, doubled) for point in (here, there))
            overlap = float(before @ after / (before @ before))
            # Through a Hopf point or a doubling, the branch would come back on itself.
            if overlap < 0:
                there = between(orbits, here, there, 0.9 / (1 - overlap))
            history.append(cycle := described(orbits, there.z))
            yield from _within(orbits, here, there, cycle.growth, grid)
            yield cycle
            if overlap < 0 or (overlap < 1 and _swing(orbits, there.z) < least):
                yield cycle._replace(kind="period_doubling" if doubled else "hopf", last=True)
                return
            if _fades(orbits, history):
                yield cycle._replace(kind="transcritical", last=True)
                return
            # Towards a saddle-node, the parameter settles only as 1/period².
            settled = 1e-9 if cycle.period < 30 * min(each.period for each in history) else 1e-5
            if _drift(history) < settled * span and _lingers(orbits, there.z):
                yield cycle._replace(kind="homoclinic", last=True)
                return
    except (LostError, np.linalg.LinAlgError):
        kind = "homoclinic" if _drift(history) < 1e-4 * span else "lost"
        yield history[-1]._replace(kind=kind, last=True)


def _swing(orbits: Orbits, z: Floats) -> float:
    return float(np.ptp(orbits.values(z), axis=(0, 1)).max())


def _deviation(orbits: Orbits, z: Floats, doubled: bool) -> Floats:
    """From the equilibrium or the single cycle into which the branch could shrink."""
    values, mesh = orbits.values(z), orbits.mesh
    rest = mesh.at(values, mesh.times + 0.5) if doubled else values.mean(axis=(0, 1))
    return (values - rest).ravel()


def _fades(orbits: Orbits, history: list[Cycle]) -> bool:
    """Whether a population has all but left the cycle."""
    peaks = np.array([cycle.high for cycle in history])
    faint = (peaks[-1] < 1e-5 * peaks.max(axis=0)) & orbits.face.field.populations
    return bool(faint.any() and abs(history[-1].growth).min() < 1e-2)


def _drift(history: list[Cycle]) -> float:
    """How far the parameter has moved while the period grew by its last quarter."""
    drift, last = 0.0, history[-1]
    for cycle in reversed(history):
        drift = max(drift, abs(cycle.value - last.value))
        if cycle.period < 0.8 * last.period:
            return drift
    return np.inf


def _lingers(orbits: Orbits, z: Floats) -> bool:
    """Whether the orbit passes an equilibrium. In a canard, too, only the period changes."""
    face, values = orbits.face, orbits.values(z)
    sizes = np.where(face.populations, np.exp(values - values.max(axis=(0, 1))), 1.0)
    speeds = abs(flow(face, values, z[-1])[0] * sizes).max(axis=-1)
    return bool(speeds.min() < 1e-5 * speeds.max())


def _within(orbits: Orbits, a: Point, b: Point, growth: Floats, grid: Floats) -> list[Cycle]:
    """The bifurcations within a step, and the cycles at values of the grid."""
    earlier, stops = orbits.floquet(a.z).growth, {0.0: a, 1.0: b}
    found: dict[float, Cycle] = {}
    for k in np.flatnonzero((earlier * growth < 0) & (abs(earlier - growth) > NEUTRAL)).tolist():
        share, point = located(orbits, a, b, partial(_growth, orbits, k))
        floquet = orbits.floquet(point.z)
        if abs(floquet.growth[k]) > 1e-4 or any(abs(share - other) < 1e-6 for other in found):
            continue
        turns = a.tangent[-1] * b.tangent[-1] < 0 or orbits.face.count == 2
        kind = "fold" if turns and k < orbits.face.count - 1 else "transcritical"
        if angle := floquet.angles[k]:
            kind = "period_doubling" if angle == np.pi else "torus"
        offshoot = at_doubling(orbits, point.z) if kind == "period_doubling" else None
        if k >= orbits.face.count - 1:
            offshoot = at_invasion(orbits, point.z, k - orbits.face.count + 1)
        found[share] = described(orbits, point.z)._replace(kind=kind, offshoot=offshoot)
        stops[share] = point
    shares = sorted(stops)
    for left, right in pairwise(shares):
        first, last = stops[left], stops[right]
        for share, cycle in _on_grid(orbits, first, last, grid):
            found[left + share * (right - left)] = cycle
    return [found[share] for share in sorted(found)]


def _growth(orbits: Orbits, k: int, point: Point) -> float:
    return float(orbits.floquet(point.z).growth[k])


def _on_grid(orbits: Orbits, a: Point, b: Point, grid: Floats) -> Iterator[tuple[float, Cycle]]:
    # At a fold that lies on the grid, the cycles on both sides would be one.
    clear = np.minimum(abs(grid - a.z[-1]), abs(grid - b.z[-1])) > 1e-10 * (grid[-1] - grid[0])
    values = grid[clear & ((grid - a.z[-1]) * (grid - b.z[-1]) < 0)]
    if not len(values):
        return
    shares, sign = np.linspace(0, 1, 17), np.sign(b.z[-1] - a.z[-1])
    passed = [sign * interpolated(orbits, a, b, share).z[-1] for share in shares]
    for value in values:
        share = float(np.interp(sign * value, np.maximum.accumulate(passed), shares))
        guess = interpolated(orbits, a, b, share).z
        guess[-1] = value
        point = holding(orbits, guess, -1)
        if point and orbits.length(guess, point.z - guess) < 0.3 * orbits.length(a.z, b.z - a.z):
            yield share, described(orbits, point.z)
