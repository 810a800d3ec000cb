"""Writes a study's dataset, one slab at a time."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter, Variable
from herdlab.storage import netcdf, provenance
from herdlab.storage.compute import storage_type
from herdlab.storage.gather import Gathered
from herdlab.storage.pieces import Piece
from herdlab.study.points import Points
from herdlab.study.resolved import Study

SLAB_VALUES = 2_000_000


def write(file: netcdf.Dataset, study: Study, pieces: Iterable[Piece]) -> None:
    gathered = Gathered(Points(study), pieces)
    variables = study.model._variables_for(study.outputs)
    own_sizes = gathered.sizes(variables)
    file.setncatts(provenance.attributes(study))
    for dim, size in (study.sizes | own_sizes).items():
        file.createDimension(dim, size)
    _write_coordinates(file, study, own_sizes)
    for variable in variables:
        shape = [own_sizes[dim] for dim in variable.dims]
        name = variable.name
        if variable.dims == (name,):
            axis = _common_axis(gathered, variable, study, shape)
            if axis is not None:
                _coordinate(file, name, name, axis, _described(variable))
                continue
            name = f"{name}_value"
        target = _create(file, study, variable, name)
        for place, start, stop in _slabs(list(study.sizes.values()), math.prod(shape)):
            block = gathered.read(variable, start, stop, shape)
            target[place] = block.reshape(-1, *target.shape[len(place) :]) if place else block[0]


def _slabs(sizes: list[int], width: int) -> Iterator[tuple[tuple[Any, ...], int, int]]:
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


def _common_axis(
    gathered: Gathered, variable: Variable, study: Study, shape: list[int]
) -> NDArray[Any] | None:
    """The values that all points share, as far as each goes; None if any two differ."""
    lowest = highest = np.full(shape, np.nan)
    for _, start, stop in _slabs([study.point_count], shape[0]):
        block = gathered.read(variable, start, stop, shape)
        lowest = np.fmin(lowest, np.fmin.reduce(block))
        highest = np.fmax(highest, np.fmax.reduce(block))
        if np.any(lowest < highest):
            return None
    return lowest


def _described(item: Parameter | Variable) -> dict[str, Any]:
    symbol = {"symbol": item.symbol} if item.symbol else {}
    return {"long_name": item.meaning, "units": item.units} | symbol


def _coordinate(
    file: netcdf.Dataset,
    name: str,
    dim: str,
    values: Sequence[Any] | Any,
    attributes: dict[str, Any],
) -> None:
    textual = isinstance(values[0], str)
    array = np.array(values, dtype=object if textual else None)
    if array.dtype == object and not textual:
        array = array.astype(float)  # A parameter that is left unset.
    variable = file.createVariable(name, str if textual else array.dtype, (dim,))
    variable.setncatts(attributes)
    variable[:] = array


def _write_coordinates(file: netcdf.Dataset, study: Study, own_sizes: dict[str, int]) -> None:
    def unitless(meaning: str) -> dict[str, str]:
        return {"long_name": meaning, "units": "1"}

    for dim in ("case", "replicate"):
        if dim in study.sizes:
            _coordinate(file, dim, dim, range(study.sizes[dim]), unitless(dim))
    if study.labels:
        _coordinate(file, "label", "case", study.labels, unitless("label of the case"))
    for name, values in (study.cases | study.sweep).items():
        dim = name if name in study.sweep else "case"
        _coordinate(file, name, dim, values, _described(study.model._parameter(name)))
    for dim, names in study.model.labels.items():
        if dim in own_sizes:
            _coordinate(file, dim, dim, names[: own_sizes[dim]], unitless(dim.replace("_", " ")))


def _create(file: netcdf.Dataset, study: Study, variable: Variable, name: str) -> Any:
    dtype = storage_type(variable)
    dims = (*study.sizes, *variable.dims)
    storage: dict[str, Any] = {}
    if variable.categories and len(variable.dims) >= 2:
        # Lattices compress well, and are read one at a time.
        frame = [min(len(file.dimensions[dim]), 2048) for dim in dims[-2:]]
        chunks = [1] * (len(dims) - 2) + frame
        storage = {"compression": "zlib", "complevel": 1, "chunksizes": chunks}
    fill = np.nan if dtype is np.float64 else False
    target = file.createVariable(name, dtype, dims, fill_value=fill, **storage)
    attributes = _described(variable)
    if variable.categories:
        attributes["flag_values"] = np.arange(len(variable.categories), dtype=np.int8)
        attributes["flag_meanings"] = " ".join(variable.categories)
    if variable.boolean:
        attributes["dtype"] = "bool"  # How xarray marks one.
    if along_cases := [*(["label"] if study.labels else []), *study.cases]:
        attributes["coordinates"] = " ".join(along_cases)
    target.setncatts(attributes)
    return target
