"""Periodic orbits along a parameter, as a curve of solutions by Gauss collocation.

That finds unstable orbits as easily as stable ones. A population is represented by its logarithm,
so it stays positive and keeps its digits however low it falls.
"""

from typing import NamedTuple

import numpy as np

from herdlab.dynamics.faces import Complexes, Face
from herdlab.dynamics.subject import Floats
from herdlab.numerics.arclength import Curve, Point
from herdlab.numerics.cyclic import solve_cyclic
from herdlab.numerics.piecewise import AT_GAUSS, DEGREE, SLOPES_AT_GAUSS, Mesh, closed


def charted(face: Face, x: Floats) -> Floats:
    return np.where(face.populations, np.log(x), x / face.sizes[face.mask])


def uncharted(face: Face, u: Floats, value: float) -> Floats:
    """The face's z."""
    z = np.full((*u.shape[:-1], face.count + 1), value)
    z[..., :-1] = np.where(face.populations, np.exp(u), u * face.sizes[face.mask])
    return z


def flow(face: Face, u: Floats, value: float) -> tuple[Floats, Floats]:
    """The rates of the coordinates u, and their slopes along u and the parameter."""
    z, sizes = uncharted(face, u, value), face.sizes[face.mask]
    balances, slopes = face.linearised(z)
    slopes[..., :-1] *= np.where(face.populations, z[..., :-1], sizes)[..., None, :]
    units = np.where(face.populations, 1.0, sizes)
    return balances / units, slopes / units[:, None]


class Floquet(NamedTuple):
    """The multipliers but for the trivial 1: those within the face, largest first, then one for
    each absent population. `growth` is the logarithm of the modulus."""

    growth: Floats
    angles: Floats


