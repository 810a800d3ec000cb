"""The error of a time mean, and whether the series still drifts, from one run of any series.

The second half of a run is kept as the sums of 64 blocks, and these are expanded in cosines. If
the series is stationary and forgets its past well within that half, the slow cosines are
independent and each has the variance of the mean. Their mean square is then the squared error,
whatever the shape of the autocorrelation. Drift shows as too much power in the very slowest.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

BLOCKS = 64
_COSINES = 16
# More would make the error less noisy, but too small for a series with a long memory.
_COSINES_OF_ERROR = 8
# For the slowest cosine, and the slowest four: the ratio of their power to that of the rest which
# a steady series passes once in 1,000 runs, by Fisher's F. One finds a trend, and four a transient
# or a random walk.
DRIFT_RATIOS = {1: 16.59, 4: 9.633}
_ROUNDING = 1e-12


class Blocks:
    """Cuts the second half of a run of `steps` into blocks. The caller keeps their sums."""

    def __init__(self, steps: int) -> None:
        half = steps // 2
        count = min(BLOCKS, steps - half)
        # Block b holds the times after edge b, up to and at the next.
        self._edges = half + (steps - half) * np.arange(count + 1) // count

    def empty(self, lanes: int, series: int) -> NDArray[np.int64]:
        return np.zeros((lanes, series, len(self._edges) - 1), np.int64)

    def add(
        self, sums: NDArray[np.int64], lanes: NDArray[np.int64], counts: NDArray[Any], done: int
    ) -> None:
        """`counts`, shape (steps, series, len(lanes)), are the values up to and at time `done`.

        The sums are whole numbers, so they do not depend on how the run is cut into calls.
        """
        rows = (self._edges - done + len(counts)).clip(0, len(counts))
        blocks = np.flatnonzero(np.diff(rows))
        if len(blocks):
            added = np.add.reduceat(counts, rows[blocks], dtype=np.int64)
            sums[lanes, :, blocks[0] : blocks[-1] + 1] += added.T

    def judged(
        self, sums: NDArray[np.int64], sites: int
    ) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
        """`error_and_steadiness` of the shares, each of shape (lanes, series)."""
        return error_and_steadiness(sums / np.diff(self._edges) / sites)


def error_and_steadiness(
    series: NDArray[np.float64],
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The standard error of the mean along the last axis, and whether no drift can be seen.

    A series that is too short to tell has no error, and is not steady.
    """
    length = series.shape[-1]
    if length <= _COSINES:
        return np.full(series.shape[:-1], np.nan), np.zeros(series.shape[:-1], bool)
    angles = np.pi * (np.arange(length) + 0.5) / length
    change = series - series[..., :1]
    # Not a matrix product, whose rounding would depend on the other lanes of the batch.
    cosines = [(change * np.cos(k * angles)).mean(-1) for k in range(1, _COSINES + 1)]
    power = 2 * np.stack(cosines, axis=-1) ** 2
    steady = np.ones(series.shape[:-1], bool)
    for slowest, ratio in DRIFT_RATIOS.items():
        steady &= (
            power[..., :slowest].mean(-1) <= ratio * power[..., slowest:].mean(-1) + _ROUNDING**2
        )
    return np.sqrt(power[..., :_COSINES_OF_ERROR].mean(-1)), steady
