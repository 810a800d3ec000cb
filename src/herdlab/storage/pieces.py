"""The store: NetCDF pieces that hold finished points under their keys.

A piece is never changed. Studies of one family share a folder, so whichever of them computed a
point, all can use it.
"""

import secrets
import threading
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Variable
from herdlab.storage import netcdf
from herdlab.storage.atomic import replacing
from herdlab.study.points import Keys

_PIECE_BYTES = 16e6
# What an array takes beyond its values, which counts when each holds one point.
_ARRAY_BYTES = 200
# The netCDF library is not safe for threads.
_WRITING = threading.Lock()


class Piece(Protocol):
    @property
    def keys(self) -> Keys: ...

    @property
    def code_hash(self) -> str:
        """Of the code that computed it; empty if it does not say."""

    @property
    def shapes(self) -> Mapping[str, tuple[int, ...]]:
        """Each variable's shape at one point."""

    def read(self, name: str, rows: slice) -> NDArray[Any]: ...


@dataclass(frozen=True)
class Results:
    """A piece in memory: one row of each array a key."""

    keys: Keys
    arrays: Mapping[str, NDArray[Any]]
    code_hash: str

    @property
    def shapes(self) -> dict[str, tuple[int, ...]]:
        return {name: array.shape[1:] for name, array in self.arrays.items()}

    def read(self, name: str, rows: slice) -> NDArray[Any]:
        return self.arrays[name][rows]


class StoredPiece:
    def __init__(self, path: Path) -> None:
        self.path = path
        with netcdf.opened(path) as file:
            self.keys: Keys = file["key"][:]
            self.code_hash = str(getattr(file, "code_hash", ""))
            self.shapes = {name: variable.shape[1:] for name, variable in file.variables.items()}

    def read(self, name: str, rows: slice) -> NDArray[Any]:
        try:
            with netcdf.opened(self.path) as file:
                return np.asarray(file[name][rows])
        except RuntimeError as error:
            self.path.unlink()
            raise OSError(f"{self.path} was damaged and is removed; run again") from error


def stored(folder: Path, shard: str = "*") -> Iterator[StoredPiece]:
    """The readable pieces. A truncated one is left out, so its points count as missing."""
    for path in sorted(folder.glob(f"{shard}.*.nc")):
        try:
            yield StoredPiece(path)
        except (OSError, RuntimeError, IndexError):
            continue


def stored_keys(folder: Path, shard: str = "*") -> Keys:
    """The points that the store, or one shard's part of it, holds."""
    return np.concatenate([np.zeros(0, np.uint64), *(p.keys for p in stored(folder, shard))])


def _store(folder: Path, shard: str, parts: list[Results], variables: tuple[Variable, ...]) -> Path:
    """Write results of equal shapes as one piece."""
    target = folder / f"{shard}.{secrets.token_hex(4)}.nc"
    with _WRITING, replacing(target) as partial, netcdf.opened(partial, "w") as file:
        keys = np.concatenate([part.keys for part in parts])
        file.code_hash = parts[0].code_hash
        file.createDimension("point", len(keys))
        file.createVariable("key", "u8", ("point",), fletcher32=True)[:] = keys
        for variable in variables:
            values = np.concatenate([part.arrays[variable.name] for part in parts])
            dims = tuple(f"{dim}_index" for dim in variable.dims)
            for dim, size in zip(dims, values.shape[1:], strict=True):
                if dim not in file.dimensions:
                    file.createDimension(dim, size)
            file.createVariable(
                variable.name, values.dtype, ("point", *dims), fletcher32=True, fill_value=False
            )[:] = values
    return target


class Writer:
    """Collects a shard's results. Each save supersedes the last until a piece is full, so a long
    job leaves few files however often it saves."""

    def __init__(self, folder: Path, shard: str, variables: tuple[Variable, ...]) -> None:
        self._folder, self._shard, self._variables = folder, shard, variables
        self._begin_piece()

    def _begin_piece(self) -> None:
        self._parts: list[Results] = []
        self._bytes = self._saved_parts = 0
        self._saved_as: Path | None = None

    def add(self, results: Results) -> None:
        if self._parts and self._parts[0].shapes != results.shapes:
            self.save()
            self._begin_piece()
        self._parts.append(results)
        self._bytes += sum(array.nbytes + _ARRAY_BYTES for array in results.arrays.values())
        if self._bytes > _PIECE_BYTES:
            self.save()
            self._begin_piece()

    def save(self) -> None:
        if len(self._parts) > self._saved_parts:
            path = _store(self._folder, self._shard, self._parts, self._variables)
            if self._saved_as:
                self._saved_as.unlink(missing_ok=True)
            self._saved_as, self._saved_parts = path, len(self._parts)
