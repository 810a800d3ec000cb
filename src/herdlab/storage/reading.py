"""What a dataset says of itself, also after a user has narrowed it, and without its model."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from herdlab.storage import netcdf  # noqa: F401 (it sets HDF5 up for shared file systems)
from herdlab.storage.provenance import FORMAT_VERSION
from herdlab.study.errors import StudyError

_LISTED = {"case": "cases", "sample": "sample"}


@contextmanager
def opened(path: Path) -> Iterator[xr.Dataset]:
    """A `data.nc`, read as it is needed. A mistake within the block names the file."""
    if not path.is_file():
        within = path / "data.nc"
        fix = within if within.is_file() else "a study's data.nc, such as results/NAME/data.nc"
        problem = "is a folder" if path.is_dir() else "does not exist"
        raise StudyError(f"{problem}; give {fix}", place=str(path))
    try:
        # Units such as "days" must not turn numbers into dates.
        data = xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False, cache=False
        )
    except PermissionError:
        raise
    except (OSError, ValueError, RuntimeError):
        problem = "is damaged or not NetCDF; give a data.nc that 'herdlab run' wrote"
        raise StudyError(problem, place=str(path)) from None
    with data:
        try:
            data = checked(data)
        except StudyError as error:
            raise StudyError(error._problem, place=str(path)) from None
        yield data


def checked(data: object, argument: str = "data") -> xr.Dataset:
    """A caller's dataset in the form that herdlab wrote it. The caller's own is left as it is."""
    if not isinstance(data, xr.Dataset):
        fix = "give what run_study or xarray.open_dataset returns"
        if isinstance(data, xr.DataArray):
            fix = f"select with two brackets, as in data[[{data.name!r}]]"
        raise StudyError(f"must be a Dataset, not a {type(data).__name__}; {fix}", (argument,))
    try:
        swept(data)
        version = int(data.attrs["format_version"])
    except (KeyError, TypeError, ValueError):
        problem = "is not from herdlab, or has lost its attributes; keep those of the study's data"
        raise StudyError(problem, (argument,)) from None
    if version > FORMAT_VERSION:
        raise StudyError(f"has format version {version}; upgrade herdlab to read it", (argument,))
    for dim in (dim for dim, size in data.sizes.items() if size == 0):
        raise StudyError(f"has no values along '{dim}'; select some", (argument,))
    whole = data.copy()
    for name in _LISTED:
        if name in whole.coords and whole[name].ndim == 1 and name not in whole.dims:
            whole = whole.swap_dims({whole[name].dims[0]: name})
    for key, variable in whole.variables.items():
        variable.attrs = {"long_name": str(key), "units": "1"} | variable.attrs
    for key, result in list(whole.data_vars.items()):
        if "flag_meanings" in result.attrs and result.dtype.kind == "f":
            whole[key] = _categories(result)
    return whole


def _categories(result: xr.DataArray) -> xr.DataArray:
    """Masking makes floats of the codes. A mean of them is a number, and names no category."""
    codes = np.nan_to_num(result.values, nan=-1)
    if np.isin(codes, [-1, *range(len(result.attrs["flag_meanings"].split()))]).all():
        return result.copy(data=codes.astype(np.int8))
    kept = {key: value for key, value in result.attrs.items() if not key.startswith("flag_")}
    return result.drop_attrs(deep=False).assign_attrs(kept)


def swept(data: xr.Dataset) -> list[str]:
    """The dimensions of the sweep that `data` still has, but for replicates."""
    return [dim for dim in _swept_by(data.attrs["study"]) if dim in data.dims]


# The recipe of a long table of cases takes a second to parse.
@lru_cache(maxsize=8)
def _swept_by(recipe_text: str) -> tuple[str, ...]:
    study = json.loads(recipe_text)
    return (*(dim for dim, key in _LISTED.items() if key in study), *study["sweep"])


def scattered(data: xr.Dataset) -> tuple[str, list[str]]:
    """The dimension of the sample, or else of the cases, and the numbers that differ along it."""
    listed = [dim for dim in swept(data) if dim in _LISTED]
    dim = listed[-1] if listed else ""
    along = (c for name, c in data.coords.items() if c.dims == (dim,) and name != dim)
    return dim, [str(c.name) for c in along if c.dtype.kind in "if" and c.min() < c.max()]


def point_dims(data: xr.Dataset) -> list[str]:
    return [*swept(data), *(["replicate"] if "replicate" in data.dims else [])]


def results(data: xr.Dataset) -> dict[str, tuple[str, ...]]:
    """The variables that differ from point to point, each with its own dimensions."""
    of_points, across = set(point_dims(data)), set(swept(data))
    return {
        str(name): tuple(str(dim) for dim in variable.dims if dim not in of_points)
        for name, variable in data.data_vars.items()
        if across <= set(variable.dims) and name != "computed"
    }


def plain_results(data: xr.Dataset) -> list[str]:
    """Those with one value a point, or one for each of some names."""
    sampled = "sample" in _swept_by(data.attrs["study"])
    return [
        name
        for name, own in results(data).items()
        # Sensitivity indices belong to no point, also where the samples have been dropped.
        if all(is_labelled(data, dim) for dim in own) and not (sampled and "factor" in own)
    ]


def parts(data: xr.Dataset, name: str) -> Iterator[tuple[list[str], xr.DataArray]]:
    """A variable for each of its labels, such as each strategy, and those labels."""
    dims = [dim for dim in map(str, data[name].dims) if is_labelled(data, dim)]
    for indices in product(*(range(data.sizes[dim]) for dim in dims)):
        part = data[name].isel(dict(zip(dims, indices, strict=True)))
        # A species has no share of the other's strategies.
        if len(dims) < 2 or part.head(1).notnull().any() or part.notnull().any():
            yield [str(part[dim].item()) for dim in dims], part


def is_labelled(data: xr.Dataset, dim: str) -> bool:
    """Whether a variable's own dimension runs over names, as `strategy` does."""
    named = dim in data.coords and data[dim].dtype.kind not in "biuf"
    return named and dim not in swept(data)
