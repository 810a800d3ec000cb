"""Which points a refined study needs, round by round.

A cell is divided if the computed points on it disagree: its corners, or finer points that a
neighbour put on its side. That is how a boundary is followed into a cell whose corners agree.
The rounds are worked out again from the first grid each time, so they need no record of their
own, and the result does not depend on what else the store holds.
"""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.storage.pieces import Piece
from herdlab.study.points import Indices, Points

_NO_VALUE, _UNKNOWN = -1, -2


class Rounds:
    """A *site* is a point with all its replicates."""

    def __init__(self, points: Points) -> None:
        study = self._study = points.study
        self._points, self._levels = points, study.refine["levels"]
        dims = [dim for dim in study.sizes if dim != "replicate"]
        self._axes = [dims.index(name) for name in study.refine["first"]]
        self._outcomes = np.full([study.sizes[dim] for dim in dims], _UNKNOWN, np.int8)
        self._wanted = np.zeros(self._outcomes.shape, bool)
        self._wanted[self._along(slice(None, None, 2**self._levels))] = True
        self._keys, self._results = np.zeros(0, np.uint64), np.zeros(0, np.int8)

    @property
    def reached(self) -> Indices:
        """The points of the finished rounds."""
        return self._replicates_of(np.flatnonzero(self._outcomes != _UNKNOWN)).ravel()

    def missing(self, pieces: Iterable[Piece]) -> Indices:
        """What the first unfinished round lacks, given these and all earlier pieces."""
        self._learn(pieces)
        while len(sites := np.flatnonzero(self._wanted & (self._outcomes == _UNKNOWN))):
            indices = self._replicates_of(sites)
            if not len(self._keys):
                return indices.ravel()
            keys = self._points.keys(indices.ravel()).reshape(indices.shape)
            rows = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
            if (lacking := self._keys[rows] != keys).any():
                return indices[lacking]
            self._outcomes.flat[sites] = _commonest(self._results[rows])
            self._divide()
        return sites

    def _replicates_of(self, sites: Indices) -> Indices:
        return sites[:, None] * self._study.replicates + np.arange(self._study.replicates)

    def _learn(self, pieces: Iterable[Piece]) -> None:
        name, threshold = self._study.refine["variable"], self._study.refine.get("threshold")
        keys, results = [self._keys], [self._results]
        for piece in pieces:
            with suppress(FileNotFoundError):  # Another study's job has put a longer one there.
                values = piece.read(name, slice(None))
                if threshold is not None:
                    values = np.where(np.isnan(values), _NO_VALUE, values > threshold)
                keys.append(piece.keys)
                results.append(values.astype(np.int8))
        self._keys, first = np.unique(np.concatenate(keys), return_index=True)
        self._results = np.concatenate(results)[first]

    def _divide(self) -> None:
        highest = self._outcomes
        lowest = np.where(highest == _UNKNOWN, np.int8(127), highest)
        for level in range(self._levels + 1):
            # First over the corners of the smallest cells, and then over a cell's halves.
            pair = (slice(0, None, 2), slice(1, None, 2)) if level else (slice(-1), slice(1, None))
            for axis in self._axes:
                one, other = (self._along(part, axis) for part in pair)
                lowest = np.minimum(lowest[one], lowest[other])
                highest = np.maximum(highest[one], highest[other])
            if level:
                halves = self._wanted[self._along(slice(None, None, 2 ** (level - 1)))]
                for offsets in np.ndindex(*[3] * len(self._axes)):
                    place = [slice(None)] * halves.ndim
                    for axis, offset in zip(self._axes, offsets, strict=True):
                        place[axis] = slice(offset, offset + 2 * lowest.shape[axis], 2)
                    halves[tuple(place)] |= lowest < highest

    def _along(self, part: slice, only: int | None = None) -> tuple[slice, ...]:
        axes = self._axes if only is None else [only]
        return tuple(part if axis in axes else slice(None) for axis in range(self._wanted.ndim))


def _commonest(outcomes: NDArray[np.int8]) -> NDArray[Any]:
    """Of each row's replicates, as a figure takes it: the first that ties, and none only if all."""
    kinds = np.unique(np.append(outcomes, _NO_VALUE))
    votes = [(outcomes == kind).sum(axis=1) * (kind != _NO_VALUE) for kind in kinds]
    return kinds[np.argmax(votes, axis=0)]


def needed(points: Points, pieces: Iterable[Piece]) -> Indices:
    """The points that a study's data hold, as far as `pieces` lead."""
    if not points.study.refine:
        return points.everything()
    rounds = Rounds(points)
    missing = rounds.missing(pieces)
    return np.append(rounds.reached, missing)
