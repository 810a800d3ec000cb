"""A first orbit of a branch of cycles: beside a bifurcation, or from a run."""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.integrate import LSODA, cumulative_trapezoid
from scipy.interpolate import CubicSpline

from herdlab.dynamics.faces import Face
from herdlab.dynamics.normal_forms import hopf_mode
from herdlab.dynamics.orbits import Orbits, charted, uncharted
from herdlab.dynamics.subject import Floats
from herdlab.numerics.arclength import Point, corrected, holding
from herdlab.numerics.piecewise import Mesh, even_mesh

_STEPS_OF_A_RUN, _STEPS_BETWEEN_LOOKS = 3000, 300
# A run has come round once it is back to within this share of its swing.
_BACK = 0.02


class Start(NamedTuple):
    orbits: Orbits
    point: Point


def _beside(face: Face, mesh: Mesh, base: Floats, push: Floats, ends: Floats) -> Start | None:
    """The orbit at `base + push`, or at less of the push if that leads far from `ends`."""
    for share in (1.0, 0.2, 0.04, 0.008):
        orbits = Orbits(face, mesh, base + share * push)
        guess = np.append(base + share * push, ends)
        point = corrected(orbits, guess, np.append(push, [0, 0]) / orbits.scale(guess) ** 2)
        if point and np.all(abs(point.z - guess)[-2:] < 1e-3 * orbits.scale(guess)[-2:]):
            return Start(orbits, point)
    return None


def at_hopf(face: Face, z: Floats) -> Start | None:
    (omega, mode, _), mesh = hopf_mode(face, z), even_mesh()
    mode = mode / np.where(face.populations, z[:-1], face.sizes[face.mask])
    push = (np.exp(2j * np.pi * mesh.times)[..., None] * mode).real * 5e-3 / abs(mode).max()
    ends = np.array([np.log(2 * np.pi / omega), z[-1]])
    return _beside(face, mesh, charted(face, z[:-1]), push, ends)


def at_doubling(orbits: Orbits, z: Floats) -> Start | None:
    values, flip, edges = orbits.values(z), orbits.flip(z), orbits.mesh.edges
    flip *= 5e-3 * np.ptp(values, axis=(0, 1)).max() / abs(flip).max()
    mesh, ends = Mesh(np.append(edges[:-1], 1 + edges) / 2), z[-2:] + np.array([np.log(2), 0])
    return _beside(orbits.face, mesh, np.vstack([values, values]), np.vstack([flip, -flip]), ends)


def at_invasion(orbits: Orbits, z: Floats, absent: int) -> Start | None:
    """With a trace of the population that is number `absent` of those missing."""
    face, mesh, values = orbits.face, orbits.mesh, orbits.values(z)
    invader = np.flatnonzero(~face.mask)[absent]
    wider = face.changed(face.mask | (np.arange(len(face.mask)) == invader))
    growth = face.invasions(uncharted(face, values, z[-1]))[..., absent]
    trace = cumulative_trapezoid(growth.ravel(), np.exp(z[-2]) * mesh.times.ravel(), initial=0)
    trace = (trace - trace.max()).reshape(growth.shape) + np.log(1e-5 * face.sizes[invader])
    place = int(np.count_nonzero(face.mask[:invader]))
    values = np.insert(values, [place], trace[..., None], axis=2)
    more = np.broadcast_to(np.arange(wider.count) == place, values.shape)
    orbits = Orbits(wider, mesh, values)
    point = corrected(orbits, np.append(values, z[-2:]), np.append(more, [0.0, 0.0]))
    return Start(orbits, point) if point else None


def from_run(face: Face, start: Floats, value: float, backwards: bool) -> Start | None:
    """The orbit that a short run from the coordinates `start` comes near, if any."""
    sign = -1.0 if backwards else 1.0
    factors = sign / np.where(face.populations, 1.0, face.sizes[face.mask])

    def rates(_: float, u: Floats) -> Floats:
        return factors * face.balances(uncharted(face, u, value))

    solver = LSODA(rates, 0, start, 1e12, rtol=1e-7, atol=1e-7)
    times, path = [0.0], [start]
    with warnings.catch_warnings(action="ignore"):
        while len(times) <= _STEPS_OF_A_RUN:
            solver.step()
            if solver.status != "running" or not abs(solver.y).max() < 500 or solver.t <= times[-1]:
                break
            times.append(solver.t)
            path.append(solver.y)
            if len(times) % _STEPS_BETWEEN_LOOKS == 0:
                found = _last_turn(face, np.array(times), np.array(path), value, sign)
                if found:
                    return found
    return None


def _last_turn(face: Face, times: Floats, path: Floats, value: float, sign: float) -> Start | None:
    heights = (path - path[-1]) @ (path[-1] - path[-2])
    for i in np.flatnonzero((heights[:-2] < 0) & (heights[1:-1] >= 0))[::-1]:
        share, swing = heights[i] / (heights[i] - heights[i + 1]), np.ptp(path[i:], axis=0).max()
        gap = abs(path[i] + share * (path[i + 1] - path[i]) - path[-1]).max()
        if swing > 1e-4 and gap < _BACK * swing:
            break
    else:
        return None
    first = times[i] + share * (times[i + 1] - times[i])
    period = times[-1] - first
    # The run's steps show where the mesh must be fine.
    places = np.linspace(i + share, len(times) - 1, 41)
    edges = (np.interp(places, np.arange(len(times)), times) - first) / period
    mesh = Mesh(edges if sign > 0 else 1 - edges[::-1])
    moments = first + period * (mesh.times if sign > 0 else 1 - mesh.times)
    values = CubicSpline(times[i:], path[i:])(moments)
    orbits = Orbits(face, mesh, values)
    point = holding(orbits, np.append(values, [np.log(period), value]), -1)
    point = point and holding(orbits, orbits.rebased(point).z, -1)
    if point is None or np.ptp(orbits.values(point.z), axis=(0, 1)).max() < 0.1 * swing:
        return None
    # A run also passes near unstable orbits, of which chaos has no end.
    attracts = np.all(sign * orbits.floquet(point.z).growth[: face.count - 1] < -1e-5)
    return Start(orbits, point) if attracts else None
