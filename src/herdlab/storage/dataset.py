"""Writes a study's dataset to a file, one slab at a time."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from herdlab.storage import netcdf, provenance
from herdlab.storage.compute import storage_type
from herdlab.storage.contents import Field, Labelled, contents_of
from herdlab.storage.gather import by_key, slabs
from herdlab.storage.pieces import Piece
from herdlab.study.points import Points
from herdlab.study.resolved import Study


def write(file: netcdf.Dataset, study: Study, pieces: Iterable[Piece]) -> None:
    gathered = by_key(Points(study), pieces)
    sizes, coordinates, fields, summaries = contents_of(study, gathered)
    file.setncatts(provenance.attributes(study, gathered.code_hashes))
    for dim, size in sizes.items():
        file.createDimension(dim, size)
    for name, coordinate in coordinates.items():
        _write_whole(file, name, coordinate)
    auxiliary = {name: c.dims for name, c in coordinates.items() if c.dims != (name,)}
    for name, field in fields.items():
        target = _create(file, name, field, list(auxiliary))
        for place, start, stop in slabs(list(study.sizes.values()), math.prod(field.shape)):
            block = gathered.read(field.variable, start, stop, field.shape)
            target[place] = block.reshape(-1, *target.shape[len(place) :]) if place else block[0]
    for name, summary in summaries.items():
        target = _write_whole(file, name, summary)
        if along := [other for other, dims in auxiliary.items() if set(dims) <= set(summary.dims)]:
            target.setncattr("coordinates", " ".join(along))


def _write_whole(file: netcdf.Dataset, name: str, labelled: Labelled) -> Any:
    dims, values, attributes = labelled
    textual = values.dtype.kind == "U"
    if values.dtype == bool:
        values, attributes = values.astype(np.int8), attributes | {"dtype": "bool"}
    target = file.createVariable(name, str if textual else values.dtype, dims)
    target.setncatts(attributes)
    target[...] = values.astype(object) if textual else values
    return target


def _create(file: netcdf.Dataset, name: str, field: Field, auxiliary: list[str]) -> Any:
    variable, dims = field.variable, field.dims
    dtype = storage_type(variable)
    storage: dict[str, Any] = {}
    if variable.categories and len(variable.dims) >= 2:
        # Lattices compress well, and are read one at a time.
        frame = [min(size, 2048) for size in field.shape[-2:]]
        chunks = [1] * (len(dims) - 2) + frame
        storage = {"compression": "zlib", "complevel": 1, "chunksizes": chunks}
    fill = np.nan if dtype is np.float64 else False
    target = file.createVariable(name, dtype, dims, fill_value=fill, **storage)
    target.setncatts(field.attributes)
    if variable.boolean:
        target.setncattr("dtype", "bool")  # How xarray marks one.
    if auxiliary:
        target.setncattr("coordinates", " ".join(auxiliary))
    return target
