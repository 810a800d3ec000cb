"""Eigenvalues of many small matrices at once."""

import numpy as np
from numpy.typing import NDArray


def eigenvalues(matrices: NDArray[np.float64]) -> NDArray[np.complex128]:
    """Shape (n, size, size) to (n, size), in no set order. The matrices must be finite."""
    size = matrices.shape[-1]
    if size < 2:
        return matrices.reshape(len(matrices), size).astype(complex)
    if size > 2:
        return np.linalg.eigvals(matrices).astype(complex)
    (a, b), (c, d) = matrices.transpose(1, 2, 0)
    mean, discriminant = (a + d) / 2, ((a - d) / 2) ** 2 + b * c
    spread = np.sqrt(np.abs(discriminant))
    larger = mean + np.copysign(spread, mean)
    # The determinant gives the smaller real eigenvalue without cancellation.
    smaller = (a * d - b * c) / np.where(larger == 0, 1.0, larger)
    pair = mean + 1j * spread
    return np.where(discriminant < 0, [pair, pair.conj()], [larger, smaller]).T
