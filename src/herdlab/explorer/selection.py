"""Chooses some of a dataset's points, and reads only those."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.figures.maps import category_colours

Indices = dict[str, NDArray[np.intp]]
_VALUES_AT_ONCE = 20_000_000


def evenly(size: int, most: int) -> NDArray[np.intp]:
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)


def thinned(whole: Indices, most: int) -> Indices:
    """At most `most` combinations. The longest dimensions give way first."""
    kept, left = {}, most
    for done, dim in enumerate(sorted(whole, key=lambda dim: len(whole[dim]))):
        count = min(len(whole[dim]), max(1, int(left ** (1 / (len(whole) - done)) + 1e-9)))
        # The start of a Sobol sequence covers the space evenly, and every second point does not.
        kept[dim] = (
            whole[dim][:count] if dim == "sample" else whole[dim][evenly(len(whole[dim]), count)]
        )
        left //= count
    return {dim: kept[dim] for dim in whole}


def count(indices: Indices) -> int:
    return math.prod(map(len, indices.values()))


def read(variable: xr.DataArray, indices: Indices) -> NDArray[Any]:
    """Every combination of `indices`, in their order. It repeats along those that it lacks."""
    dims = [dim for dim in indices if dim in variable.dims]
    values = _read(variable.variable, {str(dim): indices[str(dim)] for dim in variable.dims})
    values = values.transpose([variable.dims.index(dim) for dim in dims])
    shape = [len(chosen) if dim in dims else 1 for dim, chosen in indices.items()]
    return np.broadcast_to(values.reshape(shape), tuple(map(len, indices.values())))


def _read(variable: xr.Variable, indices: Indices) -> NDArray[Any]:
    # NetCDF reads a box quickly, and scattered indices one at a time.
    box = variable.isel({dim: slice(at.min(), at.max() + 1) for dim, at in indices.items()})
    if box.size <= _VALUES_AT_ONCE or box.ndim == 1:
        return np.asarray(box.values[np.ix_(*(at - at.min() for at in indices.values()))])
    (dim, first), *rest = indices.items()
    return np.stack([_read(variable.isel({dim: index}), dict(rest)) for index in first])


def described(variable: xr.DataArray, labels: Sequence[str] = ()) -> dict[str, Any]:
    """What the page needs to name a variable and its categories."""
    attributes: Mapping[str, Any] = variable.attrs
    meaning, units = (str(attributes.get(key, "")) for key in ("long_name", "units"))
    # "x at the end" starts with a symbol, whose case matters.
    if len(meaning.partition(" ")[0]) > 2:
        meaning = meaning[0].upper() + meaning[1:]
    description: dict[str, Any] = {
        "name": f"{variable.name} [{', '.join(labels)}]" if labels else str(variable.name),
        "meaning": meaning,
        "units": "" if units == "1" else units,
    }
    if "flag_meanings" in attributes:
        colours = category_colours(variable)
        description["categories"] = [[name.replace("_", " "), c] for name, c in colours.items()]
    return description
