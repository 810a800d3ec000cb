"""Eigenvalues of 2 × 2 and 3 × 3 matrices, by closed forms that are far cheaper than LAPACK."""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

# The cubic's formulas lose digits on a gap or a real part below this share of the largest root.
_DELICATE = 3e-3


@inlined
def eigenvalues_2x2(a: float, b: float, c: float, d: float) -> tuple[complex, complex]:
    """Of [[a, b], [c, d]], in no set order."""
    mean, discriminant = 0.5 * (a + d), (0.5 * (a - d)) ** 2 + b * c
    spread = math.sqrt(abs(discriminant))
    if discriminant < 0.0:
        return complex(mean, spread), complex(mean, -spread)
    larger = mean + math.copysign(spread, mean)
    # The determinant gives the smaller one without cancellation.
    return complex(larger), complex((a * d - b * c) / larger if larger else 0.0)


def eigenvalues_3x3(matrices: Floats) -> Complexes:
    """Shape (n, 3, 3) to (n, 3), in no set order. A matrix that is not finite gives NaN."""
    values = np.full((len(matrices), 3), np.nan, complex)
    _solve_cubics(matrices, values)
    delicate = np.flatnonzero(np.isnan(values[:, 0]))
    delicate = delicate[np.isfinite(matrices[delicate]).all(axis=(1, 2))]
    values[delicate] = np.linalg.eigvals(matrices[delicate])
    return values


@inlined
def _cubic_roots(p: float, q: float) -> tuple[complex, complex, complex]:
    """Of x³ + p·x + q, by Cardano's formula or, where all three are real, by Viète's."""
    discriminant = 0.25 * q * q + p * p * p / 27.0
    if discriminant > 0.0:
        u = -math.copysign((0.5 * abs(q) + math.sqrt(discriminant)) ** (1.0 / 3.0), q)
        v = -p / (3.0 * u)
        pair = complex(-0.5 * (u + v), math.sqrt(0.75) * (u - v))
        return complex(u + v), pair, pair.conjugate()
    radius = 2.0 * math.sqrt(-p / 3.0)
    angle = math.acos(3.0 * q / (p * radius)) / 3.0
    largest, across = radius * math.cos(angle), math.sqrt(0.75) * radius * math.sin(angle)
    return complex(largest), complex(across - 0.5 * largest), complex(-across - 0.5 * largest)


@inlined
def _size(z: complex) -> float:
    return abs(z.real) + abs(z.imag)


@kernel
def _solve_cubics(matrices: Floats, values: Complexes) -> None:
    """Leaves the rows of delicate matrices as they are."""
    for n in range(len(matrices)):
        mean = (matrices[n, 0, 0] + matrices[n, 1, 1] + matrices[n, 2, 2]) / 3.0
        a, b, c = matrices[n, 0, 0] - mean, matrices[n, 0, 1], matrices[n, 0, 2]
        d, e, f = matrices[n, 1, 0], matrices[n, 1, 1] - mean, matrices[n, 1, 2]
        g, h, i = matrices[n, 2, 0], matrices[n, 2, 1], matrices[n, 2, 2] - mean
        minors = (e * i - f * h) + (a * i - c * g) + (a * e - b * d)
        determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
        x, y, z = _cubic_roots(minors, -determinant)
        x, y, z = x + mean, y + mean, z + mean
        gap = min(_size(x - y), _size(y - z), _size(z - x), abs(x.real), abs(y.real), abs(z.real))
        # Products much larger than the roots have cancelled.
        coupling = math.sqrt(abs(f * h) + abs(c * g) + abs(b * d))
        scale = max(_size(x), _size(y), _size(z), abs(a), abs(e), abs(i), coupling)
        if gap > _DELICATE * scale and 1e-40 < scale < 1e40:
            values[n, 0], values[n, 1], values[n, 2] = x, y, z
