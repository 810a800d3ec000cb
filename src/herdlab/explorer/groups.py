"""Sorts the results that have several values a point by how the page can show them."""

from typing import NamedTuple

import xarray as xr

from herdlab.storage import reading

_LATTICE = ("snapshot_time", "row", "column")
_LONGEST_LIST = 24


class Group(NamedTuple):
    """Variables that are shown together, along `dims`. `along` holds the times, if any."""

    kind: str
    dims: tuple[str, ...]
    along: str
    names: list[str]


def groups(data: xr.Dataset) -> list[Group]:
    found: dict[tuple[str, ...], Group] = {}
    for name, own in reading.results(data).items():
        dims = tuple(dim for dim in own if not reading.is_labelled(data, dim))
        if not dims or (name == f"{dims[0]}_value" and _times(data, dims[0]) == name):
            continue
        along, attributes = _times(data, dims[0]), data[name].attrs
        if name == "snapshot" and own == _LATTICE and "flag_meanings" in attributes:
            kind, key = "lattice", name
        elif f"{dims[0]}_point" in data.dims and set(own) <= {dims[0], f"{dims[0]}_point"}:
            # Such as the branches of equilibria: numbers along each, and categories of each.
            if (len(dims) == 1) != ("flag_meanings" in attributes):
                continue
            kind, key, dims = "curves", "", (dims[0], f"{dims[0]}_point")
        elif len(dims) == 1 and (along or dims == ("time",)) and "flag_meanings" not in attributes:
            kind, key = "series", attributes["units"]
        elif len(dims) == 1 and data.sizes[dims[0]] <= _LONGEST_LIST:
            kind, key = "list", ""
        else:
            continue
        found.setdefault((kind, key, *dims), Group(kind, dims, along, [])).names.append(name)
    return list(found.values())


def _times(data: xr.Dataset, dim: str) -> str:
    """The coordinate of `dim`, or the variable that stands for it where the points disagree."""
    if dim in data.coords:
        return dim
    # `bifurcation_value` and its like are results, not coordinates.
    return f"{dim}_value" if dim.endswith("time") and f"{dim}_value" in data else ""
