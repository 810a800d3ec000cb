"""The linear system of a periodic boundary value problem, in time linear in its length."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

Floats = NDArray[np.float64]


def solve_cyclic(maps: Floats, border: Floats, sides: Floats) -> Floats:
    """For the unknowns x₀, x₁, … of n numbers each, and then y, of k numbers.

    The first equations are maps[j] @ (xⱼ, y) − xⱼ₊₁ = sides, where x₀ follows the last. The k rows
    of `border` give the rest. Multiplying the maps together instead would lose every digit on an
    unstable orbit.
    """
    (pieces, n, _), size = maps.shape, border.shape[1]
    own = np.arange(pieces * n).reshape(pieces, n)
    shared = np.broadcast_to(np.arange(pieces * n, size), (pieces, len(border)))
    rows, columns = np.broadcast_arrays(own[:, :, None], np.hstack([own, shared])[:, None, :])
    below, along = np.indices(border.shape)
    # Small last rows are not taken as pivots, which would fill the factors in.
    weights = 1e-6 / abs(border).max(axis=1, keepdims=True)
    entries = (
        (maps, rows, columns),
        (np.full(own.shape, -1.0), own, np.roll(own, -1, axis=0)),
        (border * weights, below + pieces * n, along),
    )
    values, i, j = (np.concatenate(each, axis=None) for each in zip(*entries, strict=True))
    if not np.isfinite(values).all():
        raise np.linalg.LinAlgError
    try:
        factors = splu(csc_array((values, (i, j)), (size, size)), "NATURAL")
    except RuntimeError:
        raise np.linalg.LinAlgError from None
    return np.asarray(
        factors.solve(np.vstack([sides[: pieces * n], sides[pieces * n :] * weights]))
    )
