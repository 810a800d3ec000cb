"""The spatial structure of one periodic lattice of 2x + y."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from herdlab.lattice.schedule import size_bins


def correlation_length(sites: NDArray[Any]) -> float:
    """Where the connected chance that two sites are in one state falls to 1/e, along the axes.

    NaN for a uniform lattice, and if it does not fall so far within half the lattice.
    """
    L = len(sites)
    alike, by_chance = np.zeros(L), 0.0
    for state in range(4):
        present = sites == state
        by_chance += float(present.mean()) ** 2
        for axis in (0, 1):
            power = (abs(fft.rfft(present.astype(float), axis=axis)) ** 2).sum(1 - axis)
            alike += fft.irfft(power, L).round()  # Whole pairs, so equal on every CPU.
    if by_chance == 1:
        return math.nan
    correlation = (alike[: L // 2 + 1] / (2 * L * L) - by_chance) / (1 - by_chance)
    if not (low := correlation < 1 / math.e).any():
        return math.nan
    r = int(low.argmax())
    return float(r - (1 / math.e - correlation[r]) / (correlation[r - 1] - correlation[r]))


def clusters(present: NDArray[np.bool_]) -> tuple[NDArray[np.int64], bool]:
    """The sizes of the clusters of nearest neighbours, and whether one wraps round the torus."""
    labels, count = ndimage.label(present)
    seams = ((labels[-1], labels[0], 1), (labels[:, -1], labels[:, 0], 1j))
    # A union-find over the pieces at the seams. A piece's offset from its parent counts crossings
    # of both seams, as a complex number. A loop with a net offset wraps.
    parents: dict[int, tuple[int, complex]] = {}

    def root(piece: int) -> tuple[int, complex]:
        offset = 0j
        while piece in parents:
            piece, step = parents[piece]
            offset += step
        return piece, offset

    sizes, wraps = np.bincount(labels.ravel(), minlength=count + 1), False
    for last, first, crossing in seams:
        for a, b in set(zip(last.tolist(), first.tolist(), strict=True)):
            if a and b:
                (root_a, offset_a), (root_b, offset_b) = root(a), root(b)
                loop = offset_a + crossing - offset_b
                if root_a == root_b:
                    wraps |= loop != 0
                    continue
                if sizes[root_a] < sizes[root_b]:  # The smaller joins the larger: short paths.
                    root_a, root_b, loop = root_b, root_a, -loop
                parents[root_b] = root_a, loop
                sizes[root_a] += sizes[root_b]
                sizes[root_b] = 0
    return sizes[1:][sizes[1:] > 0], wraps


def measured(sites: NDArray[Any]) -> dict[str, NDArray[np.float64]]:
    bins = len(size_bins(len(sites)))
    found = [clusters(sites == state) for state in range(4)]
    return {
        "correlation_length": np.array(correlation_length(sites)),
        "mean_cluster_size": np.array([s.mean() if len(s) else np.nan for s, _ in found]),
        "largest_cluster": np.array([s.max(initial=0) / sites.size for s, _ in found]),
        "spanning_probability": np.array([wraps for _, wraps in found], float),
        "cluster_count": np.array(
            [np.bincount(np.frexp(s)[1] - 1, minlength=bins) for s, _ in found], float
        ),
    }
