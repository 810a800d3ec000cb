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
# Of a batch that spans replicates: its points, seconds, working bytes and output bytes.
_MOST_APART, _APART_LIMITS = 4096, np.array([[2.0], [2e8], [_BATCH_BYTES]])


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
    if not len(indices):
        return Batches(indices, np.zeros(1, np.int64), *np.zeros((3, 0)))
    indices, starts, lengths = _grouped(points, indices, by_replicate=True)
    sizes = _cut(lengths, _widths(points, indices, starts, lengths))
    typical = _middles(indices, sizes)
    apart = _apart(points, typical, sizes)
    costs = _estimate(points, typical[~apart], sizes[~apart])
    if apart.any():
        leaving = np.repeat(apart, sizes)
        joined, their_sizes, their_costs = _across_replicates(points, np.sort(indices[leaving]))
        indices, sizes = np.append(indices[~leaving], joined), np.append(sizes[~apart], their_sizes)
        costs = np.hstack([costs, their_costs])
    costs[0] += _OVERHEAD_SECONDS
    return Batches(indices, np.append(0, np.cumsum(sizes)), *costs)


def _grouped(
    points: Points, indices: Indices, by_replicate: bool
) -> tuple[Indices, Indices, Indices]:
    """The points in groups that may share a batch, with the start and the length of each."""
    names = points.study.model.batch_by
    shared = [points.column(name, indices).view(np.int64) for name in names if points.varies(name)]
    shared.append(points.position("replicate" if by_replicate else None, indices))
    order = np.lexsort(shared[::-1])
    differs = np.any([np.diff(column[order]) != 0 for column in shared], axis=0)
    starts = np.concatenate([[0], np.flatnonzero(differs) + 1])
    return indices[order], starts, np.diff(starts, append=len(indices))


def _cut(lengths: Indices, widths: Indices) -> Indices:
    """The sizes of the batches of groups, of which only each group's last may be smaller."""
    counts = -(-lengths // widths)
    sizes = np.repeat(widths, counts)
    sizes[np.cumsum(counts) - 1] -= counts * widths - lengths
    return sizes


def _middles(indices: Indices, sizes: Indices) -> Indices:
    return indices[np.cumsum(sizes) - sizes + sizes // 2]


def _apart(points: Points, typical: Indices, sizes: Indices) -> NDArray[np.bool_]:
    study = points.study
    if study.model.apart is None:
        return np.zeros(len(sizes), bool)
    # Replicates of one batch get one answer.
    kinds = typical // study.replicates * (study.model.batch_size + 1) + sizes
    _, first, kind = np.unique(kinds, return_index=True, return_inverse=True)
    seeds = study.point_count if study.independent else study.replicates
    answers = [
        study.model.apart(points.columns(typical[part]), sizes[part], seeds)
        for part in np.array_split(first, -(-len(first) // _ESTIMATED_AT_ONCE))
    ]
    return np.concatenate(answers)[kind]


def _across_replicates(
    points: Points, indices: Indices
) -> tuple[Indices, Indices, NDArray[np.float64]]:
    """The points in order, and the sizes and costs of batches in which each has its own seed."""
    indices, starts, lengths = _grouped(points, indices, by_replicate=False)
    ends = (indices[starts], indices[starts + lengths - 1])
    each = np.maximum(*(_estimate(points, end, np.ones_like(end)) for end in ends))
    # Powers of two seldom change when some points are done, so a checkpoint finds its batch.
    widths = 2 ** np.log2((_APART_LIMITS / each).min(0).clip(1, _MOST_APART)).astype(np.int64)
    sizes = _cut(lengths, widths)
    return indices, sizes, sizes * _estimate(points, _middles(indices, sizes), np.ones_like(sizes))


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
