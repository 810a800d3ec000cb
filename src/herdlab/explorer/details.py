"""What the page shows of one point: its series, its lattice and its short lists."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from herdlab.explorer import selection
from herdlab.explorer.groups import Group, groups
from herdlab.explorer.packing import UNPACKED_BYTES, Part, fitted, packed
from herdlab.explorer.selection import Indices, described, evenly
from herdlab.figures.sites import layers
from herdlab.storage import reading
from herdlab.storage.provenance import recipe

_MOST_CURVES = 200
_SUBJECTS = {"series": "Series", "lattice": "Lattices", "list": "Lists", "curves": "Curves"}


class _Detail(NamedTuple):
    """The most that is kept of one point."""

    replicates: int
    samples: int
    frames: int
    side: int


# A point gives up detail before any point is given up.
_DETAILS = (_Detail(4, 2000, 40, 512), _Detail(4, 500, 8, 256), _Detail(1, 250, 3, 256))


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


def _within(data: xr.Dataset, group: Group, detail: _Detail) -> Indices:
    """What is kept of a group at one point. The last frame matters most, so it is always kept."""
    replicates = 1 if group.kind != "series" else detail.replicates
    kept = {"replicate": np.arange(min(data.sizes.get("replicate", 1), replicates))}
    if group.kind == "curves":
        each, along = group.dims
        curves = np.arange(min(data.sizes[each], _MOST_CURVES))
        return kept | {each: curves, along: evenly(data.sizes[along], detail.samples)}
    first, *sides = group.dims
    kept[first] = evenly(data.sizes[first], detail.frames if sides else detail.samples)
    # A cube's layers lie below each other, so this keeps the first.
    side = min(data.sizes.get("column", 0), detail.side)
    return kept | {dim: np.arange(min(data.sizes[dim], side)) for dim in sides}


def _bytes(data: xr.Dataset, group: Group, detail: _Detail) -> int:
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

    def field(variable: xr.DataArray, label: list[str], within: Indices) -> dict[str, Any]:
        values = selection.read(variable, kept | within).reshape(len(numbers), -1)[rows]
        if values.dtype == bool:
            variable = variable.assign_attrs(flag_meanings="false true")
        return described(variable, label) | {"values": packed(values)}

    contents = []
    notes: dict[str, None] = {}
    for group in groups(data):
        within, first = _within(data, group, detail), group.dims[0]
        parts = [part for name in group.names for part in reading.parts(data, name)]
        content: dict[str, Any] = {"kind": group.kind, "dim": first}
        content["shape"] = list(map(len, within.values()))
        content["fields"] = [field(variable, label, within) for label, variable in parts]
        if group.kind == "lattice":
            content["layers"] = [
                [s, colours, list(key.items())] for s, colours, key in layers(data)
            ]
        if group.kind == "curves":
            options = recipe(data)["outputs"].values()
            content["parameter"] = [each["parameter"] for each in options if "parameter" in each][
                :1
            ]
        elif group.along in data.coords:
            times = data[first].values[within[first]]
            content["along"] = described(data[first]) | {"common": packed(times, exact=True)}
        elif group.along:
            times_within = {dim: within[dim] for dim in ("replicate", first)}
            content["along"] = field(data[group.along], [], times_within) | {"name": first}
        else:
            steps = packed(within[first])
            content["along"] = {"name": first, "meaning": "Step", "units": "", "common": steps}
        contents.append(content)
        notes |= dict.fromkeys(_omissions(data, group, within))
    if len(numbers) < selection.count(shown):
        notes[
            f"Details, such as series and lattices, are kept for {len(numbers[rows]):,} points, "
            "evenly chosen. Any other point shows those of the nearest, and says so."
        ] = None
    return Part({"groups": contents, "points": packed(numbers[rows])}, list(notes))


def _omissions(data: xr.Dataset, group: Group, within: Indices) -> Iterator[str]:
    what = _SUBJECTS[group.kind]
    replicates, first, *sides = ((len(at), data.sizes.get(dim, 1)) for dim, at in within.items())
    if replicates[0] < replicates[1]:
        some = f"{replicates[0]} " * (replicates[0] > 1)
        yield f"{what} are those of the first {some}of {replicates[1]:,} replicates."
    if first[0] < first[1]:
        yield f"{what} keep {first[0]:,} of the {first[1]:,} values of {group.dims[0]}."
    if group.kind == "curves" and sides[0][0] < sides[0][1]:
        yield f"{what} keep {sides[0][0]:,} of the {sides[0][1]:,} values of {group.dims[1]}."
    elif any(kept < size for kept, size in sides):
        yield f"Of a lattice, at most a corner of {sides[0][0]} × {sides[1][0]} sites is kept."
