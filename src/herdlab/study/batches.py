"""Groups points into batches that a model computes together, and batches into shards."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from herdlab.study.points import Indices, Points

# A batch is the unit of progress and of saving, so keep it short and small where that is free.
_BATCH_SECONDS = 5.0
_BATCH_BYTES = 32e6
_ESTIMATED_AT_ONCE = 100_000
# What it takes to set up a batch and to keep its results.
_OVERHEAD_SECONDS = 3e-4


@dataclass(frozen=True)
class Batches:
    """Batch `b` is `indices[edges[b]:edges[b + 1]]`; the costs have one entry a batch."""

    indices: Indices
    edges: Indices
    seconds: NDArray[np.float64]
    working_bytes: NDArray[np.float64]
    output_bytes: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.seconds)

    def __getitem__(self, batch: int) -> Indices:
        return self.indices[self.edges[batch] : self.edges[batch + 1]]

    @property
    def peak_bytes(self) -> NDArray[np.float64]:
        # A result is copied once on its way to a file.
        return self.working_bytes + 2 * self.output_bytes


def batches_of(points: Points, indices: Indices) -> Batches:
    """Without some whole lockstep batches, the rest form the same batches again.

    That is what lets a checkpoint find its batch after a kill.
    """
    model = points.study.model
    if not len(indices):
        return Batches(indices, np.zeros(1, np.int64), *np.zeros((3, 0)))
    shared = [points.column(name, indices) for name in model.batch_by if points.varies(name)]
    shared = [column.view(np.int64) for column in shared]
    shared.append(points.position("replicate", indices))
    order = np.lexsort(shared[::-1])
    indices = indices[order]
    differs = np.any([np.diff(column[order]) != 0 for column in shared], axis=0)
    starts = np.concatenate([[0], np.flatnonzero(differs) + 1])
    lengths = np.diff(starts, append=len(indices))
    widths = _widths(points, indices, starts, lengths)
    within_group = np.arange(len(indices)) - np.repeat(starts, lengths)
    edges = np.append(np.flatnonzero(within_group % np.repeat(widths, lengths) == 0), len(indices))
    sizes = np.diff(edges)
    return Batches(indices, edges, *_estimate(points, indices[edges[:-1] + sizes // 2], sizes))


def _widths(points: Points, indices: Indices, starts: Indices, lengths: Indices) -> Indices:
    model = points.study.model
    if model.stochastic and (points.study.independent or not model.lockstep):
        return np.ones_like(starts)  # Each point starts its stream afresh.
    full = np.minimum(lengths, model.batch_size)
    if model.lockstep:
        return full
    ends = (indices[starts], indices[starts + lengths - 1])
    seconds, _, output_bytes = np.maximum(*(_estimate(points, end, full) for end in ends))
    excess = np.maximum(seconds / _BATCH_SECONDS, output_bytes / _BATCH_BYTES)
    return np.ceil(full / np.maximum(excess, 1)).astype(np.int64).clip(1)


def _estimate(points: Points, typical: Indices, sizes: Indices) -> NDArray[np.float64]:
    study = points.study
    costs = np.empty((3, len(typical)))
    for start in range(0, len(typical), _ESTIMATED_AT_ONCE):
        part = slice(start, start + _ESTIMATED_AT_ONCE)
        with np.errstate(all="ignore"):
            cost = study.model.estimate(points.columns(typical[part]), sizes[part], study.outputs)
        costs[0, part], costs[1, part] = cost.seconds, cost.working_bytes
        costs[2, part] = cost.output_bytes
    costs[0] += _OVERHEAD_SECONDS
    costs[2] += 8.0 * len(study.model.variables) * sizes
    return np.nan_to_num(costs).clip(1e-9, 1e30)


def shards_of(batches: Batches, seconds: float) -> list[slice]:
    """Runs of batches of equal cost, near `seconds` each. A batch is never split."""
    if not len(batches):
        return []
    total = batches.seconds.sum()
    midpoints = np.cumsum(batches.seconds) - batches.seconds / 2
    shard = np.floor(midpoints / total * np.ceil(total / seconds))
    edges = [0, *(np.flatnonzero(np.diff(shard)) + 1).tolist(), len(batches)]
    return [slice(start, stop) for start, stop in pairwise(edges)]
