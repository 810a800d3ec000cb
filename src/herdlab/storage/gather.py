"""Finds a study's points among pieces, and reads them in the order of the output."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Variable
from herdlab.storage.compute import storage_type
from herdlab.storage.pieces import Piece
from herdlab.study.points import Points

_Index = slice | NDArray[Any]


class Gathered:
    """Holds a few numbers a point, and none of the results."""

    def __init__(self, points: Points, pieces: Iterable[Piece]) -> None:
        keys = points.keys(points.everything())
        # Equal cases share a key.
        distinct, self._slot = np.unique(keys, return_inverse=True)
        self._holder = np.full(len(distinct), -1, np.int32)
        self._row = np.zeros(len(distinct), np.int32)
        self._pieces: list[Piece] = []
        # Variables of one shape ask for the same slabs.
        self._sources = lru_cache(maxsize=1)(lambda *slab: list(self._by_piece(*slab)))
        for piece in pieces:
            rows = np.argsort(piece.keys)  # Searching in order is kinder to the cache.
            held = piece.keys[rows]
            slots = np.searchsorted(distinct, held).clip(max=len(distinct) - 1)
            if (new := (distinct[slots] == held) & (self._holder[slots] < 0)).any():
                self._holder[slots[new]], self._row[slots[new]] = len(self._pieces), rows[new]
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
        for piece, span, rows, places in self._sources(start, stop):
            values = piece.read(variable.name, span)
            region: tuple[Any, ...] = (places, *map(slice, values.shape[1:]))
            block[region] = values[rows]
        return block

    def _by_piece(self, start: int, stop: int) -> Iterator[tuple[Piece, slice, _Index, _Index]]:
        """The rows to read from each piece, which of them to keep, and where those go."""
        slots = self._slot[start:stop]
        holders = self._holder[slots]
        order = np.argsort(holders, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(holders[order])) + 1):
            rows = self._row[slots[places]]
            span = slice(int(rows.min()), int(rows.max()) + 1)
            yield self._pieces[holders[places[0]]], span, _run(rows - span.start), _run(places)


def _run(indices: NDArray[Any]) -> _Index:
    """Consecutive indices as a slice, which copies several times faster."""
    return slice(indices[0], indices[-1] + 1) if (np.diff(indices) == 1).all() else indices