class Orbits(Curve):
    """Its unknowns are the values on a mesh, the logarithm of the period, and the parameter."""

    longest_step = 0.3
    most_steps = 500

    def __init__(self, face: Face, mesh: Mesh, values: Floats) -> None:
        self.face = face
        self._refer_to(mesh, values)

    def _refer_to(self, mesh: Mesh, values: Floats) -> None:
        self.mesh, self._reference, nodes = mesh, values, len(values) * DEGREE
        swings = np.ptp(values, axis=(0, 1))
        self._swings = swings + 0.2 * swings.max() + 1e-12
        # The logarithm of a population that fades away has far to go.
        depths = np.log(self.face.sizes[self.face.mask]) - values.max(axis=(0, 1))
        units = self._swings + np.where(self.face.populations, np.maximum(depths - 2, 0), 0)
        self._scale = np.append(np.tile(units, nodes) * np.sqrt(nodes), [1.0, 1.0])
        flat = values.reshape(nodes, -1)
        # Of an orbit's shifts in time, the one nearest to the reference is taken.
        self._phase = ((np.roll(flat, -1, 0) - np.roll(flat, 1, 0)) / self._swings**2).ravel()
        self.low, self.high = np.full((2, len(self._scale)), [[-np.inf], [np.inf]])
        self.low[-1], self.high[-1] = self.face.low[-1], self.face.high[-1]

    def values(self, z: Floats) -> Floats:
        return z[:-2].reshape(self._reference.shape)

    def scale(self, z: Floats) -> Floats:
        return np.append(self._scale[:-1], self.face.scale(np.full(len(self.face.low), z[-1]))[-1])

    def rebased(self, point: Point) -> Point:
        units = np.where(self.face.populations, np.minimum(self._swings, 2.0), self._swings)
        mesh = self.mesh.adapted(self.values(point.z) / units)
        z, tangent = (
            np.append(self.mesh.at(self.values(each), mesh.times), each[-2:]) for each in point
        )
        self._refer_to(mesh, z[:-2].reshape(-1, DEGREE, self.face.count))
        return Point(z, tangent / self.length(z, tangent))

    def _condensed(self, z: Floats) -> Floats:
        """Newton's change of each piece's later nodes, as a linear function of that of its first
        node, of the last two unknowns, and of 1."""
        nodes, n = closed(self.values(z)), self.face.count
        rates, slopes = flow(self.face, AT_GAUSS @ nodes, z[-1])
        spans = np.exp(z[-2]) * self.mesh.widths[:, None, None]
        rates, slopes = spans * rates, spans[..., None] * slopes
        blocks = SLOPES_AT_GAUSS[:, None, :, None] * np.eye(n)[:, None, :]
        blocks = blocks - AT_GAUSS[:, None, :, None] * slopes[:, :, :, None, :n]
        blocks = blocks.reshape(len(nodes), DEGREE * n, -1)
        sides = np.stack([rates, slopes[..., n], rates - SLOPES_AT_GAUSS @ nodes], axis=-1)
        sides = np.concatenate([-blocks[..., :n], sides.reshape(len(nodes), -1, 3)], axis=-1)
        return np.linalg.solve(blocks[..., n:], sides)

    def newton(self, z: Floats, row: Floats) -> tuple[Floats, Floats]:
        later, n = self._condensed(z), self.face.count
        pieces = len(later)
        first = np.broadcast_to(np.eye(n, n + 3), (pieces, n, n + 3))
        changes = np.concatenate([first, later[:, :-n]], axis=1)
        # What is left: the pieces join up, the phase is kept, and so is row · z.
        dense = np.stack([self._phase, row[:-2]]).reshape(2, pieces, -1)
        dense = np.einsum("rjk,jkc->rjc", dense, changes)
        border = np.hstack([dense[..., :n].reshape(2, -1), dense[..., n:].sum(axis=1)])
        border[0, -1] += self._phase @ (z[:-2] - self._reference.ravel())
        border[1, -3:-1] += row[-2:]
        sides = np.zeros((pieces * n + 2, 2))
        sides[:, 0], sides[-1, 1] = -np.append(later[:, -n:, -1], border[:, -1]), 1.0
        solution = solve_cyclic(later[:, -n:, :-1], border[:, :-1], sides)
        full = changes[..., :n] @ solution[:-2].reshape(pieces, n, 2)
        full += changes[..., n:] @ np.vstack([solution[-2:], [1.0, 0.0]])
        step, tangent = np.vstack([full.reshape(-1, 2), solution[-2:]]).T
        return step, tangent

    def floquet(self, z: Floats) -> Floquet:
        face, values, n, period = self.face, self.values(z), self.face.count, np.exp(z[-2])
        inside = AT_GAUSS @ closed(values)
        traces = np.trace(flow(face, inside, z[-1])[1][..., :n], axis1=-2, axis2=-1)
        invasions = period * self.mesh.mean(face.invasions(uncharted(face, inside, z[-1])))
        multipliers, size = self._across_flow(z) if n > 2 else (np.ones(1, complex), 0.0)
        growth = np.log(abs(multipliers)) + size
        if not multipliers[-1].imag:
            # Liouville's formula gives the smallest, which rounding would swamp.
            growth[-1] = period * self.mesh.mean(traces) - growth[:-1].sum()
        angles = np.append(abs(np.angle(multipliers)), np.zeros(len(invasions)))
        return Floquet(np.append(growth, invasions), angles)

    def _across_flow(self, z: Floats) -> tuple[Complexes, float]:
        """The multipliers over a common factor, and its logarithm."""
        n = self.face.count
        rates = flow(self.face, self.values(z)[:, 0], z[-1])[0]
        if not np.isfinite(rates).all():
            return np.full(n - 1, np.nan, complex), 0.0
        planes = np.linalg.qr(rates[..., None], "complete")[0][..., 1:]
        product, size = np.eye(n - 1), 0.0
        for factor in np.roll(planes, -1, axis=0).mT @ self._condensed(z)[:, -n:, :n] @ planes:
            product = factor @ product
            largest = abs(product).max()
            product, size = product / largest, size + np.log(largest)
        multipliers = np.linalg.eigvals(np.nan_to_num(product)).astype(complex)
        return multipliers[np.argsort(-abs(multipliers), kind="stable")], size

    def flip(self, z: Floats) -> Floats:
        """At a period doubling, the disturbance that one turn of the orbit reverses."""
        n = self.face.count
        later, monodromy = self._condensed(z)[..., :n], np.eye(n)
        for piece in later:
            monodromy = piece[-n:] @ monodromy
        node, nodes = np.linalg.svd(monodromy + np.eye(n))[2][-1], []
        for piece in later:
            nodes.append(np.append(node, piece[:-n] @ node))
            node = piece[-n:] @ node
        return self.values(np.append(nodes, z[-2:]))
