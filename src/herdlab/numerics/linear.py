"""Tiny linear systems inside kernels, where LAPACK is slow to call and raises when singular."""

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner


@inner
def invert(matrix: NDArray[np.float64], inverse: NDArray[np.float64]) -> None:
    """Fill `inverse` by Gauss–Jordan elimination, using up `matrix`. Not finite if singular."""
    size = len(matrix)
    for i in range(size):
        for j in range(size):
            inverse[i, j] = 1.0 if i == j else 0.0
    for column in range(size):
        pivot = column
        for i in range(column + 1, size):
            if abs(matrix[i, column]) > abs(matrix[pivot, column]):
                pivot = i
        scale = 1.0 / matrix[pivot, column]
        for j in range(size):
            left, right = matrix[pivot, j] * scale, inverse[pivot, j] * scale
            matrix[pivot, j], inverse[pivot, j] = matrix[column, j], inverse[column, j]
            matrix[column, j], inverse[column, j] = left, right
        for i in range(size):
            factor = matrix[i, column]
            if i != column:
                for j in range(size):
                    matrix[i, j] -= factor * matrix[column, j]
                    inverse[i, j] -= factor * inverse[column, j]
