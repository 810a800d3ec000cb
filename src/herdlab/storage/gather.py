"""Finds a study's points among pieces, and reads them in the order of the output."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Variable
from herdlab.storage.boundaries import needed
from herdlab.storage.compute import storage_type
from herdlab.storage.pieces import Piece
from herdlab.study.batches import Batches
from herdlab.study.points import Points

SLAB_VALUES = 2_000_000

_Index = slice | NDArray[Any]


class Gathered:
    """Holds a few numbers a point, and none of the results."""

    def __init__(self, pieces: Sequence[Piece], holder: NDArray[Any], row: NDArray[Any]) -> None:
        """Point `i` is in row `row[i]` of `pieces[holder[i]]`, or nowhere if that is -1."""
        self._pieces, self._holder, self._row = pieces, holder, row
        # Variables of one shape ask for the same slabs.
        self._slab: tuple[int, int] | None = None
        self._sources: list[tuple[Piece, slice, _Index, _Index]] = []

    @property
    def code_hashes(self) -> set[str]:
        return {piece.code_hash for piece in self._pieces}

    @property
    def held(self) -> NDArray[np.bool_]:
        return self._holder >= 0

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
        if self._slab != (start, stop):
            self._slab, self._sources = (start, stop), list(self._by_piece(start, stop))
        for piece, span, rows, places in self._sources:
            values = piece.read(variable.name, span)
            region: tuple[Any, ...] = (places, *map(slice, values.shape[1:]))
            block[region] = values[rows]
        return block

    def _by_piece(self, start: int, stop: int) -> Iterator[tuple[Piece, slice, _Index, _Index]]:
        """The rows to read from each piece, which of them to keep, and where those go."""
        holders = self._holder[start:stop]
        order = np.argsort(holders, kind="stable")
        for places in np.split(order, np.flatnonzero(np.diff(holders[order])) + 1):
            if holders[places[0]] < 0:
                continue
            rows = self._row[start + places]
            span = slice(int(rows.min()), int(rows.max()) + 1)
            yield self._pieces[holders[places[0]]], span, _run(rows - span.start), _run(places)


def by_key(points: Points, pieces: Iterable[Piece]) -> Gathered:
    """From pieces that may hold a point twice, or points of other studies."""
    pieces = list(pieces) if points.study.refine else pieces
    indices = needed(points, pieces)
    # Equal cases share a key.
    distinct, slot = np.unique(points.keys(indices), return_inverse=True)
    holder, row = np.full(len(distinct), -1, np.int32), np.zeros(len(distinct), np.int32)
    useful: list[Piece] = []
    for piece in pieces:
        rows = np.argsort(piece.keys)  # Searching in order is kinder to the cache.
        held = piece.keys[rows]
        slots = np.searchsorted(distinct, held).clip(max=len(distinct) - 1)
        if (new := (distinct[slots] == held) & (holder[slots] < 0)).any():
            holder[slots[new]], row[slots[new]] = len(useful), rows[new]
            useful.append(piece)
    if missing := int((holder < 0).sum()):
        raise OSError(f"the results of {missing:,} points are gone; run again to compute them")
    places = np.full((2, points.study.point_count), -1, np.int32)
    places[:, indices] = holder[slot], row[slot]
    return Gathered(useful, *places)


def by_batch(batches: Batches, pieces: Sequence[Piece]) -> Gathered:
    """From one piece for each batch of a whole study."""
    holder, row = np.empty((2, len(batches.indices)), np.int32)
    sizes = np.diff(batches.edges)
    holder[batches.indices] = np.repeat(np.arange(len(batches)), sizes)
    row[batches.indices] = np.arange(len(row)) - np.repeat(batches.edges[:-1], sizes)
    return Gathered(pieces, holder, row)


def slabs(sizes: list[int], width: int) -> Iterator[tuple[tuple[Any, ...], int, int]]:
    """Boxes of the sweep that are also runs of flat indices: (box, start, stop)."""
    if not sizes:
        yield (), 0, 1
        return
    most = max(1, SLAB_VALUES // width)
    split = next(d for d in range(len(sizes)) if math.prod(sizes[d + 1 :]) <= most)
    inner = math.prod(sizes[split + 1 :])
    for count, outer in enumerate(np.ndindex(*sizes[:split])):
        for low in range(0, sizes[split], most // inner):
            high = min(low + most // inner, sizes[split])
            offset = count * sizes[split]
            yield (*outer, slice(low, high)), (offset + low) * inner, (offset + high) * inner


def _run(indices: NDArray[Any]) -> _Index:
    """Consecutive indices as a slice, which copies several times faster."""
    return slice(indices[0], indices[-1] + 1) if (np.diff(indices) == 1).all() else indices
