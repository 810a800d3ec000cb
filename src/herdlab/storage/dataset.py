"""Writes a study's dataset to a file, one slab at a time."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from herdlab.storage import netcdf, provenance
from herdlab.storage.compute import storage_type
from herdlab.storage.contents import Field, contents_of
from herdlab.storage.gather import by_key, slabs
from herdlab.storage.pieces import Piece
from herdlab.study.points import Points
from herdlab.study.resolved import Study


def write(file: netcdf.Dataset, study: Study, pieces: Iterable[Piece]) -> None:
    gathered = by_key(Points(study), pieces)
    sizes, coordinates, fields = contents_of(study, gathered)
    file.setncatts(provenance.attributes(study, gathered.code_hashes))
    for dim, size in sizes.items():
        file.createDimension(dim, size)
    for name, (dim, values, attributes) in coordinates.items():
        textual = values.dtype.kind == "U"
        target = file.createVariable(name, str if textual else values.dtype, (dim,))
        target.setncatts(attributes)
        target[:] = values.astype(object) if textual else values
    auxiliary = [name for name, coordinate in coordinates.items() if name != coordinate.dim]
    for name, field in fields.items():
        target = _create(file, name, field, auxiliary)
        for place, start, stop in slabs(list(study.sizes.values()), math.prod(field.shape)):
            block = gathered.read(field.variable, start, stop, field.shape)
            target[place] = block.reshape(-1, *target.shape[len(place) :]) if place else block[0]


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
