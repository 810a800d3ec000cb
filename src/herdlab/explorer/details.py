"""What the page shows of one point: its series, its lattice and its short lists."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from herdlab.explorer import selection
from herdlab.explorer.packing import UNPACKED_BYTES, Part, fitted, packed
from herdlab.explorer.selection import Indices, described, evenly
from herdlab.figures.sites import layers
from herdlab.storage import reading

_LATTICE = ("snapshot_time", "row", "column")
_LONGEST_LIST = 24


class _Detail(NamedTuple):
    """The most that is kept of one point."""

    replicates: int
    samples: int
    frames: int
    side: int


# A point gives up detail before any point is given up.
_DETAILS = (_Detail(4, 2000, 40, 512), _Detail(4, 500, 8, 256), _Detail(1, 250, 3, 256))


class _Group(NamedTuple):
    """Variables that are shown together, along `dims`. `along` holds the times, if any."""

    kind: str
    dims: tuple[str, ...]
    along: str
    names: list[str]


def groups(data: xr.Dataset) -> list[_Group]:
    found: dict[tuple[str, ...], _Group] = {}
    for name, own in reading.results(data).items():
        dims = tuple(dim for dim in own if not reading.is_labelled(data, dim))
        if not dims or (name == f"{dims[0]}_value" and _times(data, dims[0]) == name):
            continue
        along, attributes = _times(data, dims[0]), data[name].attrs
        if name == "snapshot" and own == _LATTICE and "flag_meanings" in attributes:
            kind, key = "lattice", name
        elif len(dims) == 1 and (along or dims == ("time",)) and "flag_meanings" not in attributes:
            kind, key = "series", attributes["units"]
        elif len(dims) == 1 and data.sizes[dims[0]] <= _LONGEST_LIST:
            kind, key = "list", ""
        else:
            continue
        found.setdefault((kind, key, *dims), _Group(kind, dims, along, [])).names.append(name)
    return list(found.values())


def _times(data: xr.Dataset, dim: str) -> str:
    """The coordinate of `dim`, or the variable that stands for it where the points disagree."""
    if dim in data.coords:
        return dim
    # `bifurcation_value` and its like are results, not coordinates.
    return f"{dim}_value" if dim.endswith("time") and f"{dim}_value" in data else ""


def details(data: xr.Dataset, shown: Indices, room: int) -> Part:
    """For as many of the points `shown` as there is room for."""
    found, total = groups(data), selection.count(shown)
    if not found:
        return Part({"groups": []})
    for detail in _DETAILS:
        most = max(1, UNPACKED_BYTES // sum(_bytes(data, group, detail) for group in found))
        if detail == _DETAILS[-1]:
            break
        if most >= total and len((part := _part(data, shown, total, detail)).text) <= room:
            return part
    return fitted(lambda points: _part(data, shown, points, detail), min(most, total), room)[0]


def _within(data: xr.Dataset, group: _Group, detail: _Detail) -> Indices:
    """What is kept of a group at one point. The last frame matters most, so it is always kept."""
    replicates = 1 if group.kind != "series" else detail.replicates
    kept = {"replicate": np.arange(min(data.sizes.get("replicate", 1), replicates))}
    first, *sides = group.dims
    kept[first] = evenly(data.sizes[first], detail.frames if sides else detail.samples)
    # A cube's layers lie below each other, so this keeps the first.
    side = min(data.sizes.get("column", 0), detail.side)
    return kept | {dim: np.arange(min(data.sizes[dim], side)) for dim in sides}


def _bytes(data: xr.Dataset, group: _Group, detail: _Detail) -> int:
    dims = [data[name].dims for name in group.names]
    labels = [[data.sizes[d] for d in each if reading.is_labelled(data, str(d))] for each in dims]
    size = selection.count(_within(data, group, detail)) * sum(map(math.prod, labels))
    return size * (1 if group.kind == "lattice" else 4)


def _part(data: xr.Dataset, shown: Indices, points: int, detail: _Detail) -> Part:
    places = selection.thinned({dim: np.arange(len(at)) for dim, at in shown.items()}, points)
    kept = {dim: shown[dim][at] for dim, at in places.items()}
    numbers = np.arange(selection.count(shown)).reshape([len(at) for at in shown.values()])
    numbers = np.ravel(numbers[np.ix_(*places.values())])
    rows: Any = slice(None)
    if "computed" in data.variables:
        rows = np.ravel(selection.read(data["computed"], kept)) == 1

    def field(variable: xr.DataArray, label: str, within: Indices) -> dict[str, Any]:
        values = selection.read(variable, kept | within).reshape(len(numbers), -1)[rows]
        if values.dtype == bool:
            variable = variable.assign_attrs(flag_meanings="false true")
        return described(variable, label) | {"values": packed(values)}

    contents = []
    notes: dict[str, None] = {}
    for group in groups(data):
        within, first = _within(data, group, detail), group.dims[0]
        parts = [part for name in group.names for part in selection.parts(data, name)]
        content: dict[str, Any] = {"kind": group.kind, "dim": first}
        content["shape"] = list(map(len, within.values()))
        content["fields"] = [field(variable, label, within) for label, variable in parts]
        if group.kind == "lattice":
            content["layers"] = [
                [s, colours, list(key.items())] for s, colours, key in layers(data)
            ]
        if group.along in data.coords:
            times = data[first].values[within[first]]
            content["along"] = described(data[first]) | {"common": packed(times, exact=True)}
        elif group.along:
            times_within = {dim: within[dim] for dim in ("replicate", first)}
            content["along"] = field(data[group.along], "", times_within) | {"name": first}
        else:
            steps = packed(within[first])
            content["along"] = {"name": first, "meaning": "Step", "units": "", "common": steps}
        contents.append(content)
        notes |= dict.fromkeys(_omissions(data, group, within))
    if len(numbers) < selection.count(shown):
        notes[
            f"Series, lattices and lists are kept for {len(numbers[rows]):,} points, evenly "
            "chosen. Any other point shows those of the nearest, and says so."
        ] = None
    return Part({"groups": contents, "points": packed(numbers[rows])}, list(notes))


def _omissions(data: xr.Dataset, group: _Group, within: Indices) -> Iterator[str]:
    what = {"series": "Series", "lattice": "Lattices", "list": "Lists"}[group.kind]
    replicates, first, *sides = ((len(at), data.sizes.get(dim, 1)) for dim, at in within.items())
    if replicates[0] < replicates[1]:
        some = f"{replicates[0]} " * (replicates[0] > 1)
        yield f"{what} are those of the first {some}of {replicates[1]:,} replicates."
    if first[0] < first[1]:
        yield f"{what} keep {first[0]:,} of the {first[1]:,} values of {group.dims[0]}."
    if any(kept < size for kept, size in sides):
        yield f"Of a lattice, at most a corner of {sides[0][0]} × {sides[1][0]} sites is kept."
