"""Basins of attraction: where each start ends, and the shares along a sweep."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from herdlab.figures import facets, maps, style
from herdlab.figures.dynamics import points
from herdlab.figures.dynamics.portrait import mark_equilibria

_MOST_MAPS = 5
_UNSETTLED, _UNSETTLED_COLOUR = "No equilibrium by the end", "#cccccc"


def basins(
    data: xr.Dataset, names: Sequence[str], places: list[dict[str, int]] | None = None
) -> Figure:
    dims = points.dims_that_change(data, ["basin", *(f"equilibrium_{name}" for name in names)])
    along = len(dims) == 1 and facets.is_numeric(data, dims[0]) and data.sizes[dims[0]] > 3
    places = places or facets.places(data, dims, _MOST_MAPS + (not along))
    size = (4.2, 3.6) if len(places) + along == 1 else (3.0, 2.9)
    figure, axes = facets.grid(1, places + [{"": 0}] * along, size)
    attractors, labels, colours = _attractors(data)
    colours.append(_UNSETTLED_COLOUR)
    tints = [0.55 + 0.45 * np.array(to_rgb(colour)) for colour in colours]
    first = dict.fromkeys(facets.swept(data), 0)
    others = [str(d) for d in data.basin.dims if d not in first and str(d)[6:] not in names]
    middle = {dim: data.sizes[dim] // 2 for dim in others}
    stabilities: set[str] = set()
    unsettled = along and (data.unsettled_share > 0.005).any()
    for place, ax in zip(places, axes[0], strict=False):
        point = points.point_at(data, place)
        _map(ax, point.isel(middle), names, attractors.isel(first | place).values, tints)
        unsettled |= point.basin.isel(middle).isnull().any()
        stabilities |= mark_equilibria(ax, point, names)
        cuts = [
            f"{points.symbol_of(data, dim[6:])}(0) = {points.axis_of(point, dim)[i]:.3g}"
            for dim, i in middle.items()
        ]
        ax.set_title(", ".join(filter(None, [points.heading(data, place), *cuts])))
    if along:
        rest = {dim: 0 for dim in first if dim not in dims}
        _shares(axes[0, -1], data.isel(rest), dims[0], attractors.isel(rest), colours)
    handles = [Patch(color=tint, label=label) for tint, label in zip(tints, labels, strict=False)]
    handles += [Patch(color=tints[-1], label=_UNSETTLED)] * bool(unsettled)
    notes = [facets.omissions(data, dims, len(places)).replace("shown", "mapped")]
    if data.sizes.get("eigenvalue", 0) > len(names):
        notes.append("Equilibria are projected onto this plane.")
    handles_and_marks = [*handles, *style.rest_point_handles(stabilities)]
    return points.finish(figure, handles_and_marks, *notes, points.caveats(data))


def _attractors(data: xr.Dataset) -> tuple[xr.DataArray, list[str], list[str]]:
    """A number for each equilibrium that is reached, alike at all points; labels; colours."""
    kinds = data.equilibrium_kind.transpose(..., "equilibrium")
    reached = (data.basin_share.fillna(data.stability == 0) > 0).transpose(*kinds.dims).values
    codes, ranks = kinds.values.astype(int), np.zeros(kinds.shape, int)
    for i in range(1, codes.shape[-1]):
        ranks[..., i] = np.sum((codes[..., :i] == codes[..., i, None]) & reached[..., :i], axis=-1)
    keys = sorted(set(zip(-codes[reached], ranks[reached], strict=True)))
    numbers, labels = np.full(kinds.shape, len(keys)), []
    of_kind, colours = points.kind_colours(kinds), []
    for number, (code, rank) in enumerate(keys):
        numbers[reached & (codes == -code) & (ranks == rank)] = number
        kind = kinds.flag_meanings.split()[-code]
        label = f"To {points.kind_label(kind)}"
        labels.append(f"{label}, no. {rank + 1}" if (code, 1) in keys else label)
        colours.append("" if of_kind[kind] in colours else of_kind[kind])
    spare = cycle([each for each in style.CYCLE if each not in colours] or style.CYCLE)
    return kinds.copy(data=numbers), labels, [colour or next(spare) for colour in colours]


def _map(ax: Axes, point: xr.Dataset, names: Sequence[str], numbers: Any, tints: list[Any]) -> None:
    dims = [f"start_{name}" for name in names]
    basin = np.atleast_2d(point.basin.transpose(*dims[::-1]).values)
    shown = np.where(np.isnan(basin), len(tints) - 1, numbers[np.nan_to_num(basin).astype(int)])
    across, up, *_ = (*(_edges(points.axis_of(point, dim)) for dim in dims), np.array([-1, 1]))
    look: dict[str, Any] = {"cmap": ListedColormap(tints), "vmin": -0.5, "vmax": len(tints) - 0.5}
    ax.pcolormesh(across, up, shown, rasterized=True, **look)
    for name, axis in zip(names, (ax.xaxis, ax.yaxis), strict=False):
        axis.set_label_text(f"{points.label_of(point, name)}(0)")
    if len(names) == 1:
        ax.set_yticks([])


def _edges(centres: Any) -> Any:
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else abs(centres[0]) or 1.0
    return np.append(centres - half, centres[-1] + half)


def _shares(
    ax: Axes, data: xr.Dataset, dim: str, numbers: xr.DataArray, colours: list[str]
) -> None:
    values = maps.position_axis(ax, "x", data, dim)
    order, known = np.argsort(values), data.unsettled_share.notnull()
    shares = [
        data.basin_share.where(numbers == i).sum("equilibrium") for i in range(len(colours) - 1)
    ]
    shares += [data.unsettled_share] * bool((data.unsettled_share > 0.005).any())
    for i, share in enumerate(shares):
        marker = style.MARKERS[i % len(style.MARKERS)] * (len(values) <= 30)
        look: dict[str, Any] = {"color": colours[i], "marker": marker, "clip_on": False}
        ax.plot(values[order], share.where(known).values[order], **look)
    ax.set(ylabel="Share of the starts", ylim=(0, 1))
