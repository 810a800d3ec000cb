"""The points of a refined study that were never run, as a figure shows them."""

import json
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

_MOST_OWN_VALUES = 64


def filled(data: xr.Dataset) -> xr.Dataset:
    """Each such point takes its cell's category, and numbers between those of its corners."""
    if not (axes := _refined_axes(data)):
        return data
    data, computed = data.copy(), data["computed"].astype(bool).transpose(*axes, ...)
    stride = _stride(data, axes)
    for name, variable in data.data_vars.items():
        own = [dim for dim in variable.dims if dim not in (*computed.dims, "replicate")]
        small = np.prod([data.sizes[dim] for dim in own]) <= _MOST_OWN_VALUES
        if name != "computed" and small and set(computed.dims) <= set(variable.dims):
            ordered = variable.transpose(*computed.dims, ...)
            values, known = ordered.values.copy(), computed.values.copy()
            _interpolate(values, known, len(axes), stride)
            _copy_nearest(values, known, len(axes))
            data[name] = ordered.copy(data=values).transpose(*variable.dims)
    return data


def first_grid(data: xr.Dataset) -> xr.Dataset:
    """For figures of single points, which must show ones that were run."""
    axes = _refined_axes(data)
    return data.isel({axis: slice(None, None, _stride(data, axes)) for axis in axes})


def note(data: xr.Dataset) -> str:
    if not _refined_axes(data):
        return ""
    computed = data["computed"]
    return f"{int(computed.sum()):,} of {computed.size:,} points were run; the rest are filled in."


def _refined_axes(data: xr.Dataset) -> list[str]:
    if "computed" not in data.variables or "refine" not in (study := json.loads(data.study)):
        return []
    first = {name: given for name, given in study["sweep"].items() if name in data.dims}
    return [
        name
        for name, given in first.items()
        if data[name].dtype.kind == "f" and len(given) > 1 and not data[name].isnull().any()
    ]


def _stride(data: xr.Dataset, axes: list[str]) -> int:
    """Of the first grid; 1 if a user has narrowed the data so that it is lost."""
    stride = 2 ** int(json.loads(data.study)["refine"]["levels"]) if axes else 1
    grid = {axis: slice(None, None, stride) for axis in axes}
    aligned = all((data.sizes[axis] - 1) % stride == 0 for axis in axes)
    return stride if axes and aligned and data["computed"].isel(grid).all() else 1


def _interpolate(values: NDArray[Any], known: NDArray[np.bool_], axes: int, stride: int) -> None:
    while (half := stride // 2) >= 1:
        for axis in range(axes):

            def along(part: slice, axis: int = axis, half: int = half) -> tuple[slice, ...]:
                before, after = slice(None, None, half), slice(None, None, 2 * half)
                return (*[before] * axis, part, *[after] * (axes - axis - 1))

            middle = along(slice(half, None, stride))
            low = values[along(slice(None, -1, stride))]
            high = values[along(slice(stride, None, stride))]
            between = (low + high) / 2 if values.dtype.kind == "f" else low
            values[middle][~known[middle]] = between[~known[middle]]
            known[middle] = True
        stride = half


def _copy_nearest(values: NDArray[Any], known: NDArray[np.bool_], axes: int) -> None:
    if known.any() and not known.all():
        from scipy.ndimage import distance_transform_edt

        # Never from another case, or along an axis that is not refined, if it can be helped.
        spacing = [1] * axes + [known.size] * (known.ndim - axes)
        nearest = distance_transform_edt(~known, spacing, False, True)
        values[...] = values[tuple(nearest)]
