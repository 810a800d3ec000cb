"""Finds a study's points among pieces, and reads them in the order of the output."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Variable
from herdlab.storage.compute import storage_type
from herdlab.storage.pieces import Piece
from herdlab.study.points import Indices, Points


class Gathered:
    """Holds a few numbers a point, and none of the results."""

    def __init__(self, points: Points, pieces: Iterable[Piece]) -> None:
        keys = points.keys(points.everything())
        # Equal cases share a key.
        distinct, self._slot = np.unique(keys, return_inverse=True)
        self._holder = np.full(len(distinct), -1, np.int32)
        self._row = np.zeros(len(distinct), np.int32)
        self._pieces: list[Piece] = []
        for piece in pieces:
            slots = np.searchsorted(distinct, piece.keys).clip(max=len(distinct) - 1)
            rows = np.flatnonzero((distinct[slots] == piece.keys) & (self._holder[slots] < 0))
            if len(rows):
                self._holder[slots[rows]], self._row[slots[rows]] = len(self._pieces), rows
                self._pieces.append(piece)
        if missing := int((self._holder < 0).sum()):
            raise OSError(f"the results of {missing:,} points are gone; run again to compute them")

    def sizes(self, variables: Iterable[Variable]) -> dict[str, int]:
        """The longest extent of each of the variables' own dimensions."""
        sizes: dict[str, int] = {}
        for variable in variables:
            for shape in {piece.shapes[variable.name] for piece in self._pieces}:
                for dim, size in zip(variable.dims, shape, strict=True):
                    sizes[dim] = max(size, sizes.get(dim, 1))
        return sizes

    def read(self, variable: Variable, start: int, stop: int, shape: list[int]) -> NDArray[Any]:
        """The points from `start` to `stop`, each padded to `shape`."""
        padding = -1 if variable.categories else 0 if variable.boolean else np.nan
        block = np.full((stop - start, *shape), padding, storage_type(variable))
        for piece, places, rows in self._by_piece(self._slot[start:stop]):
            first = int(rows.min())
            values = piece.read(variable.name, slice(first, int(rows.max()) + 1))
            region: tuple[Any, ...] = (places, *map(slice, values.shape[1:]))
            block[region] = values[rows - first]
        return block

    def _by_piece(self, slots: Indices) -> Iterator[tuple[Piece, Indices, NDArray[np.int32]]]:
        holders = self._holder[slots]
        order = np.argsort(holders, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(holders[order])) + 1):
            yield self._pieces[holders[places[0]]], places, self._row[slots[places]]
