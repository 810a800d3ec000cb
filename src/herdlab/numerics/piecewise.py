"""Periodic functions on [0, 1) as polynomial pieces, each given by its values at even nodes.

Values have the shape (pieces, DEGREE, components). A piece's last node is the next one's first.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

DEGREE = 5
_POWERS = np.arange(DEGREE + 1)
_NODES = _POWERS / DEGREE
_COEFFICIENTS = np.linalg.inv(_NODES[:, None] ** _POWERS)
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(DEGREE)
_GAUSS = (_GAUSS[:, None] + 1) / 2
GAUSS_WEIGHTS = _WEIGHTS / 2
# From a piece's nodes to its values and slopes at Gauss's points.
AT_GAUSS = _GAUSS**_POWERS @ _COEFFICIENTS
SLOPES_AT_GAUSS = (_POWERS * _GAUSS ** (_POWERS - 1)) @ _COEFFICIENTS

# Pieces for each unit of the sixth root of the sixth derivative. The error is then about 1e-7.
_DENSITY = 2.2
_FEWEST, _MOST = 16, 200


def closed(values: Floats) -> Floats:
    """With each piece's last node."""
    return np.concatenate([values, np.roll(values[:, :1], -1, axis=0)], axis=1)


class Mesh(NamedTuple):
    edges: Floats

    @property
    def widths(self) -> Floats:
        return self.edges[1:] - self.edges[:-1]

    @property
    def times(self) -> Floats:
        return self.edges[:-1, None] + self.widths[:, None] * _NODES[:-1]

    def at(self, values: Floats, times: Floats) -> Floats:
        times = times % 1.0
        piece = np.minimum(np.searchsorted(self.edges, times, "right"), len(values)) - 1
        shares = (times - self.edges[piece]) / self.widths[piece]
        weights = shares[..., None] ** _POWERS @ _COEFFICIENTS
        return np.einsum("...k,...kn->...n", weights, closed(values)[piece])

    def mean(self, at_gauss: Floats) -> Floats:
        return np.einsum("j,c,jc...->...", self.widths, GAUSS_WEIGHTS, at_gauss)

    def extremes(self, values: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest of each component."""
        count = values.shape[2]
        signs, which = np.repeat([-1.0, 1.0], count), np.tile(np.arange(count), 2)
        rows, flat = np.arange(2 * count), values.reshape(-1, count)
        node = np.argmax(signs * flat[:, which], axis=0)
        best, widths = self.times.ravel()[node], self.widths
        reach = np.maximum(widths[node // DEGREE], widths[node // DEGREE - 1]) / DEGREE
        for _ in range(3):
            times = best[:, None] + reach[:, None] * np.linspace(-1, 1, 33)
            heights = signs[:, None] * self.at(values, times)[rows, :, which]
            best, reach = times[rows, heights.argmax(axis=1)], reach / 16
        low, high = np.split(signs * heights.max(axis=1), 2)
        return low, high

    def adapted(self, values: Floats) -> "Mesh":
        """A mesh on which every piece has about the same error, for values of unit size."""
        widths = self.widths
        highest = np.einsum("k,jkn->jn", _COEFFICIENTS[-1], closed(values))
        highest *= np.prod(_POWERS[1:]) / widths[:, None] ** DEGREE
        jumps = abs(highest - np.roll(highest, 1, axis=0)).max(axis=1)
        density = (2 * jumps / (widths + np.roll(widths, 1))) ** (1 / (DEGREE + 1))
        density = (density + np.roll(density, -1)) / 2
        density += 0.2 * density @ widths + 1e-3
        total = np.append(0, np.cumsum(density * widths))
        pieces = int(np.clip(_DENSITY * total[-1], _FEWEST, _MOST))
        return Mesh(np.interp(np.linspace(0, total[-1], pieces + 1), total, self.edges))


def even_mesh() -> Mesh:
    return Mesh(np.linspace(0, 1, _FEWEST + 1))
